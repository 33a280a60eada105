"""The resistance-to-flow method: the disc is one loss among those of the whole line."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from fluids.numerics import UnconvergedError

from sizing.engine.common import pipes, sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import TOLERATED_RATIO, fits
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, GAUGE
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device, Disc
from sizing.engine.model.forces import Forces
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty, RealCapacity, real_governs
from sizing.engine.rating.capacity_chart import capacity_chart, neighbours
from sizing.engine.rating.discs import catalogue
from sizing.engine.rating.forces.line import forces_in_a_line, one_phase
from sizing.engine.rating.line.equilibrium import EquilibriumLine, segments_of
from sizing.engine.rating.line.equilibrium_steps import freezes, hem_steps
from sizing.engine.rating.line.fluid import own_medium
from sizing.engine.rating.line.gas import GasLine
from sizing.engine.rating.line.head import LiquidHead, head_steps, liquid_head
from sizing.engine.rating.line.liquid import LiquidLine
from sizing.engine.rating.line.real_check import CheckedLine, FluidAccount, accounts_of, lowest_flow
from sizing.engine.rating.line.resistance import Line, line_in, require_parts_if_laminar
from sizing.engine.rating.line.steps import entered_parts
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.rating.rating import Rater, Rating, UnbuildableError, record_of
from sizing.engine.rating.reaction import reaction_force, reaction_force_at
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.figures import Chart
from sizing.engine.record.statements import Calculation, Citation, Drawing, Reported, Supplied, Unused, run, step

RATED_FRACTION = 0.90
LineModel = GasLine | LiquidLine | EquilibriumLine


@dataclass(frozen=True)
class DiscInLineRating(Rating):
    """Flows in lb/h."""

    disc: Disc
    model: LineModel
    accounts: Sequence[FluidAccount]

    @property
    def line(self) -> Line:
        return self.model.line

    @cached_property
    def flow(self) -> float:
        """Calculated, before the code's 0.9."""
        return self.model.flow if isinstance(self.model, EquilibriumLine) else self.model.flow(self.duty.p1)

    @cached_property
    def checked(self) -> CheckedLine | None:
        return lowest_flow(self.accounts, self.line)

    @property
    def truest(self) -> EquilibriumLine:
        """The best account of what happens along the line."""
        if self.checked:
            return self.checked.hem_line
        assert isinstance(self.model, EquilibriumLine)
        return self.model

    @property
    def trace(self) -> Trace | None:
        """None where nothing flows, or the fluid freezes in the line."""
        trace = self.truest.trace
        return None if trace is None or trace.leaves_its_data else trace

    @cached_property
    def head(self) -> LiquidHead | None:
        band = self.hardware.band
        assert band is not None
        return liquid_head(self.duty, self.line, band.burst_max + band.burden)

    @cached_property
    def covers_duty(self) -> bool:
        model, required = self.model, self.duty.required
        if required is None:
            return self.flow >= 0  # which refuses a line that the model cannot take
        # One pass along the line rules out a size that is clearly too small; finding its flow would take several.
        if isinstance(model, EquilibriumLine) and not model.carries(0.99 * required / RATED_FRACTION):
            return False
        return fits(required, capacity := RATED_FRACTION * self.flow) and not (
            self.checked
            and real_governs(capacity, RATED_FRACTION * self.checked.flow, required, self.duty.scenario.service)
        )

    def flow_against(self, header_pressure: float) -> float:
        """A disc cannot throttle, so this is its full flow. An assumed KR would make that too low."""
        if header_pressure >= self.duty.p1:
            return 0.0
        hardware = replace(self.hardware, disc=replace(self.line.disc, kr=self.line.disc.kr or 0.0))
        rating = run(disc_in_line(self.device, self.disc, replace(self.duty, p2=header_pressure))).value(hardware)
        assert isinstance(rating, DiscInLineRating)
        return rating.flow

    def calculation(self) -> Calculation[RatedDuty]:
        model, duty, trace = self.model, self.duty, self.trace
        if isinstance(model, EquilibriumLine) and model.trace and model.trace.leaves_its_data:
            raise CaseError("fluid", freezes())
        flow = yield from (hem_steps(model, trace) if isinstance(model, EquilibriumLine) else model.calculation(trace))
        yield from head_steps(duty, self.head)
        record = record_of(duty, _label(self.line))
        if flow is None:
            return replace(record, obstacle="height")
        record = yield from self._capacity(record, flow)
        require_parts_if_laminar(self.line, flow, self.truest.duty.viscosity)
        force = None
        if trace:
            yield Reported("exit_pressure", trace.outlet.pressure / PA_PER_PSI, ABSOLUTE)
        if isinstance(model, GasLine):
            force = yield from reaction_force(self.device, duty, flow, pipes.circle_area(self.line.exit_bore))
        elif trace:
            force = yield from reaction_force_at(self.device, duty, trace)
        if not isinstance(model, EquilibriumLine):
            yield Drawing(self._chart)
        return replace(record, reaction_force=force, forces=(yield from self._forces(flow)))

    def _forces(self, flow: float) -> Calculation[Forces | None]:
        """By the real fluid and by the code's equation, which may give more flow."""
        line, traces, kgs = self.line, [self.trace] if self.trace else [], flow * KGS_PER_LBH
        if not isinstance(self.model, EquilibriumLine) and kgs > max((each.flow for each in traces), default=0):
            segments = segments_of(line, flow, self.duty.viscosity)
            traces.append(Trace(one_phase(self.duty), segments, kgs, self.duty.p2 * PA_PER_PSI))
        if not traces:
            return None
        forces = yield from forces_in_a_line(self.device, self.duty, line, traces, self.hardware.band)
        has_no_kr = line.disc.kr is None and any(line.elements[row].part.k is None for row in line.rows_of("disc"))
        return replace(forces, rests_on_assumed_kr=has_no_kr)

    def _capacity(self, record: RatedDuty, flow: float) -> Calculation[RatedDuty]:
        duty, checked, capacity = self.duty, self.checked, RATED_FRACTION * flow
        source = sources.asme("UG-127(a)(2)")
        yield from step(
            _("Rated capacity"), "W_r = 0.90 * W_c", capacity, "lb/h", source, also=duty.unit.also(capacity)
        )
        if duty.required is not None and (needed := self._pressure_for(duty.required / RATED_FRACTION)):
            gauge = needed - duty.equipment.atmospheric_pressure
            detail = _(
                "The vessel pressure at which the rated capacity equals the required flow. The vessel must first "
                "reach the burst pressure, even if this value is lower."
            )
            yield from step(_("Vessel pressure at the required flow"), "P_v", gauge, GAUGE, detail=detail)
            record = replace(record, pressure_at_required_flow=gauge)
        if checked and (checked.account.always_shown or checked.flow < 0.99 * flow):
            record = replace(record, real=RealCapacity(checked.account.label, RATED_FRACTION * checked.flow))
        return replace(record, capacity=capacity)

    def _pressure_for(self, flow: float) -> float | None:
        """Bernoulli's equation would put the vessel below the vapour pressure of a liquid that flashes."""
        duty, checked = self.duty, self.checked
        if duty.openings_covered:
            return None  # the load has set the pressure, and holds at no other
        if checked and not duty.gas and TOLERATED_RATIO * checked.flow < self.flow:
            return checked.hem_line.pressure_for(flow / checked.account.worth) if checked.flow else None
        return self.model.pressure_for(flow)

    def _chart(self) -> Chart:
        fitted, given, models = self.line.disc, self.device.lines, []
        for each in [fitted] if given.bore else neighbours(catalogue(self.disc), fitted):
            with suppress(CaseError, UnconvergedError):  # a neighbour that cannot be built is left out
                model = _by_the_code(self.duty, line_in(self.device, each, given.piping or ()))
                model.flow(self.duty.p1)
                models.append(model)
        return capacity_chart(
            self.duty,
            [_label(each.line) for each in models],
            [each.line.disc for each in models].index(fitted),
            lambda pressures: [[RATED_FRACTION * each.flow(p1) for p1 in pressures] for each in models],
        )


def disc_in_line(device: Device, disc: Disc, duty: Duty) -> Calculation[Rater]:
    model, service = device.lines.kr_model, duty.scenario.service
    parts = yield from entered_parts(device.lines)
    if model != "equilibrium" and service == "two_phase":
        yield Supplied("kr_model", "equilibrium", "default")
    elif model != "equilibrium" and service == "liquid":
        yield Unused("kr_model")
    by_hem = model == "equilibrium" or service == "two_phase"
    accounts, medium = accounts_of(duty, model, by_hem=by_hem), own_medium(duty) if by_hem else None
    for each in filter(None, (*(account.medium for account in accounts), medium)):
        yield Citation(each.source)

    def rate(hardware: Hardware) -> Rating:
        assert hardware.disc is not None
        try:
            line = line_in(device, hardware.disc, parts)
        except CaseError as refusal:
            if refusal.field != "schedule" and refusal.row is None:
                raise  # this size may well pass; a larger one must not be offered in its place
            raise UnbuildableError(refusal.field, refusal.message, row=refusal.row) from refusal
        flowing = EquilibriumLine(line, duty, medium) if medium else _by_the_code(duty, line)
        return DiscInLineRating(device, hardware, duty, disc, flowing, accounts)

    return rate


def _by_the_code(duty: Duty, line: Line) -> GasLine | LiquidLine:
    return GasLine(line, duty, duty.gas) if duty.gas else LiquidLine(line, duty)


def _label(line: Line) -> str:
    return _("{size} line").format(size=line.given.show_size(line.disc.size))
