"""What every sizing method starts from: pressures, the fluid at the inlet, and the flow to be relieved."""

from dataclasses import dataclass
from functools import partial

from sizing.engine import sources
from sizing.engine.disc import disc_types
from sizing.engine.disc.band import burst_band, marked_band
from sizing.engine.duty import pressures
from sizing.engine.equations.burst_band import Band
from sizing.engine.errors import CaseError
from sizing.engine.fluid import flows, properties, two_phase
from sizing.engine.fluid.substance import identify, real_state
from sizing.engine.loads import loads
from sizing.engine.real import nozzle, states
from sizing.engine.text import _
from sizing.engine.units import DENSITY, TEMPERATURE
from sizing.engine.worksheet import Worksheet

_CLEARLY_BELOW_SATURATION = 5.0  # °R: more than the rounding of a steam table


@dataclass(frozen=True)
class Relief:
    p1: float
    p2: float
    band: Band
    opening: float  # vessel psia at which the device opens, or the relieving pressure if that is lower
    real: str  # CoolProp's name for the fluid, if it has one
    temperature: float | None
    quality: float | None  # of a saturated inlet
    density: float
    viscosity: float | None
    vapour_pressure: float  # of a liquid; 0 if unknown
    gas: properties.Gas | None
    mixture: two_phase.Mixture | None
    required: float | None  # lb/h
    unit: flows.FlowUnit

    def state(self) -> states.State:
        return real_state(self.real, self.p1, self.temperature, self.quality)

    def expansion(self, work: Worksheet) -> nozzle.Expansion:
        key = (self.real, self.p1, self.p2, self.temperature, self.quality)
        if key not in work.expansions:
            work.expansions[key] = nozzle.expand(self.state(), self.p2)
        expansion: nozzle.Expansion = work.expansions[key]
        return expansion


def relief_of(work: Worksheet) -> Relief:
    case, service = work.case, work.case.service or ""
    if case.reacting:
        raise CaseError(
            "reacting", _("A reacting system needs calorimetry and the DIERS methods. It cannot be sized here.")
        )
    flows.check_flow_unit(work, service)
    loads.check_load(work)
    substance = identify(work)
    real = substance.real if substance else ""
    p1 = pressures.relieving_pressure(work)
    p2 = pressures.back_pressure(work, p1)
    band, opening = _disc(work, p1)
    temperature, quality = _inlet_temperature(work, real, p1, opening)
    state = partial(_state_in_its_phase, work, real, p1, temperature, quality)

    gas = mixture = viscosity = None
    boils = 0.0
    if service == "liquid":
        density = properties.liquid_density(work, substance, state)
        viscosity = properties.liquid_viscosity(work, substance, density, state)
        boils = properties.vapour_pressure(work, real)
    elif service == "two_phase":
        mixture = None if case.properties == "real" else two_phase.mixture(work, p1, state)
        density = mixture.density if mixture else state().density
    else:
        assert temperature is not None
        if service == "steam":
            gas = properties.steam_as_gas(work, temperature, state)
        else:
            gas = properties.gas_properties(work, substance, temperature, state)
        density = state().density if case.properties == "real" else gas.density(p1)
    if case.properties == "real":
        work.report("density", density, DENSITY)

    unit = flows.flow_unit(work, density=density, molar_mass=gas.m if gas else 0)
    if case.load == "fire_wetted":
        required: float | None = loads.pool_fire(work, real, p1)
    elif case.load == "fire_gas" and gas:
        required = loads.gas_fire(work, gas, p1)
    elif case.load == "thermal":
        required = loads.thermal_expansion(work, real, state)
    else:
        required = flows.given_flow(work, unit, density)
    if required is not None:
        work.values["required_flow"] = unit.value(required)
    work.assumptions.append(_("Steady flow from a vessel at rest, with no chemical reaction."))
    return Relief(
        p1, p2, band, opening, real, temperature, quality, density, viscosity, boils, gas, mixture, required, unit
    )


def _disc(work: Worksheet, p1: float) -> tuple[Band, float]:
    case = work.case
    if case.method == "combination" and not case.under_a_valve:
        work.need("burst_pressure", _("A disc at the outlet needs its own burst pressure."))
        band, opens_at = marked_band(work), case.set_pressure or work.need("mawp")
    else:
        band = burst_band(work, relieving=p1)
        opens_at = band.specified + band.superimposed
    disc_types.check_type(work)
    return band, min(opens_at + case.atmospheric_pressure, p1)


def _inlet_temperature(work: Worksheet, real: str, p1: float, opening: float) -> tuple[float | None, float | None]:
    """The relieving temperature, and the quality if the inlet is saturated."""
    case, what = work.case, _("Relieving temperature")
    if case.load == "fire_gas":
        return loads.heated_gas_temperature(work, p1), None
    if case.service == "two_phase" and not real:
        work.unused("quality")
    elif case.service == "two_phase" and case.quality is not None:
        work.unused("temperature")
        return None, case.quality
    if case.service == "steam" and case.temperature is None and not states.boils_at(real, p1):
        message = _(
            "No steam is saturated above 3200 psia (220.6 bara). Give its temperature, and choose the real-fluid flux."
        )
        raise CaseError("relieving_pressure" if case.relieving_pressure else "mawp", message)
    boiling = case.service == "steam" or (case.load == "fire_wetted" and real)
    if boiling and (case.temperature is None or (case.service == "steam" and is_saturated(work, p1, opening))):
        saturation = states.saturated(real, p1, 1).temperature
        if case.temperature is None:
            work.supply("temperature", saturation, "computed")
        detail = _("Saturated at the relieving pressure.")
        return work.step(what, "T", saturation, TEMPERATURE, sources.COOLPROP, detail=detail), 1.0
    if case.service == "gas":
        work.need("temperature")
    return (None if case.temperature is None else work.step(what, "T", case.temperature, TEMPERATURE)), None


def is_saturated(work: Worksheet, p1: float, opening: float) -> bool:
    """Whether steam at the typed temperature is saturated rather than superheated. Water is an error."""
    temperature = work.need("temperature")
    water = states.equation("Water")
    boils = water.critical_temperature * states.RANKINE_PER_KELVIN
    if states.boils_at("Water", opening):
        boils = states.saturated("Water", opening, 1).temperature
    if temperature < boils - _CLEARLY_BELOW_SATURATION:
        message = _(
            "This is water: steam at the burst pressure is at least {boils}. Leave it empty for saturated steam."
        )
        raise CaseError("temperature", message.format(boils=work.show(boils, TEMPERATURE)))
    return states.boils_at("Water", p1) and temperature <= states.saturated("Water", p1, 1).temperature + 0.01


def _state_in_its_phase(
    work: Worksheet, real: str, p1: float, temperature: float | None, quality: float | None
) -> states.State:
    """The state to take properties from. Those of the wrong phase would be far off, so that is an error."""
    state = real_state(real, p1, temperature, quality)
    if complaint := wrong_phase(work, state):
        raise states.StateError("temperature", complaint)
    return state


def wrong_phase(work: Worksheet, state: states.State) -> str:
    vapour = work.case.service in {"gas", "steam"}
    if state.phase != ("liquid" if vapour else "gas"):
        return ""
    if vapour:
        message = _("{fluid} is liquid at these relieving conditions. Check the temperature, or change the service.")
    else:
        message = _("{fluid} is a gas at these relieving conditions. Check the temperature, or change the service.")
    text = message.format(fluid=_(state.fluid))
    if states.equation(state.fluid).pure and states.boils_at(state.fluid, state.pressure):
        boils = states.saturated(state.fluid, state.pressure, 1).temperature
        text += " " + _("It boils at {boils}.").format(boils=work.show(boils, TEMPERATURE))
    return text
