"""Load: from a scenario to the duties that its device must pass."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, named
from sizing.engine.common.units import ABSOLUTE
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.flows import check_flow_unit
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.names import Substance
from sizing.engine.fluid.phase import RealPhase, real_phase
from sizing.engine.fluid.substance import identify
from sizing.engine.loads import LOADS, load_of
from sizing.engine.loads.load import Demand, FurtherLoad, Load, Opening, Setting, UpperBound
from sizing.engine.loads.pressures import Accumulation, accumulation_of, back_pressure
from sizing.engine.model.equipment import Equipment
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.nozzle import Expansion, expand
from sizing.engine.real.states import FluidState
from sizing.engine.record.statements import Assumption, Calculated, Calculation, Reported, Supplied, run


@dataclass(frozen=True)
class Event:
    """What is known of a scenario before the device's opening pressure is selected."""

    scenario: Scenario
    load: Load
    substance: Substance | None
    accumulation: Accumulation
    back_pressure: float  # psia


@dataclass(frozen=True)
class Duty(Inlet):
    """A fluid at the device's inlet, and the flow of it that must pass. Pressures in psia, flows in lb/h."""

    scenario: Scenario
    p1: float  # at which the device is rated: the relieving pressure, unless the load says otherwise
    p2: float
    accumulation: Accumulation
    peak: float  # that the vessel does reach
    required: float | None
    upper_bounds: tuple[UpperBound, ...] = ()
    openings_covered: tuple[float, float] | None = None
    further: FurtherLoad | None = None  # set on a duty that is not its scenario's first

    @property
    def equipment(self) -> Equipment:
        return self.scenario.equipment

    def expansion(self, state: FluidState) -> Expansion:
        """Of the real fluid through an ideal nozzle, down to the back pressure."""
        return self.once(expand, state, self.p2)

    @cached_property
    def phase(self) -> Calculated[RealPhase]:
        return run(real_phase(self.scenario, self, self.p2))


def event_of(scenario: Scenario, superimposed: float | None) -> Calculation[Event]:
    check_flow_unit(scenario, scenario.service or "")
    load = yield from load_of(scenario)
    substance = yield from identify(scenario)
    accumulation = yield from accumulation_of(scenario)
    if not scenario.relieving_pressure:
        yield Supplied("relieving_pressure", accumulation.allowed, "computed")
    yield Reported("relieving_pressure", accumulation.relieving, ABSOLUTE)
    back = yield from back_pressure(scenario, superimposed, accumulation.relieving)
    return Event(scenario, load, substance, accumulation, back)


def duties_of(event: Event, opening: Opening) -> tuple[Calculated[Duty], ...]:
    """Usually one. A tube rupture into a full shell has a second: the liquid that the inflow drives out."""
    relieving = event.accumulation.relieving
    vessel = Condition(event.substance, relieving, min(opening.nominal, relieving))
    first = run(_demand(event.load, event.scenario, Setting(vessel, event.back_pressure, opening)))
    duties = [_duty(event, first, None)]
    if further := first.value.further:
        setting = Setting(replace(vessel, substance=None), event.back_pressure, opening)
        with refusals_of(further):
            duties.append(_duty(event, run(_demand(LOADS[further.scenario.load], further.scenario, setting)), further))
    return tuple(duties)


def _demand(load: Load, scenario: Scenario, setting: Setting) -> Calculation[Demand]:
    demand = yield from load.demand(scenario, setting)
    if not load.reacts:
        yield Assumption(_("Steady flow from a vessel at rest, with no chemical reaction."))
    return demand


def _duty(event: Event, calculated: Calculated[Demand], further: FurtherLoad | None) -> Calculated[Duty]:
    demand = calculated.value
    duty = Duty(
        **vars(demand.inlet),
        scenario=further.scenario if further else event.scenario,
        p1=demand.inlet.condition.p1,
        p2=event.back_pressure,
        accumulation=event.accumulation,
        peak=demand.peak or event.accumulation.relieving,
        required=demand.flow,
        upper_bounds=demand.upper_bounds,
        openings_covered=demand.openings_covered,
        further=further,
    )
    return Calculated(duty, calculated.statements)


@contextmanager
def refusals_of(further: FurtherLoad | None) -> Iterator[None]:
    """An error in a further duty names that duty, and goes to the field that the user sees."""
    try:
        yield
    except CaseError as refusal:
        if further is None:
            raise
        field, message = further.fields.get(refusal.field, refusal.field), named(further.name, refusal.message)
        raise CaseError(field, message, row=refusal.row, missing=refusal.missing) from refusal
