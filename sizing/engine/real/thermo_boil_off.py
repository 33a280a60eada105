"""A liquid mixture boiling away at one pressure, its vapour removed as it forms. Molar SI units."""

import math
from collections.abc import Iterator

from fluids.constants import R
from fluids.numerics import brenth

from sizing.engine.real.thermo_flash import Equilibrium, Flash
from sizing.engine.real.thermo_models import Fractions, dot, normalised

_LONGEST, _SHORTEST = 0.025, 0.001  # fractions of the starting mass
_MOST_WARMING = 4.0  # K in a step: the vapour changes fast where a light component runs out


def boil_off(
    flash: Flash, P: float, z: Fractions, start: float, end: float
) -> Iterator[tuple[float, Equilibrium, float]]:
    """From `start` to `end`: the mass fraction boiled off, the bubble point, and the heat for a mole of vapour.

    That heat is the vapour's enthalpy less the liquid's partial molar enthalpies, with nothing for warming the liquid.
    """
    masses = flash.model.masses
    amounts, gone, stride = [each / dot(z, masses) for each in z], 0.0, _LONGEST
    split = flash.at_quality(P, z, 0)
    while True:
        if gone >= start:
            yield gone, split, R * split.T**2 * dot(split.phases[0].z, flash.slopes(split)[0])
        if gone >= end:
            return
        goal = start if gone < start else end
        target = goal if gone + 1.2 * stride >= goal else gone + stride
        volatilities = [math.exp(each) for each in split.ln_k()]
        left = _remainder(amounts, volatilities, masses, 1 - target)
        try:
            after = flash.at_quality(P, normalised(left), 0, split)
        except ValueError:  # The last of a dissolved gas has gone, and the bubble point has leapt too far to follow.
            after = flash.at_quality(P, normalised(left), 0)
        warming = abs(after.T - split.T)
        if warming > 2 * _MOST_WARMING and stride > _SHORTEST:
            stride = max(_SHORTEST, stride * _MOST_WARMING / warming)
            continue
        amounts, gone, split = left, target, after
        stride = max(_SHORTEST, min(_LONGEST, stride * _MOST_WARMING / max(warming, 0.1)))


def _remainder(amounts: Fractions, volatilities: Fractions, masses: Fractions, mass: float) -> list[float]:
    """Rayleigh's equation at constant relative volatilities, which never takes more of a component than there is."""

    def left(extent: float) -> list[float]:
        return [each * math.exp(-k * extent) for each, k in zip(amounts, volatilities, strict=True)]

    far = 1.0
    while dot(left(far), masses) > mass:
        far *= 4
    return left(brenth(lambda extent: dot(left(extent), masses) - mass, 0.0, far, xtol=1e-12, maxiter=200))
