"""An inflow that a hotter vessel warms without boiling it. It then takes up more volume, or flashes in the device."""

from contextlib import suppress
from dataclasses import replace

from sizing.engine.common.text import _
from sizing.engine.common.units import MASS_FLOW, TEMPERATURE, Quantity
from sizing.engine.equations.liquid import FT3H_PER_GPM
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads.inflow.boiling_points import highest_entered_vapour_pressure
from sizing.engine.loads.inflow.low_side import NEGLIGIBLE, driven_out
from sizing.engine.loads.load import PossibleLoad, naming_its_fluid, with_a_gas
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.checks import confirm

_ROUNDING = 0.1  # °R. So much is also kept from a temperature that may be a boiling point.


def warmed_by_the_vessel(scenario: Scenario, inlet: Inlet, flow: float) -> PossibleLoad | None:
    """`flow` is in lb/h."""
    vessel, arrives, real = scenario.operating_temperature, inlet.condition.temperature, inlet.condition.real
    if vessel is None or arrives is None or vessel - arrives <= _ROUNDING:
        return None
    message = _(
        "The inflow arrives at {arrives}, and the vessel is at {vessel}. If the vessel heats the inflow, the device "
        "is too small. Enter the vessel's temperature as the relieving temperature, or confirm that the inflow is not "
        "heated."
    ).format(arrives=scenario.show(arrives, TEMPERATURE), vessel=scenario.show(vessel, TEMPERATURE))
    question, flow = confirm("inflow_may_warm", message, "temperature"), flow / NEGLIGIBLE
    if real:
        warm, density = _named(scenario, inlet, flow, vessel - _ROUNDING), inlet.density * arrives / vessel
        with suppress(StateError):
            density = real.state_at(inlet.condition.p1, vessel - _ROUNDING).density
    elif inlet.gas:
        gas = replace(inlet.gas, t=vessel, z=inlet.gas.z + max(1 - inlet.gas.z, 0) * _towards_ideal(arrives, vessel))
        warm, density = with_a_gas(scenario, flow, gas), gas.density(inlet.condition.p1)
    elif (boils := highest_entered_vapour_pressure(scenario, inlet, vessel)) > scenario.equipment.atmospheric_pressure:
        liquid = {"density": (density := inlet.density), "viscosity": scenario.unaudited.viscosity}
        warm = scenario.with_another_load(
            service="liquid",
            temperature=vessel,
            saturation_pressure=boils,
            flow=Quantity(flow, MASS_FLOW, "lb/h"),
            **liquid,
        )
    else:
        return None
    displaced = [driven_out(scenario, flow / (FT3H_PER_GPM * density))] if scenario.liquid_full else []
    return PossibleLoad(question, instead=(warm, *displaced))


def _towards_ideal(arrives: float, vessel: float) -> float:
    """The part of its way from the entered Z to 1 that an unknown gas may go: all of it, if it is 10 % warmer."""
    return min(10 * (vessel / arrives - 1), 1)


def _named(scenario: Scenario, inlet: Inlet, flow: float, degr: float) -> Scenario:
    return scenario.with_another_load(
        service=scenario.service if inlet.gas else "liquid",
        properties="real" if scenario.properties == "real" else "computed",
        temperature=degr,
        flow=Quantity(flow, MASS_FLOW, "lb/h"),
        **naming_its_fluid(scenario),
    )
