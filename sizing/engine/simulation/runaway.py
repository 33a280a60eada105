"""A tempered runaway that vents homogeneously, from the moment at which its first device opens."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from sizing.engine.equations import runaway
from sizing.engine.loads.runaway.calorimetry import Calorimetry
from sizing.engine.simulation.integration import DRY, Separation, VesselModel, VesselState
from sizing.engine.simulation.vents import OmegaInlet, Vent

_KELVIN = 100.0  # makes the second variable of order one


@dataclass(frozen=True)
class Batch:
    mass: float
    volume: float
    density: float  # of the liquid
    specific_heat: float
    latent_heat: float | None  # without it, the vapour's mass is left out
    heat: float  # from outside


class TemperedRunaway(VesselModel):
    """The variables are the logarithm of the mass, the temperature, and the liquid caught.

    What leaves is as rich in reactant as what stays, so the reacting mass is the mass itself.
    """

    def __init__(self, batch: Batch, test: Calorimetry, vents: Sequence[Vent]) -> None:
        self._batch, self._vents, (first, *_, last) = batch, vents, test.rows
        self._coldness = [-1 / row.temperature for row in test.rows]
        self._ln_rates = [math.log(row.rate) for row in test.rows]
        self._ln_pressure = PchipInterpolator(self._coldness, [math.log(row.pressure) for row in test.rows])
        self._start = self._boiling_point(test, max(vents[0].opens_at, first.pressure))
        self._outlet_temperature = self._boiling_point(test, min(each.back for each in vents))
        self.limits = {
            "dry": lambda moment: DRY - moment.liquid / batch.mass,
            "data": lambda moment: moment.temperature - last.temperature - 1e-6,
            "cold": lambda moment: first.temperature - moment.temperature - 1e-6,
        }

    @property
    def separation(self) -> Separation | None:
        batch, (_pressure, h_over_v) = self._batch, self._vapour_pressure(self._outlet_temperature)
        if batch.latent_heat is None:
            return None
        return Separation(batch.density, 1 / (batch.latent_heat / h_over_v + 1 / batch.density), None)

    def moment(self, variables: Sequence[float], opened: int) -> VesselState:
        batch, c = self._batch, self._batch.specific_heat
        mass, temperature = batch.mass * math.exp(variables[0]), self._start + _KELVIN * variables[1]
        (pressure, h_over_v), v = self._vapour_pressure(temperature), batch.volume / mass
        v_l = 1 / batch.density
        void, x, unflashed = max(1 - v_l / v, 0), 0.0, 1.0
        if batch.latent_heat:
            v_fg = batch.latent_heat / h_over_v  # by Clapeyron
            x = min(void * v / v_fg, 1)
            void = x * (v_l + v_fg) / v
            unflashed = (1 - x) * math.exp(-c * max(temperature - self._outlet_temperature, 0) / batch.latent_heat)
        omega = void + (1 - x) * runaway.flashing_term(c=c, t=temperature, p=pressure, v=v, h_over_v=h_over_v)
        passing = ((vent, *vent.throttled(pressure)) for vent in self._vents[:opened])
        flow = sum(fraction * vent.full_flow(OmegaInlet(at, v, omega)) for vent, at, fraction in passing if fraction)
        rate = math.exp(np.interp(-1 / temperature, self._coldness, self._ln_rates))
        warming = rate + (batch.heat - flow * v * h_over_v) / (mass * c)
        return VesselState(
            pressure=pressure,
            temperature=temperature,
            mass=mass,
            liquid=mass * (1 - x),
            flow=flow,
            quality=x,
            vapour_flow=flow * (1 - unflashed),
            caught=batch.mass * variables[2],
            rates=(-flow / mass, warming / _KELVIN, flow * unflashed / batch.mass),
        )

    def _vapour_pressure(self, temperature: float) -> tuple[float, float]:
        """With T dP/dT. Beyond the rows, which only trial steps reach, the curve goes straight on."""
        coldness = -1 / temperature
        within = min(max(coldness, self._coldness[0]), self._coldness[-1])
        slope = max(float(self._ln_pressure(within, 1)), 1.0)
        pressure = math.exp(float(self._ln_pressure(within)) + slope * (coldness - within))
        return pressure, pressure * slope / temperature

    def _boiling_point(self, test: Calorimetry, pressure: float) -> float:
        first, last = test.rows[0], test.rows[-1]
        if not first.pressure * 1.000001 < pressure < last.pressure / 1.000001:
            return test.at(min(pressure, last.pressure)).temperature
        return float(brentq(lambda t: self._vapour_pressure(t)[0] - pressure, first.temperature, last.temperature))
