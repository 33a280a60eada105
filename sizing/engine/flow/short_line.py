"""The 8 and 5 rule, under which a disc may be rated by its area alone."""

from sizing.engine import pipes
from sizing.engine.duty.pressures import is_above_atmosphere
from sizing.engine.figures import RuleSketch
from sizing.engine.text import _, figure
from sizing.engine.units import DIAMETER
from sizing.engine.worksheet import Worksheet, exceeds

CODE_KD = 0.62
INLET_DIAMETERS, OUTLET_DIAMETERS = 8, 5


def check_short_line(work: Worksheet, back_pressure: float, size: float) -> None:
    case, bore = work.case, pipes.bores()[size]
    inlet, outlet = (None if feet is None else 12 * feet / bore for feet in (case.inlet_length, case.outlet_length))
    limits = [work.show(diameters * bore, DIAMETER) for diameters in (INLET_DIAMETERS, OUTLET_DIAMETERS)]
    if inlet is not None and exceeds(inlet, INLET_DIAMETERS):
        message = _("The inlet is {count} pipe diameters long; the Kd method allows 8 ({limit}). Use the KR method.")
        work.fail("rule_8_and_5", message.format(count=figure(inlet, 3), limit=limits[0]))
    if outlet is not None and exceeds(outlet, OUTLET_DIAMETERS):
        message = _("The outlet is {count} pipe diameters long; the Kd method allows 5 ({limit}). Use the KR method.")
        work.fail("rule_8_and_5", message.format(count=figure(outlet, 3), limit=limits[1]))
    if case.discharge == "header":
        work.fail("rule_8_and_5", _("The Kd method holds only for a discharge to atmosphere. Use the KR method."))
    elif is_above_atmosphere(case, back_pressure):
        message = _(
            "A back pressure suggests piping that the Kd method does not allow for. If there is any, use the KR method."
        )
        work.warn("back_pressure_with_kd", message)
    if inlet is None or outlet is None:
        message = _(
            "The Kd method needs an inlet of at most {inlet} and an outlet of at most {outlet}. State both lengths."
        )
        field = "inlet_length" if inlet is None else "outlet_length"
        work.confirm("lengths_unstated", message.format(inlet=limits[0], outlet=limits[1]), field)
    work.assumptions.append(_("Inlet and outlet pipe are at least the disc's size."))
    work.drawings.append(lambda: RuleSketch(inlet, outlet, limits[0], limits[1], case.discharge == "header"))
