"""Thermal expansion of a blocked-in liquid (API 521)."""

from collections.abc import Callable
from functools import partial

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import N_, _
from sizing.engine.common.units import MASS_FLOW, TEMPERATURE, Dimension
from sizing.engine.equations import loads
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.plausibility import Side, compare_with_own
from sizing.engine.loads.inflow.boiling_on_contact import liquid_boils_from
from sizing.engine.loads.jacket import has_a_jacket, heat_input
from sizing.engine.loads.load import Load, steady
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import FluidState
from sizing.engine.record.checks import confirm
from sizing.engine.record.statements import Assumption, Calculation, Citation, Supplied, step


def _flow(scenario: Scenario, inlet: Inlet) -> Calculation[float]:
    real, state = inlet.condition.real, partial(inlet.condition.state_in_its_phase, scenario)

    def typed_or_computed(
        name: str, compute: Callable[[FluidState], float], unit: Dimension, unsafe: Side
    ) -> Calculation[float]:
        if getattr(scenario, name) is not None or not real:
            typed = scenario.need(name, _("Enter this value, or choose a known fluid and enter its temperature."))
            if real:
                yield from compare_with_own(scenario, name, typed, lambda: compute(state()), unit, unsafe=unsafe)
            return typed
        computed = compute(state())
        if computed <= 0:
            raise CaseError(
                name,
                _("The liquid does not expand at this temperature. Enter the highest temperature that it may reach."),
            )
        yield Supplied(name, computed, "computed")
        yield Citation(real.source)
        return computed

    advice = _("Enter the liquid's temperature. The colder it is, the more heat it takes up.")
    heat = yield from heat_input(scenario, lambda: scenario.need("temperature", advice), _("Liquid temperature"))
    if has_a_jacket(scenario):
        yield from _check_that_it_does_not_boil(scenario, inlet)
    expansion = yield from typed_or_computed(
        "expansion_coefficient", lambda at: at.fluid.expansion_coefficient(at), units.EXPANSION, "lower"
    )
    yield from step(_("Expansion coefficient"), "beta", expansion, units.EXPANSION, given="expansion_coefficient")
    capacity = yield from typed_or_computed(
        "specific_heat", lambda at: at.fluid.specific_heat(at), units.SPECIFIC_HEAT, "higher"
    )
    yield from step(_("Specific heat"), "c_p", capacity, units.SPECIFIC_HEAT, given="specific_heat")
    flow = loads.thermal_expansion_flow(heat, expansion=expansion, specific_heat=capacity)
    yield Assumption(_("The blocked-in liquid does not boil at the relieving pressure."))
    return (yield from step(_("Relief load"), "W = beta * Q_in / c_p", flow, MASS_FLOW, sources.API_521))


def _check_that_it_does_not_boil(scenario: Scenario, inlet: Inlet) -> Calculation[None]:
    if (boils := liquid_boils_from(scenario, inlet)) < scenario.need("heating_temperature"):
        message = _(
            "The heating medium may boil the blocked-in liquid, from {boils}. The vapour then needs far more area. "
            "Confirm that a boil-up scenario covers this, or that the liquid cannot boil."
        )
        yield confirm(
            "heating_may_boil", message.format(boils=scenario.show(boils, TEMPERATURE)), "heating_temperature"
        )


LOAD = Load(
    steady(_flow),
    services=("liquid",),
    otherwise=N_("Thermal expansion relieves liquid. Choose liquid as the service."),
    is_never_a_fire=True,
)
