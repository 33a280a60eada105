"""A fluid's properties. Entered values win, then computed ones where asked for, then the table's."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure
from sizing.engine.equations import Numbers, gas, liquid, steam
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.names import Substance
from sizing.engine.fluid.plausibility import check_liquid_density, compare_with_own, is_possible_k
from sizing.engine.model.scenario import Scenario
from sizing.engine.real import states
from sizing.engine.record.checks import confirm, note, warn
from sizing.engine.record.statements import Assumption, Calculation, Citation, Harmless, Supplied, step, supply

RealState = Callable[[], states.FluidState]
_MONATOMIC_K = 1.67
_LOWEST_LIKELY_Z = 0.5
_VISCOUS = 10.0  # cP
_THIN_FROM = 0.52  # of the critical temperature: from there, no CoolProp liquid with data is above 5 cP
_HEAVIEST_GAS = 500
NATURAL_GAS, LEANEST, RICHEST = "Natural gas", 16.0, 24.0  # and the range of its molar mass
ROOM_TEMPERATURE, _TABLE_HOLDS_WITHIN = 527.67, 27.0  # °R: 20 °C, give or take 15 K


@dataclass(frozen=True)
class GasProperties:
    t: float
    m: float
    k: float
    z: float

    def density(self, pressure: float) -> float:
        return float(gas.density(pressure, t=self.t, m=self.m, z=self.z))

    def flux_against(self, back_pressure: float) -> Callable[[Numbers], Numbers]:
        return lambda p1: gas.flux(p1, back_pressure, t=self.t, m=self.m, k=self.k, z=self.z)


def gas_properties(
    scenario: Scenario, substance: Substance | None, temperature: float, state: RealState
) -> Calculation[GasProperties]:
    row = substance.gas if substance and scenario.properties == "table" else None
    real = substance.real if substance and not row else None
    m, k, z = (yield from _either(scenario, "molar_mass", gas.AIR_MOLAR_MASS)), scenario.k, scenario.z
    if m is None:
        if row:
            m = yield from supply("molar_mass", row["molar_mass"], "table")
        elif real:
            m = yield from supply("molar_mass", real.molar_mass, "computed")
        else:
            message = _("Choose a fluid, or enter its molar mass and k.")
            raise CaseError("fluid", message, missing=True)
    elif substance and not (substance.name == NATURAL_GAS and LEANEST <= m <= RICHEST):
        yield from compare_with_own(scenario, "molar_mass", m, lambda: _own_molar_mass(substance))
    if k is None:
        if not row and not real:
            raise CaseError("k", _("Enter the ideal-gas cp/cv. If it is unknown, 1 is conservative."), missing=True)
        k = yield from supply("k", *((row["k"], "table") if row else (state().fluid.ideal_k(state()), "computed")))
    elif k > _MONATOMIC_K:
        message = _(
            "No ideal gas has a k above 1.67. A real-gas cp/cv overstates the capacity. Enter the ideal-gas ratio."
        )
        yield warn("k_not_ideal", message, "k")
    elif row and substance and not substance.real:  # There will be no real-fluid check to find it.
        yield from compare_with_own(scenario, "k", k, lambda: row["k"], unsafe="higher")
    elif not is_possible_k(m, k) and not _confirmed(k, state, lambda at: at.fluid.ideal_k(at)):
        message = _("No pure gas of molar mass {m} has a k of {k}. Use the ideal-gas ratio, not the real-gas one.")
        yield warn("k_not_ideal", message.format(m=figure(m), k=figure(k)), "k")
    if z is None and scenario.properties == "table":
        z = yield from supply("z", 1.0, "default")
    elif z is None:
        at = state()
        # Beyond the data, Z still rises towards 1.
        z = max(at.compressibility, 1.0 if at.temperature < temperature - 1 else 0.0)
        yield Supplied("z", z, "computed")
    elif z < _LOWEST_LIKELY_Z and not _confirmed(z, state, lambda at: at.compressibility):
        message = _(
            "A Z below 0.5 applies only to a dense fluid, and it raises the capacity. There are no real-fluid data "
            "that confirm it. Check the value."
        )
        yield warn("z_unlikely", message, "z")
    if m > _HEAVIEST_GAS:
        field = "molar_mass" if scenario.molar_mass else "specific_gravity"
        yield warn(
            "molar_mass_unlikely",
            _("A molar mass of {m} is very unusual for a vapour. Check it.").format(m=figure(m)),
            field,
        )
    if row or real:
        yield Citation(real.source if real else sources.TB8102)
    return (yield from _gas_steps(scenario, GasProperties(temperature, m, k, z)))


def _confirmed(typed: float, state: RealState, own: Callable[[states.FluidState], float]) -> bool:
    with suppress(states.StateError):
        return abs(typed / own(state()) - 1) <= 0.1
    return False


def _own_molar_mass(substance: Substance) -> float | None:
    if substance.gas:
        return float(substance.gas["molar_mass"])
    return substance.real.molar_mass if substance.real else None


def steam_as_gas(scenario: Scenario, temperature: float, state: RealState) -> Calculation[GasProperties]:
    """Napier's equation needs no properties. Only a line's does, and so only a line takes a Z."""
    if not scenario.takes("z"):
        yield from _steam_steps()
        yield from step(_("Compressibility"), "Z", 1.0, detail=_("Steam is taken as an ideal gas here."), if_used=True)
        return GasProperties(temperature, steam.MOLAR_MASS, steam.K, 1.0)
    z = scenario.z
    if z is None and scenario.properties == "table":
        z = yield from supply("z", 1.0, "default")
    elif z is None:
        z = yield from supply("z", state().compressibility, "computed")
    yield from _steam_steps()
    yield from step(
        _("Compressibility"), "Z", z, "", sources.NONE if scenario.z or z == 1 else sources.COOLPROP, given="z"
    )
    return GasProperties(temperature, steam.MOLAR_MASS, steam.K, z)


def _steam_steps() -> Calculation[None]:
    detail = _("The value for steam.")
    yield from step(_("Molar mass"), "M", steam.MOLAR_MASS, detail=detail, if_used=True)
    yield from step(_("Ideal-gas specific heat ratio"), "k", steam.K, detail=detail, if_used=True)


def _gas_steps(scenario: Scenario, properties: GasProperties) -> Calculation[GasProperties]:
    equation = _from_gravity(scenario, "molar_mass", "M", gas.AIR_MOLAR_MASS)
    yield from step(_("Molar mass"), equation, properties.m, given="molar_mass")
    yield from step(_("Ideal-gas specific heat ratio"), "k", properties.k, given="k")
    yield from step(_("Compressibility"), "Z", properties.z, given="z")
    return properties


def _from_gravity(scenario: Scenario, name: str, symbol: str, reference: float) -> str:
    is_derived = scenario.specific_gravity is not None and getattr(scenario, name) is None
    return f"{symbol} = {reference} * SG" if is_derived else symbol


def _either(scenario: Scenario, name: str, reference: float) -> Calculation[float | None]:
    """A property that may be entered as itself or as a specific gravity. Entered as both, the two must agree."""
    direct: float | None = getattr(scenario, name)
    if scenario.specific_gravity is None:
        return direct
    derived = scenario.specific_gravity * reference
    if direct is None:
        yield from step(_("Specific gravity"), "SG", scenario.specific_gravity, given="specific_gravity")
        yield Supplied(name, derived, "computed")
    elif abs(derived / direct - 1) > 0.02:
        message = _(
            "The entered density or molar mass gives a specific gravity of {implied}. Clear one of the two values."
        )
        raise CaseError("specific_gravity", message.format(implied=figure(direct / reference)))
    return direct or derived


def liquid_density(scenario: Scenario, substance: Substance | None, state: RealState) -> Calculation[float]:
    density = yield from _either(scenario, "density", liquid.WATER_DENSITY)
    if density is None:
        if substance is None or not (substance.liquid or substance.real):
            raise CaseError("fluid", _("Choose a liquid, or enter its density or specific gravity."), missing=True)
        if substance.liquid and scenario.properties == "table":
            density = yield from supply("density", units.DENSITY.to_base(substance.liquid["density"], "kg/m3"), "table")
            yield from _check_table_temperature(scenario)
        else:
            density = yield from supply("density", state().density, "computed")
        yield Citation(substance.real.source if substance.real else sources.NONE)
    else:
        yield from check_liquid_density(scenario, density, named=bool(substance and substance.real))
        if substance:
            yield from compare_with_own(
                scenario, "density", density, lambda: _own_density(scenario, substance, state), units.DENSITY
            )
    equation = _from_gravity(scenario, "density", "rho", liquid.WATER_DENSITY)
    return (yield from step(_("Density"), equation, density, units.DENSITY, given="density"))


def _own_density(scenario: Scenario, substance: Substance, state: RealState) -> float | None:
    if substance.real and scenario.temperature is not None:
        return state().density
    return units.DENSITY.to_base(substance.liquid["density"], "kg/m3") if substance.liquid else None


def liquid_viscosity(
    scenario: Scenario, substance: Substance | None, density: float, state: RealState
) -> Calculation[float | None]:
    """In cP."""
    what = _("Viscosity")
    yield from step(_("Specific gravity"), "SG = rho / 62.37", density / liquid.WATER_DENSITY, if_used=True)
    if scenario.viscosity is not None:
        typed = scenario.viscosity
        if typed.dimension is units.VISCOSITY:
            return (yield from step(what, "mu", typed.value, "cP", given="viscosity"))
        saybolt = typed.dimension is units.SAYBOLT
        yield from step(_("Kinematic viscosity"), "nu", typed.value, typed.dimension.base, given="viscosity")
        equation = "mu = 2800 * nu * rho / (12700 * 62.37)" if saybolt else "mu = nu * rho / 62.43"
        value = centipoise(typed, density)
        return (yield from step(what, equation, value, "cP", sources.TB8102 if saybolt else sources.NONE))
    if substance and substance.is_label:
        yield from _ask_for_the_viscosity(_own_viscosity(substance, state))
        return None
    if substance and substance.liquid and scenario.properties == "table":
        yield from _check_table_temperature(scenario)
        return (
            yield from step(
                what,
                "mu",
                (yield from supply("viscosity", substance.liquid["viscosity"], "table")),
                "cP",
                given="viscosity",
            )
        )
    if (
        substance
        and substance.real
        and scenario.temperature is not None
        and (computed := substance.real.viscosity(state()))
    ):
        return (
            yield from step(
                what,
                "mu",
                (yield from supply("viscosity", computed, "computed")),
                "cP",
                substance.real.source,
                given="viscosity",
            )
        )
    real = substance.real if substance else None
    if real and real.pure and (scenario.temperature or 0) >= _THIN_FROM * real.critical_temperature:
        message = _("There are no data on the liquid's viscosity, but at this temperature it is low.")
        yield note("viscosity_assumed", message)
    else:
        yield from _ask_for_the_viscosity(None)
    return None


def centipoise(viscosity: units.Quantity, density: float) -> float:
    if viscosity.dimension is units.VISCOSITY:
        return viscosity.value
    saybolt = viscosity.dimension is units.SAYBOLT
    return viscosity.value * density * (liquid.CST_PER_SSU / liquid.WATER_DENSITY if saybolt else 1 / 62.428)


def _own_viscosity(substance: Substance, state: RealState) -> float | None:
    with suppress(states.StateError):
        return substance.real.viscosity(state()) if substance.real else None
    return None


def _ask_for_the_viscosity(own: float | None) -> Calculation[None]:
    message = _(
        "No viscosity was entered, so it is assumed to be as low as that of water. A viscous liquid needs more area."
    )
    if own is None or own < _VISCOUS:
        yield confirm("viscosity_assumed", message, "viscosity")
    else:
        known = _("The viscosity of the named fluid is {viscosity} cP.").format(viscosity=figure(own, 3))
        yield warn("viscosity_assumed", f"{message} {known}", "viscosity")


def vapour_pressure(scenario: Scenario, condition: Condition) -> float:
    """In psia, or 0 if it is unknown. Without a temperature it is that at 20 °C, which shows up a liquefied gas."""
    typed, temperature = scenario.saturation_pressure, condition.temperature
    if typed is not None or (real := condition.real) is None:
        return typed or 0.0
    try:
        boils = real.vapour_pressure(min(temperature or ROOM_TEMPERATURE, 0.999 * real.critical_temperature))
    except states.StateError as refusal:
        if isinstance(real, states.RealMixture):  # Nothing else would tell that it flashes.
            message = _(
                "The liquid's bubble pressure cannot be calculated. Enter it as the saturation pressure. {reason}"
            ).format(reason=refusal)
            raise CaseError("saturation_pressure", message) from refusal
        return 0.0
    if temperature is None and (boils >= condition.p1 or real.critical_temperature < ROOM_TEMPERATURE):
        message = _("At room temperature ({room}), {fluid} is not a liquid at this pressure. Enter its temperature.")
        raise CaseError(
            "temperature",
            message.format(fluid=_(real.name), room=scenario.show(ROOM_TEMPERATURE, units.TEMPERATURE)),
            missing=True,
        )
    return boils


def settle_what_agrees(scenario: Scenario, state: states.FluidState) -> Calculation[None]:
    """The real-fluid flux takes no entered property. One that says the same as the fluid's own is no loss."""
    fluid, is_gas = state.fluid, scenario.service == "gas"
    own: dict[str, Callable[[], float]] = {
        "molar_mass": lambda: fluid.molar_mass,
        "k": lambda: fluid.ideal_k(state),
        "z": lambda: state.compressibility,
        "density": lambda: state.density,
        "specific_volume": lambda: 1 / state.density,
        "specific_gravity": lambda: (
            fluid.molar_mass / gas.AIR_MOLAR_MASS if is_gas else state.density / liquid.WATER_DENSITY
        ),
    }
    for name, value in own.items():
        if (typed := scenario.inapplicable(name)) and abs(typed / value() - 1) <= 0.05:
            yield Harmless(name)


def _check_table_temperature(scenario: Scenario) -> Calculation[None]:
    temperature = scenario.temperature
    room = scenario.show(ROOM_TEMPERATURE, units.TEMPERATURE)
    yield Assumption(_("The table's liquid properties are those at room temperature ({room}).").format(room=room))
    if temperature is not None and abs(temperature - ROOM_TEMPERATURE) > _TABLE_HOLDS_WITHIN:
        message = _(
            "The tabulated density and viscosity are for {room}. Set Properties to “Computed”, or enter the values."
        )
        yield note("table_temperature", message.format(room=room))  # the real-fluid check is at the true temperature
