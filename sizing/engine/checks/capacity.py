"""Capacity set against the required flow."""

from sizing.engine.common.text import _, figure
from sizing.engine.equations import liquid
from sizing.engine.model.rated_duty import RatedDuty, is_clearly_lower
from sizing.engine.rating.nozzle import Nozzle, too_viscous
from sizing.engine.record.checks import confirm, fail, note, warn
from sizing.engine.record.codes import ONLY_RATED
from sizing.engine.record.statements import Calculation


def check_capacity(rated: RatedDuty, advice: str = "") -> Calculation[None]:
    if rated.obstacle == "viscosity":
        yield fail("too_viscous", too_viscous())
    if (capacity := rated.capacity) is None:
        return
    if rated.flow is None:
        yield confirm(
            ONLY_RATED,
            _(
                "No required flow was entered, so only the capacity is calculated. Enter the required flow to check "
                "the size."
            ),
            "flow",
        )
    elif rated.is_short_by_code:
        message = _("The capacity is {shortfall} % short of the required flow.")
        message = message.format(shortfall=figure(100 * (1 - capacity / rated.flow), 2))
        yield fail("capacity_short", f"{message} {advice}".strip())
    if (real := rated.lower_real) is None:
        return
    lower = _("The real-fluid check gives a capacity of {other}, which is {shortfall} % below the code equation.")
    lower = lower.format(other=rated.unit.show(real.flow), shortfall=figure(100 * (1 - real.flow / capacity), 2))
    if rated.flow is None:
        message = lower + " " + _("Check that the required flow is not above this lower capacity.")
        # With no load to compare it with, a liquid's slight shortfall is no cause for a warning.
        yield (warn if is_clearly_lower(real.flow, capacity) else note)("second_opinion_lower", message)
    elif rated.is_short_by_real_fluid:
        yield fail("second_opinion_short", f"{lower} {_('That capacity is below the required flow.')} {advice}".strip())
    else:
        yield note("second_opinion_lower", lower + " " + _("The capacity still covers the required flow."))


def check_capacity_between_lines(rated: RatedDuty) -> Calculation[None]:
    if (left := rated.capacity_between_lines) is None:
        return
    message = _("After the inlet and outlet losses, the valve's capacity is only {left}.").format(
        left=rated.unit.show(left)
    )
    if rated.is_short_between_lines:
        yield fail(
            "lines_starve_valve", message + " " + _("Use wider or shorter lines, or reduce their rise."), "piping"
        )
    elif rated.flow is None:
        yield warn(
            "lines_starve_valve",
            message + " " + _("Check that the required flow is not above this lower capacity."),
            "piping",
        )


def check_viscous_range(nozzle: Nozzle, area: float, rated: RatedDuty) -> Calculation[None]:
    if not nozzle.is_viscous:
        return
    # A trickle through a disc that is ample for it is slow too. The rated flow tells whether the disc is in range.
    for flow, is_ample in ((rated.flow, (rated.required_area or area) < area / 4), (rated.capacity, False)):
        if flow is not None and (reynolds := float(nozzle.reynolds(flow, area))) < liquid.LOWEST_REYNOLDS:
            message = _(
                "The Reynolds number is {re}, and the viscosity correction is valid only above 80. Check the disc "
                "with the KR method."
            )
            yield (note if is_ample else warn)("low_reynolds", message.format(re=figure(reynolds, 2)))
