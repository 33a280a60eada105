"""The person in whose name the server signs."""

from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

IDENTIFICATION_KEY = "/discalc_IdentifiedBy"  # in a signature's dictionary


class Identification(TextChoices):
    """How the server identified the signer. The values are stored in signatures."""

    SSO = "sso", _("Identified by single sign-on")
    ADDRESS = "address", _("Identified by a confirmed e-mail address")
    WORD = "word", _("Identity not verified by this server")


@dataclass(frozen=True, kw_only=True)
class Signer:
    name: str
    account: str = ""  # People choose their own names; the account tells namesakes apart.
    identified_by: str = ""  # An `Identification`; release 1.0.0 recorded none.

    @property
    def identification(self) -> str:
        """In the active language; empty if it was not recorded, or in a way that only a later release knows."""
        return str(dict(Identification.choices).get(self.identified_by, ""))
