"""The liquid on the low-pressure side of an inflow."""

import math
from contextlib import suppress
from typing import Any

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import PERCENT, VOLUME_FLOW, Quantity
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.names import find_substance
from sizing.engine.fluid.properties import ROOM_TEMPERATURE
from sizing.engine.fluid.unknown import why_unknown
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import RealFluid, StateError
from sizing.engine.record.checks import confirm, warn
from sizing.engine.record.statements import Calculation

_FULL_FROM = 0.95  # of the height, or of the volume
FIELDS_OF_THE_LOW_SIDE = {
    name: f"low_side_{name}" for name in ("fluid", "density", "viscosity", "saturation_pressure")
} | {"temperature": "operating_temperature"}


def low_side_temperature(scenario: Scenario) -> float:
    return scenario.operating_temperature or ROOM_TEMPERATURE


def named_liquid(scenario: Scenario) -> RealFluid | None:
    """A name that no table has is only a label if the liquid's density is entered."""
    if (name := scenario.low_side_fluid) is None:
        return None
    found = find_substance(name, liquid=True)
    if found is None and scenario.takes("low_side_density") and "low_side_density" not in scenario.entered:
        raise CaseError("low_side_fluid", why_unknown(name, _("For another liquid, enter its density."), liquid=True))
    return found.real if found else None


def displacing_density(inlet: Inlet) -> float:
    """The inflow's, or the real fluid's if that is lower."""
    with suppress(StateError):
        return min(inlet.density, inlet.condition.state.density)
    return inlet.density


def driven_out(scenario: Scenario, gpm: float) -> Scenario:
    """The scenario in which the device passes this volume of the low side's liquid."""
    liquid = {name: getattr(scenario, own) for name, own in FIELDS_OF_THE_LOW_SIDE.items()}
    if named_liquid(scenario):
        liquid |= {"properties": "computed", "temperature": low_side_temperature(scenario)}
    elif scenario.low_side_fluid is None:
        scenario.need("low_side_density", _("Name the liquid on the low side, or enter its density."))
    flow = Quantity(gpm, VOLUME_FLOW, VOLUME_FLOW.unit_in(scenario.system))
    return scenario.with_another_load(service="liquid", flow=flow, **liquid)


def check_for_a_vapour_space(scenario: Scenario) -> Calculation[None]:
    """Unless the liquid that the inflow displaces is calculated."""
    if scenario.unaudited.liquid_full:
        return
    message = _(
        "If the vessel is full of liquid, the inflow first drives out its own volume of that liquid, which can need "
        "several times the area. That is calculated only for a tube rupture whose low side is full."
    )
    if _is_stated_as_full(scenario):
        advice = _("Check the liquid level, or add that flow of liquid as a scenario with a known flow.")
        yield warn("no_vapour_space", f"{message} {advice}", "liquid_level")
    elif scenario.unaudited.at_disc == "liquid":
        yield confirm("no_vapour_space", f"{message} {_('Confirm that the vessel has a vapour space.')}", "at_disc")


def _is_stated_as_full(scenario: Scenario) -> bool:
    """Its shape may be there only for another scenario, so its heads are left out."""

    def stated(name: str) -> Any:
        own = scenario if name in {"liquid_level", "charge"} else scenario.equipment
        return own.inapplicable(name) or getattr(own.unaudited, name)

    if (charge := stated("charge")) and (volume := stated("vessel_volume")) and (liquid := named_liquid(scenario)):
        with suppress(StateError):
            cold = liquid.saturated(liquid.vapour_pressure(low_side_temperature(scenario)), 0)
            if charge >= _FULL_FROM * volume * cold.density:
                return True
    if (level := stated("liquid_level")) is None:
        return False
    height = stated("vessel_length" if stated("vessel") == "vertical" else "vessel_diameter")
    return bool(level.value >= _FULL_FROM * (100 if level.dimension is PERCENT else height or math.inf))
