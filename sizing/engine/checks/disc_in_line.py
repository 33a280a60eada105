"""The rules for a disc that is rated with its whole line."""

from sizing.engine.checks.back_pressure import check_header_pressure
from sizing.engine.checks.capacity import check_capacity
from sizing.engine.checks.line import check_friction, check_gas_turbulence, check_head, check_parts
from sizing.engine.common.text import _
from sizing.engine.common.units import LENGTH
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.rating.disc_in_line import RATED_FRACTION, DiscInLineRating, LineModel
from sizing.engine.rating.line.equilibrium import EquilibriumLine
from sizing.engine.rating.line.equilibrium_steps import freezes
from sizing.engine.rating.line.limiting_part import limiting_part
from sizing.engine.rating.line.liquid import LiquidLine
from sizing.engine.rating.line.steps import part_label
from sizing.engine.rating.line.trace import Trace
from sizing.engine.record.checks import Check, confirm, fail, note, warn
from sizing.engine.record.statements import Calculation

_WORTH_NAMING = 1.01


def check_disc_in_line(rating: DiscInLineRating, rated: RatedDuty, advice: str) -> Calculation[None]:
    disc, given, line = rating.disc, rating.device.lines, rating.line
    if disc.size is None and not disc.disc_sizes and (disc.kr or given.total_k):
        yield note(
            "k_at_any_size",
            _("The entered resistance is assumed to apply to the selected size. Check that with the maker's data."),
        )
    if rating.truest.trace and not rating.trace:
        yield warn("second_opinion_unavailable", freezes(), "fluid")
    yield from check_parts(line)
    if rated.obstacle == "height":
        yield _cannot_lift(rating.model)
    yield from check_head(rating.duty, line, rating.head)
    if rated.capacity is not None:
        yield from check_capacity(rated, advice)
        yield from _check_flow(rating)
        if rating.trace:
            yield from _check_along_the_line(rating.truest, rating.trace, rated)
    yield from check_header_pressure(rating.device, rating.duty.scenario)


def _cannot_lift(model: LineModel) -> Check:
    given, rise = model.line.given, model.line.given.show(max(model.line.heights), LENGTH)
    if isinstance(model, LiquidLine):
        message = _(
            "The relieving pressure can lift this liquid by only {head}, but the line rises by {rise}. Reduce the rise."
        )
        return fail("cannot_lift", message.format(head=given.show(model.highest_lift, LENGTH), rise=rise))
    message = _("The line rises by {rise}, and the relieving pressure cannot lift the fluid so high. Reduce the rise.")
    if isinstance(model, EquilibriumLine) and model.medium.floor > model.back:
        message = _("The liquid boils before it reaches the outlet. Choose two-phase as the service.")
    return fail("cannot_lift", message.format(rise=rise), model.line.field)


def _check_flow(rating: DiscInLineRating) -> Calculation[None]:
    line, required, truest = rating.line, rating.duty.required, rating.truest
    yield from check_friction(line, rating.flow, truest.duty.viscosity, required)
    if not line.has_exit and not isinstance(rating.model, EquilibriumLine):
        yield warn(
            "exit_missing",
            _("The line has no exit, so the exit loss is not counted. Add an exit as the last part."),
            "piping",
        )
    if rating.duty.gas:
        spare = RATED_FRACTION * min(rating.flow, truest.flow) / required if required else 1
        yield from check_gas_turbulence(line, rating.flow, spare)
    elif line.heights[-1] < 0:
        message = _("The line falls, which increases its capacity. That is true only if the pipe is full of liquid.")
        if required and truest.carries(required / RATED_FRACTION, level=True):
            yield note(
                "fall_credited", message + " " + _("Without the fall, the capacity still covers the required flow.")
            )
        else:
            yield warn("fall_credited", message, "piping" if line.elements else "total_rise")


def _check_along_the_line(truest: EquilibriumLine, trace: Trace, rated: RatedDuty) -> Calculation[None]:
    line = truest.line
    yield from _name_the_limit(truest, trace)
    at_discs = [trace.passage.ends[row] for row in line.rows_of("disc")]
    if rated.phase == "two_phase" or (not truest.duty.gas and any(map(trace.has_two_phases, at_discs))):
        message = _(
            "No KR is certified for two-phase flow. Enter the larger of the disc's KRG and KRL, and confirm it with "
            "the maker."
        )
        yield confirm("kr_two_phase", message, "kr" if line.elements else "total_k")


def _name_the_limit(truest: EquilibriumLine, trace: Trace) -> Calculation[None]:
    line, elements, sentences = truest.line, truest.line.elements, []
    if truest.flow < truest.free_flow:
        sentences.append(
            _("The disc's MNFA limits the flow, because a line cannot pass more than an ideal nozzle of that area.")
        )
    if elements and (gain := limiting_part(truest, trace)) and gain.ratio > _WORTH_NAMING:
        message = _(
            "Row {number} ({part}) limits the flow most. Without its resistance, the capacity would be {gain} % higher."
        )
        if elements[gain.row].part.type == "reducer":
            message = _(
                "Row {number} ({part}) limits the flow most. If the line did not become narrower there, the capacity "
                "would be {gain} % higher."
            )
        shown = {"part": part_label(line.given, elements[gain.row].part), "gain": f"{100 * (gain.ratio - 1):.0f}"}
        sentences.append(message.format(number=gain.row + 1, **shown))
    if trace.chokes and (choke := trace.chokes[0]) < len(elements) - 1 and elements[choke].bore < line.exit_bore:
        message = _(
            "The flow is choked after row {number}, so a wider line downstream of it would not increase the capacity."
        )
        sentences.append(message.format(number=choke + 1))
    if sentences:
        yield note("line_limit", " ".join(sentences))
