"""The resistance-to-flow method: the disc is one loss among those of the whole line."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from fluids.numerics import UnconvergedError

from sizing.engine.common import pipes, sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.text import _
from sizing.engine.common.units import DIAMETER, GAUGE
from sizing.engine.disc import discs
from sizing.engine.duty.relief import Relief, relief_of
from sizing.engine.fields.disc import DiscSize
from sizing.engine.fields.line import Part
from sizing.engine.rating.line import checks
from sizing.engine.rating.line.equilibrium import EquilibriumLine
from sizing.engine.rating.line.equilibrium_report import does_not_converge, freezes, write_findings, write_march
from sizing.engine.rating.line.fluid import own_medium
from sizing.engine.rating.line.gas import GasLine
from sizing.engine.rating.line.liquid import LiquidLine
from sizing.engine.rating.line.opinion import LineOpinion, View, lowest_opinion, views_of
from sizing.engine.rating.line.report import typed_parts
from sizing.engine.rating.line.resistance import Line, line_in
from sizing.engine.rating.line.trace import Trace
from sizing.engine.rating.margin import capacity_chart, neighbours, write_margin
from sizing.engine.rating.rating import fits
from sizing.engine.rating.reaction import write_reaction, write_reaction_at
from sizing.engine.rating.valve import ask_for_header_pressure
from sizing.engine.rating.veto import vetoes, write_opinion
from sizing.engine.record.figures import Chart
from sizing.engine.worksheet import Worksheet

RATED_SHARE = 0.90


@dataclass(frozen=True)
class Trial:
    """A line in one size, for one relief: by the case's model, and by the second opinion."""

    first: GasLine | LiquidLine | EquilibriumLine
    views: list[View]

    @cached_property
    def capacity(self) -> float:
        first = self.first
        return RATED_SHARE * (first.flow if isinstance(first, EquilibriumLine) else first.flow(first.relief.p1))

    @cached_property
    def opinion(self) -> LineOpinion | None:
        return lowest_opinion(self.views, self.first.line)

    @property
    def marched(self) -> EquilibriumLine:
        """The truest account of what happens along the line."""
        if self.opinion:
            return self.opinion.marched
        assert isinstance(self.first, EquilibriumLine)
        return self.first

    def pressure_for(self, flow: float) -> float | None:
        """Bernoulli's equation would put the vessel below the vapour pressure of a liquid that flashes."""
        first, opinion = self.first, self.opinion
        if first.relief.p1 != first.relief.relieving:
            return None  # the load has set the pressure, and holds at no other
        if opinion and not first.relief.gas and TOLERATED_RATIO * RATED_SHARE * opinion.flow < self.capacity:
            return opinion.marched.pressure_for(flow / opinion.view.worth) if opinion.flow else None
        return first.pressure_for(flow)

    def passes(self) -> bool:
        first, required = self.first, self.first.relief.required
        if required is None:
            return self.capacity >= 0  # which refuses a line that the model cannot take
        # One march rules out a size that is clearly too small; finding its flow would take several.
        if isinstance(first, EquilibriumLine) and not first.carries(0.99 * required / RATED_SHARE):
            return False
        return fits(required, self.capacity) and not (
            self.opinion and vetoes(self.capacity, RATED_SHARE * self.opinion.flow, required)
        )


def solve(work: Worksheet) -> None:
    case, parts = work.case, typed_parts(work)
    if not parts and case.total_k is None:
        raise CaseError("piping", _("The line is empty. Add its parts, or type its total K."), missing=True)
    if case.total_k is not None and case.total_k < 1:
        raise CaseError("total_k", _("The total K includes the exit, so it is at least 1."))
    if case.load == "given" and case.size is None and case.bore is None and case.mnfa is None:
        work.need("flow", _("Type the flow to size for, or choose a size to rate."))
    if case.kr_model != "equilibrium" and case.service == "two_phase":
        work.supply("kr_model", "equilibrium", "default")
    elif case.kr_model != "equilibrium" and case.service == "liquid":
        work.unused("kr_model")
    relief = relief_of(work)
    try:
        _rate(work, relief, parts)
    except UnconvergedError as failure:
        raise CaseError("piping" if parts else "total_k", does_not_converge()) from failure
    ask_for_header_pressure(work)


def _rate(work: Worksheet, relief: Relief, parts: Sequence[Part]) -> None:
    catalogue = discs.catalogue(work)
    chosen, trial = _pick(work, relief, parts, catalogue)
    first, line, marched = trial.first, trial.first.line, trial.marched
    discs.adopt(work, catalogue[chosen])
    if work.case.size is None and not work.case.disc_sizes and (work.case.kr or work.case.total_k):
        work.note("k_at_any_size", _("The typed resistance is taken to hold in the size picked. Confirm that it does."))
    label = _("{size} line").format(size=work.show_size(catalogue[chosen].size))
    trace = _checked_trace(work, trial)
    calculated = write_march(work, first, trace) if isinstance(first, EquilibriumLine) else first.write(work, trace)
    checks.check_head(work, relief, line, relief.band.burst_max + relief.band.burden)
    if calculated is None:
        work.verdict = _("{device}: the pressure cannot lift the liquid to the outlet").format(device=label)
        return
    _write_capacity(work, trial, label, calculated)
    _check_line(work, trial, calculated)
    if trace:
        write_findings(work, marched, trace)
    if isinstance(first, GasLine):
        write_reaction(work, relief, calculated, pipes.circle_area(line.exit_bore))
    elif trace:
        write_reaction_at(work, relief, trace)
    if not isinstance(first, EquilibriumLine):
        _draw(work, relief, parts, neighbours(catalogue, chosen), catalogue[chosen])


def _checked_trace(work: Worksheet, trial: Trial) -> Trace | None:
    first, trace = trial.first, trial.marched.trace
    if isinstance(first, EquilibriumLine) and first.trace and first.trace.leaves_its_data:
        raise CaseError("fluid", freezes())
    if trace is None or not trace.leaves_its_data:
        return trace
    work.warn("second_opinion_unavailable", freezes(), "fluid")
    return None


def _write_capacity(work: Worksheet, trial: Trial, label: str, calculated: float) -> None:
    relief, opinion, rated = trial.first.relief, trial.opinion, RATED_SHARE * calculated
    source = sources.asme("UG-127(a)(2)")
    work.step(_("Rated capacity"), "W_r = 0.90 * W_c", rated, "lb/h", source, also=relief.unit.also(rated))
    write_margin(work, label, rated, relief.required, relief.unit)
    if relief.required is not None and (needed := trial.pressure_for(relief.required / RATED_SHARE)):
        gauge = needed - work.case.atmospheric_pressure
        detail = _("Where the rated capacity equals the required flow. The vessel first reaches the burst pressure.")
        work.step(_("Vessel pressure at the required flow"), "P_v", gauge, GAUGE, detail=detail)
        work.report("pressure_at_required_flow", gauge, GAUGE)
    if opinion and (opinion.view.always_shown or opinion.flow < 0.99 * calculated):
        write_opinion(work, opinion.view.label, rated, RATED_SHARE * opinion.flow, relief.required, relief.unit)


def _check_line(work: Worksheet, trial: Trial, calculated: float) -> None:
    line, relief = trial.first.line, trial.first.relief
    checks.check_friction(work, line, calculated, trial.marched.relief.viscosity, relief.required)
    if not line.has_exit and not isinstance(trial.first, EquilibriumLine):
        message = _("The line has no exit, so its loss is not counted. Add one as the last part.")
        work.warn("exit_missing", message, "piping")
    if relief.gas:
        spare = RATED_SHARE * min(calculated, trial.marched.flow) / relief.required if relief.required else 1
        checks.check_gas_turbulence(work, line, calculated, spare)
    elif line.heights[-1] < 0:
        message = _("The line falls, which adds to its capacity. That holds only if it runs full.")
        if relief.required and trial.marched.carries(relief.required / RATED_SHARE, level=True):
            work.note("fall_credited", message + " " + _("Without the fall it still covers the required flow."))
        else:
            work.warn("fall_credited", message, "piping" if line.elements else "total_rise")


def _is_marched(work: Worksheet) -> bool:
    return work.case.kr_model == "equilibrium" or work.case.service == "two_phase"


def _by_the_code(relief: Relief, line: Line) -> GasLine | LiquidLine:
    return GasLine(line, relief, relief.gas) if relief.gas else LiquidLine(line, relief)


def _pick(work: Worksheet, relief: Relief, parts: Sequence[Part], catalogue: list[DiscSize]) -> tuple[int, Trial]:
    """The smallest line that passes on both figures, else the largest that can be built."""
    views = views_of(work, relief, marched=_is_marched(work))
    medium = own_medium(work, relief) if _is_marched(work) else None
    built, refusals = None, []
    for index in _sizes_to_try(work, parts, catalogue):
        try:
            line = line_in(work.case, catalogue[index], parts)
            trial = Trial(EquilibriumLine(line, relief, medium) if medium else _by_the_code(relief, line), views)
            passes = trial.passes()
        except CaseError as refusal:
            refusals.append(refusal)
            if refusal.field != "schedule" and refusal.row is None:
                raise  # this size may well pass; a larger one must not be offered in its place
            continue
        built = (index, trial)
        if passes:
            break
    if built is None:
        raise refusals[0]
    return built


def _sizes_to_try(work: Worksheet, parts: Sequence[Part], catalogue: list[DiscSize]) -> list[int]:
    case, allowed = work.case, discs.candidates(work, catalogue)
    if case.bore and case.size and case.bore > pipes.outside_diameter(case.size):
        message = _("A {size} pipe is only {outside} across. Check the bore and the size.")
        outside = work.show(pipes.outside_diameter(case.size), DIAMETER)
        raise CaseError("bore", message.format(size=work.show_size(case.size), outside=outside))
    if case.size is not None:
        return allowed
    size = next((part.size for part in parts if part.type == "disc" and part.size), None)
    if size is None and (bore := case.bore):
        return [min(allowed, key=lambda index: abs(pipes.bores()[catalogue[index].size] - bore))]
    if size := size or (case.mnfa and discs.size_for_area(work, case.mnfa)):
        return [min(range(len(catalogue)), key=lambda index: abs(catalogue[index].size - size))]
    return allowed


def _draw(work: Worksheet, relief: Relief, parts: Sequence[Part], shown: list[DiscSize], chosen: DiscSize) -> None:
    def chart() -> Chart:
        lines = {}
        for disc in [chosen] if work.case.bore else shown:
            try:
                flowing = _by_the_code(relief, line_in(work.case, disc, parts))
                flowing.flow(relief.p1)
            except (CaseError, UnconvergedError):
                continue  # a neighbour that cannot be built is left out
            lines[disc.size] = flowing
        return capacity_chart(
            work,
            relief,
            [_("{size} line").format(size=work.show_size(size)) for size in lines],
            list(lines).index(chosen.size),
            lambda pressures: [[RATED_SHARE * each.flow(p1) for p1 in pressures] for each in lines.values()],
        )

    work.drawings.append(chart)
