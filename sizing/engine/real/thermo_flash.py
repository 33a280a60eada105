"""Flashes of a mixture on thermo's phase models. Molar SI units.

thermo's own flash cannot be stopped, starts cold each time, and may return two phases that are one. These are
successive substitution from the last answer; each ends in a checked state or a ValueError.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from fluids.constants import R
from fluids.numerics import brenth

from sizing.engine.common.work import spend
from sizing.engine.real.thermo_component import out_of_the_library
from sizing.engine.real.thermo_models import Fractions, PengRobinson, Phase, Unifac, dot, normalised

_MOST_STEPS = 80
_SETTLED = 1e-7
_NUDGE = 1e-3  # K, for a derivative
_LONGEST_STRIDE = 0.08  # of the temperature
_DISTINCT_VOLUMES = 1.5
_LIKE_HYDROGEN = 50.0  # K, a critical temperature


@dataclass(frozen=True)
class Equilibrium:
    """One phase, or a vapour and its liquid."""

    phases: tuple[Phase, ...]
    vapour_share: float = 1.0  # by mole, of the first phase

    @property
    def is_split(self) -> bool:
        return len(self.phases) == 2

    @property
    def T(self) -> float:
        return self.phases[0].T

    def total(self, of: Callable[[Phase], float]) -> float:
        shares = (self.vapour_share, 1 - self.vapour_share)
        return sum(share * of(phase) for share, phase in zip(shares, self.phases, strict=False))

    def ln_k(self) -> list[float]:
        vapour, liquid = self.phases
        return [a - b for a, b in zip(liquid.ln_phi, vapour.ln_phi, strict=True)]


class Flash:
    """For one case and thread."""

    def __init__(self, model: PengRobinson) -> None:
        self.model = model
        self.has_hydrogen = any(each.Tc < _LIKE_HYDROGEN for each in model.parts)  # or helium, or neon

    def _steps(self, most: int = _MOST_STEPS) -> Iterator[int]:
        for step in range(most):
            with out_of_the_library():
                spend(self.model.work_of_a_step)
            yield step
        raise ValueError("the flash does not settle")

    def at_temperature(self, T: float, P: float, z: Fractions, near: Equilibrium | None = None) -> Equilibrium:
        if near and near.is_split:
            with suppress(ValueError):
                if 0 < (split := self._settled(T, P, z, _start(near, P)[1])).vapour_share < 1:
                    return split
        phase = self._likelier_phase(T, P, z)
        ln_k = self._second_phase(phase)
        return Equilibrium((phase,)) if ln_k is None else self._settled(T, P, z, ln_k)

    def _settled(self, T: float, P: float, z: Fractions, ln_k: list[float]) -> Equilibrium:
        for _step in self._steps(5 * _MOST_STEPS):
            split, before = self._split(T, P, z, ln_k, _share_at(z, ln_k)), ln_k
            if math.dist(before, ln_k := split.ln_k()) < _SETTLED:
                break
        return self._checked(split)

    def at_quality(self, P: float, z: Fractions, quality: float, near: Equilibrium | None = None) -> Equilibrium:
        """`quality` is by mass."""
        masses = self.model.masses
        T, ln_k = _start(near, P) if near else self._cold_start(P, z, quality)
        slopes = [5.373 * (1 + each.omega) * each.Tc / T**2 for each in self.model.parts]

        def excess(share: float) -> float:
            moved = _balanced(z, ln_k, slopes, share, T)[1]
            return dot(_vapour(z, moved, share), masses) / dot(z, masses) - quality

        for step in self._steps(5 * _MOST_STEPS):
            share = quality if quality in {0, 1} else _root(excess, quality)
            rise, guess = _balanced(z, ln_k, slopes, share, T)
            T += rise
            split = self._split(T, P, z, guess, share)
            if math.dist(guess, ln_k := split.ln_k()) < _SETTLED and abs(rise) < 1e-4:
                break
            if step % 8 == 1:
                slopes = self.slopes(split)[0]
            if step > 20 and not self._differ(split):
                break
        return self._checked(split)

    def bubble_pressure(self, T: float, z: Fractions) -> Equilibrium:
        P = min(
            dot(z, [math.exp(each) for each in self.model.estimated_ln_k(T, 1)]), self.model.critical_pressure(z) / 2
        )
        ln_k = self.model.estimated_ln_k(T, P)
        for _step in self._steps():
            split, before = self._split(T, P, z, ln_k, 0), ln_k
            ln_k = split.ln_k()
            excess = math.log(dot(z, [math.exp(each) for each in ln_k]))
            if abs(excess) < _SETTLED and math.dist(before, ln_k) < 10 * _SETTLED:
                break
            P, ln_k = P * math.exp(excess), [each - excess for each in ln_k]
        return self._checked(split)

    def at_energy(self, P: float, z: Fractions, given: str, value: float, near: Equilibrium) -> Equilibrium:
        """`given` is "enthalpy" or "entropy"."""
        measure: Callable[[Phase], float] = getattr(self.model, given)

        def lacking(found: Equilibrium) -> float:
            return (value - found.total(measure)) * (found.T if given == "entropy" else 1)

        if self.has_hydrogen:
            with suppress(ValueError):
                return self._by_temperature(P, z, lacking, near)
        start = _start(near, P) if near.is_split else None
        if start is None:
            with suppress(ValueError):  # it may lie too deep in the dome to be one phase at all
                phase = self._one_phase(near.T, P, z, lacking, liquid=near.phases[0].is_liquid)
                if (ln_k := self._second_phase(phase)) is None:
                    return Equilibrium((phase,))
                start = phase.T, ln_k
        split = self._two_phases(P, z, lacking, *(start or self._cold_start(P, z, 0.5)))
        if split is not None and 0 < split.vapour_share < 1:
            return split
        sides = [split.vapour_share == 0] if split else [False, True]
        for liquid in sides:
            with suppress(ValueError):
                phase = self._one_phase((split or near).T, P, z, lacking, liquid=liquid)
                if self.is_stable(phase):
                    return Equilibrium((phase,))
        split = self._two_phases(P, z, lacking, *self._cold_start(P, z, 0.5)) if start else None
        if split is not None and 0 < split.vapour_share < 1:
            return split
        raise ValueError("no stable state")

    def _by_temperature(
        self, P: float, z: Fractions, lacking: Callable[[Equilibrium], float], near: Equilibrium
    ) -> Equilibrium:
        """Hydrogen dissolves better in a warmer oil, so the vapour's fraction does not tell the temperature."""
        T, found = near.T, self.at_temperature(near.T - 0.1, P, z, near)
        before = found.T, lacking(found)
        for _step in self._steps(12):
            short = lacking(found := self.at_temperature(T, P, z, found))
            if abs(short) < 1e-6 * R * T:
                return found
            if short == before[1]:
                break
            before, T = (T, short), T + _stride(short * (T - before[0]) / (before[1] - short), T)
        raise ValueError("no stable state")

    def is_stable(self, phase: Phase) -> bool:
        return self._second_phase(phase, beyond=1e-5) is None

    def slopes(self, split: Equilibrium) -> tuple[list[float], float]:
        """Each d ln K / dT, which is its partial molar heat of vaporisation over RT²; and the phases' cp."""
        vapour, liquid = split.phases
        T, P = split.T + _NUDGE, vapour.P
        warmer = replace(split, phases=(self.model.vapour(T, P, vapour.z), self.model.liquid(T, P, liquid.z)))
        heat = (warmer.total(self.model.enthalpy) - split.total(self.model.enthalpy)) / _NUDGE
        return [(a - b) / _NUDGE for a, b in zip(warmer.ln_k(), split.ln_k(), strict=True)], heat

    def splits_in_two(self, liquid: Phase, may_separate: list[int]) -> bool:
        """Whether a second liquid, rich in one of these components, would lower the Gibbs energy."""
        trials = (_nearly_pure(index, len(liquid.z)) for index in may_separate if liquid.z[index] > 1e-9)
        found = (self._lowering(liquid, trial, self.model.liquid, 1e-4) for trial in trials)
        return any(each and each.is_liquid for each in found)

    def _likelier_phase(self, T: float, P: float, z: Fractions) -> Phase:
        vapour = self.model.vapour(T, P, z)
        if self.model.has_liquid(T, z):
            liquid = self.model.liquid(T, P, z)
            return liquid if vapour.is_liquid or liquid.residual_gibbs < vapour.residual_gibbs else vapour
        if vapour.is_liquid:
            raise ValueError("too near the critical point")
        return vapour

    def _second_phase(self, phase: Phase, beyond: float = 1e-9) -> list[float] | None:
        """Michelsen's test. If a vapour would form in a liquid, or a liquid in a vapour: ln K between them."""
        model, count = self.model, len(phase.z)
        estimate = model.estimated_ln_k(phase.T, phase.P)
        for sign, kind in ((1, model.vapour),) if phase.is_liquid else ((-1, model.liquid), (1, model.vapour)):
            trials = [[z * math.exp(sign * each) for z, each in zip(phase.z, estimate, strict=True)]]
            if sign == 1 and not phase.is_liquid and model.critical_pressure(phase.z) > phase.P:
                continue  # only a dense gas can hide a lighter one
            if sign == -1:
                # Water leaves a hydrocarbon gas on its own, which a trial of all the heavy ends would miss.
                trials += [_nearly_pure(i, count) for i, each in enumerate(model.parts) if "C" not in each.atoms]
            for trial in trials:
                if sign == -1 and not model.has_liquid(phase.T, normalised(trial)):
                    continue
                found = self._lowering(phase, trial, kind, beyond)
                if found and sign == 1 and found.is_liquid and isinstance(model, Unifac):
                    continue  # No vapour exists here, and the equation's liquid cannot be compared with UNIFAC's.
                if found and (found.volume > phase.volume) == (sign == 1):
                    return [sign * (a - b) for a, b in zip(phase.ln_phi, found.ln_phi, strict=True)]
        return None

    def _lowering(
        self, phase: Phase, amounts: Fractions, kind: Callable[[float, float, Fractions], Phase], beyond: float
    ) -> Phase | None:
        """From this start, a phase below the tangent plane of the Gibbs energy."""
        plane = [math.log(z) + ln_phi for z, ln_phi in zip(phase.z, phase.ln_phi, strict=True)]
        before = math.inf
        for step in self._steps():
            trial = kind(phase.T, phase.P, normalised(amounts))
            ln_amounts = [level - ln_phi for level, ln_phi in zip(plane, trial.ln_phi, strict=True)]
            distance = sum(w * (math.log(w) - ln) for w, ln in zip(trial.z, ln_amounts, strict=True))
            if before - distance < 1e-3 * abs(distance) + 1e-11 or step == 60:
                break
            before, amounts = distance, [math.exp(min(each, 200)) for each in ln_amounts]
        return trial if distance < -beyond else None

    def _one_phase(
        self, T: float, P: float, z: Fractions, lacking: Callable[[Equilibrium], float], *, liquid: bool
    ) -> Phase:
        kind = self.model.liquid if liquid else self.model.vapour
        before = T - _NUDGE, lacking(Equilibrium((kind(T - _NUDGE, P, z),)))
        for _step in self._steps(30):
            phase = kind(T, P, z)
            short = lacking(Equilibrium((phase,)))
            rise = short * (T - before[0]) / (before[1] - short)
            if abs(rise) < 10 * _SETTLED:
                break
            before, T = (T, short), T + _stride(rise, T)
        if self._likelier_phase(T, P, z).is_liquid != phase.is_liquid:
            raise ValueError("metastable")
        return phase

    def _two_phases(
        self, P: float, z: Fractions, lacking: Callable[[Equilibrium], float], T: float, ln_k: list[float]
    ) -> Equilibrium | None:
        """With a share of 0 or 1 if the state lies outside the dome; None if no two phases are found."""
        with suppress(ValueError):
            share = _share_at(z, ln_k)
            for step in self._steps(5 * _MOST_STEPS):  # A liquid that nearly splits in two settles slowly.
                split, guess = self._split(T, P, z, ln_k, share), ln_k
                if step > 3 and not self._differ(split):
                    break
                if step % 6 == 0:
                    slopes, heat = self.slopes(split)
                rise, ln_k, share = _toward(z, split, slopes, heat, lacking(split))
                moved = max(math.dist(guess, ln_k), abs(share - split.vapour_share), abs(rise) / T)
                if moved < _SETTLED or (moved < 1e-3 and share == split.vapour_share and share in {0, 1}):
                    return self._checked(split) if 0 < share < 1 else split
                T += rise
        return None

    def _cold_start(self, P: float, z: Fractions, share: float) -> tuple[float, list[float]]:
        def imbalance(T: float) -> float:
            return _imbalance(z, self.model.estimated_ln_k(T, P), share)[0]

        coldest = 0.25 * max(each.Tc for each in self.model.parts)
        T = float(brenth(imbalance, coldest, 2000.0, xtol=0.01)) if imbalance(coldest) < 0 else coldest
        return T, self.model.estimated_ln_k(T, P)

    def _split(self, T: float, P: float, z: Fractions, ln_k: Fractions, share: float) -> Equilibrium:
        k = [math.exp(each) for each in ln_k]
        x = [part / (1 - share + share * ratio) for part, ratio in zip(z, k, strict=True)]
        y = [part * ratio for part, ratio in zip(x, k, strict=True)]
        return Equilibrium((self.model.vapour(T, P, normalised(y)), self.model.liquid(T, P, normalised(x))), share)

    def _differ(self, split: Equilibrium) -> bool:
        return self.density_ratio(split) > _DISTINCT_VOLUMES and not split.phases[0].is_liquid

    def density_ratio(self, split: Equilibrium) -> float:
        """The liquid's over the vapour's."""
        vapour, liquid = (phase.volume / dot(phase.z, self.model.masses) for phase in split.phases)
        return vapour / liquid

    def _checked(self, split: Equilibrium) -> Equilibrium:
        if not (self._differ(split) and self.model.has_liquid(split.T, split.phases[1].z)):
            raise ValueError("the phases do not differ")
        return split


def _start(near: Equilibrium, P: float) -> tuple[float, list[float]]:
    return near.T, [each + math.log(near.phases[0].P / P) for each in near.ln_k()]


def _nearly_pure(index: int, count: int) -> list[float]:
    return [1.0 if each == index else 1e-6 for each in range(count)]


def _stride(rise: float, T: float) -> float:
    return max(-_LONGEST_STRIDE * T, min(_LONGEST_STRIDE * T, rise))


def _root(rising: Callable[[float], float], near: float = 0.5) -> float:
    """The vapour's share, held between 0 and 1. It is sought outward from `near`: with hydrogen, which gives off heat
    as it leaves a liquid, the function rises only there."""
    here, reach = rising(near), 0.002
    if not math.isfinite(here):
        raise ValueError("not finite")
    while here:
        far = min(max(near - math.copysign(reach, here), 0.0), 1.0)
        if far == near:
            break
        if (there := rising(far)) * here < 0:
            return float(brenth(rising, near, far, xtol=1e-12, fa=here, fb=there, maxiter=200))
        near, here, reach = far, there, 8 * reach
    return near


def _share_at(z: Fractions, ln_k: Fractions) -> float:
    return _root(lambda share: -_imbalance(z, ln_k, share)[0])


def _imbalance(z: Fractions, ln_k: Fractions, share: float, slopes: Fractions = ()) -> tuple[float, float]:
    """Rachford and Rice's balance as ln(sum y / sum x), and its slope with temperature."""
    x = y = dx = dy = 0.0
    for index, part in enumerate(z):
        k = math.exp(ln_k[index])
        spread = 1 - share + share * k
        x, y = x + part / spread, y + part * k / spread
        if slopes:
            change = part * k * slopes[index] / spread**2
            dx, dy = dx - share * change, dy + (1 - share) * change
    return math.log(y / x), dy / y - dx / x


def _balanced(z: Fractions, ln_k: Fractions, slopes: Fractions, share: float, T: float) -> tuple[float, list[float]]:
    """The rise in temperature that gives this share of vapour, and ln K there."""
    rise, moved = 0.0, list(ln_k)
    for _step in range(20):
        miss, slope = _imbalance(z, moved, share, slopes)
        before, rise = rise, _stride(rise - miss / max(slope, 1e-9), T)
        moved = [each + rate * rise for each, rate in zip(ln_k, slopes, strict=True)]
        if abs(rise - before) < 1e-5:
            break
    return rise, moved


def _vapour(z: Fractions, ln_k: Fractions, share: float) -> list[float]:
    return [part * share / (share + (1 - share) * math.exp(-each)) for part, each in zip(z, ln_k, strict=True)]


def _toward(
    z: Fractions, split: Equilibrium, slopes: Fractions, heat: float, lacking: float
) -> tuple[float, list[float], float]:
    """The rise, ln K and share at which warming and vaporising would take up the heat that is lacking."""
    T, ln_k = split.T, split.ln_k()
    vaporised = split.vapour_share * dot(split.phases[0].z, slopes)

    def excess(share: float) -> float:
        rise, moved = _balanced(z, ln_k, slopes, share, T)
        return float(heat * rise + R * T**2 * (dot(_vapour(z, moved, share), slopes) - vaporised) - lacking)

    share = _root(excess, split.vapour_share)
    return *_balanced(z, ln_k, slopes, share, T), share
