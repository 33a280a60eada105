"""The fluids that can be named, and which library serves each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import chain
from typing import Any, NamedTuple

from sizing.engine.common.tables import rows
from sizing.engine.common.text import _
from sizing.engine.fields.kinds import key
from sizing.engine.fluid import everyday
from sizing.engine.fluid.solutions import SOLUTIONS, SOLUTIONS_IF_LIQUID, UNDILUTED
from sizing.engine.real.coolprop_fluid import coolprop_fluid
from sizing.engine.real.states import ChemicalIdentity, RealFluid, RealMixture

# With these qualifiers, the name is another fluid's: water gas is a fuel.
_NOT_WHEN = {
    **dict.fromkeys(("water", "水"), ("gas",)),
    **dict.fromkeys(("air", "空气"), ("saturated",)),
    **dict.fromkeys(("naturalgas", "ng", "天然气"), ("liquid", "liquefied", "saturated", "vapour")),
}
_LONGEST_NAME = 200
_REFRIGERANT = re.compile(r"(?i)(?:freon|refrigerant|\bh?c?fc|\bhfo|氟利昂|制冷剂)\W*(?:R\W?)?(?=[0-9])")
_USUALLY_HOT = re.compile(r"boiler|bfw|feedwater|condensate|锅炉|除氧|凝")
_PLACES = r"[0-9](?:,[0-9])*"
_OTHER_FORMS = [  # of a name that is not known as it stands
    (re.compile(pattern, re.IGNORECASE), usual)
    for pattern, usual in (
        (r"(?<![\w-])C([6-9]|10)(?![\w-])", r"nC\1"),  # a gas analysis means the normal alkane; C4 and C5 it splits
        (r"\bG(He|Ar|Ne|O2|CO2|CH4)\b", r"\1 gas"),
        (rf"^\s*([a-z]{{5,}})(?:\s*-|,\s*)({_PLACES}|[nomp]|sec|tert|iso)-?(?=\s*$|\s+[(a-z])", r"\2-\1"),  # butanol-2
        (rf"^\s*([a-z]{{3,}})-({_PLACES})-([a-z]+)", r"\2-\1\3"),  # butan-2-ol
    )
]
_LOCANTS = re.compile(
    r"^(?:[0-9,]+|[nomp]|sec|tert|cis|trans|alpha)-|^(?:iso|neo)|(?<=-)[0-9]-|^[正异仲叔新邻间对顺反]-?"
)


@dataclass(frozen=True)
class Substance:
    name: str
    coolprop_name: str  # empty if CoolProp does not know the fluid
    aliases: tuple[str, ...]
    gas: dict[str, Any] | None = None
    liquid: dict[str, Any] | None = None
    identity: ChemicalIdentity | None = None  # of one chemical
    everyday: tuple[str, ...] = ()
    mixture: RealMixture | None = None
    is_label: bool = False  # of entered properties, which the fluid checks but does not add to

    @property
    def real(self) -> RealFluid | None:
        if self.coolprop_name:
            return coolprop_fluid(self.coolprop_name)
        if self.identity is None:
            return self.mixture
        from sizing.engine.real.thermo_chemical import thermo_chemical

        return thermo_chemical(self.identity)


def water() -> RealFluid:
    return coolprop_fluid("Water")


def mixture_of(identities: Sequence[ChemicalIdentity], amounts: Sequence[float], *, by_mass: bool) -> RealMixture:
    from sizing.engine.real.thermo_mixture import ThermoMixture

    return ThermoMixture(identities, amounts, by_mass=by_mass)


@cache
def substances(*, liquid: bool) -> tuple[Substance, ...]:
    """The table's gases or liquids, then the further fluids that CoolProp knows, then those of thermo."""
    real = {row["name"]: row for row in rows("real_fluids") + rows("chemicals")}
    names: dict[str, list[str]] = {name: [name, *row["aliases"]] for name, row in real.items()}
    for row in rows("gases") + rows("liquids"):
        if row["real_fluid"]:
            names[row["real_fluid"]] += [row["name"], *row["aliases"]]
    listed = [
        _substance(
            row["name"],
            names.pop(row["real_fluid"], row["aliases"]),
            real.get(row["real_fluid"]),
            **{"liquid" if liquid else "gas": row},
        )
        for row in rows("liquids" if liquid else "gases")
    ]
    return (*listed, *(_substance(name, aliases, real[name]) for name, aliases in names.items()))


def _substance(name: str, aliases: list[str], real: dict[str, Any] | None, **table: Any) -> Substance:
    if real is None:
        return Substance(name, "", tuple(aliases), **table)
    traits = dict.fromkeys(real["traits"], True)
    return Substance(
        name,
        real["name"] if "molar_mass" in real else "",
        tuple(dict.fromkeys(aliases)),
        identity=ChemicalIdentity(real["name"], real["cas"], real["formula"], **traits) if real["cas"] else None,
        everyday=(*real.get("everyday", ()), *filter(None, [real["cas"]])),
        **table,
    )


@cache
def _by_name(*, liquid: bool) -> dict[str, Substance]:
    known = reversed(substances(liquid=liquid))
    return {_spelling(name): each for each in known for name in (each.name, *each.aliases, *each.everyday)}


def _spelling(name: str) -> str:
    """A CAS number keeps its hyphens: without them it could be any stream's number."""
    cas = re.fullmatch(r"(?i)\s*(?:CAS\W*(?:No|RN)?\W*)?0*([0-9]{2,7})\W([0-9]{2})\W([0-9])\s*", name)
    return "-".join(cas.groups()) if cas else everyday.spelling(name)


class _Reading(NamedTuple):
    substance: Substance | None
    qualifiers: frozenset[str] = frozenset()
    solute: Substance | None = None  # of a name that usually means a solution


def find_substance(name: str, *, liquid: bool = False) -> Substance | None:
    return _read(name, liquid=liquid).substance


def solute_of(name: str) -> Substance | None:
    """The chemical that is dissolved, if the name of a liquid usually means a solution."""
    solute = _read(name, liquid=True).solute
    return solute and find_substance(solute.name)


def says_hot(name: str) -> bool:
    """Whether the name itself tells that a liquid is not at room temperature."""
    return bool(_read(name, liquid=True).qualifiers & {"hot", "saturated"} or _USUALLY_HOT.search(key(name)))


def says_liquid(name: str) -> bool:
    return bool(_read(name, liquid=True).qualifiers & {"liquid", "liquefied"})


@lru_cache(maxsize=256)
def _read(name: str, *, liquid: bool) -> _Reading:
    known, name = _by_name(liquid=liquid), _REFRIGERANT.sub("R", name[:_LONGEST_NAME])
    for left, meant in chain([(_spelling(name), frozenset[str]())], everyday.readings(name)):
        if solute := SOLUTIONS.get(left) or ((liquid or meant - {"vapour"}) and SOLUTIONS_IF_LIQUID.get(left)):
            found = known[_spelling(solute)]
            return _Reading(found, meant) if meant & UNDILUTED else _Reading(None, meant, found)
        if left in known and meant.isdisjoint(_NOT_WHEN.get(left, ())):
            return _Reading(known[left], meant)
    for pattern, usual in _OTHER_FORMS:
        if (other := pattern.sub(usual, name)) != name and (found_as := _read(other, liquid=liquid)) != _Reading(None):
            return found_as
    # "Isopropanol (IPA)" is one fluid named twice; "Methanol (water)" is two.
    if twice := re.fullmatch(r"(.+?)\s*[(（](.+)[)）]\s*", name):
        first, second = (known.get(_spelling(SOLUTIONS.get(each, each))) for each in map(_spelling, twice.groups()))
        is_a_solution = any(_spelling(each) in SOLUTIONS for each in twice.groups())
        if first is second:
            return _Reading(None, solute=first) if is_a_solution else _Reading(first)
    return _Reading(None)


def is_as_listed(name: str, found: Substance) -> bool:
    """Whether nothing but letter case and spacing parts the name from the fluid's own."""
    return "".join(name.casefold().split()) in {
        "".join(each.casefold().split()) for each in (found.name, _(found.name))
    }


def respelling(name: str, *, liquid: bool = False) -> str | None:
    return everyday.respelt(name, {spelt: each.name for spelt, each in _by_name(liquid=liquid).items()})


def isomers(name: str) -> list[str]:
    """The chemicals that a formula, or a name without its locant, could mean."""
    meant = everyday.spelling(name)
    return [
        each.name
        for each in substances(liquid=True)
        if each.identity
        and meant
        in map(everyday.spelling, (each.identity.formula, *(_LOCANTS.sub("", n.lower()) for n in each.aliases)))
    ]


@cache
def fluid_names() -> tuple[str, ...]:
    """Those in words, which the catalogue translates. R134a or MD2M is the same in every language."""
    names = (row["name"] for fixture in ("gases", "liquids", "real_fluids", "chemicals") for row in rows(fixture))
    return tuple(dict.fromkeys(name for name in names if not re.search(r"[A-Z]{2}|.[0-9]{2}|D[0-9]", name)))


def shown_name(fluid: str) -> str:
    """A table's fluid in the reader's language. Any other name is its author's own."""
    return _(fluid) if fluid in fluid_names() else fluid


def is_known_fluid(name: str) -> bool:
    return bool(find_substance(name) or find_substance(name, liquid=True))
