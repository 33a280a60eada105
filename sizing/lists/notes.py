"""Titles, footnotes and comments: the units, multipliers and figures in them, and the cells that they apply to."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sizing.engine.common import units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral, tidy
from sizing.engine.common.spelling import spelling
from sizing.lists.headings import multiplier_in, suits
from sizing.lists.phrases import mentioned_in
from sizing.lists.possible_meanings import PossibleUses, Wording, figures_named, units_named
from sizing.lists.questions import subject_of
from sizing.lists.uses import takes_unit, times

_OWN_MARK = re.compile(r"(?i)(?:notes?\W*|注\W*)?(?:[(\[^]?(\d{1,2})(?:[)\]:：、]|\.(?!\d)| (?=\D))|(\*+|[†‡]))")
_FACTOR = re.compile(
    r"(?i)(?:multipl\w+ (?:\w+ )*?by|(?<![\w\"] )(?<!\w)[x×]|(?<=[a-z] )[x×]|factor of|乘以) ?(\d+(?:\.\d+)?)(?![\w\"])"
)
_DATUMS = {"a": "absolute|abs|*绝压", "g": "gauge|gage|*表压"}


@dataclass(frozen=True, eq=False)
class Note:
    text: str
    place: str
    only_of: frozenset[str] = frozenset()  # the uses of the cell that it is written on or under
    is_amid_rows: bool = False  # so it may apply to the rows above or below

    @cached_property
    def subject(self) -> str:
        return subject_of(self.text)

    @cached_property
    def mark(self) -> str:
        found = _OWN_MARK.match(tidy(self.text))
        return found[1] or found[2] if found else ""

    @cached_property
    def _wording(self) -> Wording:
        return Wording(self.text[:1000])

    @cached_property
    def figures(self) -> tuple[tuple[str, PossibleUses], ...]:
        return () if self.factor else figures_named(self.text)

    @cached_property
    def factor(self) -> float:
        text = tidy(self.text[:1000])
        if (factor := multiplier_in(text, in_prose=True)[0]) == 1 and (self.only_of or "flow" in self._wording.fields):
            factor = float(found[1]) if (found := _FACTOR.search(text)) else 1
        return 0 if factor == 1 else factor

    @cached_property
    def _units(self) -> list[str]:
        return units_named(self.text[:1000])

    @cached_property
    def _datum(self) -> str:
        named = [datum for datum, words in _DATUMS.items() if self._wording.has(words)]
        return named[0] if len(named) == 1 and (self.only_of or self._wording.has("pressure|pressures|*压")) else ""

    @property
    def says_something(self) -> bool:
        return bool(self.factor or self._units or self._datum or self.figures or mentioned_in(self.text) - {"together"})

    def applied(self, values: Mapping[str, Any], bare: set[str], marked: frozenset[str]) -> dict[str, Any]:
        """A row's values in the note's units and scale. `bare` are the uses whose cells name no unit of their own."""
        measured = [use for use in values if takes_unit(use)]
        meant = [use for use in measured if use in (self.only_of or marked)] or self._meant_among(measured)
        changes = dict(self._in_its_units({use: values[use] for use in meant if use in bare}))
        if self.factor:
            is_general = len(meant) > 1 and "flow" in meant
            for use in ["flow"] if is_general else meant if len(meant) < len(measured) else []:
                changes[use] = times(changes.get(use, values[use]), self.factor)
        return {**values, **changes}

    def _meant_among(self, uses: list[str]) -> list[str]:
        named = [use for use in uses if use in self._wording.fields]
        # In "MAWP in psig, and flows in lb/h", a unit that fits no named field applies to every field that it fits.
        loose = [unit for unit in self._units if not any(suits(unit, use) for use in named)]
        return [use for use in uses if not named or use in named or any(suits(unit, use) for unit in loose)]

    def _in_its_units(self, values: Mapping[str, str]) -> Iterator[tuple[str, str]]:
        for use, entered in values.items():
            try:
                numeral = read_numeral(entered)
            except UnreadableError:
                continue
            own = spelling(numeral.rest)
            fitting = [self._whole(unit, own) for unit in self._units if suits(unit, use)]
            if not fitting and self._datum and suits("barg", use):
                fitting = [self._whole(own if units.PRESSURE_DIFFERENCE.find(own) else own[:-1], own)]
            if fitting and own not in map(spelling, fitting):
                yield use, f"{numeral.text} {fitting[0]}"

    def _whole(self, unit: str, own: str) -> str:
        """A pressure unit, made gauge or absolute as the note says, or else as the cell says."""
        bare = units.PRESSURE_DIFFERENCE.find(unit)
        if not bare or bare in units.WATER_COLUMNS:
            return unit
        return bare + (self._datum or ("" if units.PRESSURE_DIFFERENCE.find(own) else own[-1:]))
