"""An adiabatic test as a curve. Between its rows, ln P and the logarithm of the rate are linear in 1/T. SI units."""

import math
from bisect import bisect_right
from itertools import pairwise
from typing import NamedTuple

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import N_, _, named
from sizing.engine.common.units import ABSOLUTE, HEATING_RATE, TEMPERATURE, Quantity
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.runaway import CalorimetryRow
from sizing.engine.loads import si
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.figures import Chart, Curve, Mark
from sizing.engine.record.statements import Table

TEST = sources.Source(N_("Test data"))
_SHORT_TABLE = 12
_DRAWN_POINTS = 24


class CurvePoint(NamedTuple):
    pressure: float
    temperature: float
    rate: float


def rate_of(entered: Quantity, specific_heat: float | None) -> float:
    """A self-heat rate in the engine's unit, from one that may be a heat release."""
    if entered.dimension is HEATING_RATE:
        return entered.value
    assert specific_heat is not None
    return si.to_base(entered.value / si.of(specific_heat, units.SPECIFIC_HEAT), HEATING_RATE)


def missing_in_row(name: str, row: int) -> CaseError:
    return CaseError("calorimetry", named(_(fields_of(CalorimetryRow)[name].label), _("Fill this in.")), row=row)


class Calorimetry:
    def __init__(self, scenario: Scenario) -> None:
        readings, rates = scenario.calorimetry or (), []
        for row, reading in enumerate(readings):
            if not (reading.pressure and reading.self_heat_rate):
                raise missing_in_row("self_heat_rate" if reading.pressure else "pressure", row)
            if reading.self_heat_rate.value <= 0:
                raise CaseError("calorimetry", named(_("Self-heat rate"), _("Enter a value above zero.")), row=row)
            rates.append(rate_of(reading.self_heat_rate, scenario.specific_heat))
        if len(readings) < 2:
            raise CaseError("calorimetry", _("A curve needs at least two rows. Add one."), missing=True)
        for row, (before, reading) in enumerate(pairwise(readings), 1):
            if reading.temperature <= before.temperature:
                message = _("The temperature must rise from row to row. Sort the rows, or remove this one.")
                raise CaseError("calorimetry", message, row=row)
            if reading.pressure <= before.pressure:
                message = _("The pressure must rise with the temperature. Correct this row, or remove it.")
                raise CaseError("calorimetry", message, row=row)
        self.readings = readings
        self.rows = [
            CurvePoint(si.of(each.pressure, ABSOLUTE), si.of(each.temperature, TEMPERATURE), si.of(rate, HEATING_RATE))
            for each, rate in zip(readings, rates, strict=True)
        ]

    def row_below(self, pressure: float) -> int:
        """The first of the two rows that a pressure is read between."""
        return min(max(bisect_right(self.rows, pressure, key=lambda row: row.pressure), 1), len(self.rows) - 1) - 1

    def share(self, pressure: float) -> float:
        """Of the way from that row to the next."""
        low, high = self.rows[(row := self.row_below(pressure)) : row + 2]
        return math.log(pressure / low.pressure) / math.log(high.pressure / low.pressure)

    def at(self, pressure: float) -> CurvePoint:
        low, high = self.rows[(row := self.row_below(pressure)) : row + 2]
        share = self.share(pressure)
        temperature = 1 / ((1 - share) / low.temperature + share / high.temperature)
        return CurvePoint(pressure, temperature, low.rate * (high.rate / low.rate) ** share)

    def mean_rate(self, start: CurvePoint, end: CurvePoint) -> float:
        """Over the temperature, by the trapezium rule on the rows between."""
        points = [start, *(row for row in self.rows if start.pressure < row.pressure < end.pressure), end]
        area = sum((a.rate + b.rate) / 2 * (b.temperature - a.temperature) for a, b in pairwise(points))
        return area / (end.temperature - start.temperature) if len(points) > 2 else (start.rate + end.rate) / 2


def clapeyron_slope(low: CurvePoint, high: CurvePoint) -> float:
    """-d ln P / d(1/T), in K."""
    return math.log(high.pressure / low.pressure) / (1 / low.temperature - 1 / high.temperature)


def table(scenario: Scenario, test: Calorimetry, opening: CurvePoint, peak: CurvePoint) -> Table:
    shown, note = range(len(test.rows)), ""
    if len(shown) > _SHORT_TABLE:
        shown = range(test.row_below(opening.pressure), test.row_below(peak.pressure) + 2)
        note = _("The test has {count} rows. Only the rows that are used are shown.").format(count=len(test.rows))
    rows = tuple(
        (
            str(index + 1),
            scenario.show((reading := test.readings[index]).pressure, ABSOLUTE),
            scenario.show(reading.temperature, TEMPERATURE),
            scenario.show(si.to_base(test.rows[index].rate, HEATING_RATE), HEATING_RATE),
        )
        for index in shown
    )
    return Table(
        "calorimetry", _("Test data"), (_("Row"), _("Pressure"), _("Temperature"), _("Self-heat rate")), rows, note
    )


def chart(scenario: Scenario, test: Calorimetry, opening: CurvePoint, peak: CurvePoint) -> Chart:
    dimensions = (ABSOLUTE, TEMPERATURE, HEATING_RATE)
    names = [dimension.unit_in(scenario.system) for dimension in dimensions]

    def shown(point: CurvePoint) -> list[float]:
        return [
            d.from_base(si.to_base(value, d), name) for value, d, name in zip(point, dimensions, names, strict=True)
        ]

    low, high = test.rows[0].pressure, test.rows[-1].pressure
    between = [test.at(low * (high / low) ** (step / _DRAWN_POINTS)) for step in range(1, _DRAWN_POINTS)]
    pressures, temperatures, rates = zip(*map(shown, sorted([*test.rows, *between])), strict=True)
    marks = []
    for label, (pressure, temperature, rate) in ((_("Opening"), shown(opening)), (_("Peak"), shown(peak))):
        marks += [Mark(temperature, pressure, label), Mark(temperature, rate, on_right=True)]
    pressure_unit, temperature_unit, rate_unit = map(units.printed, names)
    return Chart(
        _("Pressure and self-heat rate against temperature"),
        _("Temperature, {unit}").format(unit=temperature_unit),
        _("Pressure, {unit}").format(unit=pressure_unit),
        [Curve("", temperatures, pressures, chosen=True), Curve("", temperatures, rates, on_right=True)],
        marks=marks,
        right_label=_("Self-heat rate, {unit}").format(unit=rate_unit),
        logarithmic=frozenset({"right"}),
    )
