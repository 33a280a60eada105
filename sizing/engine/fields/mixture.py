"""A mixture, by its composition."""

import re
from dataclasses import dataclass
from functools import partial

from sizing.engine.common import units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import tidy
from sizing.engine.common.text import N_, _, quoted
from sizing.engine.fields.composition_basis import bases_in
from sizing.engine.fields.declaration import always, fields_of, for_capacity, never
from sizing.engine.fields.declaration import declare as declare_field
from sizing.engine.fields.fluid import FluidFields
from sizing.engine.fields.kinds import Choice, Context, Number, Rows, Text, as_text
from sizing.engine.fields.pasted import SHARE, composition_rows

declare = partial(declare_field, per_scenario=True)

MAX_COMPONENTS = 30
BASES = Choice(
    {"mole": N_("By mole"), "mass": N_("By mass")},
    dict.fromkeys(("mol", "molar", "mole fraction", "mol fraction", "摩尔", "摩尔分数"), "mole")
    | dict.fromkeys(("wt", "weight", "by weight", "mass fraction", "weight fraction", "质量", "质量分数"), "mass"),
)


class Fraction(Number):
    """Of 1 or of 100, as the total will tell. It never has thousands, so "12,345" has one reading."""

    def read(self, typed: object, context: Context) -> float:
        text = tidy(as_text(typed))
        if not (share := SHARE.fullmatch(text)):
            raise UnreadableError(
                _("{typed} is not one fraction. Write it like 0.85 or 85 %.").format(typed=quoted(text))
            )
        if re.search(r"(?i)[wm]/v|v/[wm]|ppm|lv", share[2] or ""):
            raise UnreadableError(_("Enter a mole or mass fraction, such as 0.85 or 85 %."))
        if not 0 <= (value := float(share[1].replace(",", "."))) <= self.high:
            raise UnreadableError(_("Enter a value from 0 to 100."))
        return value


@dataclass(frozen=True, kw_only=True)
class CompositionRow:
    fluid: str | None = declare_field(Text(), N_("Component"), "", required=always)
    fraction: float | None = declare_field(Fraction(low=0, high=101), N_("Fraction"), "", required=always)


class Composition(Rows):
    @property
    def longest(self) -> int:
        return 4000

    def rows_of(self, text: str) -> list[dict[str, str]]:
        """From one line such as "methane 85; ethane 15", or from cells pasted out of a simulator or a spreadsheet.

        A lone column gives rows that hold only `fluid`, or only `fraction`.
        """
        if len(text) > self.longest:
            raise UnreadableError(_("Shorten this to {limit} characters.").format(limit=self.longest))
        return composition_rows(text)

    def bases_in(self, typed: object) -> set[str]:
        """Those that a heading or a unit speaks of, such as "wt %"."""
        return bases_in(str(typed))


COMPOSITION = Composition(CompositionRow, MAX_COMPONENTS)
_has_a_fluid = fields_of(FluidFields)["fluid"].applies


def _boil_off(label: str, help: str) -> float | None:
    share: float | None = declare(
        Number(low=0, high=1, suffix=units.PERCENT),
        label,
        help,
        applies=lambda case: case.boils_off,
        decides=never,
    )
    return share


@dataclass(frozen=True, kw_only=True)
class MixtureFields:
    composition: tuple[CompositionRow, ...] | None = declare(
        COMPOSITION,
        N_("Composition"),
        N_("The components of a mixture, such as “propane 60; n-butane 40”. The fractions must add up to 1 or to 100."),
        applies=_has_a_fluid,
        decides=for_capacity,
    )
    composition_basis: str | None = declare(
        BASES,
        N_("Composition basis"),
        N_("Whether the fractions are by mole or by mass."),
        applies=_has_a_fluid,
        decides=never,
    )
    boil_off_from: float | None = _boil_off(
        N_("Boil-off from"),
        N_(
            "The calculation of a boiling mixture starts when this fraction of its mass has boiled off. If it is "
            "empty, it is 0 %."
        ),
    )
    boil_off_to: float | None = _boil_off(
        N_("Boil-off to"),
        N_(
            "The calculation of a boiling mixture ends when this fraction of its mass has boiled off. If it is empty, "
            "it is 90 %."
        ),
    )
