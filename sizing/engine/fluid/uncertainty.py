"""A warning about uncertain properties says how large the error may be, and is a note if the margin covers it."""

from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.text import _, figure
from sizing.engine.record.checks import Check, confirm, warn
from sizing.engine.record.codes import CheckCode
from sizing.engine.record.statements import Calculation

UNKNOWN_ERROR = 1.0  # with no better figure, twice the area
_LOW_CRITICAL_PRESSURE = 360.0  # psia, as of octane
_CRITICAL_Z = 0.25
_NOT_CRYOGENIC = 450.0  # °R: 250 K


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


def unstated(code: CheckCode, message: str, field: str, factor: float) -> Calculation[None]:
    """Asks for a fact with which `factor` times the area may be needed, unless the margin covers that."""
    if factor > TOLERATED_RATIO:
        size = _("The area that is needed may be up to {more} % larger than is calculated.")
        message = f"{message} {size.format(more=figure(100 * (factor - 1), 2))}"
        yield confirm(code, message, field, covered_at=1 / factor)


def lowest_z(psia: float, degr: float, molar_mass: float, k: float) -> float:
    """Of a gas that has no name. It may be a saturated vapour, unless its molecule is as simple as air's."""
    if molar_mass <= 33 and k >= 1.35 and degr >= _NOT_CRYOGENIC:
        return 1 - min(psia / 11_000, 0.2)
    return float(max(1 - 0.62 * (psia / _LOW_CRITICAL_PRESSURE) ** 0.68, _CRITICAL_Z))
