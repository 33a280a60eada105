"""The 8 and 5 rule, under which a disc may be rated by its area alone."""

from collections.abc import Iterator

from sizing.engine.common import pipes
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import DIAMETER
from sizing.engine.disc.discs import flow_area
from sizing.engine.duty.pressures import is_above_atmosphere
from sizing.engine.equations.piping import turbulent_friction
from sizing.engine.fields.disc import UNCERTIFIED_KR, DiscSize
from sizing.engine.rating.line.resistance import line_in
from sizing.engine.record.figures import RuleSketch
from sizing.engine.worksheet import Worksheet

CODE_KD = 0.62
INLET_DIAMETERS, OUTLET_DIAMETERS = 8, 5
_IN_THE_COEFFICIENT = {"entrance": 0.78, "disc": UNCERTIFIED_KR, "exit": 1.0}  # the K that Kd has allowed for
_ANOTHER_SIZE = 1.15  # bores nearer than this ratio differ by schedule


def keeps_the_rule(work: Worksheet, disc: DiscSize) -> bool:
    return not any(_breaches(work, disc))


def check_short_line(work: Worksheet, back_pressure: float, disc: DiscSize) -> None:
    case, (inlet, outlet), limits = work.case, _lengths(work, disc), _limits(work, disc)
    for message, field in _breaches(work, disc):
        work.fail("rule_8_and_5", message, field)
    if case.discharge != "header" and is_above_atmosphere(case, back_pressure):
        message = _(
            "A back pressure suggests piping that the Kd method does not allow for. If there is any, use the KR method."
        )
        work.warn("back_pressure_with_kd", message, "back_pressure")
    if inlet is None or outlet is None:
        message = _(
            "The Kd method needs an inlet of at most {inlet} and an outlet of at most {outlet}. State both lengths."
        )
        field = "inlet_length" if inlet is None else "outlet_length"
        work.confirm("lengths_unstated", message.format(inlet=limits[0], outlet=limits[1]), field)
    if case.service == "liquid" and any(part.rise > 0 for part in case.piping or ()):
        message = _("The Kd method takes no account of the liquid that stands in a rising pipe. Use the KR method.")
        work.warn("head_with_kd", message, "piping")
    work.assumptions.append(_("Inlet and outlet pipe are at least the disc's size."))
    work.drawings.append(lambda: RuleSketch(inlet, outlet, limits[0], limits[1], case.discharge == "header"))


def flow_area_in_its_pipe(work: Worksheet, disc: DiscSize) -> float:
    area, pipe = flow_area(disc), narrowest_area(work, disc)
    return pipe if pipe and 1.005 * pipe < area else area


def narrowest_area(work: Worksheet, disc: DiscSize) -> float | None:
    """Of the pipe around the disc, if the case says anything of it."""
    case = work.case
    if not {"piping", "schedule", "bore"} & case.entered.keys():
        return None
    line = line_in(case, disc, case.piping or ())
    return pipes.circle_area(min((element.bore for element in line.elements), default=line.bore))


def _limits(work: Worksheet, disc: DiscSize) -> list[str]:
    return [work.show(count * pipes.bores()[disc.size], DIAMETER) for count in (INLET_DIAMETERS, OUTLET_DIAMETERS)]


def _breaches(work: Worksheet, disc: DiscSize) -> Iterator[tuple[str, str]]:
    """Each with its field."""
    case, bore, (inlet, outlet) = work.case, pipes.bores()[disc.size], _lengths(work, disc)
    if inlet is not None and exceeds(inlet, INLET_DIAMETERS):
        message = _("The inlet is {count} pipe diameters long; the Kd method allows 8 ({limit}). Use the KR method.")
        shown = message.format(count=figure(inlet, 3), limit=_limits(work, disc)[0])
        yield shown, "piping" if case.piping else "inlet_length"
    if outlet is not None and exceeds(outlet, OUTLET_DIAMETERS):
        message = _("The outlet is {count} pipe diameters long; the Kd method allows 5 ({limit}). Use the KR method.")
        shown = message.format(count=figure(outlet, 3), limit=_limits(work, disc)[1])
        yield shown, "piping" if case.piping else "outlet_length"
    if case.discharge == "header":
        yield _("The Kd method holds only for a discharge to atmosphere. Use the KR method."), "discharge"
    if (area := narrowest_area(work, disc)) and area * _ANOTHER_SIZE**2 < pipes.circle_area(bore) and _is_resized(work):
        yield _("The pipe is narrower than the disc, which the Kd method does not allow. Use the KR method."), "piping"
    if exceeds(12 * abs(case.inapplicable.get("total_rise") or 0), (INLET_DIAMETERS + OUTLET_DIAMETERS) * bore):
        yield _("A line within the 8 and 5 rule is too short for this rise. Use the KR method."), "total_rise"
    if case.total_k:
        pipe = (INLET_DIAMETERS + OUTLET_DIAMETERS) * float(turbulent_friction(bore))
        if exceeds(case.total_k, most := sum(_IN_THE_COEFFICIENT.values()) + pipe):
            message = _("A line within the 8 and 5 rule has a total K of at most {most}. Use the KR method.")
            yield message.format(most=figure(most, 3)), "total_k"


def _is_resized(work: Worksheet) -> bool:
    """A heavy schedule narrows a pipe of the disc's own size. That lowers the flow area, but keeps the rule."""
    return bool(work.case.bore) or any(part.size or part.bore for part in work.case.piping or ())


def _lengths(work: Worksheet, disc: DiscSize) -> tuple[float | None, float | None]:
    """Of inlet and outlet, in pipe diameters. A fitting counts as the pipe that has its resistance."""
    case, bore = work.case, pipes.bores()[disc.size]
    inlet, outlet = (None if feet is None else 12 * feet / bore for feet in (case.inlet_length, case.outlet_length))
    if not case.piping:
        return inlet, outlet
    line, friction = line_in(case, disc, case.piping), float(turbulent_friction(bore))
    sides, allowed_for = [0.0, 0.0], dict(_IN_THE_COEFFICIENT)
    side = 0 if line.has("disc") else 1  # with no disc to divide it, the stricter limit holds for all
    for element, loss in zip(line.elements, line.losses(), strict=True):
        part = element.part
        if part.type == "pipe" and part.k is None:
            sides[side] += 12 * (part.length or 0) / element.bore
        else:
            beyond = loss.k * (bore / element.k_bore) ** 4 if part.type.partition("_")[0] not in allowed_for else loss.k
            beyond -= allowed_for.pop(part.type.partition("_")[0], 0)
            sides[side] += max(beyond / friction, 12 * (part.length or 0) / element.bore)
        side = 1 if part.type == "disc" else side
    return max(inlet or 0, sides[0]), max(outlet or 0, sides[1])
