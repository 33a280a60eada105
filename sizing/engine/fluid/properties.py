"""A fluid's properties. Typed values win, then computed ones where asked for, then the table's."""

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
from sizing.engine.real import states
from sizing.engine.worksheet import Worksheet

RealState = Callable[[], states.FluidState]
_MONATOMIC_K = 1.67
_LOWEST_LIKELY_Z = 0.5
_VISCOUS = 10.0  # cP
_THIN_FROM = 0.52  # of the critical temperature: from there, no CoolProp liquid with data is above 5 cP
_HEAVIEST_GAS = 500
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


def gas_properties(work: Worksheet, substance: Substance | None, temperature: float, state: RealState) -> GasProperties:
    case = work.case
    row = substance.gas if substance and case.properties == "table" else None
    real = substance.real if substance and not row else None
    m, k, z = _either(work, "molar_mass", gas.AIR_MOLAR_MASS), case.k, case.z
    if m is None:
        if row:
            m = work.supply("molar_mass", row["molar_mass"], "table")
        elif real:
            m = work.supply("molar_mass", real.molar_mass, "computed")
        else:
            message = _("Pick a fluid, or give its molar mass and k under typed properties.")
            raise CaseError("fluid", message, missing=True)
    elif substance:
        compare_with_own(work, "molar_mass", m, lambda: _own_molar_mass(substance))
    if k is None:
        if not row and not real:
            raise CaseError("k", _("Type the ideal-gas cp/cv. If it is unknown, 1 is the safe side."), missing=True)
        k = work.supply("k", *((row["k"], "table") if row else (state().fluid.ideal_k(state()), "computed")))
    elif k > _MONATOMIC_K:
        message = _("No ideal gas has k above 1.67. A real-gas cp/cv overstates the capacity: use the ideal-gas ratio.")
        work.warn("k_not_ideal", message, "k")
    elif row and substance and not substance.real:  # There will be no second opinion to find it.
        compare_with_own(work, "k", k, lambda: row["k"], unsafe="higher")
    elif not is_possible_k(m, k) and not _confirmed(k, state, lambda at: at.fluid.ideal_k(at)):
        message = _("No pure gas of molar mass {m} has a k of {k}. Use the ideal-gas ratio, not the real-gas one.")
        work.warn("k_not_ideal", message.format(m=figure(m), k=figure(k)), "k")
    if z is None and case.properties == "table":
        z = work.supply("z", 1.0, "default")
    elif z is None:
        z = work.supply("z", _compressibility(state()), "computed")
    elif z < _LOWEST_LIKELY_Z and not _confirmed(z, state, _compressibility):
        message = _("A Z below 0.5 is that of a dense fluid, and raises the capacity. No real-fluid data confirm it.")
        work.warn("z_unlikely", message, "z")
    if m > _HEAVIEST_GAS:
        field = "molar_mass" if case.molar_mass else "specific_gravity"
        work.warn(
            "molar_mass_unlikely", _("Hardly any vapour has a molar mass of {m}. Check it.").format(m=figure(m)), field
        )
    if row or real:
        work.cite(real.source if real else sources.TB8102)
    return _written(work, GasProperties(temperature, m, k, z))


def _confirmed(typed: float, state: RealState, own: Callable[[states.FluidState], float]) -> bool:
    with suppress(states.StateError):
        return abs(typed / own(state()) - 1) <= 0.1
    return False


def _own_molar_mass(substance: Substance) -> float | None:
    if substance.gas:
        return float(substance.gas["molar_mass"])
    return substance.real.molar_mass if substance.real else None


def steam_as_gas(work: Worksheet, temperature: float, state: RealState) -> GasProperties:
    case, z = work.case, work.case.z or 1.0
    if case.method == "kr" and case.z is None:
        computed = case.properties != "table"
        z = work.supply("z", *((_compressibility(state()), "computed") if computed else (1.0, "default")))
    properties = GasProperties(temperature, steam.MOLAR_MASS, steam.K, z)
    work.symbols.update(M=properties.m, k=properties.k, Z=z)
    return _written(work, properties) if case.method == "kr" else properties


def _written(work: Worksheet, properties: GasProperties) -> GasProperties:
    work.step(_("Molar mass"), "M", properties.m)
    work.step(_("Ideal-gas specific heat ratio"), "k", properties.k)
    work.step(_("Compressibility"), "Z", properties.z)
    return properties


def _compressibility(state: states.FluidState) -> float:
    return float(gas.density(state.pressure, t=state.temperature, m=state.fluid.molar_mass, z=1) / state.density)


def _either(work: Worksheet, name: str, reference: float) -> float | None:
    """A property that may be typed as itself or as a specific gravity. Typed as both, the two must agree."""
    direct: float | None = getattr(work.case, name)
    if work.case.specific_gravity is None:
        return direct
    derived = work.case.specific_gravity * reference
    if direct is None:
        work.supply(name, derived, "computed")
    elif abs(derived / direct - 1) > 0.02:
        message = _("The other value typed gives a specific gravity of {implied}. Remove one of the two.")
        raise CaseError("specific_gravity", message.format(implied=figure(direct / reference)))
    return direct or derived


def liquid_density(work: Worksheet, substance: Substance | None, state: RealState) -> float:
    case = work.case
    density = _either(work, "density", liquid.WATER_DENSITY)
    if density is None:
        if substance is None or not (substance.liquid or substance.real):
            raise CaseError("fluid", _("Pick a liquid, or type its density or specific gravity."), missing=True)
        if substance.liquid and case.properties == "table":
            density = work.supply("density", units.DENSITY.to_base(substance.liquid["density"], "kg/m3"), "table")
            _check_table_temperature(work)
        else:
            density = work.supply("density", state().density, "computed")
        work.cite(substance.real.source if substance.real else sources.NONE)
    else:
        check_liquid_density(work, density, named=bool(substance and substance.real))
        if substance:
            compare_with_own(work, "density", density, lambda: _own_density(work, substance, state), units.DENSITY)
    return work.step(_("Density"), "rho", density, units.DENSITY)


def _own_density(work: Worksheet, substance: Substance, state: RealState) -> float | None:
    if substance.real and work.case.temperature is not None:
        return state().density
    return units.DENSITY.to_base(substance.liquid["density"], "kg/m3") if substance.liquid else None


def liquid_viscosity(work: Worksheet, substance: Substance | None, density: float, state: RealState) -> float | None:
    """In cP."""
    case, what = work.case, _("Viscosity")
    work.symbols["SG"] = density / liquid.WATER_DENSITY
    if case.viscosity is not None:
        typed = case.viscosity
        if typed.dimension is units.VISCOSITY:
            return work.step(what, "mu", typed.value, "cP")
        saybolt = typed.dimension is units.SAYBOLT
        work.step(_("Kinematic viscosity"), "nu", typed.value, typed.dimension.base)
        equation = "mu = 2800 * nu * rho / (12700 * 62.37)" if saybolt else "mu = nu * rho / 62.43"
        value = typed.value * density * (liquid.CST_PER_SSU / liquid.WATER_DENSITY if saybolt else 1 / 62.428)
        return work.step(what, equation, value, "cP", sources.TB8102 if saybolt else sources.NONE)
    if substance and substance.is_label:
        _ask_for_the_viscosity(work, _own_viscosity(substance, state))
        return None
    if substance and substance.liquid and case.properties == "table":
        _check_table_temperature(work)
        return work.step(what, "mu", work.supply("viscosity", substance.liquid["viscosity"], "table"), "cP")
    if (
        substance
        and substance.real
        and case.temperature is not None
        and (computed := substance.real.viscosity(state()))
    ):
        return work.step(what, "mu", work.supply("viscosity", computed, "computed"), "cP")
    real = substance.real if substance else None
    if real and real.pure and (case.temperature or 0) >= _THIN_FROM * real.critical_temperature:
        message = _("There are no data on its viscosity, but at this temperature the liquid is thin.")
        work.note("viscosity_assumed", message)
    else:
        _ask_for_the_viscosity(work, None)
    return None


def _own_viscosity(substance: Substance, state: RealState) -> float | None:
    with suppress(states.StateError):
        return substance.real.viscosity(state()) if substance.real else None
    return None


def _ask_for_the_viscosity(work: Worksheet, own: float | None) -> None:
    message = _("No viscosity is given, so the liquid is taken to be as thin as water. A viscous one needs more area.")
    if own is None or own < _VISCOUS:
        work.confirm("viscosity_assumed", message, "viscosity")
    else:
        known = _("The named fluid's is {viscosity} cP.").format(viscosity=figure(own, 3))
        work.warn("viscosity_assumed", f"{message} {known}", "viscosity")


def vapour_pressure(work: Worksheet, condition: Condition) -> float:
    """In psia, or 0 if it is unknown. Without a temperature it is that at 20 °C, which shows up a liquefied gas."""
    typed, temperature = work.case.saturation_pressure, condition.temperature
    if typed is not None or (real := condition.real) is None:
        return typed or 0.0
    try:
        boils = real.vapour_pressure(min(temperature or ROOM_TEMPERATURE, 0.999 * real.critical_temperature))
    except states.StateError as refusal:
        if isinstance(real, states.RealMixture):  # Nothing else would tell that it flashes.
            message = _("Type the liquid's bubble pressure: it cannot be calculated. {reason}").format(reason=refusal)
            raise CaseError("saturation_pressure", message) from refusal
        return 0.0
    if temperature is None and (boils >= condition.p1 or real.critical_temperature < ROOM_TEMPERATURE):
        message = _("At {room} {fluid} is no liquid at this pressure. Type its temperature.")
        raise CaseError(
            "temperature",
            message.format(fluid=_(real.name), room=work.show(ROOM_TEMPERATURE, units.TEMPERATURE)),
            missing=True,
        )
    return boils


def settle_what_agrees(work: Worksheet, state: states.FluidState) -> None:
    """The real-fluid flux takes no typed property. One that says the same as the fluid's own is no loss."""
    fluid, is_gas = state.fluid, work.case.service == "gas"
    own: dict[str, Callable[[], float]] = {
        "molar_mass": lambda: fluid.molar_mass,
        "k": lambda: fluid.ideal_k(state),
        "z": lambda: _compressibility(state),
        "density": lambda: state.density,
        "specific_volume": lambda: 1 / state.density,
        "specific_gravity": lambda: (
            fluid.molar_mass / gas.AIR_MOLAR_MASS if is_gas else state.density / liquid.WATER_DENSITY
        ),
    }
    for name in own.keys() & work.case.inapplicable.keys():
        if (typed := work.case.inapplicable[name]) and abs(typed / own[name]() - 1) <= 0.05:
            work.settle(name)


def _check_table_temperature(work: Worksheet) -> None:
    temperature = work.case.temperature
    room = work.show(ROOM_TEMPERATURE, units.TEMPERATURE)
    work.assumptions.append(_("The table's liquid properties are those at {room}.").format(room=room))
    if temperature is not None and abs(temperature - ROOM_TEMPERATURE) > _TABLE_HOLDS_WITHIN:
        message = _("The table's density and viscosity are for {room}. Choose computed properties, or type them.")
        work.note("table_temperature", message.format(room=room))  # the second opinion is at the true temperature
