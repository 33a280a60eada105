"""The kinds of value that a field can hold, and how each is read from what a user entered."""

import difflib
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sizing.engine.common import pipes, units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import Numeral, read_numeral, require_one_number, tidy
from sizing.engine.common.spelling import spelling
from sizing.engine.common.text import N_, _, figure, listed, quoted
from sizing.engine.common.units import ABSOLUTE, ATMOSPHERE, GAUGE, PRESSURE_DIFFERENCE, Dimension, Quantity
from sizing.engine.fields import two_readings
from sizing.engine.fields.chinese import chinese_names
from sizing.engine.record.checks import Check, note

_WHICH_REFERENCE = N_(
    "Which reference temperature does this SLPM have? Write it like SLPM at 20 °C, with 0, 15, 20 or 25 °C, or 70 °F."
)
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")


@dataclass
class Context:
    """What reading one value needs from the rest of its case, and what it has to remark."""

    atmosphere: float = ATMOSPHERE
    remarks: list[Check] = field(default_factory=list)  # without their field

    @property
    def saw_two_readings(self) -> bool:
        return any(each.code == "number_ambiguous" and each.level == "warning" for each in self.remarks)


class Kind:
    @property
    def longest(self) -> int | None:
        """The most characters that it reads, if it sets a limit. Whatever stores or carries its text asks here."""
        return None

    def read(self, typed: object, context: Context) -> object:
        raise NotImplementedError

    def read_or_none(self, typed: object, context: Context | None = None) -> Any:
        try:
            return self.read(typed, context or Context())
        except UnreadableError:
            return None


def as_text(typed: object) -> str:
    if isinstance(typed, bool) or not isinstance(typed, str | int | float):
        raise UnreadableError(_("Enter one number or one piece of text here."))
    if isinstance(typed, int) and typed.bit_length() > 64:
        raise UnreadableError(_("This number is too large. Check it."))
    return _UNPRINTABLE.sub(" ", str(typed)).strip()


def key(text: str) -> str:
    """A name without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", tidy(text).casefold())


@dataclass(frozen=True)
class Text(Kind):
    limit: int = 120

    @property
    def longest(self) -> int:
        return self.limit

    def read(self, typed: object, context: Context) -> str:
        if len(text := as_text(typed)) > self.limit:
            raise UnreadableError(_("Shorten this to {limit} characters.").format(limit=self.limit))
        return text


@dataclass(frozen=True, eq=False)
class Choice(Kind):
    options: Mapping[str, str]  # name: label
    aliases: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def _names(self) -> dict[str, str]:
        labels = {each: name for name, label in self.options.items() for each in (label, *chinese_names(label))}
        return {
            key(alias): name for alias, name in (labels | dict(self.aliases) | {n: n for n in self.options}).items()
        }

    def read(self, typed: object, context: Context) -> str:
        if isinstance(typed, str) and typed in self.options:
            return typed
        text = as_text(typed)
        if name := self._names.get(key(text)):
            return name
        labels = {name: _(label) for name, label in self.options.items()}
        message = _("{typed} is not one of: {options}.").format(
            typed=quoted(text), options=listed(map(quoted, labels.values()))
        )
        raise UnreadableError(message + suggestion(text, [*labels.values(), *labels], labels))


def suggestion(typed: str, names: list[str], labels: Mapping[str, str] | None = None) -> str:
    by_key = {key(name): (labels or {}).get(name, name) for name in names}
    nearest = difflib.get_close_matches(key(typed[:80]), list(by_key), n=1)
    return " " + _("Did you mean “{name}”?").format(name=by_key[nearest[0]]) if nearest else ""


YES_OR_NO = Choice(
    {"true": N_("Yes"), "false": N_("No")},
    dict.fromkeys(("y", "1", "on"), "true") | dict.fromkeys(("n", "0", "off"), "false"),
)


class YesOrNo(Kind):
    def read(self, typed: object, context: Context) -> bool:
        return typed if isinstance(typed, bool) else YES_OR_NO.read(typed, context) == "true"


@dataclass(frozen=True, kw_only=True)
class Bounded(Kind):
    """Bounds are in the base unit. They catch slips of sign, unit and decimal mark; methods know their own ranges."""

    low: float = 1e-9
    high: float = 1e12

    def _numeral(self, typed: object) -> Numeral:
        text = as_text(typed)
        require_one_number(str(typed))
        numeral = read_numeral(text)
        # Only inches come in fractions: "10/12 barg" is two pressures, not five sixths of a bar.
        if "/" in numeral.text and spelling(numeral.rest) != "in":
            raise UnreadableError(_("{typed} is a range. Enter the one value to size for.").format(typed=quoted(typed)))
        return numeral if isinstance(typed, str) else Numeral(numeral.value, numeral.text, "")

    def _within(
        self, numeral: Numeral, factor: float, offset: float, unit: str, context: Context, *, thousands: bool = False
    ) -> float:
        """The value in base units. `factor` and `offset` lead there from the entered unit.

        `thousands` says that a comma in it can hardly be a decimal mark.
        """
        low, high = ((bound - offset) / factor for bound in (self.low, self.high))
        number, other = numeral.value, numeral.other_reading
        if other is not None and "," in numeral.text:
            if number > high:
                number, other = other, number
            is_sure = other > high or (other < number and (thousands or other < low))
            context.remarks.append(two_readings.remark_on(numeral, number, other, is_sure=is_sure))
        if number < low - 1e-12 * abs(low):
            if number <= 0 <= low < 1e-3 and self.low != 0:
                raise UnreadableError(_("Enter a value above zero."))
            raise UnreadableError(_("Enter at least {limit}.").format(limit=f"{figure(low)} {unit}".strip()))
        if number > high + 1e-12 * abs(high):
            raise UnreadableError(_("Enter at most {limit}.").format(limit=f"{figure(high)} {unit}".strip()))
        return number * factor + offset


@dataclass(frozen=True, kw_only=True)
class Number(Bounded):
    """A pure number. A ratio may also be entered in per cent, and a molar mass with its unit."""

    suffix: Dimension | None = None

    def read(self, typed: object, context: Context) -> float:
        numeral = self._numeral(typed)
        if numeral.rest and not (self.suffix and self.suffix.find(numeral.rest)):
            raise UnreadableError(
                _("This field takes a number without a unit. Remove {typed}.").format(typed=quoted(numeral.rest))
            )
        if numeral.rest and self.suffix is units.PERCENT:
            return self._within(numeral, 0.01, 0, "%", context)
        return self._within(numeral, 1, 0, "", context)


@dataclass(frozen=True)
class Measure(Bounded):
    """A number with a unit, as a float in the dimension's base unit."""

    dimension: Dimension

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        return (self.dimension,)

    def find_unit(self, typed: str) -> tuple[Dimension, str] | None:
        return next(((each, unit) for each in self.dimensions if (unit := each.find(typed))), None)

    def read(self, typed: object, context: Context) -> object:
        return self.quantity(typed, context).value

    def quantity(self, typed: object, context: Context) -> Quantity:
        numeral = self._numeral(typed)
        dimension, unit = self._unit(numeral, context)
        offset = dimension.to_base(0, unit)
        factor = dimension.to_base(1, unit) - offset
        thousands = two_readings.is_surely_thousands(numeral, dimension, unit)
        offset += self._datum(dimension, context)
        value = self._within(numeral, factor, offset, units.printed(unit), context, thousands=thousands)
        context.remarks += two_readings.remarks_on_a_space(typed, numeral)
        large = numeral.other_reading if "." in numeral.text else None
        is_possible = large and self.low <= dimension.to_base(large, unit) <= self.high
        if large and is_possible and two_readings.is_likely(large, dimension, unit):
            context.remarks.append(two_readings.remark_on(numeral, numeral.value, large))
        return Quantity(value, dimension, unit)

    def _datum(self, dimension: Dimension, context: Context) -> float:
        return 0.0

    def _without_a_reference(self, context: Context) -> None:
        raise UnreadableError(_(_WHICH_REFERENCE))

    def _unit(self, numeral: Numeral, context: Context) -> tuple[Dimension, str]:
        if numeral.rest and (found := self.find_unit(numeral.rest)):
            if found[1] == "SLPM":
                self._without_a_reference(context)
            return found
        if not numeral.rest and numeral.value == 0 >= self.low and not isinstance(self, Pressure):
            return self.dimension, self.dimension.base  # nothing is nothing in every unit
        names = ", ".join(unit for each in self.dimensions for unit in list(each.units)[:6])
        if not numeral.rest:
            raise UnreadableError(_("Add a unit, one of: {units}.").format(units=names))
        raise UnreadableError(
            _("{typed} is not a unit for {what}. Use one of: {units}.").format(
                typed=quoted(numeral.rest), what=_(self.dimension.name), units=names
            )
        )


@dataclass(frozen=True)
class AnyOf(Measure):
    """A quantity in one of several dimensions, which only the method can convert between."""

    others: tuple[Dimension, ...]

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        return (self.dimension, *self.others)

    def read(self, typed: object, context: Context) -> Quantity:
        return self.quantity(typed, context)


class RequiredFlow(AnyOf):
    """More of it is the safe side."""

    def _without_a_reference(self, context: Context) -> None:
        message = _("SLPM was read at 0 °C, which gives up to 9 % more gas than another reference temperature.")
        context.remarks.append(note("reference_assumed", f"{message} {_(_WHICH_REFERENCE)}"))


class PlusOrMinus(AnyOf):
    def _numeral(self, typed: object) -> Numeral:
        return super()._numeral(re.sub(r"^\s*(±|\+/?[-−])\s*", "", typed) if isinstance(typed, str) else typed)


@dataclass(frozen=True, kw_only=True)
class Pressure(Measure):
    """Entered gauge or absolute; held as the one that `dimension` names."""

    high: float = 150_000
    gauge_by_definition: bool = False
    absolute_only: bool = False
    on_a_device: bool = False  # read as absolute, an "atm" that meant gauge would hide a device that is set too high

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        return (ABSOLUTE,) if self.absolute_only else (GAUGE, ABSOLUTE)

    def read(self, typed: object, context: Context) -> float:
        if not (self.gauge_by_definition or self.absolute_only) and is_atmosphere(as_text(typed)):
            return context.atmosphere if self.dimension is ABSOLUTE else 0.0
        value = self.quantity(typed, context).value
        if self.dimension is GAUGE and value < -context.atmosphere:
            raise UnreadableError(_("This is below a full vacuum. Check the sign and the unit."))
        return value

    def _datum(self, dimension: Dimension, context: Context) -> float:
        if dimension is self.dimension:
            return 0.0
        return context.atmosphere if dimension is GAUGE else -context.atmosphere

    def _unit(self, numeral: Numeral, context: Context) -> tuple[Dimension, str]:
        if self.on_a_device and ABSOLUTE.find(numeral.rest) == "atm":
            raise UnreadableError(_("Is atm gauge or absolute here? Write the pressure in barg or psig."))
        bare = PRESSURE_DIFFERENCE.find(numeral.rest)
        if not bare or bare in units.WATER_COLUMNS:
            return super()._unit(numeral, context)
        if self.absolute_only:
            raise UnreadableError(_("This is an absolute pressure. Write {unit}a.").format(unit=bare))
        if not self.gauge_by_definition:
            raise UnreadableError(_("Is this gauge or absolute? Write {unit}g or {unit}a.").format(unit=bare))
        context.remarks.append(note("gauge_assumed", _("{unit} was read as gauge, {unit}g.").format(unit=bare)))
        return GAUGE, bare + "g"


def is_atmosphere(text: str) -> bool:
    return text[:1].isalpha() and key(text) in {"atm", "atmos", "atmosphere", "atmospheric", "大气", "大气压", "常压"}


class Size(Kind):
    """A nominal pipe size, held in inches."""

    def read(self, typed: object, context: Context) -> float:
        text = tidy(as_text(typed))
        prefix = re.match(r"(?i)(DN|NPS|NB)[\s-]*", text)
        numeral = read_numeral(text[prefix.end() :] if prefix else text)
        unit = spelling(numeral.rest) or (prefix[1].lower() if prefix else "")
        for size in pipes.NOMINAL_SIZES:
            # A nominal bore is given in either system, so a bare one must not be a size in both.
            if unit in {"in", "nps", "innb", "innps"} and numeral.value == size:
                return size
            if unit == "nb" and numeral.value == pipes.dn(size) and numeral.value not in pipes.NOMINAL_SIZES:
                return size
            if unit in {"dn", "mm", "mmnb"} and numeral.value == pipes.dn(size):
                return size
            if unit == "mm" and math.isclose(numeral.value, size * 25.4, rel_tol=1e-3):
                return size
        raise UnreadableError(
            _("{typed} is not a nominal size. Write it like 3 in, 1-1/2 in or DN80.").format(typed=quoted(text))
        )


@dataclass(frozen=True)
class Rows(Kind):
    """A list of objects, each with the declared fields of `row`. The parser reads them one by one."""

    row: type
    limit: int

    def rows_of(self, text: str) -> list[dict[str, str]]:
        """Only some lists have a form in plain text."""
        raise UnreadableError(_("Enter a list with one entry for each row."))

    def left_out_of(self, text: str) -> str:
        """A sentence on what `rows_of` does not read, if there is anything."""
        return ""
