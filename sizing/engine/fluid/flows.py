"""A flow in any unit as a mass flow, and capacities back in that unit."""

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import ACTUAL_FLOW, MASS_FLOW, STANDARD_FLOW, VOLUME_FLOW, Dimension, Quantity
from sizing.engine.equations.gas import MOLAR_VOLUME
from sizing.engine.equations.liquid import FT3H_PER_GPM
from sizing.engine.model.flow_unit import FlowUnit
from sizing.engine.model.scenario import Scenario

FLOW_DIMENSIONS = {
    "gas": (MASS_FLOW, STANDARD_FLOW, ACTUAL_FLOW),
    "steam": (MASS_FLOW,),
    "liquid": (VOLUME_FLOW, MASS_FLOW),
    "two_phase": (MASS_FLOW, VOLUME_FLOW, ACTUAL_FLOW),
}


def check_flow_unit(scenario: Scenario, service: str, field: str = "flow") -> None:
    flow: Quantity | None = getattr(scenario, field)
    if flow is None or flow.dimension in FLOW_DIMENSIONS[service]:
        return
    if service == "gas" and flow.dimension is VOLUME_FLOW:
        raise CaseError(field, _("Is this gas volume standard or actual? Use Nm3/h, Sm3/h or SCFM; or Am3/h or ACFM."))
    names = ", ".join(unit for dimension in FLOW_DIMENSIONS[service] for unit in list(dimension.units)[:5])
    message = _("{unit} does not suit this service. Use one of: {units}.")
    raise CaseError(field, message.format(unit=flow.unit, units=names))


def flow_unit(scenario: Scenario, *, density: float, molar_mass: float) -> FlowUnit:
    """The unit of the entered flow; without one, the usual unit for the service."""
    dimension: Dimension = VOLUME_FLOW if scenario.service == "liquid" else MASS_FLOW
    unit = dimension.unit_in(scenario.system)
    if scenario.flow is not None:
        dimension, unit = scenario.flow.dimension, scenario.flow.unit
    return FlowUnit(unit, lbh_in_base_unit(dimension, density, molar_mass) * dimension.to_base(1, unit))


def lbh_in_base_unit(dimension: Dimension, density: float, molar_mass: float) -> float:
    return {
        MASS_FLOW: 1.0,
        STANDARD_FLOW: 60 * molar_mass / MOLAR_VOLUME,
        ACTUAL_FLOW: 60 * density,
        VOLUME_FLOW: FT3H_PER_GPM * density,
    }[dimension]
