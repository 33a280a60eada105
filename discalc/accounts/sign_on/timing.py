"""Whether a sign-in is fresh, on a provider's clock that may differ from ours."""

import logging
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.http import parse_http_date_safe

logger = logging.getLogger(__name__)

CLOCKS_APART = 360  # seconds. It also covers the five minutes by which Entra ID dates its tokens early.
_ROUNDING = 2


@dataclass
class ProviderClock:
    """It is read from the Date header of the token's response. The token's own `iat` may be minutes early."""

    ahead_by: float = 0.0

    def read(self, response: Any) -> Any:
        if stated := parse_http_date_safe(response.headers.get("Date", "")):
            self.ahead_by = stated - time.time()
        return response

    def leeway(self, asked_at: float, *, afresh: bool) -> int:
        """For the token's dates. Entra ID cuts a token's life to `max_age`, so one for a signature arrives expired."""
        if not afresh:
            return CLOCKS_APART
        behind_by = min(max(-self.ahead_by, 0), CLOCKS_APART)
        return round(CLOCKS_APART + behind_by + time.time() - asked_at)

    def is_fresh(self, claims: Mapping[str, Any], asked_at: float) -> bool:
        """The sign-in's age is measured on the provider's clock, and the request's age on the server's clock."""
        now, signed_in_at = time.time(), claims["auth_time"]
        age = max(now + self.ahead_by, claims["iat"]) - signed_in_at
        if age <= now - asked_at + _ROUNDING and asked_at - CLOCKS_APART <= signed_in_at <= now + CLOCKS_APART:
            return True
        message = "A sign-in was %.0f s old, but was asked for %.0f s ago. The provider's clock is %+.0f s from ours."
        logger.error(message, age, now - asked_at, self.ahead_by)
        return False
