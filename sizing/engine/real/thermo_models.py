"""The phases of a mixture: Peng-Robinson for both, or for the vapour over a UNIFAC liquid. Molar SI units."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, permutations

import thermo
from fluids.constants import R, atm
from thermo import unifac
from thermo.interaction_parameters import IPDB

from sizing.engine.real.states import ChemicalIdentity
from sizing.engine.real.thermo_component import HOTTEST_LIQUID, Component, Residual, component

Fractions = Sequence[float]

# Beside the hydrocarbons, those that Peng and Robinson's equation was made for.
_LIGHT_GASES = frozenset({"H2", "D2", "N2", "O2", "CO", "CO2", "H2S", "COS", "CS2", "He", "Ne", "Ar", "Kr", "Xe"})
_CRITICAL_VOLUME, _CRITICAL_ATTRACTION = 3.95, 5.877  # v/b and a/(bRT) of that equation
_DISSOLVED_FROM = 0.9  # of a component's Tc: above it, its liquid is an extrapolation


@dataclass(frozen=True)
class Phase:
    T: float
    P: float
    z: Fractions
    ln_phi: Fractions
    volume: float
    is_liquid: bool  # by its density, whichever root was asked for
    find_residual_enthalpy: Callable[[], float]  # a test of stability needs none

    @cached_property
    def residual_enthalpy(self) -> float:
        return self.find_residual_enthalpy()

    @property
    def residual_gibbs(self) -> float:
        """Over RT."""
        return dot(self.z, self.ln_phi)


def dot(first: Fractions, second: Fractions) -> float:
    return sum(a * b for a, b in zip(first, second, strict=True))


def normalised(amounts: Fractions) -> list[float]:
    total = sum(amounts)
    return [max(each / total, 1e-100) for each in amounts]


class PengRobinson:
    """With ChemSep's interaction parameters, and shifted to each liquid's density at 0.7 Tc."""

    def __init__(self, parts: Sequence[Component], *, shifted: bool = True) -> None:
        self.parts, self.masses = parts, [each.molar_mass for each in parts]
        self.work_of_a_step = 150 + 25 * len(parts)  # of a flash, in the units of common/work.py
        self._eos = thermo.PRMIXTranslated(
            Tcs=[each.Tc for each in parts],
            Pcs=[each.Pc for each in parts],
            omegas=[each.omega for each in parts],
            kijs=IPDB.get_ip_asymmetric_matrix("ChemSep PR", [each.cas for each in parts], "kij"),
            cs=[_shift(each) if shifted else 0.0 for each in parts],
            zs=normalised([1] * len(parts)),
            T=1000.0,
            P=atm,
        )

    def vapour(self, T: float, P: float, z: Fractions) -> Phase:
        return self._root(T, P, z, "g")

    def liquid(self, T: float, P: float, z: Fractions) -> Phase:
        return self._root(T, P, z, "l")

    def has_liquid(self, T: float, z: Fractions) -> bool:
        return max(each.Tc for each in self.parts) > T

    def _root(self, T: float, P: float, z: Fractions, root: str) -> Phase:
        eos = self._eos = self._eos.to_TP_zs_fast(T, P, list(z), only_g=root == "g", only_l=root == "l")
        if not hasattr(eos, f"V_{root}"):
            root = "l" if root == "g" else "g"
        volume, enthalpy, covolume = getattr(eos, f"V_{root}"), getattr(eos, f"H_dep_{root}"), eos.b + eos.c
        dense = volume + eos.c < _CRITICAL_VOLUME * covolume and eos.a_alpha > _CRITICAL_ATTRACTION * covolume * R * T
        return Phase(T, P, z, eos.fugacity_coefficients(getattr(eos, f"Z_{root}")), volume, dense, lambda: enthalpy)

    def enthalpy(self, phase: Phase) -> float:
        return dot(phase.z, [each.ideal(phase.T)[0] for each in self.parts]) + phase.residual_enthalpy

    def entropy(self, phase: Phase) -> float:
        ideal = dot(phase.z, [each.ideal(phase.T)[1] for each in self.parts])
        mixing = sum(each * math.log(each) for each in phase.z) + math.log(phase.P / atm)
        return float(ideal + phase.residual_enthalpy / phase.T - R * (mixing + phase.residual_gibbs))

    def estimated_ln_k(self, T: float, P: float) -> list[float]:
        """Wilson's."""
        return [math.log(each.Pc / P) + 5.373 * (1 + each.omega) * (1 - each.Tc / T) for each in self.parts]

    def critical_pressure(self, z: Fractions) -> float:
        """Kay's rule, which lies below the true one."""
        return dot(z, [each.Pc for each in self.parts])

    def critical_temperature(self, z: Fractions) -> float:
        """By fraction of the critical volume, after Li."""
        fractions = normalised([x * each.Tc / each.Pc for x, each in zip(z, self.parts, strict=True)])
        return dot(fractions, [each.Tc for each in self.parts])


def _shift(part: Component) -> float:
    T = max(0.7 * part.Tc, part.melts)
    eos = thermo.PR(Tc=part.Tc, Pc=part.Pc, omega=part.omega, T=T, P=part.vapour_pressure(T))
    return float(eos.V_l - part.liquid_volume(T))


class Unifac(PengRobinson):
    """The pure liquids of the correlations, mixed by the Dortmund form of UNIFAC with no change in volume."""

    def __init__(self, parts: Sequence[Component]) -> None:
        super().__init__(parts, shifted=False)
        self.work_of_a_step = 200 + 50 * len(parts)
        self._activity = unifac.UNIFAC.from_subgroups(
            T=300.0,
            xs=normalised([1] * len(parts)),
            chemgroups=[_groups(each.cas) for each in parts],
            subgroups=unifac.DOUFSG,
            interaction_data=unifac.DOUFIP2016,
            version=1,
        )

    def liquid(self, T: float, P: float, z: Fractions) -> Phase:
        activity = self._activity = self._activity.to_T_xs(T, list(z))
        ln_phi, enthalpies, volumes = zip(*(_dissolved(each, T, P) for each in self.parts), strict=True)
        mixed = [pure + math.log(gamma) for pure, gamma in zip(ln_phi, activity.gammas(), strict=True)]
        return Phase(T, P, z, mixed, dot(z, volumes), True, lambda: dot(z, enthalpies) + activity.HE())

    def has_liquid(self, T: float, z: Fractions) -> bool:
        return HOTTEST_LIQUID * self.critical_temperature(z) > T


def _dissolved(part: Component, T: float, P: float) -> Residual:
    limit = min(T, _DISSOLVED_FROM * part.Tc)
    liquid = part.liquid(limit, P)
    return liquid._replace(ln_phi=liquid.ln_phi + liquid.enthalpy / R * (1 / T - 1 / limit))


def _groups(cas: str) -> dict[int, int]:
    return dict(unifac.UNIFAC_group_assignment_DDBST(cas, "MODIFIED_UNIFAC"))


def is_polar(identity: ChemicalIdentity) -> bool:
    atoms = component(identity.cas, identity.formula).atoms
    return identity.formula not in _LIGHT_GASES and atoms.keys() != {"C", "H"}


def lacks_unifac(identities: Sequence[ChemicalIdentity]) -> tuple[ChemicalIdentity, ...]:
    """A component without groups, or a pair with no parameters between theirs, which the library would take as 0."""
    main = {}
    for each in identities:
        groups = _groups(each.cas)
        if not groups or not groups.keys() <= unifac.DOUFSG.keys():
            return (each,)
        main[each] = {unifac.DOUFSG[group].main_group_id for group in groups}
    for pair in combinations(identities, 2):
        if any(b not in unifac.DOUFIP2016.get(a, ()) for a, b in permutations(main[pair[0]] | main[pair[1]], 2)):
            return pair
    return ()


def lacks_interaction(first: ChemicalIdentity, second: ChemicalIdentity) -> bool:
    """Zero is near enough between hydrocarbons, but not between one and a light gas."""
    unlike = (first.formula in _LIGHT_GASES) != (second.formula in _LIGHT_GASES)
    return unlike and not IPDB.has_ip_specific("ChemSep PR", [first.cas, second.cas], "kij")


@lru_cache(maxsize=64)
def model_of(identities: tuple[ChemicalIdentity, ...]) -> PengRobinson:
    parts = [component(each.cas, each.formula) for each in identities]
    if not any(map(is_polar, identities)):
        return PengRobinson(parts)
    return PengRobinson(parts, shifted=False) if lacks_unifac(identities) else Unifac(parts)
