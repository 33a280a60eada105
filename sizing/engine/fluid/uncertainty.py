"""A warning about uncertain properties says how large the error may be, and is a note if the margin covers it."""

from sizing.engine.common.text import _, figure
from sizing.engine.record.checks import Check, warn
from sizing.engine.record.codes import CheckCode

UNKNOWN_ERROR = 1.0  # with no better figure, twice the area


def uncertain(code: CheckCode, message: str, field: str = "", error: float | None = None) -> Check:
    """`error` is the fraction by which the area that is really needed may exceed the calculated one."""
    if error is None:
        error, size = (
            UNKNOWN_ERROR,
            _("The accuracy of this calculation is not known, so allow for {more} % more area than is calculated."),
        )
    else:
        size = _("The area that is needed may be up to {more} % larger than is calculated.")
    return warn(code, f"{message} {size.format(more=figure(100 * error, 2))}", field, covered_at=1 / (1 + error))
