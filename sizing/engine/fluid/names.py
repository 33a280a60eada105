"""The fluids that can be named, and which library serves each."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from sizing.engine.fields.kinds import key
from sizing.engine.fluid import everyday
from sizing.engine.real.coolprop_fluid import coolprop_fluid
from sizing.engine.real.states import RealFluid
from sizing.engine.tables import rows
from sizing.engine.text import _

# With these qualifiers, the name is another fluid's: water gas is a fuel, and "hot HCl" most likely the acid.
_NOT_WHEN = {
    **dict.fromkeys(("water", "水"), ("gas",)),
    **dict.fromkeys(("air", "空气"), ("saturated",)),
    **dict.fromkeys(("naturalgas", "ng", "天然气"), ("liquid", "liquefied", "saturated", "vapour")),
}
_ALSO_A_SOLUTION = {"hcl", "hydrochloricacid", "hf"}
_USUALLY_HOT = re.compile(r"boiler|bfw|feedwater|condensate|锅炉|除氧|凝")


@dataclass(frozen=True)
class Substance:
    name: str
    coolprop_name: str  # empty if CoolProp does not know the fluid
    aliases: tuple[str, ...]
    gas: dict[str, Any] | None = None
    liquid: dict[str, Any] | None = None

    @property
    def real(self) -> RealFluid | None:
        return coolprop_fluid(self.coolprop_name) if self.coolprop_name else None


def water() -> RealFluid:
    return coolprop_fluid("Water")


@cache
def substances(*, liquid: bool) -> tuple[Substance, ...]:
    """The table's gases or liquids, then the further fluids that CoolProp knows."""
    names: dict[str, list[str]] = {row["name"]: [row["name"], *row["aliases"]] for row in rows("real_fluids")}
    for row in rows("gases") + rows("liquids"):
        if row["real_fluid"]:
            # Liquid "hydrochloric acid" is a solution in water, not the anhydrous gas of the table.
            names[row["real_fluid"]] += [n for n in (row["name"], *row["aliases"]) if not (liquid and "acid" in n)]
    listed = [
        Substance(
            row["name"],
            row["real_fluid"],
            tuple(names.pop(row["real_fluid"], row["aliases"])),
            gas=None if liquid else row,
            liquid=row if liquid else None,
        )
        for row in rows("liquids" if liquid else "gases")
    ]
    return (*listed, *(Substance(name, name, tuple(aliases)) for name, aliases in names.items()))


@cache
def _by_name(*, liquid: bool) -> dict[str, Substance]:
    return {key(name): each for each in reversed(substances(liquid=liquid)) for name in (each.name, *each.aliases)}


def find_substance(name: str, *, liquid: bool = False) -> Substance | None:
    return _read(name, liquid=liquid)[0]


def says_hot(name: str) -> bool:
    """Whether the name itself tells that a liquid is not at room temperature."""
    return bool(_read(name, liquid=True)[1] & {"hot", "saturated"} or _USUALLY_HOT.search(key(name)))


def _read(name: str, *, liquid: bool) -> tuple[Substance | None, frozenset[str]]:
    known = _by_name(liquid=liquid)
    if found := known.get(key(name)):
        return found, frozenset()
    for left, meant in everyday.readings(name):
        doubtful = left in _ALSO_A_SOLUTION and not meant & {"dry", "gas", "liquefied"}
        if left in known and not doubtful and meant.isdisjoint(_NOT_WHEN.get(left, ())):
            return known[left], meant
    return None, frozenset()


def respelling(name: str, *, liquid: bool = False) -> str | None:
    return everyday.respelt(name, {spelt: each.name for spelt, each in _by_name(liquid=liquid).items()})


@cache
def fluid_names() -> tuple[str, ...]:
    """Those in words, which the catalogue translates. R134a or MD2M is the same in every language."""
    names = (row["name"] for fixture in ("gases", "liquids", "real_fluids") for row in rows(fixture))
    return tuple(dict.fromkeys(name for name in names if not re.search(r"[A-Z]{2}|.[0-9]{2}|D[0-9]", name)))


def shown_name(fluid: str) -> str:
    """A table's fluid in the reader's language. Any other name is its author's own."""
    return _(fluid) if fluid in fluid_names() else fluid
