"""A history as four plots and as a table, in the reader's units."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from sizing.engine.common.text import N_, _
from sizing.engine.common.units import ABSOLUTE, GAUGE, MASS, MASS_FLOW, TEMPERATURE, TIME, Dimension, printed
from sizing.engine.loads import si
from sizing.engine.loads.duty import Duty
from sizing.engine.record.figures import Chart, Curve, Level, Mark
from sizing.engine.record.statements import Drawing, Table
from sizing.engine.simulation.checks import is_too_high
from sizing.engine.simulation.integration import History, Sample
from sizing.engine.simulation.vents import Vent

MOST_ROWS = 200
_VISIBLE = 0.012  # of an axis: a smaller change from one sample to the next is not drawn
_IN_MINUTES_FROM = 600  # s
_PLOTTED = {
    "pressure": (N_("Vessel pressure over time"), N_("Pressure, {unit}"), ABSOLUTE),
    "temperature": (N_("Vessel temperature over time"), N_("Temperature, {unit}"), TEMPERATURE),
    "flow": (N_("Vented flow over time"), N_("Flow, {unit}"), MASS_FLOW),
    "mass": (N_("Vessel contents over time"), N_("Mass, {unit}"), MASS),
}


def thinned(history: History) -> list[Sample]:
    """Those that differ visibly from the one before, with the ends, the peaks and both sides of each opening."""
    samples = history.samples
    columns = [
        [each.time for each in samples],
        *([getattr(each.moment, name) for each in samples] for name in _PLOTTED),
    ]
    spans = [max(column) - min(column) or 1 for column in columns]
    kept = {0, len(samples) - 1, *(column.index(max(column)) for column in columns)}
    kept |= {max(samples.index(each) - side, 0) for each in history.openings for side in (0, 1)}
    gap = _VISIBLE
    while True:
        rows = [0]
        for row in range(1, len(samples)):
            changes = (abs(column[row] - column[rows[-1]]) / span for column, span in zip(columns, spans, strict=True))
            if row in kept or max(changes) > gap:
                rows.append(row)
        if len(rows) <= MOST_ROWS:
            return [samples[row] for row in rows]
        gap *= 1.3


def _converter(dimension: Dimension, system: str) -> Callable[[float], float]:
    """From SI."""
    zero, one = (float(dimension.from_base(si.to_base(each, dimension), dimension.unit_in(system))) for each in (0, 1))
    return lambda value: zero + (one - zero) * value


def table(rows: Sequence[Sample], system: str) -> Table:
    """Its figures are plain, so that a program can read them."""
    columns = {_("Time, {unit}").format(unit=TIME.base): [f"{each.time:.8g}" for each in rows]}
    for name, (_title, label, dimension) in _PLOTTED.items():
        if name == "mass":
            columns[_("Vapour quality")] = [f"{each.moment.quality:.4g}" if each.moment.flow else "" for each in rows]
        shown, heading = _converter(dimension, system), _(label).format(unit=printed(dimension.unit_in(system)))
        columns[heading] = [f"{shown(getattr(each.moment, name)):.7g}" for each in rows]
    cells = tuple(zip(*columns.values(), strict=True))
    return Table("history", _("The vessel over time"), tuple(columns), cells, is_a_download=True)


def drawings(
    duty: Duty, history: History, rows: Sequence[Sample], vents: Sequence[Vent], peak: Sample | None
) -> Iterator[Drawing]:
    events = [(vent.tag or _("Opening"), at) for vent, at in zip(vents, history.openings, strict=False)]
    for name in _PLOTTED if history.last.time else ():
        marked = [] if duty.required is None else events
        if peak and name in {"pressure", "flow"}:
            marked = _with_the_peak(marked, history.highest(name), name)
        yield Drawing(partial(_chart, duty, name, rows, marked))


def _with_the_peak(events: list[tuple[str, Sample]], peak: Sample, name: str) -> list[tuple[str, Sample]]:
    def is_the_peak(at: Sample) -> bool:
        return bool(getattr(at.moment, name) >= 0.9999 * getattr(peak.moment, name))

    if any(is_the_peak(at) for _label, at in events):
        return [(_("{event}, peak").format(event=label) if is_the_peak(at) else label, at) for label, at in events]
    return [*events, (_("Peak"), peak)]


def _chart(duty: Duty, name: str, samples: Sequence[Sample], marked: Sequence[tuple[str, Sample]]) -> Chart:
    (title, label, dimension), system = _PLOTTED[name], duty.scenario.system
    time_unit, seconds = ("min", 60) if samples[-1].time >= _IN_MINUTES_FROM else ("s", 1)
    convert, datum, limits = _converter(dimension, system), 0.0, []
    if name == "pressure":  # as a gauge pressure, like its limits
        dimension, atmosphere = GAUGE, duty.equipment.atmospheric_pressure
        datum = convert(si.of(atmosphere, ABSOLUTE))
        psig = {_("MAWP"): duty.equipment.need("mawp"), _("Allowed"): duty.accumulation.allowed - atmosphere}
        mawp, allowed = (Level(what, GAUGE.from_base(each, GAUGE.unit_in(system)), "") for what, each in psig.items())
        limits = [mawp, replace(allowed, broken=is_too_high(duty, max(each.moment.pressure for each in samples)))]
    if name == "flow" and duty.required:
        limits = [Level(_("Required"), convert(si.of(duty.required, MASS_FLOW)), "")]

    def values(of: str) -> list[float]:
        return [convert(getattr(each.moment, of)) - datum for each in samples]

    times = [each.time / seconds for each in samples]
    curves = [Curve("", times, values(name), chosen=True)]
    if name == "mass" and max(each.moment.liquid for each in samples) > 0.01 * max(
        each.moment.mass for each in samples
    ):
        curves = [Curve(_("Total"), times, values(name), chosen=True), Curve(_("Liquid"), times, values("liquid"))]
    return Chart(
        _(title),
        _("Time, {unit}").format(unit=time_unit),
        _(label).format(unit=printed(dimension.unit_in(system))),
        curves,
        marks=[Mark(at.time / seconds, convert(getattr(at.moment, name)) - datum, what) for what, at in marked],
        limits=limits,
        from_zero=name != "temperature",
    )
