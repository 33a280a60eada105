"""Rewrites a cell for the engine's parser, using what its column and its list say about it.

Validation is left to the parser, so text that makes no sense is passed on for it to refuse.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from django.utils.translation import gettext as _

from sizing.engine.common import units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import Numeral, read_numeral, tidy
from sizing.engine.common.spelling import spelling
from sizing.engine.common.text import quoted
from sizing.engine.fields.kinds import Context, Measure, Number, Pressure, Size
from sizing.lists.cells import Exact, Unsure
from sizing.lists.columns import Column
from sizing.lists.headings import bare_unit, suits, without_roman_prefix
from sizing.lists.questions import CellError, Interview, Question
from sizing.lists.shorthand import is_ambient
from sizing.lists.uses import kind_of, takes_unit, times, value_of

_LONGEST = 80
_HIGH_PSI = 15_000  # Above this, "75 150" is taken as two pressures from two lines, not as 75,150.
_NUMBER = r"[+-]?[.,]?[0-9][0-9.,']*(?: [0-9]{3}(?![0-9])[0-9.,]*)*"
_RANGE = re.compile(rf"({_NUMBER}?)\s*([^\d\s.,/~–—-][^\s~–—-]*?)?\s*(?:-|–|—|~|to|至|\.\.+|/)\s*({_NUMBER})\s*(.*)")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GAS_VOLUMES = {
    **{
        f"m3/{time}": {"normal": f"Nm3/{time}", "standard": f"Sm3/{time}", "actual": f"Am3/{time}"}
        for time in ("s", "min", "h", "d")
    },
    "ft3/min": {"standard": "SCFM", "actual": "ACFM"},
    "ft3/h": {"standard": "SCFH", "actual": "ACFH"},
}
# A list has a handful of units, in thousands of cells.
_without_datum = lru_cache(maxsize=256)(units.PRESSURE_DIFFERENCE.find)
_plain_volume = lru_cache(maxsize=256)(units.VOLUME_FLOW.find)


def decimal_marks(cells: Iterable[tuple[str, str]]) -> set[str]:
    """The decimal marks that these fields and cells prove to be in use.

    >>> decimal_marks([("flow", "12.500,0"), ("flow", "8.000")]), decimal_marks([("flow", "8,000")])
    ({','}, set())
    """
    marks = set()
    for field, cell in cells:
        if isinstance(cell, Exact) or not (found := re.match(_NUMBER, tidy(cell[:40]))):
            continue
        digits = found[0].lstrip("+-").rstrip(".,")
        if not (used := re.findall("[.,]", digits)) or _numeral(digits) is None:
            continue
        if used.count(used[-1]) > 1:
            marks.add("," if used[-1] == "." else ".")
        elif not _EITHER_WAY.fullmatch(digits):
            marks.add(used[-1])
        elif isinstance(kind := kind_of(field), Number) and kind.high < 1000:
            marks.add(used[-1])  # k = 1.404 cannot be 1404
    return marks


def _numeral(text: str) -> Numeral | None:
    try:
        return read_numeral(text)
    except UnreadableError:
        return None


class Quantities:
    """Writes out the numeric cells of one list."""

    def __init__(self, interview: Interview, marks: set[str], *, comma_separated: bool) -> None:
        self.interview = interview
        self.marks = marks
        self.comma_separated = comma_separated

    def settled(self, cell: Unsure, column: Column) -> str:
        if cell.topic != "format":
            stale = _(
                "The workbook's formulas were not recalculated, so {typed} in column {column} may be out of date. "
                "Recalculate and save the workbook in a spreadsheet program, or confirm that the saved values are "
                "right."
            )
            placeholder = _(
                "Every formula in this worksheet is saved as zero or empty, so {typed} in column {column} may never "
                "have been calculated. Recalculate and save the workbook in a spreadsheet program, or confirm that "
                "the saved values are right."
            )
            message = stale if cell.topic == "formulas" else placeholder
            text = message.format(typed=quoted(cell), column=column.name)
            question = Question("formulas", "", text, {"saved": _("The saved values are right")})
        else:
            message = _(
                "Column {column} stores {typed}, but its number format shows another value: {format}. Which one is "
                "right?"
            )
            text = message.format(column=column.name, typed=quoted(cell), format=quoted(cell.shown or cell.looks))
            options = {"stored": _("The stored number")} | (
                {"shown": _("The number as it is shown")} if cell.shown else {}
            )
            question = Question("format", column.key, text, options)
        with self.interview.reading_cell():
            is_shown = self.interview.ask(question) == "shown"
        meant = Exact(cell.shown) if is_shown else cell.stored
        return self.settled(meant, column) if isinstance(meant, Unsure) else meant

    def as_input(self, cell: str, column: Column, row_unit: str, *, gas: bool) -> str:
        text = tidy(cell)
        if max(len(text), len(row_unit)) > _LONGEST:
            return f"{text} {row_unit}".strip()
        if is_ambient(text) and suits("degC", column.use):
            return self._ambient(text, column)
        text = self._one_value(text, column)
        if column.use == "range_minus":
            text = text.removeprefix("-")
        if (numeral := _numeral(text)) is None:
            return text
        prefix, unit = without_roman_prefix(self._unit(numeral, column, bare_unit(row_unit)))
        if isinstance(kind_of(column.use), Pressure):
            unit = self._with_datum(unit, column, bare_unit(row_unit))
        elif gas and column.use == "flow":
            unit = self._gas_volume(unit, column)
        entered = f"{self._digits(numeral, unit, column, exact=isinstance(cell, Exact))} {unit}".strip()
        if (
            " " in numeral.text
            and isinstance(kind_of(column.use), Pressure)
            and (value_of(column.use, entered) or 0) > _HIGH_PSI
        ):
            raise CellError(_("{typed} is two values. Enter the one to size for.").format(typed=quoted(text)))
        entered = times(entered, self._prefix(prefix, unit, column)) if prefix else entered
        return entered if column.multiplier == 1 else self._scaled(entered, numeral, column)

    def _prefix(self, prefix: str, unit: str, column: Column) -> float:
        if prefix == "MM":
            return 1e6
        message = _("Column {column} is in {unit}. Does the M mean a thousand or a million?")
        options = {"thousand": _("A thousand, as in US practice"), "million": _("A million")}
        question = Question("prefix", "", message.format(column=column.name, unit=quoted(prefix + unit)), options)
        return 1e3 if self.interview.ask(question) == "thousand" else 1e6

    def _ambient(self, text: str, column: Column) -> str:
        message = _(
            "Column {column} says {typed}. What is the ambient temperature? Enter it with its unit, as in 25 °C."
        )
        question = Question(
            "ambient",
            "",
            message.format(column=column.name, typed=quoted(text)),
            {},
            takes=lambda answer: _is_possible("temperature", answer),
        )
        return self.interview.ask(question)

    def _scaled(self, entered: str, numeral: Numeral, column: Column) -> str:
        """A heading with "× 1000" can mean that the numbers must be multiplied, or that they already are."""
        if self._has_told_unit(column) and not numeral.rest:
            return entered
        message = _("Column {column} has a multiplier in its heading. What does {typed} in it mean?")
        factors = dict.fromkeys((column.multiplier, 1, 1 / column.multiplier))
        options = {f"{factor:f}".rstrip("0").rstrip("."): times(entered, factor) for factor in factors}
        question = Question(
            "scale", column.key, message.format(column=column.name, typed=quoted(numeral.text)), options
        )
        return times(entered, float(self.interview.ask(question)))

    def _has_told_unit(self, column: Column) -> bool:
        """A unit that the user gives for such a column includes the multiplier: t/h for 1000 kg/h."""
        return column.multiplier != 1 and bool(
            self.interview.answer_to(Question("unit", column.key, "", {}, takes=bool), about=column.use)
        )

    def _one_value(self, text: str, column: Column) -> str:
        if not (found := _RANGE.fullmatch(text)):
            return text
        first, first_unit, second, unit = found.groups(default="")
        kind = kind_of(column.use)
        # In inches, 3/4 is a fraction. As a pressure or a temperature, 10/12 is two values.
        if isinstance(kind, Size) or (isinstance(kind, Measure) and kind.find_unit("in") and "/" in text):
            return text
        ends = [_numeral(first), _numeral(second)]
        if not ends[0] or not ends[1] or any(each and not suits(each, column.use) for each in (first_unit, unit)):
            return text
        if first_unit and unit and spelling(first_unit) != spelling(unit):
            return text
        message = _("Column {column} has ranges, such as {example}. Which end of the range should be used for sizing?")
        options = {"upper": _("The upper end"), "lower": _("The lower end")}
        question = Question("range", column.key, message.format(column=column.name, example=quoted(text)), options)
        upper = self.interview.ask(question, about=column.use) == "upper"
        unit = unit or first_unit
        low, high = sorted((self._digits(end, unit, column, exact=False) for end in ends if end), key=_magnitude)
        return f"{high if upper else low} {unit}"

    def _unit(self, numeral: Numeral, column: Column, row_unit: str) -> str:
        """The cell's own unit comes first, then the row's, then the heading's."""
        own = bare_unit(numeral.rest)
        if own and row_unit and suits(own, column.use) and not _same_unit(own, row_unit):
            message = _("The cell has the unit {own}, but its unit column has {other}. Remove one of them.")
            raise CellError(message.format(own=quoted(own), other=quoted(row_unit)))
        of_heading = "" if self._has_told_unit(column) else column.unit
        unit = next((each for each in (own, row_unit, of_heading) if each and not _datum_alone(each)), "")
        if _datum_alone(own):
            return unit + own if _without_datum(unit) else own
        if unit or not takes_unit(column.use):
            return unit
        message = _("Column {column} has numbers without a unit, such as {example}. Which unit are they in?")
        text = message.format(column=column.name, example=quoted(numeral.text))
        return self.interview.ask(
            Question("unit", column.key, text, _unit_options(column.use), takes=bool), about=column.use
        )

    def _with_datum(self, unit: str, column: Column, row_unit: str) -> str:
        kind, bare = kind_of(column.use), _without_datum(unit)
        if not isinstance(kind, Pressure) or not bare or bare in units.WATER_COLUMNS:
            return unit
        for stated in map(spelling, (row_unit, column.unit)):
            if (datum := stated.removeprefix(spelling(bare))) in {"g", "a"}:
                return bare + datum
        if kind.absolute_only:
            return bare + "a"
        if kind.gauge_by_definition:
            return unit
        message = _("Column {column} is in {unit}, and does not say whether that is gauge or absolute. Which is it?")
        options = {"gauge": _("Gauge"), "absolute": _("Absolute")}
        question = Question("pressure", column.key, message.format(column=column.name, unit=bare), options)
        return bare + self.interview.ask(question, about=column.use)[0]

    def _gas_volume(self, unit: str, column: Column) -> str:
        if not (names := _GAS_VOLUMES.get(plain := _plain_volume(unit) or "")):
            return unit
        labels = {
            "normal": _("Normal: at 0 °C"),
            "standard": _("Standard: at 15 °C, or 60 °F for cubic feet"),
            "actual": _("Actual: at relieving conditions"),
        }
        message = _("Column {column} has gas flows in {unit}. At which conditions is the volume measured?")
        text = message.format(column=column.name, unit=units.printed(plain))
        return names.get(self.interview.ask(Question("gas-volume", "", text, labels)), unit)

    def _digits(self, numeral: Numeral, unit: str, column: Column, *, exact: bool) -> str:
        """The number with a decimal point and no thousands marks."""
        if numeral.other_reading is None:
            plain = re.fullmatch(r"[+-]?[0-9]*\.?[0-9]+([eE].*)?", numeral.text) or "/" in numeral.text
            return numeral.text if plain else f"{numeral.value:.15g}"
        small, large = numeral.text.replace(",", "."), re.sub("[.,]", "", numeral.text)
        # The parser warns that 12.500 is ambiguous. Where the decimal mark is certain, an added zero avoids the
        # warning.
        surely_small = small + "0" if _is_remarked_on(column.use, f"{small} {unit}") else small
        if exact:
            return surely_small
        if len(self.marks) == 1 and "decimal" not in self.interview.answers:
            return small if next(iter(self.marks)) in numeral.text else large
        if suits(unit, column.use) or not unit:
            possible = [each for each in (small, large) if _is_possible(column.use, f"{each} {unit}")]
            if len(possible) == 1 and (unit or not takes_unit(column.use)) and possible == [small]:
                return small
        if not self.marks and self.comma_separated and "decimal" not in self.interview.answers:
            return numeral.text  # Such files come with decimal points, and the parser says how it read this.
        message = _(
            "Is {typed} in column {column} {small} or {large}? The list does not show which decimal mark it uses."
        )
        text = message.format(typed=quoted(numeral.text), column=column.name, small=f"{float(small):g}", large=large)
        options = {"point": _("Decimal point: 1,234.5"), "comma": _("Decimal comma: 1.234,5")}
        mark = "." if self.interview.ask(Question("decimal", "", text, options)) == "point" else ","
        return surely_small if mark in numeral.text else large


def _magnitude(digits: str) -> float:
    return read_numeral(digits).value


def _is_possible(field: str, entered: str) -> bool:
    return value_of(field, entered) is not None


def _is_remarked_on(field: str, entered: str) -> bool:
    kind, context = kind_of(field), Context()
    return kind is not None and kind.read_or_none(entered, context) is not None and context.saw_two_readings


@lru_cache(maxsize=256)
def _datum_alone(unit: str) -> bool:
    return bool(unit) and len(unit) < 12 and spelling(unit) in {"g", "a"}


def _same_unit(one: str, other: str) -> bool:
    """Also true if only one of them says gauge or absolute."""
    short, long = sorted(map(spelling, (one, other)), key=len)
    return long.removeprefix(short) in {"", "g", "a"} or short in {"g", "a"}


def _unit_options(field: str) -> dict[str, str]:
    kind = kind_of(field)
    names = [unit for each in kind.dimensions for unit in each.units] if isinstance(kind, Measure) else ["in", "DN"]
    return {name: units.printed(name) for name in names}
