from datetime import timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

OVERDUE_AFTER = timedelta(minutes=15)


class LetterQuerySet(models.QuerySet["Letter"]):
    def in_trouble(self) -> Self:
        """Those that failed, and those that no worker has taken up."""
        return self.filter(~Q(problem="") | Q(written_at__lt=timezone.now() - OVERDUE_AFTER))


class Letter(models.Model):
    """A mail that has not left yet. Write one through `sending`."""

    to = models.EmailField(_("recipient"))
    subject = models.TextField(_("subject"))
    body = models.TextField()
    message_id = models.CharField(max_length=320)  # the same at each attempt, so a mailbox can drop a double
    written_at = models.DateTimeField(_("written"), auto_now_add=True)
    attempts = models.PositiveIntegerField(_("attempts"), default=0)
    next_attempt = models.DateTimeField(_("next attempt"), null=True, blank=True)  # none once it is given up
    task_id = models.CharField(max_length=64, blank=True)  # the only task that may make the next attempt
    problem = models.TextField(_("problem"), blank=True)
    has_bounced = models.BooleanField(default=False)  # given up, and certainly not delivered
    sender = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    page = models.TextField(blank=True)  # the path of the page where the sender can correct a bounced mail
    # The server's URL for the link to that page, which a worker cannot get from a request.
    site = models.TextField(blank=True)

    objects = LetterQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)
        verbose_name = _("unsent mail")
        verbose_name_plural = _("unsent mails")

    def __str__(self) -> str:
        return self.subject
