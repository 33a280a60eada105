"""The vent area of a boiling vessel that loses liquid with its vapour. A rule of discalc, in SI units."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sizing.engine.equations import Numbers, omega, runaway, swell

FIT = 1.1  # to a model of the vessel over time
_QUALITIES = np.concatenate([[0.0], np.geomspace(1e-6, 1, 60)])
_TOWARDS_EMPTY = np.linspace(0, 0.99, 50) ** 2  # the first liquid to leave counts most
_AREAS = np.linspace(0, 1, 20)
_HALVINGS = 10  # for the critical ratio, around which the flux is flat
_ITERATIONS = 8  # each at least halves the error in a quality


@dataclass(frozen=True, kw_only=True)
class BoilingVessel:
    """At its relieving pressure p. c is at the opening, and `rise` is the rise in boiling point from there."""

    regime: swell.Regime
    volume: float
    ax: float
    u: float
    rho_l: float
    rho_g: float
    latent: float
    c: float
    t: float
    p: float
    back: float
    rise: float

    @property
    def h_over_v(self) -> float:
        return self.latent / (1 / self.rho_g - 1 / self.rho_l)

    def fill(self, mass: Numbers) -> Numbers:
        """The fraction of the volume that the boiling liquid takes, without its bubbles."""
        return np.clip((mass / self.volume - self.rho_g) / (self.rho_l - self.rho_g), 0, 1)

    def psi(self, vapour: float) -> float:
        return vapour / (self.rho_g * self.ax * self.u)

    def void(self, vapour: float) -> float:
        """Of the swollen liquid, while this many kg/s boil off."""
        return 1.0 if self.regime == "foaming" else swell.mean_void(self.regime, self.psi(vapour))

    def swells(self, mass: float, vapour: float) -> bool:
        """Whether the liquid reaches the top."""
        return bool((fill := self.fill(mass)) > 0 and self.void(vapour) >= 1 - fill)

    def specific_volume(self, x: Numbers) -> Numbers:
        return (1 - x) / self.rho_l + x / self.rho_g

    def omega(self, x: Numbers) -> Numbers:
        v = self.specific_volume(x)
        flashing = runaway.flashing_term(c=self.c, t=self.t, p=self.p, v=v, h_over_v=self.h_over_v)
        return x / (self.rho_g * v) + (1 - x) * flashing

    @cached_property
    def _fluxes(self) -> Numbers:
        w = self.omega(_QUALITIES)
        ratio = np.maximum(omega.critical_ratio(w, _HALVINGS), self.back / self.p)
        return omega.flux(w, ratio, p1=self.p, density=1 / self.specific_volume(_QUALITIES))

    def flux(self, x: Numbers) -> Numbers:
        return np.interp(x, _QUALITIES, self._fluxes)

    def quality(self, masses: Numbers, area: Numbers) -> Numbers:
        """As `swell.vent_quality`, for a row of masses and a column of ideal nozzles at once."""
        voids = 1 - self.fill(masses)
        at_the_top = swell.quality_at(swell.top_void(self.regime, voids), rho_l=self.rho_l, rho_g=self.rho_g)
        psi = np.array([swell.psi_at(self.regime, void) for void in np.minimum(voids, 0.99).tolist()])
        disengaging = (1 - at_the_top) * psi * self.u * self.rho_g * self.ax / area
        x = np.ones_like(disengaging)
        for _iteration in range(1 if self.regime == "foaming" else _ITERATIONS):
            x = np.minimum(at_the_top + disengaging / self.flux(x), 1)
        return x

    def multiples(self, charges: Numbers, vapours: Numbers) -> Numbers:
        """F0 for each charge with its vapour flow: the area needed, over that for the vapour alone.

        The temperature rises by the integral of (Q - W v H) / (W c m) until the integrand is zero, and that is the
        integral's highest value. So the most heat that an area can take is the least Q, over all upper limits of the
        integral, that gives the allowed rise. This needs no search for the limit, and holds for a rise of zero too.
        """
        heats, areas = vapours * self.latent, self.areas_to_try(vapours)
        masses = np.unique(np.concatenate([self.emptying(charges.max()), charges, 0.9999 * charges]))[::-1]
        x = self.quality(masses, areas)
        heating = _integrals(1 / (areas * self.flux(x)), masses) / self.c
        cooling = _integrals(self.specific_volume(x) * self.h_over_v, masses) / self.c
        needed = []
        for start, heat in zip(np.searchsorted(-masses, -charges), heats, strict=True):
            heated, cooled = (each[:, start + 1 :] - each[:, start, None] for each in (heating, cooling))
            most_heat = ((self.rise + cooled) / heated).min(axis=1)
            needed.append(np.interp(np.log(heat), np.log(most_heat), np.log(areas[:, 0])))
        return np.maximum(np.exp(needed) * self.flux(1.0) / vapours, 1)

    def emptying(self, charge: float) -> Numbers:
        return charge - (charge - self.rho_g * self.volume) * _TOWARDS_EMPTY

    def areas_to_try(self, vapours: Numbers) -> Numbers:
        """A column, from the area for the vapour alone to that for its volume of liquid."""
        least, most = vapours.min() / self.flux(1.0), vapours.max() * self.rho_l / self.rho_g / self.flux(0.0)
        return least * (max(most / least, 2) ** _AREAS)[:, None]

    def warming(self, masses: Numbers, areas: Numbers, heat: float) -> Numbers:
        """In K for each unit by which ln m falls, between one mass and the next."""
        x = self.quality(masses, areas)
        at_each = (heat / (areas * self.flux(x)) - self.specific_volume(x) * self.h_over_v) / self.c
        return (at_each[:, 1:] + at_each[:, :-1]) / 2


def swell_factor(multiple: Numbers) -> Numbers:
    return 1 + FIT * (multiple - 1)


def area_while_rising(
    opening: BoilingVessel,
    relieving: BoilingVessel,
    *,
    charge: float,
    heats: tuple[float, float],
    start: float,
    limit: float,
) -> float:
    """The ideal nozzle that keeps the peak within `limit`, although it passes less before the pressure has risen.

    The warming is taken as linear in the temperature between the two states, which get these `heats`. The vent opens
    at `start`. Both that and `limit` are fractions of the way from the first state to the second.
    """
    masses, areas = relieving.emptying(charge), relieving.areas_to_try(np.array([heats[1] / relieving.latent]))
    steps = -np.diff(np.log(masses)) / relieving.rise
    first, last = (
        each.warming(masses, areas, heat) * steps for each, heat in zip((opening, relieving), heats, strict=True)
    )
    slopes = np.where(first == last, 1e-12, np.minimum(last - first, 1))
    growths = np.expm1(slopes)
    way = [np.full(len(areas), start)]
    for growth, gain in zip(1 + growths.T, (first * growths / slopes).T, strict=True):
        way.append(way[-1] * growth + gain)
    beyond = np.minimum.accumulate(np.max(way, axis=0)) - start
    return float(np.exp(np.interp(-np.sqrt(limit - start), -np.sqrt(beyond), np.log(areas[:, 0]))))


def _integrals(values: Numbers, masses: Numbers) -> Numbers:
    """Of each row over dm / m, from the first of the falling masses down to each."""
    parts = (values[:, 1:] + values[:, :-1]) / 2 * -np.diff(np.log(masses))
    return np.concatenate([np.zeros((len(values), 1)), parts.cumsum(axis=1)], axis=1)
