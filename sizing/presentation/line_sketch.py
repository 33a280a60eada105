"""A line from its vessel to its outlet, with a bar for each part's fraction of the loss, and the pressure along it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sizing.engine.common.text import _, figure
from sizing.engine.record.figures import LinePart, LineSketch, PressureProfile
from sizing.presentation import chart, sketches, svg
from sizing.presentation.labels import width_of

_PER_ROW, _ROW_HEIGHT, _START, _END = 12, 118, 48, 340
_BAR, _PLOT, _LABEL_ROW, _AXIS, _FORCE_ROW = 24, 100, 14, 34, 20


def draw(sketch: LineSketch) -> str:
    parts = list(sketch.parts)
    cell = (_END - _START) / min(len(parts), _PER_ROW)
    widest, largest = max(part.bore for part in parts), max(part.share for part in parts) or 1
    shapes, x, y = [], float(_START), 0.0
    below = _FORCE_ROW * len({mark.is_a_wave for mark in sketch.forces})
    for index, part in enumerate(parts):
        row, column = divmod(index, _PER_ROW)
        x, y = _START + column * cell, _AXIS + row * (_ROW_HEIGHT + below)
        before = parts[max(index - 1, 0)].bore if part.type in {"reducer", "expander"} else part.bore
        radii = tuple(max(3, 10 * bore / widest) for bore in (before, part.bore))
        centre, bar = x + cell / 2, _BAR * part.share / largest
        shapes += [
            svg.path(
                "".join(svg.through([(x, y + side * radii[0]), (x + cell, y + side * radii[1])]) for side in (-1, 1))
            ),
            _symbol(part, x, y, cell),
            svg.text(centre, y - 21, str(index + 1), "middle", svg.MUTED),
            svg.box(centre - 8, y + 30 + _BAR - bar, 16, bar, svg.ACCENT if part.type == "disc" else svg.TINT),
            svg.text(centre, y + 43 + _BAR, f"{100 * part.share:.0f}", "middle"),
        ]
        shapes += _forces(sketch, index, x, y + 43 + _BAR, cell)
        if column == 0:
            shapes.append(svg.text(x - 6, y + 43 + _BAR, "%", "end", svg.MUTED))
        if column == 0 and row:
            shapes.append(svg.text(x - 10, y + 4, "…", "end", svg.MUTED))
    shapes.append(_valve(_START, _AXIS) if sketch.starts_at_valve else sketches.vessel_end(_START, _AXIS))
    shapes.append(sketches.outflow(x + cell, y, _("Valve") if sketch.ends_at_valve else _("Outlet")))
    title = (
        _("The outlet line of the valve")
        if sketch.starts_at_valve
        else _("The line, and how much of the pressure loss each part causes")
    )
    height = y + 48 + _BAR + below
    if len(parts) == 1 and not parts[0].label:  # A total K has no parts to show.
        return _picture_of(sketch, _("The line"), shapes[:2] + shapes[-2:], y + 36, "")
    note = _("Numbered as in the table of parts.")
    if sketch.forces:
        note += " " + _("The forces have no dynamic load factor.")
    if any(mark.is_a_wave for mark in sketch.forces):
        note += " " + _("A bracket marks the first wave on a straight leg.")
    return _picture_of(sketch, title, shapes, height, note)


def _forces(sketch: LineSketch, index: int, x: float, y: float, cell: float) -> Iterator[str]:
    """Under a part, a row for the steady forces and a row for the first wave, with a bracket along its leg."""
    column = index % _PER_ROW
    for is_a_wave in sorted({mark.is_a_wave for mark in sketch.forces}):
        y += _FORCE_ROW
        if column == 0:
            yield svg.text(x - 6, y, sketch.force_unit, "end", svg.MUTED)
        for mark in sketch.forces:
            if mark.is_a_wave == is_a_wave and index in mark.rows and (index == mark.rows[0] or column == 0):
                width = cell * min(mark.rows.stop - index, _PER_ROW - column)
                if is_a_wave:
                    yield svg.path(f"M{x + 2:.1f} {y - 16}v4h{width - 4:.1f}v-4", svg.FLAME, 1.2)
                text = f"{figure(mark.value / 1000, 2)}k" if mark.value >= 1000 else figure(mark.value, 3)
                yield svg.text(x + width / 2, y, text, "middle", bold=True)


def with_highest_forces(sketches_of_one_line: Sequence[LineSketch]) -> LineSketch:
    """The line alone, with the highest force that any scenario has at each place."""
    marks = sorted((mark for each in sketches_of_one_line for mark in each.forces), key=lambda mark: mark.value)
    unit = next((each.force_unit for each in sketches_of_one_line if each.forces), "")
    highest = {(mark.rows, mark.is_a_wave): mark for mark in marks}
    return replace(sketches_of_one_line[0], profile=None, forces=[*highest.values()], force_unit=unit)


def draw_profile(sketch: LineSketch) -> str:
    """The pressures alone, for a line that is drawn elsewhere."""
    if not sketch.profile:
        return ""
    shapes, height = _plot(sketch.profile, len(sketch.parts), -2)
    title = _("Pressure in the outlet line") if sketch.starts_at_valve else _("Pressure along the line")
    return svg.picture(title, height, shapes, _("Numbered as in the table of parts.") if sketch.parts[1:] else "")


def _picture_of(sketch: LineSketch, title: str, shapes: list[str], height: float, note: str) -> str:
    if sketch.profile:
        plot, height = _plot(sketch.profile, len(sketch.parts), height)
        shapes = shapes + plot
    return svg.picture(title, height, shapes, note)


def _plot(profile: PressureProfile, count: int, start: float) -> tuple[list[str], float]:
    """Under the sketch, and on its scale unless that has several rows. Labels stand above it, clear of the curve."""
    pressures = [pressure for _place, pressure in profile.points]
    low, high = min(pressures), max(pressures)
    if low < 0.6 * high:
        low = 0
    up = chart.ticks(low, max(high, 1.0001 * low), 5)
    marks = [(*choke, _("Choke point"), svg.FAIL) for choke in profile.chokes]
    if profile.second_phase:
        label = _("Condensing starts") if profile.condenses else _("Flashing starts")
        marks.append((*profile.second_phase, label, svg.FLAME))
    top = start + 28 + _LABEL_ROW * (bool(profile.chokes) + bool(profile.second_phase))
    bottom = top + _PLOT

    def at(place: float, pressure: float) -> tuple[float, float]:
        return _START + (_END - _START) * place / count, bottom - _PLOT * (pressure - up[0]) / (up[-1] - up[0])

    every = -(-count // _PER_ROW)
    shapes = [
        svg.text(2, start + 14, _("Static pressure, {unit}").format(unit=profile.unit), colour=svg.MUTED),
        svg.path("".join(f"M{_START} {at(0, value)[1]:.1f}H{_END}" for value in up[1:]), svg.LINE),
        svg.path(
            f"M{_START} {bottom}H{_END}"
            + "".join(f"M{at(n, 0)[0]:.1f} {bottom}v4" for n in range(0, count + 1, every)),
            svg.MUTED,
        ),
        *(svg.text(_START - 6, at(0, value)[1] + 4, figure(value, 6), "end", svg.MUTED) for value in up),
        *(
            svg.text(at(n + 0.5, 0)[0], bottom + 15, str(n + 1), "middle", svg.MUTED)
            for n in range(0, count, every)
            if count > 1
        ),
        svg.path(svg.through(at(*point) for point in profile.points), svg.ACCENT, 2.4),
    ]
    # Chokes have the lower row of labels and flashing the upper, so that two at one place stay apart.
    labelled = -float("inf")
    for number, (place, pressure, label, colour) in enumerate(marks):
        x, y = at(place, pressure)
        half = width_of(label) / 2
        is_choke = number < len(profile.chokes)
        line_y = top - 6 - (0 if is_choke or not profile.chokes else _LABEL_ROW)
        if not is_choke or x - labelled > 44:
            shapes.append(svg.text(min(max(x, half), svg.WIDTH - half), line_y, label, "middle", colour, bold=True))
            labelled = x
        shapes += [svg.line(x, top - 2, x, y, colour, 0.9, dashed=True), svg.dot(x, y, 5 if is_choke else 3.5, colour)]
    return shapes, bottom + 22


def _valve(x: float, y: float) -> str:
    outline = f"M{x} {y - 10}v20l-22 -10zM{x - 32} {y + 22}h20l-10 -22zM{x - 22} {y}v-5l-6 -3l12 -5l-12 -5l6 -3"
    return svg.path(outline, svg.INK, 1.5) + svg.text(x - 22, y + 37, _("Valve"), "middle", svg.MUTED)


def _symbol(part: LinePart, x: float, y: float, cell: float) -> str:
    centre = x + cell / 2
    if part.type == "disc":
        return sketches.disc(centre - 3, y)
    if part.type == "pipe":
        tip = 6 if part.slope > 0 else -6
        return (
            svg.path(f"M{centre:.1f} {y + tip}v{-2 * tip}m-4 {tip / 1.5}l4 {-tip / 1.5}l4 {tip / 1.5}", svg.MUTED, 1.4)
            if part.slope
            else ""
        )
    outlines = {
        "entrance": f"M{x + 3:.1f} {y - 15}v30",
        "exit": f"M{x + cell:.1f} {y - 15}v30",
        "elbow": f"M{centre - 8:.1f} {y + 6}h4a10 10 0 0 0 10 -10v-3",
        "tee": f"M{centre - 9:.1f} {y + 4}h18m-9 0v-20",
        "valve": f"M{centre - 10:.1f} {y - 12}v24l20 -24v24z",
        "other": f"M{centre - 7:.1f} {y - 6}h14v12h-14z",
    }
    outline = next((shape for word, shape in outlines.items() if word in part.type), "")
    return svg.path(outline, svg.INK, 2, fill=svg.PAPER if outline.endswith("z") else "none") if outline else ""
