"""One chemical's constants and correlations, from the tables of `thermo` and `chemicals`. Molar SI units.

The libraries are given nothing but a CAS number, and each correlation is chosen here: left alone, they would guess
at a name and estimate what they lack without a word.
"""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import cache, cached_property, lru_cache, partial
from typing import Any, NamedTuple

import chemicals
import thermo
from chemicals.miscdata import CRC_organic_data
from fluids.constants import R, atm

from sizing.engine.common.text import N_, _
from sizing.engine.real.states import Uncertainty
from sizing.engine.real.thermo_correlation import Correlation, origin_at

ROOM = 298.15
HOTTEST_LIQUID = 0.95  # of Tc. Beyond it, Peng-Robinson's vapour and the correlations' liquid no longer meet.
_CRITICAL_VOLUME = 3.95  # over the covolume, in Peng and Robinson's equation
_THIN = 0.005  # Pa s
_NEAR_THE_DATA, _HOTTEST_GAS = 10.0, 3000.0  # K
_ESTIMATES = frozenset({"JOBACK", "LASTOVKA_SHAW", "RACKETT"})
_NON_COMMERCIAL = frozenset({"COMMON_CHEMISTRY"})  # CAS Common Chemistry is under CC BY-NC 4.0
_PERRY = N_("Fitted: Perry's Handbook, 8th ed.")
_VDI = N_("Fitted: VDI Heat Atlas")
_POLING = N_("Fitted: Poling, Prausnitz and O'Connell")
_REFERENCE = N_("Fitted to a reference equation of state")
_MEASURED = N_("Fitted to measured data (from the “thermo” software library)")
_FITTED = {"HEOS_FIT": _REFERENCE, "DIPPR_PERRY_8E": _PERRY, "VDI_PPDS": _VDI, "Fit 2023": _MEASURED}
_VAPOUR_PRESSURES = {
    "IAPWS_PSAT": _REFERENCE,
    **_FITTED,
    "WAGNER_MCGARRY": N_("Fitted: McGarry (1983)"),
    "WAGNER_POLING": _POLING,
    "ANTOINE_POLING": _POLING,
    "LANDOLT": N_("Fitted: Landolt-Börnstein"),
    "ANTOINE_WEBBOOK": N_("Fitted: NIST Chemistry WebBook"),
}
_ONE_LATENT_HEAT = N_(
    "The lower of two estimates: one measured value adjusted by Watson's rule, and the slope of the vapour pressure "
    "curve"
)
_LATENT_HEATS = _FITTED | dict.fromkeys(("CRC_HVAP_TB", "CRC_HVAP_298", "GHARAGHEIZI_HVAP_298"), _ONE_LATENT_HEAT)
_VOLUMES = _FITTED | {"RACKETT": N_("The CRC Handbook's value, adjusted for temperature by Rackett's equation")}
_FURTHER_VOLUMES = _FITTED | {"RACKETT": N_("Estimated by Rackett's equation from the nearest measured value")}
_GAS_HEATS = {
    "HEOS_FIT": _REFERENCE,
    "TRCIG": N_("Fitted: Thermodynamics Research Center"),
    "WEBBOOK_SHOMATE": N_("Fitted: NIST Chemistry WebBook"),
    "POLING_POLY": _POLING,
    "JOBACK": N_("Estimated by Joback's method"),
    "LASTOVKA_SHAW": N_("Estimated by Lastovka and Shaw's method"),
}
_LIQUID_HEATS = {"HEOS_FIT": _REFERENCE, "ROWLINSON_POLING": N_("Estimated by Rowlinson and Poling's method")}
_AT_ROOM_TEMPERATURE = ("POLING_CONST", "CRCSTD")
_MEASURED_LIQUID_HEATS = dict.fromkeys(
    ("ZABRANSKY_SPLINE", "ZABRANSKY_QUASIPOLYNOMIAL", "ZABRANSKY_SPLINE_C", "ZABRANSKY_QUASIPOLYNOMIAL_C"),
    N_("Fitted: Zábranský and others"),
) | dict.fromkeys(_AT_ROOM_TEMPERATURE, N_("The lower of one measured value and Rowlinson and Poling's estimate"))
_VISCOSITIES = {
    "REFPROP_FIT": _REFERENCE,
    **_FITTED,
    **dict.fromkeys(("VISWANATH_NATARAJAN_3", "VISWANATH_NATARAJAN_2"), N_("Fitted: Viswanath and Natarajan")),
}
_SURFACE_TENSIONS = {"REFPROP": _REFERENCE, "VDI_PPDS": _VDI, "SOMAYAJULU2": _MEASURED}

_lock = threading.Lock()
_is_inside: ContextVar[bool] = ContextVar("is_inside", default=False)


@contextmanager
def in_the_library() -> Iterator[None]:
    """One thread at a time, for thermo's objects remember their last answer; and any failure is a ValueError."""
    with nullcontext() if _is_inside.get() else _lock:
        token = _is_inside.set(True)
        try:
            yield
        except ValueError:
            raise
        except Exception as failure:
            raise ValueError("the library failed") from failure
        finally:
            _is_inside.reset(token)


@contextmanager
def out_of_the_library() -> Iterator[None]:
    """Between two steps of a flash no call into thermo is under way, and other threads may have it."""
    if was_inside := _is_inside.get():
        _lock.release()
    token = _is_inside.set(False)
    try:
        yield
    finally:
        _is_inside.reset(token)
        if was_inside:
            _lock.acquire()


class Residual(NamedTuple):
    """A pure phase against the ideal gas at the same temperature and pressure."""

    ln_phi: float
    enthalpy: float
    volume: float


class _Boiling(NamedTuple):
    pressure: float
    liquid: Residual
    vapour_enthalpy: float
    swelling: float  # d(liquid volume)/dT


class Component:
    """Raises ValueError if the tables lack measured data for it."""

    def __init__(self, cas: str, formula: str) -> None:
        self.cas, self.atoms = cas, chemicals.simple_formula_parser(formula)
        self.molar_mass: float = chemicals.molecular_weight(self.atoms) / 1000
        self.Tc: float = _constant("Tc", cas)
        self.Pc: float = _constant("Pc", cas)
        self.Tb: float = _constant("Tb", cas)
        self.melts: float = _constant("Tm", cas) or 0.3 * self.Tc
        self._psat = self._vapour_pressure_curve()
        self.omega = -1 - math.log10(self._psat(0.7 * self.Tc) / self.Pc)
        grams = 1000 * self.molar_mass
        known = {"CASRN": cas, "Tc": self.Tc, "omega": self.omega}
        self._latent = Correlation(partial(thermo.EnthalpyVaporization, Tb=self.Tb, **known), _LATENT_HEATS, _FITTED)
        measured_z = self._rackett()
        # Without a measured density, Yamada and Gunn's Z only gives the curve's shape beyond the fitted one.
        volume = partial(
            thermo.VolumeLiquid, MW=grams, Pc=self.Pc, Zc=measured_z or 0.29056 - 0.08775 * self.omega, **known
        )
        self._volume = Correlation(volume, _VOLUMES if measured_z else _FITTED, _FURTHER_VOLUMES)
        atoms_per_gram = sum(self.atoms.values()) / grams
        gas_heat = partial(thermo.HeatCapacityGas, CASRN=cas, MW=grams, similarity_variable=atoms_per_gram)
        self._gas_heat = Correlation(gas_heat, _GAS_HEATS, _GAS_HEATS)
        liquid_heat = partial(thermo.HeatCapacityLiquid, MW=grams, Cpgm=self._gas_heat, **known)
        self._liquid_heat = Correlation(liquid_heat, _LIQUID_HEATS, _LIQUID_HEATS)
        self._measured_heat = _first(thermo.HeatCapacityLiquid(CASRN=cas, MW=grams), _MEASURED_LIQUID_HEATS)
        self._liquid_viscosity = self._viscosity_curve(thermo.ViscosityLiquid(CASRN=cas, MW=grams))
        self._gas_viscosity = _first(thermo.ViscosityGas(CASRN=cas, MW=grams), _VISCOSITIES)
        self.has_viscosity = self._liquid_viscosity is not None
        self.hottest: float = min(max(self._gas_heat.hottest, 1000.0), _HOTTEST_GAS)
        self.latent_heat_is_fitted = self._latent.method in _FITTED
        # Each phase of a flash asks again at the same temperature.
        self.ideal, self.boiling = lru_cache(4)(self._ideal), lru_cache(4)(self._boiling)

    def origins(self, T: float | None) -> dict[str, str]:
        """Of each property at this temperature, in the reader's language. The liquid's only where it can be one."""
        liquid = T if T is not None and self.melts - 1 < T <= HOTTEST_LIQUID * self.Tc else None
        found = {
            "vapour_pressure": self._psat.origin(liquid),
            "latent": self._latent.origin(liquid),
            "density": self._volume.origin(liquid),
            "liquid_heat": self.liquid_heat(liquid)[1] if liquid else self._liquid_heat.origin(None),
            "gas_heat": self._gas_heat.origin(T),
        }
        if (curve := self._liquid_viscosity) is not None:
            origin, first = _VISCOSITIES[curve.method], curve.T_limits[curve.method][0]
            found["viscosity"] = origin_at(liquid, origin, first, self._last_viscosity(curve)) if liquid else _(origin)
        return found

    def is_fitted_at(self, T: float, *, liquid: bool) -> bool:
        """Whether measurements cover what a mixture takes from it."""
        curves = [self._gas_heat, *([self._psat, self._volume] if liquid and HOTTEST_LIQUID * self.Tc > T else [])]
        return all(each.covers(T) and each.method_at(T) not in _ESTIMATES for each in curves)

    def beyond_its_vapour_pressures(self, name: str, T: float) -> list[Uncertainty]:
        """Against Ambrose and Walton's curve through the boiling and critical points, the area to boil off such a
        chemical is up to 5 % short at 0.3 Pc, and 14 % at 0.6 Pc. Its vapour pressure is up to 16 % low."""
        if not self._psat.hottest + _NEAR_THE_DATA < T < self.Tc or self._psat.hottest > HOTTEST_LIQUID * self.Tc:
            return []
        message = _(
            "The vapour pressure of {fluid} is measured only up to {high:.0f} K, and is extrapolated to {actual:.0f} K."
        )
        error = 0.06 if self.vapour_pressure(T) < 0.3 * self.Pc else 0.2
        return [Uncertainty(message.format(fluid=_(name), high=self._psat.hottest, actual=T), error)]

    def _vapour_pressure_curve(self) -> Correlation:
        """The best-ranked curve that passes through the boiling point and the critical point.

        No second one goes on from it: a kink would be a leap in the latent heat.
        """
        curve = thermo.VaporPressure(CASRN=self.cas)
        for method in (each for each in _VAPOUR_PRESSURES if each in curve.all_methods):
            curve.method = method
            boiling, critical = (curve.T_dependent_property(each) or 0 for each in (self.Tb, self.Tc))
            sublimes = self.melts > self.Tb - 1
            if (sublimes or 0.92 < boiling / atm < 1.08) and 0.75 < critical / self.Pc < 1.25:
                return Correlation(lambda: curve, {method: _VAPOUR_PRESSURES[method]}, {})
        raise ValueError("no measured vapour pressure")

    def _viscosity_curve(self, curve: Any) -> Any:
        """Every liquid is thin at its boiling point: a curve that says otherwise has a misprint."""
        for method in (each for each in _VISCOSITIES if each in curve.all_methods):
            curve.method = method
            if 0 < (curve.T_dependent_property(min(self.Tb, curve.T_limits[method][1])) or 0) < _THIN:
                return curve
        return None

    def _rackett(self) -> float | None:
        """The Z that puts Rackett's equation through the handbook's density of a liquid at 20 °C."""
        density = float(CRC_organic_data["rho"].get(self.cas, math.nan))
        if not (density > 0 and self.melts < 290 < self.Tb):
            return None
        reduced = self.Pc * self.molar_mass / density / (R * self.Tc)
        return float(reduced ** (1 / (1 + (1 - 293.15 / self.Tc) ** (2 / 7))))

    def vapour_pressure(self, T: float) -> float:
        return self._psat(T)

    def boiling_point(self, P: float) -> float:
        T = self.Tc / (1 - math.log(P / self.Pc) / (5.373 * (1 + self.omega)))  # Wilson's estimate
        for _step in range(30):
            pressure = self._psat(T)
            miss = math.log(P / pressure) * pressure / self._psat.slope(T)
            T = 1 / (1 / T - miss / T**2)
            if abs(miss) < 1e-8:
                return float(T)
        raise ValueError("no boiling point")

    def latent_heat(self, T: float) -> float:
        return self._latent(T)

    def latent_heat_by_slope(self, T: float) -> float:
        """By Clapeyron's equation."""
        boiling = self.boiling(T)
        return boiling.vapour_enthalpy - boiling.liquid.enthalpy

    def gas_heat(self, T: float) -> float:
        return self._gas_heat(T)

    def liquid_heat(self, T: float) -> tuple[float, str]:
        """With its origin. An estimate is scaled to meet the nearest measurement."""
        if (measured := self._measured_heat) is None or self._liquid_heat.method == "HEOS_FIT":
            return self._liquid_heat(T), self._liquid_heat.origin(T)
        single = measured.method in _AT_ROOM_TEMPERATURE
        low, high = (ROOM, ROOM) if single else measured.T_limits[measured.method]
        nearest = min(max(T, low), high, HOTTEST_LIQUID * self.Tc)
        value = float(measured(nearest) * self._liquid_heat(T) / self._liquid_heat(nearest))
        if single:  # Some are misprinted, and too high a value would lower the load.
            value = min(value, self._liquid_heat(T))
        is_measured = single or nearest == T
        return value, _(_MEASURED_LIQUID_HEATS[measured.method]) if is_measured else self._liquid_heat.origin(T)

    def liquid_volume(self, T: float) -> float:
        return self._volume(T)

    def swelling(self, T: float) -> float:
        return self._volume.slope(T)

    def viscosity(self, T: float, *, liquid: bool) -> float | None:
        """In Pa s. A liquid's curve may turn anywhere beyond its data, so Andrade's straight line goes on from it."""
        if (curve := self._liquid_viscosity if liquid else self._gas_viscosity) is None:
            return None
        if liquid and (last := self._last_viscosity(curve)) < T:
            end, before = map(curve.T_dependent_property, (last, 0.9 * last))
            return float(end * (end / before) ** (9 * (1 - last / T)))
        value: float | None = curve.T_dependent_property(T)
        return value

    def surface_tension(self, T: float) -> float | None:
        """In N/m; None beyond its data."""
        curve = self._surface_tension
        return (
            (curve.T_dependent_property(T) or None) if curve and curve.test_method_validity(T, curve.method) else None
        )

    @cached_property
    def _surface_tension(self) -> Any:
        return _first(thermo.SurfaceTension(CASRN=self.cas, Tc=self.Tc), _SURFACE_TENSIONS)

    def _last_viscosity(self, curve: Any) -> float:
        return float(min(curve.T_limits[curve.method][1], 0.55 * self.Tc if curve.method == "VDI_PPDS" else math.inf))

    def _ideal(self, T: float) -> tuple[float, float]:
        """The ideal gas's enthalpy, and its entropy at one atmosphere."""
        return self._gas_heat.integrals(ROOM, T)

    def gas(self, T: float, P: float) -> tuple[Residual, float, float]:
        """By Peng and Robinson; with its cp, and -v² dP/dv along the isentrope."""
        eos = thermo.PR(Tc=self.Tc, Pc=self.Pc, omega=self.omega, T=T, P=P)
        root = "g" if hasattr(eos, "V_g") else "l"
        volume, enthalpy, gibbs, cp, cv, slope = (
            getattr(eos, f"{name}_{root}") for name in ("V", "H_dep", "G_dep", "Cp_dep", "Cv_dep", "dP_dV")
        )
        if self.Tc > T and volume < _CRITICAL_VOLUME * eos.b:
            raise ValueError("no vapour")
        ideal = self.gas_heat(T)
        stiffness = -(volume**2) * slope * (ideal + cp) / (ideal - R + cv)
        return Residual(gibbs / (R * T), enthalpy, volume), ideal + cp, stiffness

    def _boiling(self, T: float) -> _Boiling:
        pressure, volume = self.vapour_pressure(T), self.liquid_volume(T)
        vapour = self.gas(T, pressure)[0] if pressure > 0.01 else Residual(0, 0, R * T / pressure)
        latent = T * (vapour.volume - volume) * self._psat.slope(T)
        liquid = Residual(vapour.ln_phi, vapour.enthalpy - latent, volume)
        return _Boiling(pressure, liquid, vapour.enthalpy, self.swelling(T))

    def liquid(self, T: float, P: float) -> Residual:
        """The boiling liquid, compressed at its own volume. All three follow from one Gibbs energy, so that along an
        isentrope dh = v dP."""
        boils, liquid, _vapour, swelling = self.boiling(T)
        ln_phi = liquid.ln_phi + math.log(boils / P) + liquid.volume * (P - boils) / (R * T)
        return Residual(ln_phi, liquid.enthalpy + (liquid.volume - T * swelling) * (P - boils), liquid.volume)


def source_of(constant: str, cas: str) -> str | None:
    """Of "Tc", "Pc", "Tb" or "Tm": the library's best-ranked table whose licence does not forbid commercial use."""
    return next((each for each in getattr(chemicals, f"{constant}_methods")(cas) if each not in _NON_COMMERCIAL), None)


def _constant(name: str, cas: str) -> Any:
    source = source_of(name, cas)
    return getattr(chemicals, name)(cas, method=source) if source else None


def _first(correlation: Any, methods: dict[str, str]) -> Any:
    """The correlation, set to the first of these methods that it has; or None."""
    for method in methods:
        if method in correlation.all_methods:
            correlation.method = method
            return correlation
    return None


@cache
def component(cas: str, formula: str) -> Component:
    with in_the_library():
        return Component(cas, formula)
