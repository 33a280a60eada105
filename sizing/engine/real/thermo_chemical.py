"""A pure chemical that CoolProp lacks: measured correlations for its liquid, Peng-Robinson for its gas."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

from fluids.constants import R, atm
from fluids.numerics import UnconvergedError, brenth, secant

from sizing.engine.common import sources
from sizing.engine.common.text import N_, _
from sizing.engine.real.saturation_curve import Coexisting, SaturationCurve
from sizing.engine.real.states import (
    JKG_PER_BTULB,
    PA_PER_PSI,
    RANKINE_PER_KELVIN,
    ChemicalIdentity,
    FluidState,
    Isentrope,
    Point,
    RealFluid,
    StateError,
    Uncertainty,
    refusing,
    within_the_data,
)
from sizing.engine.real.thermo_component import HOTTEST_LIQUID, Residual, component, in_the_library

_BOTH_LATENT_HEATS_FROM = 0.3  # of the critical pressure
_MOSTLY_VAPOUR = 0.9  # an associating vapour may turn this wet; its flashing liquid is beyond the model
_BULK_MODULUS = 1e9  # Pa
_PROPERTIES = {
    "vapour_pressure": N_("Boiling point and vapour pressure"),
    "latent": N_("Latent heat"),
    "density": N_("Liquid density and expansion"),
    "viscosity": N_("Liquid viscosity"),
    "liquid_heat": N_("Liquid specific heat"),
    "gas_heat": N_("Ideal-gas specific heat and k"),
}


class ThermoChemical(RealFluid):
    source = sources.THERMO
    pure = True

    def __init__(self, identity: ChemicalIdentity) -> None:
        self.name, self._associates = identity.name, identity.associates
        self._data = data = component(identity.cas, identity.formula)
        self.molar_mass = 1000 * data.molar_mass
        self.critical_pressure, self.critical_temperature = data.Pc / PA_PER_PSI, data.Tc * RANKINE_PER_KELVIN
        self.coldest, self.hottest = data.melts, data.hottest
        self._hottest_liquid, self._saturation = HOTTEST_LIQUID * data.Tc, SaturationCurve(self._coexisting_at)
        with in_the_library():
            self._triple_pressure = data.vapour_pressure(data.melts)
            self._highest_boiling = data.vapour_pressure(self._hottest_liquid)

    @contextmanager
    def _asking(self, cause: str) -> Iterator[None]:
        with refusing(self.name, cause), in_the_library():
            yield

    def state_at(self, psia: float, degr: float) -> FluidState:
        data, P, T = self._data, psia * PA_PER_PSI, degr / RANKINE_PER_KELVIN
        with self._asking("temperature"):
            is_gas = data.Tc <= T or data.vapour_pressure(T) > P
            if data.hottest < T or not is_gas:
                T = within_the_data(self.name, T, data.melts, data.hottest)
            if is_gas:
                return FluidState.of(self, self._gas(T, P)[0], "gas")
            return FluidState.of(self, self._liquid(T, P), "liquid")

    def boils_at(self, psia: float) -> bool:
        return self._triple_pressure < psia * PA_PER_PSI < self._data.Pc

    def saturated(self, psia: float, quality: float) -> FluidState:
        P = psia * PA_PER_PSI
        if not self.boils_at(psia):
            message = _(
                "{fluid} can boil only between {low:.3g} and {high:.4g} bara, but the pressure here is {actual:.4g} "
                "bara. Check the pressure and the fluid."
            )
            low, high = self._triple_pressure / 1e5, self._data.Pc / 1e5
            raise StateError("pressure", message.format(fluid=_(self.name), low=low, high=high, actual=P / 1e5))
        with self._asking("pressure"):
            T = self._data.boiling_point(P)
            vapour = self._gas(T, P)[0]._replace(quality=1.0, sound=None)
            point = vapour if quality == 1 else self._mixed(self._liquid(T, P), vapour, quality)
            return FluidState.of(self, point, "saturated")

    def vapour_pressure(self, degr: float) -> float:
        with self._asking("temperature"):
            return self._data.vapour_pressure(degr / RANKINE_PER_KELVIN) / PA_PER_PSI

    def latent_heat(self, psia: float) -> float:
        data, T = self._data, self.saturated(psia, 1).temperature / RANKINE_PER_KELVIN
        with self._asking("pressure"):
            latent = data.latent_heat(T)
            if psia > _BOTH_LATENT_HEATS_FROM * self.critical_pressure or not data.latent_heat_is_fitted:
                latent = min(latent, data.latent_heat_by_slope(T))
            if not latent > 0:
                raise ValueError("the critical point")
        return latent / data.molar_mass / JKG_PER_BTULB

    def isentrope(self, inlet: FluidState) -> Isentrope:
        return _ChemicalIsentrope(self, inlet)

    def at_enthalpy(self, pascal: float, enthalpy: float) -> Point:
        return self.flash(pascal, "enthalpy", enthalpy)

    def at_density(self, density: float, energy: float, near: Point) -> Point:
        """This model's liquid is incompressible. It gets a typical stiffness here, or a full vessel has no pressure."""

        def boiling(T: float) -> tuple[Point, Point, float]:
            liquid, vapour = self._saturation.at(T)
            return liquid, vapour, (1 / density - 1 / liquid.density) / (1 / vapour.density - 1 / liquid.density)

        def surplus(T: float) -> float:
            liquid, vapour, x = boiling(T)
            return liquid.enthalpy + x * (vapour.enthalpy - liquid.enthalpy) - liquid.pressure / density - energy

        def as_a_gas(ln_p: float) -> Point:
            return self.flash(math.exp(ln_p), "enthalpy", energy + math.exp(ln_p) / density)

        with in_the_library():
            with suppress(ValueError, UnconvergedError):
                T = min(near.temperature, self._hottest_liquid)
                liquid, vapour, x = boiling(T := secant(surplus, T, x1=T - 0.01, xtol=1e-9))
                if x < 0:
                    return self._liquid(T, liquid.pressure + _BULK_MODULUS * (density / liquid.density - 1))
                if x <= 1:
                    return self._mixed(liquid, vapour, x)
            start = math.log(near.pressure)
            with suppress(UnconvergedError):
                ln_p = secant(
                    lambda ln_p: math.log(as_a_gas(ln_p).density / density), start, x1=start - 0.01, xtol=1e-9
                )
                if not self.is_liquid(gas := as_a_gas(ln_p)):
                    return gas
        raise ValueError("no such state")

    def coexisting(self, boiling: Point) -> Coexisting:
        with in_the_library():
            return self._saturation.at(boiling.temperature)

    def _coexisting_at(self, T: float) -> Coexisting:
        P = self._data.vapour_pressure(T)
        return self._liquid(T, P)._replace(quality=0.0), self._gas(T, P)[0]._replace(quality=1.0, sound=None)

    def ideal_k(self, at: FluidState) -> float:
        with self._asking("temperature"):
            heat = self._data.gas_heat(at.temperature / RANKINE_PER_KELVIN)
        return float(heat / (heat - R))

    def viscosity(self, at: FluidState) -> float | None:
        with self._asking("temperature"):
            liquid = at.phase == "liquid" or at.quality == 0
            value = self._data.viscosity(at.temperature / RANKINE_PER_KELVIN, liquid=liquid)
        return value and 1000 * value

    def surface_tension(self, boiling: FluidState) -> float | None:
        with self._asking("temperature"):
            return self._data.surface_tension(boiling.temperature / RANKINE_PER_KELVIN)

    def specific_heat(self, at: FluidState) -> float:
        T = at.temperature / RANKINE_PER_KELVIN
        with self._asking("temperature"):
            is_gas = at.phase == "gas" or at.quality == 1
            heat = self._data.gas(T, at.pressure * PA_PER_PSI)[1] if is_gas else self._data.liquid_heat(T)[0]
        return heat / self._data.molar_mass / JKG_PER_BTULB / RANKINE_PER_KELVIN

    def expansion_coefficient(self, at: FluidState) -> float:
        T = at.temperature / RANKINE_PER_KELVIN
        with self._asking("temperature"):
            if at.phase == "gas" or at.quality == 1:
                now, warmer = (self._gas(each, at.pressure * PA_PER_PSI)[0].density for each in (T, T + 0.01))
                return (now / warmer - 1) / 0.01 / RANKINE_PER_KELVIN
            return self._data.swelling(T) / self._data.liquid_volume(T) / RANKINE_PER_KELVIN

    def origins(self, degr: float | None) -> list[tuple[str, str]]:
        with self._asking("temperature"):
            found = self._data.origins(degr and degr / RANKINE_PER_KELVIN)
        rows = [(_(label), found.get(name, _("No data"))) for name, label in _PROPERTIES.items()]
        return [*rows, (_("Compressibility"), _("Peng-Robinson equation"))]

    def accuracy(self) -> str:
        return _(
            "Against reference equations, this model's gas flux and latent heat are within 4 %, and its flashing "
            "flux is up to 6 % low."
        )

    def uncertainties(self, at: FluidState) -> list[Uncertainty]:
        if at.phase != "gas":
            with self._asking("temperature"):
                return self._data.beyond_its_vapour_pressures(self.name, at.temperature / RANKINE_PER_KELVIN)
        is_polar = not self._data.atoms.keys() <= {"C", "H"}
        if at.pressure < self.critical_pressure or not is_polar:
            return []
        if at.temperature > 1.5 * self.critical_temperature:
            return []
        message = _("{fluid} is polar and above its critical point, where the model's flux can be 11 % too high.")
        return [Uncertainty(message.format(fluid=_(self.name)), 0.11)]

    def flash(self, P: float, given: str, value: float) -> Point:
        """The state with this enthalpy or entropy."""
        with in_the_library():
            if self._highest_boiling > P:
                T = self._data.boiling_point(P)
                # Below its melting point there is no liquid, but there may be a gas.
                if self._data.melts > T and value >= getattr(vapour := self._gas(T, P)[0], given):
                    return self._one_phase(vapour, given, value, gas=True)
                liquid, vapour = (each._replace(pressure=P) for each in self._saturation.at(T))
                if value >= (top := getattr(vapour, given)):
                    return self._one_phase(vapour, given, value, gas=True)
                if value >= (bottom := getattr(liquid, given)):
                    return self._mixed(liquid, vapour, (value - bottom) / (top - bottom))
            elif value > getattr(liquid := self._liquid(self._hottest_liquid, P), given):
                point = self._one_phase(self._gas(1.2 * self._data.Tc, P)[0], given, value, gas=True)
                if point.temperature < self._data.Tc and self._data.vapour_pressure(point.temperature) < P:
                    raise ValueError("too near the critical point")
                return point
            return self._one_phase(liquid, given, value, gas=False)

    def bubble_entropy(self, P: float) -> float:
        with in_the_library():
            return self._saturation.at(self._data.boiling_point(P))[0].entropy

    def _one_phase(self, point: Point, given: str, value: float, *, gas: bool) -> Point:
        P, T = point.pressure, point.temperature
        for _step in range(40):
            if gas:
                point, heat = self._gas(T, P)
            else:
                point = self._liquid(T, P)
                heat = (point.enthalpy - self._liquid(T - 1e-3, P).enthalpy) / 1e-3
            lacking = (value - getattr(point, given)) * (T if given == "entropy" else 1)
            if abs(lacking) < 1e-7 * heat * T:
                return point._replace(enthalpy=point.enthalpy + lacking, entropy=point.entropy + lacking / T)
            T *= math.exp(max(-0.1, min(0.2, lacking / (heat * T))))
            T = T if gas else min(max(T, self._data.melts + 2e-3), self._hottest_liquid)
        raise ValueError("no such state")

    def _gas(self, T: float, P: float) -> tuple[Point, float]:
        residual, heat, stiffness = self._data.gas(T, P)
        mass = self._data.molar_mass
        return self._point(T, P, residual)._replace(sound=stiffness / mass), heat / mass

    def _liquid(self, T: float, P: float) -> Point:
        if not self._data.melts <= T <= self._hottest_liquid * (1 + 1e-9):
            raise ValueError("solid, or too near the critical point")
        return self._point(T, P, self._data.liquid(T, P))

    def _point(self, T: float, P: float, residual: Residual) -> Point:
        (enthalpy, entropy), mass = self._data.ideal(T), self._data.molar_mass
        entropy += residual.enthalpy / T - R * (residual.ln_phi + math.log(P / atm))
        return Point(P, mass / residual.volume, (enthalpy + residual.enthalpy) / mass, T, entropy=entropy / mass)

    def _mixed(self, liquid: Point, vapour: Point, x: float) -> Point:
        if self._associates and x < _MOSTLY_VAPOUR:
            message = _(
                "The molecules of {fluid} cluster in its vapour, and its flashing cannot be calculated here. "
                "Enter its two-phase properties."
            )
            raise StateError("fluid", message.format(fluid=_(self.name)))
        return liquid._replace(
            density=1 / (x / vapour.density + (1 - x) / liquid.density),
            enthalpy=x * vapour.enthalpy + (1 - x) * liquid.enthalpy,
            entropy=x * vapour.entropy + (1 - x) * liquid.entropy,
            quality=x,
        )


class _ChemicalIsentrope(Isentrope):
    def __init__(self, fluid: ThermoChemical, inlet: FluidState) -> None:
        super().__init__(inlet)
        self._fluid, self._entropy = fluid, inlet.entropy

    def at(self, pressure: float) -> Point:
        return self._fluid.flash(pressure, "entropy", self._entropy)

    def bubble_pressure(self, low: float, high: float) -> float | None:
        def subcooling(pressure: float) -> float:
            return self._fluid.bubble_entropy(pressure) - self._entropy

        with suppress(ValueError):
            if subcooling(low) < 0 < subcooling(high):
                return float(brenth(subcooling, low, high, xtol=1e-8 * low))
        return None


@cache
def thermo_chemical(identity: ChemicalIdentity) -> RealFluid:
    return ThermoChemical(identity)
