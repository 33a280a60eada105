"""A fluid that CoolProp has a reference equation for."""

import math
from contextlib import suppress
from functools import cache

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.real.coolprop_equation import equation
from sizing.engine.real.coolprop_isentrope import CoolPropIsentrope
from sizing.engine.real.coolprop_isobar import from_neighbour, on_boundary
from sizing.engine.real.coolprop_library import coolprop
from sizing.engine.real.states import (
    JKG_PER_BTULB,
    KGM3_PER_LBFT3,
    PA_PER_PSI,
    RANKINE_PER_KELVIN,
    FluidState,
    Point,
    RealFluid,
    StateError,
    within_the_data,
)

_EXTRAPOLATES_TO = 1.5  # of the hottest temperature of its data


class CoolPropFluid(RealFluid):
    source = sources.COOLPROP
    quick = True

    def __init__(self, name: str) -> None:
        eos = equation(name)
        self.name, self.pure, self.coldest, self.hottest = name, eos.pure, eos.coldest, eos.hottest
        self.molar_mass = float(1000 * eos.state.molar_mass())
        self.critical_pressure = eos.critical_pressure / PA_PER_PSI
        self.critical_temperature = eos.critical_temperature * RANKINE_PER_KELVIN

    def state_at(self, psia: float, degr: float) -> FluidState:
        eos, fluid = equation(self.name), _(self.name)
        pascal = psia * PA_PER_PSI
        kelvin = within_the_data(self.name, degr / RANKINE_PER_KELVIN, eos.coldest, eos.hottest)
        if pascal > eos.highest:
            message = _("The property data of {fluid} end at {limit:.0f} bar, below the relieving pressure.")
            raise StateError("pressure", message.format(fluid=fluid, limit=eos.highest / 1e5))
        with eos.refusing("temperature") as state:
            state.update(coolprop().PT_INPUTS, pascal, kelvin)
            if kelvin >= eos.critical_temperature:
                return self._current(psia, "gas")
            if pascal >= eos.critical_pressure:
                return self._current(psia, "dense")
            return self._current(psia, "liquid" if state.rhomass() > eos.critical_density else "gas")

    def extrapolated(self, psia: float, degr: float) -> FluidState | None:
        eos, kelvin = equation(self.name), degr / RANKINE_PER_KELVIN
        if (
            not max(eos.hottest, eos.critical_temperature) < kelvin < _EXTRAPOLATES_TO * eos.hottest
            or psia * PA_PER_PSI > eos.highest
        ):
            return None
        with suppress(ValueError, RuntimeError):
            eos.state.update(coolprop().PT_INPUTS, psia * PA_PER_PSI, kelvin)
            return self._current(psia, "gas")
        return None

    def nearest_hot_gas(self, psia: float, degr: float) -> FluidState:
        farthest = _EXTRAPOLATES_TO * self.hottest * RANKINE_PER_KELVIN - 0.01
        return self.extrapolated(psia, min(degr, farthest)) or self.state_at(psia, degr)

    def boils_at(self, psia: float) -> bool:
        eos = equation(self.name)
        return bool(eos.triple_pressure < psia * PA_PER_PSI < eos.critical_pressure)

    def saturated(self, psia: float, quality: float) -> FluidState:
        eos, fluid = equation(self.name), _(self.name)
        if not eos.holds_at(quality):
            raise StateError("fluid", _("{fluid} is a mixture. Enter its two-phase properties.").format(fluid=fluid))
        return self._boiling(psia, quality)

    def latent_heat(self, psia: float) -> float:
        return (self.saturated(psia, 1).enthalpy - self._boiling(psia, 0).enthalpy) / JKG_PER_BTULB

    def glide(self, psia: float) -> float:
        return self.saturated(psia, 1).temperature - self._boiling(psia, 0).temperature

    def _boiling(self, psia: float, quality: float) -> FluidState:
        eos, fluid = equation(self.name), _(self.name)
        if not self.boils_at(psia):
            message = _(
                "{fluid} can boil only between {low:.3g} and {high:.4g} bara, but the pressure here is {actual:.4g} "
                "bara. Check the pressure and the fluid."
            )
            low, high, actual = eos.triple_pressure / 1e5, eos.critical_pressure / 1e5, psia * PA_PER_PSI / 1e5
            raise StateError("pressure", message.format(fluid=fluid, low=low, high=high, actual=actual))
        with eos.refusing("pressure") as state:
            state.update(coolprop().PQ_INPUTS, psia * PA_PER_PSI, quality)
            return self._current(psia, "saturated", quality)

    def vapour_pressure(self, degr: float) -> float:
        with equation(self.name).refusing("temperature") as state:
            state.update(coolprop().QT_INPUTS, 0, degr / RANKINE_PER_KELVIN)
            return float(state.p() / PA_PER_PSI)

    def isentrope(self, inlet: FluidState) -> CoolPropIsentrope:
        return CoolPropIsentrope(inlet)

    def at_enthalpy(self, pascal: float, enthalpy: float) -> Point:
        eos = equation(self.name)
        try:
            eos.state.update(coolprop().HmassP_INPUTS, enthalpy, pascal)
        finally:
            eos.state.unspecify_phase()  # a failed flash can leave one imposed
        state = eos.state
        quality = state.Q() if 0 <= state.Q() <= 1 else None
        if state.T() < eos.coldest or (quality is not None and not eos.holds_at(quality)):
            raise ValueError("below the triple point, or a blend in two phases")
        return Point(pascal, state.rhomass(), enthalpy, state.T(), quality, entropy=state.smass())

    def at_enthalpy_near(self, pascal: float, enthalpy: float, near: Point) -> Point:
        return from_neighbour(equation(self.name), pascal, enthalpy, near) or self.at_enthalpy(pascal, enthalpy)

    def at_density(self, density: float, energy: float, near: Point) -> Point:
        eos = equation(self.name)
        state = eos.state
        try:
            state.update(coolprop().DmassUmass_INPUTS, density, energy)
        finally:
            state.unspecify_phase()  # a failed flash can leave one imposed
        pascal, quality = state.p(), state.Q() if 0 <= state.Q() <= 1 else None
        is_covered = eos.coldest <= state.T() <= eos.hottest and 0 < pascal <= eos.highest
        if not is_covered or (quality is not None and not eos.pure):
            raise ValueError("beyond the data, or a blend in two phases")
        return Point(pascal, density, energy + pascal / density, state.T(), quality, entropy=state.smass())

    def phase_boundary(self, pascal: float, quality: int) -> Point:
        return on_boundary(equation(self.name), pascal, quality)

    def ideal_k(self, at: FluidState) -> float:
        heat_capacity = self._read(at, "cp0molar")
        return heat_capacity / (heat_capacity - 8.314462618)

    def viscosity(self, at: FluidState) -> float | None:
        """CoolProp has none for about half of its fluids."""
        try:
            value = 1000 * self._read(at, "viscosity")
        except StateError:
            return None
        return value if value > 0 else None

    def surface_tension(self, boiling: FluidState) -> float | None:
        with suppress(StateError):
            return max(self._read(boiling, "surface_tension"), 0.0) or None
        return None

    def specific_heat(self, at: FluidState) -> float:
        return self._read(at, "cpmass") / JKG_PER_BTULB / RANKINE_PER_KELVIN

    def expansion_coefficient(self, at: FluidState) -> float:
        return self._read(at, "isobaric_expansion_coefficient") / RANKINE_PER_KELVIN

    def _current(self, psia: float, phase: str, quality: float | None = None) -> FluidState:
        state = equation(self.name).state
        values = (state.T() * RANKINE_PER_KELVIN, state.rhomass() / KGM3_PER_LBFT3, state.hmass(), state.smass())
        if not all(map(math.isfinite, values)):
            raise ValueError("not finite")
        return FluidState(self, psia, *values, phase, quality)

    def _read(self, at: FluidState, output: str) -> float:
        with equation(self.name).refusing("fluid") as state:
            if at.quality is None:
                state.update(coolprop().PT_INPUTS, at.pressure * PA_PER_PSI, at.temperature / RANKINE_PER_KELVIN)
            else:
                state.update(coolprop().PQ_INPUTS, at.pressure * PA_PER_PSI, at.quality)
            if not math.isfinite(value := float(getattr(state, output)())):
                raise ValueError("not finite")
            return value


@cache
def coolprop_fluid(name: str) -> RealFluid:
    return CoolPropFluid(name)
