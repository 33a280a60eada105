"""The moment of a gassy or hybrid test that needs the most area: as entered, or found in the test's rows."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from sizing.engine.common import units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import PRESSURE_RATE, TEMPERATURE
from sizing.engine.fields.runaway import CalorimetryRow
from sizing.engine.loads.runaway.calorimetry import missing_in_row, rate_of
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import warn
from sizing.engine.record.figures import Chart, Curve
from sizing.engine.record.statements import Calculation, Drawing, Supplied, Table, Unused

_NEIGHBOURS = 5  # rows on each side of the peak, in its table


class Moment(NamedTuple):
    """In the engine's units, under the names of its fields."""

    temperature: float
    pressure_rise_rate: float
    self_heat_rate: float


def peak_of(scenario: Scenario, area_at: Callable[[Moment], float]) -> Calculation[tuple[Moment, set[str]]]:
    """With the fields whose values come from the rows. A value that is also entered counts if it is higher."""
    rows, is_hybrid = scenario.calorimetry or (), scenario.reaction == "hybrid"
    if all(row.pressure_rise_rate is None for row in rows):
        yield Unused("calorimetry")
        return _entered(scenario, is_hybrid=is_hybrid), set()
    moments = [_moment(scenario, rows, index, is_hybrid=is_hybrid) for index in range(len(rows))]
    rates = [each.pressure_rise_rate for each in moments]
    if max(rates) <= 0:
        raise CaseError("calorimetry", _("The pressure rises in none of these rows. Check the pressure rise rates."))
    areas = [area_at(each) if each.pressure_rise_rate > 0 or is_hybrid else 0 for each in moments]
    worst = max(range(len(rows)), key=lambda index: (areas[index], index))
    last = 0 if rows[0].temperature > rows[-1].temperature and worst == 0 else len(rows) - 1
    if last == worst or rates[last] == max(rates):
        message = _(
            "The peak is in the last row of the test, so the true peak may be higher and the device too small. Add "
            "the rows after the peak."
        )
        yield warn("peak_in_last_row", message, "calorimetry")
    yield _table(scenario, moments, areas, worst)
    yield Drawing(partial(_chart, scenario, moments, worst))
    peak, from_rows = moments[worst]._asdict(), set()
    for name in Moment._fields[: 3 if is_hybrid else 2]:
        if (entered := getattr(scenario, name)) is not None and entered >= peak[name]:
            peak[name] = entered
        else:
            from_rows.add(name)
            yield Supplied(name, peak[name], "computed")
    return Moment(peak["temperature"], max(peak["pressure_rise_rate"], 0), max(peak["self_heat_rate"], 0)), from_rows


def _entered(scenario: Scenario, *, is_hybrid: bool) -> Moment:
    rate = scenario.need(
        "pressure_rise_rate", _("Enter the peak pressure rise rate, or test data with a column of that rate.")
    )
    degr = scenario.need(
        "temperature", _("Enter the sample's temperature at the moment when the pressure rose fastest.")
    )
    return Moment(degr, rate, scenario.need("self_heat_rate") if is_hybrid else 0)


def _moment(scenario: Scenario, rows: Sequence[CalorimetryRow], index: int, *, is_hybrid: bool) -> Moment:
    row, heating = rows[index], 0.0
    if row.pressure_rise_rate is None:
        raise missing_in_row("pressure_rise_rate", index)
    if is_hybrid and row.self_heat_rate:
        heating = rate_of(row.self_heat_rate, scenario.specific_heat)
    elif is_hybrid and scenario.self_heat_rate is None:
        raise missing_in_row("self_heat_rate", index)
    return Moment(row.temperature, row.pressure_rise_rate, heating)


def _table(scenario: Scenario, moments: list[Moment], areas: list[float], worst: int) -> Table:
    shown = range(max(worst - _NEIGHBOURS, 0), min(worst + _NEIGHBOURS + 1, len(moments)))
    columns = {_("Temperature"): TEMPERATURE, _("Pressure rise rate"): PRESSURE_RATE}
    if any(each.self_heat_rate for each in moments):
        columns[_("Self-heat rate")] = units.HEATING_RATE
    rows = tuple(
        (str(at + 1), *map(scenario.show, moments[at], columns.values()), f"{100 * areas[at] / areas[worst]:.0f} %")
        for at in shown
    )
    note = _("The test has {count} rows. Only the rows around the peak are shown.").format(count=len(moments))
    header = (_("Row"), *columns, _("Area, as % of the largest"))
    return Table(
        "calorimetry", _("Test data"), header, rows, note if len(rows) < len(moments) else "", worst - shown[0]
    )


def _chart(scenario: Scenario, moments: list[Moment], worst: int) -> Chart:
    across, up = (each.unit_in(scenario.system) for each in (TEMPERATURE, PRESSURE_RATE))
    x = [TEMPERATURE.from_base(each.temperature, across) for each in moments]
    y = [PRESSURE_RATE.from_base(each.pressure_rise_rate, up) for each in moments]
    return Chart(
        _("Pressure rise rate against temperature"),
        _("Temperature, {unit}").format(unit=units.printed(across)),
        _("Pressure rise rate, {unit}").format(unit=units.printed(up)),
        [Curve("", x, y, chosen=True)],
        (x[worst], y[worst]),
        _("Governs"),
    )
