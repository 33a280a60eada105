"""Thermal expansion of a blocked-in liquid (API 521)."""

from collections.abc import Callable
from functools import partial

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import N_, _
from sizing.engine.common.units import MASS_FLOW, POWER, Dimension
from sizing.engine.equations import loads
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.plausibility import Side, compare_with_own
from sizing.engine.loads.load import Load, steady
from sizing.engine.real.states import FluidState
from sizing.engine.worksheet import Worksheet


def _flow(work: Worksheet, inlet: Inlet) -> float:
    real, state = inlet.condition.real, partial(inlet.condition.state_in_its_phase, work)

    def typed_or_computed(name: str, compute: Callable[[FluidState], float], unit: Dimension, unsafe: Side) -> float:
        if getattr(work.case, name) is not None or not real:
            typed = work.need(name, _("Type this, or pick a known fluid and give its temperature."))
            if real:
                compare_with_own(work, name, typed, lambda: compute(state()), unit, unsafe=unsafe)
            return typed
        computed = compute(state())
        if computed <= 0:
            raise CaseError(name, _("The liquid does not expand at this temperature. Use the warmest it may reach."))
        work.supply(name, computed, "computed")
        work.cite(real.source)
        return computed

    heat = work.step(_("Heat input"), "Q_in", work.need("heat_input"), POWER)
    work.report("heat_input", heat, POWER)
    expansion = typed_or_computed(
        "expansion_coefficient", lambda at: at.fluid.expansion_coefficient(at), units.EXPANSION, "lower"
    )
    work.step(_("Expansion coefficient"), "beta", expansion, units.EXPANSION)
    capacity = typed_or_computed("specific_heat", lambda at: at.fluid.specific_heat(at), units.SPECIFIC_HEAT, "higher")
    work.step(_("Specific heat"), "c_p", capacity, units.SPECIFIC_HEAT)
    flow = loads.thermal_expansion_flow(heat, expansion=expansion, specific_heat=capacity)
    work.assumptions.append(_("The blocked-in liquid does not boil at the relieving pressure."))
    return work.step(_("Relief load"), "W = beta * Q_in / c_p", flow, MASS_FLOW, sources.API_521)


LOAD = Load(
    steady(_flow),
    services=("liquid",),
    otherwise=N_("Thermal expansion relieves liquid. Choose liquid as the service."),
    is_never_a_fire=True,
)
