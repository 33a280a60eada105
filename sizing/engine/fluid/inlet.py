"""The fluid as it enters the device, with the properties that its service's equations take."""

from dataclasses import dataclass
from functools import partial

from sizing.engine.common.units import DENSITY
from sizing.engine.fluid import flows, properties, two_phase
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.origins import write_origins
from sizing.engine.fluid.plausibility import check_gas_density
from sizing.engine.worksheet import Worksheet


@dataclass(frozen=True)
class Inlet:
    condition: Condition
    density: float
    viscosity: float | None
    vapour_pressure: float  # of a liquid; 0 if unknown
    gas: properties.GasProperties | None
    mixture: two_phase.OmegaMixture | None
    unit: flows.FlowUnit

    @property
    def is_subcooled(self) -> bool:
        """Of a two-phase service: it enters as a liquid, and flashes on its way."""
        return self.mixture.saturation_pressure is not None if self.mixture else self.condition.quality is None


def inlet_of(work: Worksheet, condition: Condition) -> Inlet:
    case, substance = work.case, condition.substance
    state = partial(condition.state_in_its_phase, work)
    gas = mixture = viscosity = None
    boils = 0.0
    if case.service == "liquid":
        density = properties.liquid_density(work, substance, state)
        viscosity = properties.liquid_viscosity(work, substance, density, state)
        boils = properties.vapour_pressure(work, condition)
    elif case.service == "two_phase":
        mixture = None if case.properties == "real" else two_phase.mixture(work, condition.p1, state)
        density = mixture.density if mixture else state().density
    else:
        assert condition.temperature is not None
        if case.service == "steam":
            gas = properties.steam_as_gas(work, condition.temperature, state)
        else:
            gas = properties.gas_properties(work, substance, condition.temperature, state)
        density = state().density if case.properties == "real" else gas.density(condition.p1)
        if condition.real is None:  # else the second opinion has the real density
            check_gas_density(work, density, gas.z, condition.p1)
    if case.properties == "real":
        work.report("density", density, DENSITY)
        properties.settle_what_agrees(work, state())
    write_origins(work, condition)
    unit = flows.flow_unit(work, density=density, molar_mass=gas.m if gas else 0)
    return Inlet(condition, density, viscosity, boils, gas, mixture, unit)
