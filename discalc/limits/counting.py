"""Counting against a rate. A period starts with its first use.

Django's database cache cannot add atomically, and the rate-limit libraries count in a cache or in Redis.
"""

import json
import logging
import math
from datetime import datetime

from django.db import OperationalError
from django.db.models import F
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import ngettext

from discalc.limits.models import Counter
from discalc.limits.rates import Rate

logger = logging.getLogger(__name__)


class ThrottledError(Exception):
    """The message tells the user how long to wait."""

    def __init__(self, until: datetime) -> None:
        self.seconds = max(math.ceil((until - timezone.now()).total_seconds()), 1)
        minutes = math.ceil(self.seconds / 60)
        message = ngettext(
            "Too many attempts in a short time. Try again in %(minutes)s minute.",
            "Too many attempts in a short time. Try again in %(minutes)s minutes.",
            minutes,
        )
        super().__init__(message % {"minutes": minutes})


def spend(rate: Rate, who: str, cost: int = 1) -> None:
    """Count `cost` uses, or raise and count none."""
    if not rate.allowed:
        return
    try:
        while not _add(rate, _key(rate, who), cost):
            pass
    except OperationalError:
        if rate.guards_account:
            raise
        logger.exception("A request was not counted.")  # A full disk need not stop anyone from fetching a sheet.


def require_unspent(rate: Rate, who: str) -> None:
    """Raise as `spend` would, without counting."""
    if rate.allowed and (counter := _running(_key(rate, who))) and counter.used >= rate.allowed:
        raise ThrottledError(counter.ends_at)


def _add(rate: Rate, key: str, cost: int) -> bool:
    """False if the count must be read again. A refused request only reads, so a flood of them causes no writes."""
    counter = _running(key)
    if counter is None:
        now = timezone.now()
        Counter.objects.filter(ends_at__lte=now).delete()
        Counter.objects.bulk_create([Counter(key=key, ends_at=now + rate.period)], ignore_conflicts=True)
        return False
    if counter.used + cost > rate.allowed:
        raise ThrottledError(counter.ends_at)
    return bool(Counter.objects.filter(key=key, used__lte=rate.allowed - cost).update(used=F("used") + cost))


def _running(key: str) -> Counter | None:
    return Counter.objects.filter(key=key, ends_at__gt=timezone.now()).first()


def _key(rate: Rate, who: str) -> str:
    return salted_hmac(f"{__name__}.{rate.name}", json.dumps(who), algorithm="sha256").hexdigest()
