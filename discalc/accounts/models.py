from typing import Any, ClassVar, Self

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.models import PermissionsMixin
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class UserManager(BaseUserManager["User"]):
    @classmethod
    def normalize_email(cls, email: str | None) -> str:
        """Lower case throughout: nobody expects two accounts that differ by a capital."""
        return (email or "").strip().lower()

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=self.normalize_email(username))

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=self.normalize_email(email), **fields)
        user.set_password(password)
        user.save(using=self._db)
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        return self.create_user(email, password, is_staff=True, is_superuser=True, **fields)


class User(AbstractBaseUser, PermissionsMixin):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(
        _("full name"), max_length=100, help_text=_("Your name as it will appear on the sheets that you sign.")
    )
    is_active = models.BooleanField(_("active"), default=True)
    is_staff = models.BooleanField(_("administrator"), default=False)
    date_joined = models.DateTimeField(_("date joined"), default=timezone.now)
    confirmed_email = models.EmailField(blank=True, editable=False)  # so that a changed e-mail address is unconfirmed
    language = models.CharField(max_length=20, blank=True, editable=False)  # of their mail; empty until known
    wants_mail = models.BooleanField(default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")

    def __str__(self) -> str:
        return self.name or self.email

    def clean(self) -> None:
        super().clean()
        self.email = UserManager.normalize_email(self.email)

    @property
    def is_confirmed(self) -> bool:
        return self.confirmed_email == self.email

    @property
    def must_confirm(self) -> bool:
        """Whether confirmation is due before signing or joining a project. That needs a mail server."""
        return bool(settings.EMAIL_HOST) and not self.is_confirmed

    @property
    def signs_on(self) -> bool:
        return bool(settings.OIDC_ISSUER) and self.sign_ons.current().exists()


class SignOnQuerySet(models.QuerySet["SignOn"]):
    def current(self) -> Self:
        """A subject identifier is valid only at the provider that issued it."""
        return self.filter(issuer=settings.OIDC_ISSUER)


class SignOn(models.Model):
    """Links an account to a person at a provider of single sign-on."""

    user = models.ForeignKey(User, models.CASCADE, related_name="sign_ons", verbose_name=_("user"))
    issuer = models.CharField(_("provider"), max_length=500)
    subject = models.CharField(_("identifier at the provider"), max_length=255)
    linked_at = models.DateTimeField(_("linked"), auto_now_add=True)

    objects = SignOnQuerySet.as_manager()

    class Meta:
        verbose_name = _("single sign-on link")
        verbose_name_plural = _("single sign-on links")
        constraints = [
            models.UniqueConstraint(fields=("issuer", "subject"), name="one_account_a_person"),
            models.UniqueConstraint(fields=("issuer", "user"), name="one_person_an_account"),
        ]

    def __str__(self) -> str:
        return self.subject


class Token(models.Model):
    """Lets a program use the API as its user. Make one through `tokens`; deleting it revokes it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens", verbose_name=_("user"))
    name = models.CharField(_("name"), max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    used_at = models.DateTimeField(_("last used"), null=True, blank=True)
    # The token is older than e-mail confirmation. A program cannot open a confirmation link, and must keep working.
    predates_confirming = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ("pk",)
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")
        constraints = [models.UniqueConstraint(fields=("user", "name"), name="one_token_a_name")]

    def __str__(self) -> str:
        return self.name
