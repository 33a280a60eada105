"""A liquid inflow that a hot vessel warms without boiling it. It then flashes in the device."""

from contextlib import suppress

from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.text import _
from sizing.engine.common.units import MASS_FLOW, TEMPERATURE, Quantity
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads.inflow.arrival import entered_flux_ratio
from sizing.engine.loads.load import PossibleLoad
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.checks import confirm
from sizing.engine.record.statements import Calculation

_CLEARLY_WARMER = 3.6  # °R: 2 K
_STILL_LIQUID = 0.1  # °R below a temperature that may be its boiling point


def warmed_by_the_vessel(
    scenario: Scenario, inlet: Inlet, flow: float, vessel: float
) -> Calculation[PossibleLoad | None]:
    """`flow` is in lb/h, and `vessel` is the vessel's temperature."""
    real, arrives = inlet.condition.real, inlet.condition.temperature
    if arrives is None or vessel - arrives <= _CLEARLY_WARMER:
        return None
    message = _(
        "The liquid arrives at {arrives}, and the vessel is at {vessel}. If the liquid leaves as warm as the vessel, "
        "it flashes, and the device is too small. Enter the vessel's temperature as the relieving temperature, or "
        "confirm that the liquid is not heated."
    ).format(arrives=scenario.show(arrives, TEMPERATURE), vessel=scenario.show(vessel, TEMPERATURE))
    if real is None:
        if (lower := entered_flux_ratio(scenario, inlet, vessel)) < 1 / TOLERATED_RATIO:
            yield confirm("inflow_may_warm", message, "temperature", covered_at=lower)
        return None
    with suppress(StateError):
        if real.vapour_pressure(vessel - _STILL_LIQUID) <= scenario.equipment.atmospheric_pressure:
            return None
    fluid = {name: getattr(scenario, name) for name in ("fluid", "composition", "composition_basis")}
    warm = scenario.with_another_load(
        service="liquid",
        properties="computed",
        temperature=vessel - _STILL_LIQUID,
        flow=Quantity(flow, MASS_FLOW, "lb/h"),
        **fluid,
    )
    return PossibleLoad(confirm("inflow_may_warm", message, "temperature"), instead=(warm,))
