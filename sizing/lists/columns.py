"""Matching a section's columns to fields, by their headings, their contents and the user's corrections."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from sizing.engine.case import FIELDS
from sizing.engine.errors import UnreadableError
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.kinds import Bounded, Choice, Context, Measure, Size, is_atmosphere, key
from sizing.engine.fields.valve import Valve
from sizing.engine.fluid.names import find_substance
from sizing.engine.text import quoted
from sizing.lists import vocabulary as terms
from sizing.lists.cells import letter, says_nothing, starts_with_number
from sizing.lists.headings import Claim, bare_unit, claims, resembled, suits, unit_column_of, unit_in
from sizing.lists.questions import UNUSED, Answers
from sizing.lists.sections import Section

UNIT_OF = "unit_of_"
_SAMPLE = 200
_OF_A_VALVE = fields_of(Valve).keys() - {"set_pressure"}


@dataclass(eq=False)
class Column:
    index: int
    parts: tuple[str, ...]
    samples: list[str]  # its first different entries
    key: str = ""  # names it in answers; the same for the same heading on every worksheet
    use: str = ""  # a field, "equipment", or "unit_of_" and a field
    unit: str = ""
    doubt: str = ""  # a field that this unused column may hold; its rows wait for the user's word
    remark: str = ""

    @cached_property
    def heading(self) -> str:
        return " ".join(" ".join(self.parts).split())[:120]

    @property
    def letter(self) -> str:
        return letter(self.index)

    @property
    def name(self) -> str:
        return f"{self.letter} {quoted(self.heading)}" if self.heading else self.letter

    @property
    def is_result(self) -> bool:
        return self.heading.startswith(terms.RESULT_PREFIX)


def label(use: str) -> str:
    if use.startswith(UNIT_OF):
        return _("Unit of {field}").format(field=label(use.removeprefix(UNIT_OF)))
    return _("Protected equipment") if use == terms.EQUIPMENT else _(FIELDS[use].label)


def takes_unit(field: str) -> bool:
    return field in FIELDS and isinstance(FIELDS[field].kind, Measure | Size)


def is_numeric(field: str) -> bool:
    return field in FIELDS and isinstance(FIELDS[field].kind, Bounded | Size)


def uses() -> list[str]:
    """All that a column can be matched to."""
    return [terms.EQUIPMENT, *FIELDS, *(UNIT_OF + name for name in FIELDS if takes_unit(name))]


def read_choice(field: str, cell: str) -> str | None:
    """The option that a cell names, also by a translated label or a list's shorthand."""
    kind = FIELDS[field].kind
    if not isinstance(kind, Choice):
        return None
    try:
        return kind.read(cell, Context())
    except UnreadableError:
        translated = {key(_(text)): name for name, text in kind.options.items()}
        return (translated | terms.CHOICE_SYNONYMS.get(field, {})).get(key(cell))


def match_columns(section: Section, answers: Answers) -> list[Column]:
    columns = _columns(section)
    allowed = {UNUSED, *uses()}
    told = {column: use for column in columns if (use := answers.get(f"column:{column.key}")) in allowed}
    if any(column.heading == terms.EXPORTED_STATUS for column in columns):
        told = {column: column.heading for column in columns if column.heading in FIELDS} | told
    for column, use in told.items():
        column.use = "" if use == UNUSED else use
        column.unit = unit_in(column.parts, use)
    free = [column for column in columns if column not in told and not column.is_result]
    _match_by_heading(free, columns)
    for column in free:
        if not column.use and (rest := unit_column_of(column.parts)) is not None:
            _match_units(column, rest, columns)
    for column in free:
        if not column.use and not column.doubt and column.samples:
            _suspect(column, columns)
    _read_set_pressure_as_burst(free, columns)
    return columns


def _columns(section: Section) -> list[Column]:
    columns = []
    for index, parts in enumerate(section.headings()):
        # Rows of one cell are notes; they say nothing about the column that they start in.
        cells = dict.fromkeys(row[index] for row in section.rows if row[index] and any(row.cells[1:]))
        samples = [cell for cell in list(cells)[:_SAMPLE] if not says_nothing(cell)]
        if parts or samples:
            columns.append(Column(index, parts, samples))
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
                    column.use, column.unit = claim.field, claim.unit
                    if loose and claim.field == "mawp":
                        column.remark = _("The design pressure stands in for the MAWP.")
                    if loose and not is_numeric(claim.field):
                        taken.add(claim.field)


def _holds(claim: Claim, column: Column, columns: list[Column], taken: set[str]) -> bool:
    name = key(column.parts[-1])
    others = [found[0] for other in columns if other is not column and (found := claims(other.parts))]
    if claim.field == "medium" and name == "medium":
        # The trade's word for the fluid, unless another column is that or the list is of certified capacities.
        certified = any(read_choice("method", cell) == "certified" for other in columns for cell in other.samples[:9])
        return (certified or any(other.field == "fluid" for other in others)) and _suit(column, "medium")
    if claim.loose:
        # "Flow" beside "Required flow" is some other flow; two "Flow" columns in different units may share the rows.
        is_sure = len(claims(column.parts)) == 1 and is_numeric(claim.field)
        return claim.field not in taken and (is_sure or _suit(column, claim.field))
    if claim.field in terms.TWO_SIDED:
        if _suit(column, claim.field):
            return True
        if any(other.field == claim.field for other in others):
            return False
        has_rival = len(claims(column.parts)) > 1 or claim.field in {"units", "properties", "quality"}
        return not has_rival or any(read_choice(claim.field, cell) for cell in column.samples)
    return len(claims(column.parts)) == 1 or _suit(column, claim.field)


def _suit(column: Column, field: str) -> bool:
    """Whether the column's cells are of the field's kind. A few bad cells are their rows' faults."""
    cells = column.samples
    if is_numeric(field):
        fitting = sum(starts_with_number(cell) or is_atmosphere(cell) or cell[:2].upper() == "DN" for cell in cells)
    elif field in FIELDS and isinstance(FIELDS[field].kind, Choice):
        fitting = sum(read_choice(field, cell) is not None for cell in cells)
    elif field == "fluid" and key(column.parts[-1]) == "service":
        fitting = sum(bool(find_substance(cell) or find_substance(cell, liquid=True)) for cell in cells)
    else:
        return True
    return 2 * fitting >= len(cells)


def _read_set_pressure_as_burst(free: list[Column], columns: list[Column]) -> None:
    """Lists of discs often borrow the valve's word. Left unused, a disc set above its MAWP would pass."""
    filled = [column for column in columns if column.samples]
    held = {name for column in filled for name in (column.use, column.doubt)}
    methods = {read_choice("method", cell) for column in filled if column.use == "method" for cell in column.samples}
    if "burst_pressure" in held or held & _OF_A_VALVE or methods & {"combination", "certified"}:
        return
    if stand_ins := [column for column in free if column.use == "set_pressure" and column.samples]:
        for column in stand_ins:
            column.use = "burst_pressure"
            column.remark = _("The list names no valve, so the set pressure is read as the disc's burst pressure.")
        for column in columns:
            if column.use == UNIT_OF + "set_pressure":
                column.use = UNIT_OF + "burst_pressure"


def _match_units(column: Column, rest: str, columns: list[Column]) -> None:
    """A "Unit" column holds units of measure only if its cells are some; else it is the plant's unit."""
    measured = [other for other in columns if takes_unit(other.use)]
    named = {claim.field for claim in claims((rest,))}
    if owners := [other for other in measured if other.use in named]:
        column.use = UNIT_OF + owners[0].use
        return
    units = [bare_unit(cell) for cell in column.samples]
    fitting = [other for other in measured if units and 2 * sum(suits(unit, other.use) for unit in units) >= len(units)]
    before = [other for other in columns if other.index < column.index][-1:]
    if before and before[0] in fitting and before[0].unit and all(len(unit) == 1 for unit in units):
        column.doubt = UNIT_OF + before[0].use  # Beside "Temp (°C)", an F may as well be the plant's unit F.
    elif before and before[0] in fitting:
        column.use = UNIT_OF + before[0].use
    elif before and not before[0].use and not rest and any(map(starts_with_number, before[0].samples)):
        return  # the units of a column that is itself unused
    elif len(lacking := [other for other in fitting if not other.unit]) == 1 or (
        lacking and key(rest) in terms.SHARED_UNITS
    ):
        column.use = UNIT_OF + lacking[0].use
    elif lacking:
        column.doubt = UNIT_OF + lacking[0].use
    elif units:
        column.remark = _("Taken for the plant's unit: its cells are no units of measure.")


def _suspect(column: Column, columns: list[Column]) -> None:
    taken = {other.use for other in columns}
    if not any(starts_with_number(cell) or is_atmosphere(cell) for cell in column.samples):
        field = resembled(column.parts)
        if field in FIELDS.keys() - taken and isinstance(FIELDS[field].kind, Choice) and _suit(column, field):
            column.doubt = field
        return
    name = key(column.heading)
    if name.startswith(("area", "面积")):
        has_unit = unit_in(column.parts, "mnfa") or any(
            suits(cell.lstrip("0123456789., "), "mnfa") for cell in column.samples
        )
        if has_unit and "mnfa" not in taken:
            column.doubt = "mnfa"
        elif not has_unit:
            column.remark = _("Taken for the plant's area: it has no unit of area.")
    elif is_numeric(field := resembled(column.parts)):
        # A second back pressure may be a part that adds to the first.
        if field not in taken or (field == "back_pressure" and not claims(column.parts)):
            column.doubt = field
        else:
            column.remark = _("{field} is read from another column.").format(field=label(field))
