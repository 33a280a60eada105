"""Every place that checks a password does so under a limit on wrong ones."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

from django.core.exceptions import ValidationError
from django.http import HttpRequest

from discalc.accounts.models import User
from discalc.limits import rates
from discalc.limits.clients import address_of
from discalc.limits.counting import ThrottledError, require_unspent, spend


@contextmanager
def refusing_in_form() -> Iterator[None]:
    """Reports a reached limit as a form error, so that the form keeps the entered values."""
    try:
        yield
    except ThrottledError as throttled:
        raise ValidationError(str(throttled), code="throttled", params={"seconds": throttled.seconds}) from None


def signing_in(request: HttpRequest, email: str) -> AbstractContextManager[None]:
    """The count is tied to the password, so a reset lets the owner in at once. Unknown accounts are counted too."""
    email, address = User.objects.normalize_email(email), address_of(request)
    account = f"{email} {User.objects.filter(email=email).values_list('password', flat=True).first()}"
    return _counting_failure(
        {rates.GUESSES: f"{account} {address}", rates.GUESSES_AT_ACCOUNT: account, rates.GUESSES_BY_ADDRESS: address}
    )


def confirming(user: User) -> AbstractContextManager[None]:
    """For a signed-in user. Counted separately, so that a stranger's failed sign-ins cannot block a signature."""
    return _counting_failure({rates.GUESSES_SIGNED_IN: f"{user.pk} {user.password}"})


@contextmanager
def _counting_failure(counted: dict[rates.Rate, str]) -> Iterator[None]:
    """The block checks the password, and raises a ValidationError if it is wrong."""
    with refusing_in_form():
        for rate, who in counted.items():
            require_unspent(rate, who)
    try:
        yield
    except ValidationError:
        for rate, who in counted.items():
            with suppress(ThrottledError):
                spend(rate, who)
        raise
