from functools import cached_property
from typing import TYPE_CHECKING, Self

from django.conf import settings
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from discalc import sheets
from discalc.accounts.models import User
from discalc.projects.models.formatted import Formatted
from discalc.projects.models.permanent import Permanent, PermanentQuerySet
from discalc.projects.models.project import EDIT, MANAGE, REVIEW, Membership, Project
from discalc.projects.models.summarised import OPEN_CAUSES, VERDICT, Summarised
from discalc.projects.record import RevisionRecord
from discalc.sheets import ReviewState
from sizing.presentation.badge import Badge

NEXT_SIGNATURE: dict[str, sheets.SignerRole] = {
    ReviewState.AWAITING_CHECK: sheets.SignerRole.CHECKED,
    ReviewState.AWAITING_APPROVAL: sheets.SignerRole.APPROVED,
}
CLOSED = (ReviewState.RETURNED, ReviewState.WITHDRAWN)
# For each state, the states in which a later revision supersedes it. A revision in review supersedes nothing.
_SUPERSEDED_BY: dict[str, tuple[str, ...]] = {
    ReviewState.APPROVED: (ReviewState.APPROVED,),
    ReviewState.UNCHECKED: (ReviewState.APPROVED, ReviewState.UNCHECKED),
}
LISTED = (*VERDICT, *OPEN_CAUSES, "document_number")  # copies of what is frozen, for lists
_SHORT_STATES = {
    ReviewState.AWAITING_CHECK: _("Awaiting check"),
    ReviewState.AWAITING_APPROVAL: _("Awaiting approval"),
    ReviewState.APPROVED: _("Approved"),
    ReviewState.UNCHECKED: _("Issued unchecked"),
    ReviewState.RETURNED: _("Returned"),
    ReviewState.WITHDRAWN: _("Withdrawn"),
}


class RevisionQuerySet(PermanentQuerySet["Revision"]):
    def in_review(self) -> Self:
        return self.filter(state__in=list(NEXT_SIGNATURE))

    def current(self) -> Self:
        return self.filter(_current())

    def in_force(self) -> Self:
        """At most one of each device: `Device.revision_in_force`, for counting and filtering."""
        approved = Revision.objects.filter(device=OuterRef("device"), state=ReviewState.APPROVED)
        return self.filter(
            _current(), Q(state=ReviewState.APPROVED) | Q(~Exists(approved), state=ReviewState.UNCHECKED)
        )

    def latest_of_each(self) -> Self:
        return self.filter(~Exists(_later()))

    def for_listing(self) -> Self:
        return self.defer("frozen").select_related("reassessment")

    def flagged(self) -> Self:
        """The current revisions that the installed engine fails or newly warns about."""
        return self.filter(_flagged())

    def waiting_for(self, user: User) -> Self:
        """Others' revisions that the user may sign, and their own that nobody can sign or that came back. For an
        owner also the flagged ones, and those that came back to someone who can no longer correct them."""
        projects = Project.objects.live()
        reviewed, edited, owned = (
            Q(device__project__in=projects.open_to(user, roles)) for roles in (REVIEW, EDIT, MANAGE)
        )
        members = Membership.objects.live().filter(project=OuterRef("device__project"))
        reviewers = members.filter(role__in=REVIEW).exclude(user=user)
        preparer = members.filter(role__in=EDIT, user=OuterRef("preparer"))
        own, in_review = Q(preparer=user) & edited, Q(state__in=list(NEXT_SIGNATURE))
        returned = Q(~Exists(_later()), state=ReviewState.RETURNED)
        to_review = in_review & ((reviewed & ~Q(preparer=user)) | (own & Q(~Exists(reviewers))))
        to_correct = returned & (own | (owned & Q(~Exists(preparer))))
        return self.filter(to_review | to_correct | (among_the_flags() & owned), device__deleted_at=None)


def _later() -> "RevisionQuerySet":
    return Revision.objects.filter(device=OuterRef("device"), number__gt=OuterRef("number"))


def _current() -> Q:
    current = Q(state__in=list(NEXT_SIGNATURE))
    for state, superseding in _SUPERSEDED_BY.items():
        current |= Q(~Exists(_later().filter(state__in=superseding)), state=state)
    return current


def _flagged() -> Q:
    return Q(reassessment__grade__gt="") & _current()


def among_the_flags() -> Q:
    """`flagged`, for a query over many devices: the database starts from the few flags, not from every revision."""
    is_current = Exists(Revision.objects.filter(_current(), pk=OuterRef("revision")))
    return Q(pk__in=Reassessment.objects.filter(grade__gt="").filter(is_current).values("revision"))


class Revision(Permanent, Summarised, Formatted):
    """A device as it was issued. Only its state moves on. Change one through `review`."""

    REVIEWED = ("state", "closed_by", "closing_note")
    CHANGEABLE = frozenset({*REVIEWED, *LISTED})

    device = models.ForeignKey("projects.Device", models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()  # in the order of issue
    identifier = models.UUIDField(unique=True)
    label = models.CharField(_("revision"), max_length=10)
    purpose = models.CharField(_("purpose"), max_length=200)
    failure_reason = models.TextField(blank=True)  # for issuing it with a failed check or a doubtful grade
    preparer = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    preparer_name = models.CharField(max_length=254)
    issued_at = models.DateTimeField(auto_now_add=True)
    frozen = models.JSONField()  # the fields of a Record
    document_number = models.CharField(max_length=100, blank=True)
    libraries = models.CharField(max_length=400, blank=True, editable=False)  # that solved it; unknown before 1.1
    fingerprint = models.CharField(max_length=64)
    state = models.CharField(max_length=20, choices=list(_SHORT_STATES.items()), db_index=True)
    closed_by = models.CharField(max_length=254, blank=True)  # who returned or withdrew it
    closing_note = models.TextField(blank=True)

    objects = RevisionQuerySet.as_manager()

    if TYPE_CHECKING:
        preparer_id: int | None

    class Meta:
        ordering = ("-number",)
        verbose_name = _("revision")
        verbose_name_plural = _("revisions")
        constraints = [
            models.UniqueConstraint(fields=("device", "number"), name="one_revision_a_number"),
            models.UniqueConstraint(fields=("device", "label"), name="one_revision_a_label"),
        ]
        # Covers counting and numbering, so that they need not read the large frozen records.
        indexes = [
            models.Index(
                fields=("device", "state", "number", "grade", "document_number", "open_cause_count", "fingerprint"),
                name="revisions_in_force",
            )
        ]

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])

    @cached_property
    def record(self) -> RevisionRecord:
        return RevisionRecord(**self.frozen)

    @property
    def flag(self) -> sheets.Flag | None:
        found: Reassessment | None = getattr(self, "reassessment", None)
        if found is None or not found.grade:
            return None
        reasons = found.reasons.get(get_language()) or found.reasons["en"]
        return sheets.Flag(grade=found.grade, program_version=found.program_version, reasons=reasons, cause=found.cause)

    @property
    def badge_today(self) -> Badge:
        """A flagged revision is shown with the grade that the installed engine gives."""
        return Badge(self.flag.grade) if self.flag else self.badge

    @property
    def next_signature(self) -> sheets.SignerRole | None:
        return NEXT_SIGNATURE.get(self.state)

    @property
    def is_closed(self) -> bool:
        return self.state in CLOSED

    @property
    def superseding_states(self) -> tuple[str, ...]:
        return _SUPERSEDED_BY.get(self.state, ())

    def successor(self) -> "Revision | None":
        """The latest revision that supersedes this one; an approved one before any other."""
        later = Revision.objects.for_listing().filter(device=self.device_id, number__gt=self.number)
        successors = list(later.filter(state__in=self.superseding_states))
        return max(successors, key=lambda each: each.state == ReviewState.APPROVED, default=None)

    def reviewers(self) -> "models.QuerySet[Membership]":
        """Who can check, approve or return it."""
        return self.device.project.memberships.live().filter(role__in=REVIEW).exclude(user=self.preparer_id)

    def summarise(self) -> None:
        self.take_verdict(self.record)
        self.take_open_causes(self.record.listed_causes, self.record.causes, self.record.dismissed)
        self.document_number = self.record.heading["document_number"]

    def pdf(self) -> bytes:
        """The issued bytes, with every signature so far."""
        return bytes(self.signatures.values_list("pdf", flat=True).latest("pk"))


class Reassessment(models.Model):
    """The installed engine's grade for an earlier engine's revision.

    Each upgrade renews it, and so does each change in the device's header. So it is not in the record.
    """

    revision = models.OneToOneField(Revision, models.CASCADE, primary_key=True, related_name="reassessment")
    program_version = models.CharField(max_length=40)
    libraries = models.CharField(max_length=400, blank=True)
    grade = models.CharField(max_length=20, blank=True)  # empty unless the revision is flagged
    cause = models.CharField(max_length=10, default="upgrade")  # as in `sheets.Flag`
    reasons = models.JSONField(default=dict)  # language: sentences, so that no page solves anything for them

    def __str__(self) -> str:
        return f"{self.revision_id}: {self.grade}"


class SignatureQuerySet(PermanentQuerySet["Signature"]):
    def without_files(self) -> Self:
        return self.defer("pdf")


class Signature(Permanent):
    """Who signed, and the whole file as they left it. The name outlives the account."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="signatures")
    role = models.CharField(max_length=20, choices=sheets.SignerRole)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(max_length=254)
    account = models.CharField(max_length=254)
    # Not stored by release 1.0.0.
    identified_by = models.CharField(max_length=20, choices=sheets.Identification, blank=True)
    signed_at = models.DateTimeField(auto_now_add=True)
    pdf = models.BinaryField()

    objects = SignatureQuerySet.as_manager()

    class Meta:
        ordering = ("pk",)
        constraints = [models.UniqueConstraint(fields=("revision", "role"), name="one_signature_a_role")]

    def __str__(self) -> str:
        return f"{self.get_role_display()}: {self.name}"
