"""A history as four plots and as a table, in the reader's units."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter

from sizing.engine.common.text import N_, _, deferred, figure
from sizing.engine.common.units import ABSOLUTE, GAUGE, MASS, MASS_FLOW, TEMPERATURE, TIME, Dimension, printed
from sizing.engine.loads import si
from sizing.engine.loads.duty import Duty
from sizing.engine.record.figures import Chart, Curve, Level, Mark
from sizing.engine.record.statements import Drawing, Table
from sizing.engine.simulation.checks import is_too_high
from sizing.engine.simulation.integration import History, Sample
from sizing.engine.simulation.vents import Vent

_MOST_ROWS = 200
_VISIBLE = 0.012  # of an axis: a smaller change from one sample to the next is not drawn
_QUIET = 0.05  # of an axis
_IN_MINUTES_FROM = 600  # s
_PLOTTED = {
    "pressure": (N_("Vessel pressure over time"), N_("Pressure, {unit}"), ABSOLUTE),
    "temperature": (N_("Vessel temperature over time"), N_("Temperature, {unit}"), TEMPERATURE),
    "flow": (N_("Vented flow over time"), N_("Flow, {unit}"), MASS_FLOW),
    "mass": (N_("Vessel contents over time"), N_("Mass, {unit}"), MASS),
}


def _thinned(samples: Sequence[Sample], openings: Sequence[Sample]) -> list[Sample]:
    """Those that differ visibly from the one before, with the ends, the peaks and both sides of each opening."""
    columns = [
        [each.time for each in samples],
        *([getattr(each.moment, name) for each in samples] for name in _PLOTTED),
    ]
    spans = [max(column) - min(column) or 1 for column in columns]
    kept = {0, len(samples) - 1, *(column.index(max(column)) for column in columns)}
    kept |= {samples.index(each) - side for each in openings for side in (0, 1)}
    gap = _VISIBLE
    while True:
        rows = [0]
        for row in range(1, len(samples)):
            changes = (abs(column[row] - column[rows[-1]]) / span for column, span in zip(columns, spans, strict=True))
            if row in kept or max(changes) > gap:
                rows.append(row)
        if len(rows) <= _MOST_ROWS:
            return [samples[row] for row in rows]
        gap *= 1.3


def _converter(dimension: Dimension, system: str) -> Callable[[float], float]:
    """From SI."""
    zero, one = (float(dimension.from_base(si.to_base(each, dimension), dimension.unit_in(system))) for each in (0, 1))
    return lambda value: zero + (one - zero) * value


def table(history: History, system: str) -> Table:
    """Its figures are plain, so that a program can read them."""
    rows = _thinned(history.samples, history.openings)
    columns = {_("Time, {unit}").format(unit=TIME.base): [f"{each.time:.8g}" for each in rows]}
    for name, (_title, label, dimension) in _PLOTTED.items():
        if name == "mass":
            columns[_("Vapour quality")] = [f"{each.moment.quality:.4g}" if each.moment.flow else "" for each in rows]
        shown, heading = _converter(dimension, system), _(label).format(unit=printed(dimension.unit_in(system)))
        columns[heading] = [f"{shown(getattr(each.moment, name)):.7g}" for each in rows]
    cells = tuple(zip(*columns.values(), strict=True))
    return Table("history", _("The vessel over time"), tuple(columns), cells, is_a_download=True)


def _eventful(history: History) -> tuple[Sequence[Sample], str]:
    """What is drawn, and a note if that is not all. A long, quiet end would squeeze the relief into a line."""
    samples, last, quiet_from = history.samples, history.last, 0.0
    for name in _PLOTTED:
        values = [getattr(each.moment, name) for each in samples]
        spread = _QUIET * (max(values) - min(values))
        changing = (each.time for each, value in zip(samples, values, strict=True) if abs(value - values[-1]) > spread)
        quiet_from = max(quiet_from, max(changing, default=0))
    until = 1.5 * max([quiet_from, *(each.time for each in history.openings)])
    shown = samples[: bisect_left(samples, until, key=attrgetter("time")) + 1]
    if not until or shown[-1].time > last.time / 2:
        return _thinned(samples, history.openings), ""
    note = _("The plots leave out the quiet time up to the end, at {time} s.").format(time=figure(last.time))
    return _thinned(shown, history.openings), note


def drawings(duty: Duty, history: History, vents: Sequence[Vent], peak: Sample | None) -> Iterator[Drawing]:
    """Each leads those before it, so the pressure comes last."""
    events = [(vent.tag or _("Opening"), at) for vent, at in zip(vents, history.openings, strict=False)]
    shown = deferred(partial(_eventful, history))
    for name in reversed(_PLOTTED) if history.last.time else ():
        marked = [] if duty.required is None else events
        if peak and name in {"pressure", "flow"}:
            marked = _with_the_peak(marked, history.highest(name), name)
        # A label prefers the right of its point, so the latest chooses first.
        yield Drawing(partial(_chart, duty, name, shown, marked[::-1]), leads=True)


def _with_the_peak(events: list[tuple[str, Sample]], peak: Sample, name: str) -> list[tuple[str, Sample]]:
    def is_the_peak(at: Sample) -> bool:
        return bool(getattr(at.moment, name) >= 0.9999 * getattr(peak.moment, name))

    if any(is_the_peak(at) for _label, at in events):
        return [(_("{event}, peak").format(event=label) if is_the_peak(at) else label, at) for label, at in events]
    return [*events, (_("Peak"), peak)]


def _chart(
    duty: Duty, name: str, shown: Callable[[], tuple[Sequence[Sample], str]], marked: Sequence[tuple[str, Sample]]
) -> Chart:
    (title, label, dimension), system, (samples, note) = _PLOTTED[name], duty.scenario.system, shown()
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
    visible = _QUIET * samples[0].moment.mass
    curves = [Curve("", times, values(name), chosen=True)]
    if name == "mass" and any(
        visible < each.moment.mass - each.moment.liquid < each.moment.mass - visible for each in samples
    ):
        curves = [Curve(_("Total"), times, values(name), chosen=True), Curve(_("Liquid"), times, values("liquid"))]
    return Chart(
        _(title),
        _("Time, {unit}").format(unit=time_unit),
        _(label).format(unit=printed(dimension.unit_in(system))),
        curves,
        marks=[
            Mark(at.time / seconds, convert(getattr(at.moment, name)) - datum, what)
            for what, at in marked
            if at.time <= samples[-1].time
        ],
        limits=limits,
        from_zero=name != "temperature",
        note=note if name == "pressure" else "",
    )
