"""Matching a section's columns to fields, by their headings, their contents and the user's corrections."""

from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext as _

from sizing.engine.common.text import quoted
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Choice, is_atmosphere, key
from sizing.engine.fluid.names import is_known_fluid
from sizing.lists import vocabulary as terms
from sizing.lists.cells import letter, says_nothing, starts_with_number
from sizing.lists.headings import Claim, bare_unit, claims, is_unit, multiplier_of, suits, unit_column_of, unit_in
from sizing.lists.possible_meanings import (
    IF_EMPTY,
    PossibleUses,
    Wording,
    figure_in,
    is_label,
    names_fluids,
    possible_uses_of_column,
)
from sizing.lists.questions import UNUSED, Answers
from sizing.lists.sections import ListSection
from sizing.lists.uses import UNIT_OF, is_numeric, kind_of, label, read_choice, takes_unit, uses

_SAMPLE = 200
_DESCRIBING = ("tag", "scenario", "service", "fluid", terms.EQUIPMENT)


@dataclass(eq=False)
class Column:
    index: int
    parts: tuple[str, ...]
    samples: list[str]  # its first different entries
    key: str = ""  # identifies the column in answers; the same for one heading on all worksheets
    use: str = ""  # a field, "equipment", or "unit_of_" and a field
    unit: str = ""
    remark: str = ""
    line: int = 0  # in a datasheet, the row that holds this label
    hidden: bool = False
    loose: bool = False  # matched by a word that has other meanings too
    is_told: bool = False
    # Only for a column that is not used:
    possible: PossibleUses | None = None
    possible_unit_use: str = ""  # the "unit_of_" that it may be
    beside: "Column | None" = None  # the column that holds its units

    @cached_property
    def heading(self) -> str:
        return " ".join(" ".join(self.parts).split())[:120]

    @property
    def letter(self) -> str:
        return str(self.line) if self.line else letter(self.index)

    @cached_property
    def multiplier(self) -> float:
        return multiplier_of(self.parts)

    @property
    def name(self) -> str:
        if self.line:
            return _("{heading} (row {row})").format(heading=quoted(self.heading), row=self.line)
        return f"{self.letter} {quoted(self.heading)}" if self.heading else self.letter

    @property
    def is_result(self) -> bool:
        return self.heading.startswith(terms.RESULT_PREFIX)

    @cached_property
    def _as_others(self) -> dict[str, "Column"]:
        return {}

    def matched_to(self, use: str) -> "Column":
        if use not in self._as_others:
            self._as_others[use] = replace(self, use=use, unit=unit_in(self.parts, use))
        return self._as_others[use]


def match_columns(section: ListSection, answers: Answers) -> list[Column]:
    columns = _columns(section)
    allowed = {UNUSED, *uses()}
    told = {column: use for column in columns if (use := answers.get(f"column:{column.key}")) in allowed}
    if any(column.heading == terms.EXPORTED_STATUS for column in columns):
        told = {column: column.heading for column in columns if column.heading in FIELDS} | told
    for column, use in told.items():
        column.use = "" if use == UNUSED else use
        column.unit, column.is_told = unit_in(column.parts, use), True
    free = [column for column in columns if column not in told and not column.is_result]
    _match_by_heading([column for column in free if not column.hidden], columns)
    _match_hidden([column for column in free if column.hidden], columns)
    _keep_units_of_pressures(free, columns)
    for column in free:
        if not column.use and (rest := unit_column_of(column.parts)) is not None:
            _match_units(column, rest, columns)
    for column in free:
        if not column.use and not column.possible_unit_use and column.samples:
            _find_possible_uses(column, columns)
    _offer_matching(free, columns)
    return columns


def _columns(section: ListSection) -> list[Column]:
    columns = []
    for index, parts in enumerate(section.headings()):
        # A row with one cell is a note, and says nothing about that cell's column.
        cells = dict.fromkeys(
            row[index] for row in section.rows if row[index] and any(row.cells[1:]) and not row.struck
        )
        samples = [cell for cell in list(cells)[:_SAMPLE] if not says_nothing(cell)]
        if parts or samples:
            line = section.labels[index][0] if section.across else 0
            columns.append(Column(index, parts, samples, line=line, hidden=index in section.grid.hidden_columns))
    keys = [key(column.heading) for column in columns]
    for column, plain in zip(columns, keys, strict=True):
        column.key = plain if plain and keys.count(plain) == 1 else plain + column.letter.lower()
    return columns


def _match_by_heading(free: list[Column], columns: list[Column]) -> None:
    for loose in (False, True):
        taken = {column.use for column in columns}
        for column in free:
            for claim in claims(column.parts):
                if not column.use and claim.loose == loose and _holds(claim, column, columns, taken):
                    column.use, column.unit, column.loose = claim.field, claim.unit, loose
                    if loose and claim.field == "mawp":
                        column.remark = _("The design pressure is used as the MAWP.")
                    if loose and not is_numeric(claim.field):
                        taken.add(claim.field)


def _match_hidden(hidden: list[Column], columns: list[Column]) -> None:
    """A visible column takes precedence over a hidden one for the same field."""
    shown = {column.use for column in columns}
    _match_by_heading(hidden, columns)
    for column in hidden:
        if column.use and column.use in shown:
            column.use, column.unit, column.possible = "", "", PossibleUses((column.use,), named=True)
            column.remark = _("This column is hidden, and another column has the same field.")


def _keep_units_of_pressures(free: list[Column], columns: list[Column]) -> None:
    """A "Pressure unit" column sets the unit of the results only if no pressure column needs it for its own values."""
    pressures = [column for column in columns if suits("barg", column.use) and column.samples]
    is_needed = any((figure_in(cell) or ("", "own"))[1] == "" for column in pressures for cell in column.samples)
    for column in free:
        if column.use == "pressure_unit" and (is_needed or not all(read_choice(column.use, c) for c in column.samples)):
            column.use = ""


def _holds(claim: Claim, column: Column, columns: list[Column], taken: set[str]) -> bool:
    name = key(column.parts[-1])
    others = [found[0] for other in columns if other is not column and (found := claims(other.parts))]
    if claim.field == "devices":  # Other lists use this heading for tags or for a count.
        return any(cell.startswith("[") for cell in column.samples)
    if claim.field == "medium" and name == "medium":
        # "Medium" usually means the fluid, unless another column names the fluid or the list has certified capacities.
        certified = any(read_choice("method", cell) == "certified" for other in columns for cell in other.samples[:9])
        return (certified or any(other.field == "fluid" for other in others)) and _suit(column, "medium")
    if claim.loose and claim.field in terms.OF_LOADS and not any(other.field == "load" for other in others):
        return False
    if claim.loose:
        # "Flow" beside "Required flow" is some other flow; two "Flow" columns in different units may share the rows.
        is_sure = len(claims(column.parts)) == 1 and is_numeric(claim.field) and not claim.field.startswith("burst")
        return claim.field not in taken and (is_sure or _suit(column, claim.field))
    if claim.field in terms.TWO_SIDED:
        if _suit(column, claim.field):
            return True
        if any(other.field == claim.field for other in others):
            return False
        has_rival = len(claims(column.parts)) > 1 or claim.field in {
            "units",
            "properties",
            "quality",
            "reaction",
            terms.RANGE,
        }
        return not has_rival or any(read_choice(claim.field, cell) for cell in column.samples)
    return len(claims(column.parts)) == 1 or _suit(column, claim.field)


def _suit(column: Column, field: str) -> bool:
    """Whether the column's cells are of the field's kind. A few bad cells only make their own rows invalid."""
    cells = column.samples
    if is_numeric(field):
        fitting = sum(bool(starts_with_number(cell) or is_atmosphere(cell) or figure_in(cell)) for cell in cells)
    elif isinstance(kind_of(field), Choice):
        fitting = sum(read_choice(field, cell) is not None for cell in cells)
    elif field == terms.RANGE:
        fitting = sum(any(map(str.isdigit, cell)) for cell in cells)
    elif field == "fluid" and key(column.parts[-1]) == "service":
        fitting = sum(is_known_fluid(cell) for cell in cells)
    else:
        return True
    return 2 * fitting >= len(cells)


def _match_units(column: Column, rest: str, columns: list[Column]) -> None:
    """A "Unit" column gives units of measure only if its cells are such units. Otherwise it names the process unit."""
    measured = [other for other in columns if takes_unit(other.use)]
    named = {claim.field for claim in claims((rest,))}
    if owners := [other for other in measured if other.use in named]:
        column.use = UNIT_OF + owners[0].use
        return
    units = [bare_unit(cell) for cell in column.samples]
    fitting = [other for other in measured if units and 2 * sum(suits(unit, other.use) for unit in units) >= len(units)]
    before = [other for other in columns if other.index < column.index][-1:]
    if before and before[0] in fitting and before[0].unit and all(len(unit) == 1 for unit in units):
        column.possible_unit_use = UNIT_OF + before[0].use  # Beside "Temp (°C)", an F could also be process unit F.
    elif before and before[0] in fitting:
        column.use = UNIT_OF + before[0].use
    elif before and not before[0].use and not rest and any(map(starts_with_number, before[0].samples)):
        return  # the units of a column that is itself unused
    elif len(lacking := [other for other in fitting if not other.unit]) == 1 or (
        lacking and key(rest) in terms.SHARED_UNITS
    ):
        column.use = UNIT_OF + lacking[0].use
    elif lacking:
        column.possible_unit_use = UNIT_OF + lacking[0].use
    elif units:
        column.remark = _(
            "This column is read as the name of the process unit, because its cells are not units of measure."
        )


def _find_possible_uses(column: Column, columns: list[Column]) -> None:
    if column.possible:
        return
    after = next((other for other in columns if other.index == column.index + 1), None)
    if after and not after.use and after.samples and 2 * sum(map(is_unit, after.samples)) > len(after.samples):
        column.beside = after if any(len(cell) > 1 for cell in after.samples) else None
    taken = {other.use for other in columns}
    column.possible = possible_uses_of_column(
        column.parts, column.samples, column.beside.samples if column.beside else ()
    )
    if column.possible is None:
        if key(column.heading) in {"area", "面积"}:
            column.remark = _(
                "This column is read as the location in the plant, because it has no unit such as m² or ft²."
            )
        elif (
            not taken & {"fluid", "composition"}
            and not is_label(Wording(column.heading))
            and names_fluids(column.samples)
        ):
            column.possible = PossibleUses(("fluid",), True, IF_EMPTY)
    elif column.possible.named and (field := column.possible.uses[0]) in taken:
        column.remark = _("{field} is read from another column.").format(field=label(field))


def _offer_matching(free: list[Column], columns: list[Column]) -> None:
    """If most headings are unknown, as in another language, ask about the text columns too."""
    taken = {column.use for column in columns if column not in free or not column.loose or is_numeric(column.use)}
    unknown = [column for column in free if not column.use and column.samples and not is_label(Wording(column.heading))]
    if (
        2 * len(unknown) <= len(free)
        or taken >= {"tag", "service"}
        or (not taken.isdisjoint({"method", "mawp"}) and "tag" in taken)
    ):
        return
    lacking = tuple(use for use in _DESCRIBING if use not in {column.use for column in columns})
    for column in unknown:
        if column.possible is None or (column.possible.uses == ("flow",) and not column.possible.named):
            has_figures = any(map(figure_in, column.samples))
            wanted = ("mawp", "temperature", "flow", "back_pressure", "size") if has_figures else lacking
            column.possible = PossibleUses(wanted, named=True) if wanted else None
