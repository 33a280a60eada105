"""Every rate, as docs/security.md lists them. A whole office may have one IP address, so the limits are generous."""

from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings


@dataclass(frozen=True)
class Rate:
    name: str
    count: int
    minutes: int
    guards_account: bool = False  # No setting can lift such a limit, and a request that cannot be counted is refused.

    @property
    def allowed(self) -> int:
        """0 is no limit."""
        return self.count if self.guards_account else self.count * settings.RATE_SCALE

    @property
    def period(self) -> timedelta:
        return timedelta(minutes=self.minutes)


SHEETS = Rate("sheets", 300, 5)
VERIFICATIONS = Rate("verifications", 300, 5)
WHOLE_PROJECTS = Rate("whole projects", 300, 10)
API_REQUESTS = Rate("API requests", 1200, 1)
API_CASES = Rate("API cases", 10_000, 1)
CALCULATION = Rate("seconds of calculation", 600, 15)

SIGN_UPS = Rate("sign-ups", 200, 60)
SIGN_ONS = Rate("sign-ons", 600, 15)
HELD_FORMS = Rate("held forms", 200, 60)
RESETS_BY_ADDRESS = Rate("resets by address", 100, 60)
RESETS_OF_ACCOUNT = Rate("resets of an account", 5, 60, guards_account=True)
CONFIRMATIONS = Rate("confirmations of an address", 5, 60, guards_account=True)
INVITATIONS = Rate("invitations", 100, 60)
INVITATIONS_OF_ADDRESS = Rate("invitations of an address", 30, 60, guards_account=True)

# The strictest limit counts per account and IP address, so that a stranger's few guesses do not lock the owner out.
GUESSES = Rate("guesses", 10, 15, guards_account=True)
GUESSES_AT_ACCOUNT = Rate("guesses at an account", 100, 60, guards_account=True)
GUESSES_BY_ADDRESS = Rate("guesses by address", 300, 15)
GUESSES_SIGNED_IN = Rate("guesses while signed in", 10, 15, guards_account=True)
