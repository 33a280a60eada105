"""One tube of an exchanger breaks right through, and both its ends flow (API 521)."""

from contextlib import suppress
from dataclasses import replace

from sizing.engine.common import sources
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import DENSITY, GAUGE, PRESSURE_DIFFERENCE, VOLUME_FLOW, Quantity
from sizing.engine.equations.liquid import FT3H_PER_GPM
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads.inflow.orifice import through_bores
from sizing.engine.loads.inflow.source import Upstream, from_a_source
from sizing.engine.loads.load import Demand, FurtherLoad, Load
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.checks import confirm, note, warn
from sizing.engine.record.statements import Assumption, Calculation, Citation, Reported, step

_SURGE_ABOVE = 70e5  # Pa
_OF_THE_LOW_SIDE = {name: f"low_side_{name}" for name in ("density", "viscosity", "saturation_pressure")}


def _flow(scenario: Scenario, source: Upstream, inlet: Inlet) -> Calculation[Demand]:
    demand = yield from through_bores(scenario, source, inlet, 2)
    yield Citation(sources.API_521)
    yield Assumption(_("One tube breaks right through, and both its ends flow."))
    yield Assumption(_("The pressure surge of the first milliseconds is not calculated."))
    yield from _check_test_pressure(scenario)
    if scenario.liquid_full is None:
        message = _("Say whether the low side is full of liquid. Driving that out can take several times the area.")
        yield confirm("liquid_full_unstated", message, "liquid_full")
    elif scenario.liquid_full:
        demand = replace(demand, further=(yield from _expel_the_liquid(scenario, inlet, demand.flow or 0)))
        if source.pressure - source.vessel_pressure > _SURGE_ABOVE:
            message = _(
                "With over {limit} between the sides, the surge in a full shell can outrun any device. "
                "Have a dynamic study made."
            ).format(limit=scenario.show(PRESSURE_DIFFERENCE.to_base(70, "bar"), PRESSURE_DIFFERENCE))
            yield warn("surge_study", message, "liquid_full")
    return demand


def is_within_test_pressure(scenario: Scenario) -> bool:
    """The scenario need not be complete."""
    if scenario.equipment.test_pressure is None or scenario.source_pressure is None:
        return False
    return not exceeds(
        scenario.source_pressure - scenario.equipment.atmospheric_pressure, scenario.equipment.test_pressure
    )


def _check_test_pressure(scenario: Scenario) -> Calculation[None]:
    if is_within_test_pressure(scenario):
        message = _(
            "The high side's {source} is within the low side's test pressure, {tested}. API 521 lets this cause be "
            "dismissed, if that is the high side's design pressure and the low side's piping can take it too."
        )
        source, tested = (
            scenario.show_gauge(scenario.need("source_pressure")),
            scenario.show(scenario.equipment.need("test_pressure"), GAUGE),
        )
        yield note("within_test_pressure", message.format(source=source, tested=tested))


def _expel_the_liquid(scenario: Scenario, inlet: Inlet, flow: float) -> Calculation[FurtherLoad]:
    scenario.need("low_side_density")
    density = inlet.density
    with suppress(StateError):
        density = min(density, inlet.condition.state.density)
    yield from step(_("Density of the inflow at the relieving pressure"), "rho_e", density, DENSITY)
    gpm = flow / (FT3H_PER_GPM * density)
    yield from step(_("Liquid displaced"), "V_d = W / (8.0208 * rho_e)", gpm, VOLUME_FLOW, sources.DERIVED)
    yield Reported("displaced_flow", gpm, VOLUME_FLOW)
    liquid = {name: getattr(scenario, own) for name, own in _OF_THE_LOW_SIDE.items()}
    liquid |= {"service": "liquid", "flow": Quantity(gpm, VOLUME_FLOW, VOLUME_FLOW.unit_in(scenario.system))}
    return FurtherLoad(
        _("Driving out the liquid"), scenario.with_another_load(**liquid), _OF_THE_LOW_SIDE, "displaced_capacity"
    )


LOAD = Load(from_a_source(_flow), is_never_a_fire=True)
