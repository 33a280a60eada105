"""The forces of a scenario's duties as values, as one table for a piping engineer, and on the sketch of a line."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ABSOLUTE, DIAMETER, FORCE, MASS_FLOW, SOUND_POWER, printed, shown
from sizing.engine.model.forces import DYNAMIC_LOAD_FACTOR, Forces, Spot
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.record.figures import Figure, ForceMark, LineSketch
from sizing.engine.record.statements import Reported, Table

_VALUES = {"highest_reaction_force": "end", "bend_force": "bend", "opening_force": "leg"}


def forces_of(duties: Sequence[RatedDuty]) -> Forces | None:
    """At each place, the highest of any duty."""
    found = [each.forces for each in duties if each.forces]
    if not found[1:]:
        return next(iter(found), None)
    at = dict(found[0].at)
    for spot, force in (pair for each in found[1:] for pair in each.at.items()):
        at[spot] = max(at.get(spot, force), force, key=lambda each: each.value)
    loudest = max((each.sound_power for each in found if each.sound_power is not None), default=None)
    return replace(found[0], flow=max(each.flow for each in found), at=at, sound_power=loudest)


def force_values(forces: Forces) -> Iterator[Reported]:
    """A bend that the case does not list has no value."""
    for name, kind in _VALUES.items():
        if found := [
            each.value for spot, each in forces.at.items() if spot.kind == kind and (spot.rows or kind != "bend")
        ]:
            yield Reported(name, max(found), FORCE)
    if forces.sound_power is not None:
        yield Reported("sound_power", forces.sound_power, SOUND_POWER)


def force_table(forces: Forces, system: str, *, has_a_valve: bool) -> Table:
    unit, (speed_unit, feet) = FORCE.unit_in(system), ("ft/s", 1.0) if system == "us" else ("m/s", 0.3048)
    spots = sorted(forces.at, key=lambda spot: (spot.kind != "end", spot.kind, spot.behind_valve))
    loads = [forces.at[spot] for spot in spots]
    columns = {
        _("Place"): [_place(spot, has_a_valve=has_a_valve) for spot in spots],
        _("Bore"): [shown(math.sqrt(4 * each.area / math.pi), DIAMETER, system) for each in loads],
    }
    if any(each.pressure for each in loads):
        columns[_("Static pressure")] = [
            shown(each.pressure, ABSOLUTE, system) if each.pressure else "–" for each in loads
        ]
        columns[_("Velocity")] = [
            f"{figure(each.speed * feet, 3)} {speed_unit}" if each.speed else "–" for each in loads
        ]
    for heading, factor in (
        (_("Force, {unit}"), 1),
        (_("With a dynamic load factor of 2, {unit}"), DYNAMIC_LOAD_FACTOR),
    ):
        columns[heading.format(unit=unit)] = [figure(factor * FORCE.from_base(each.value, unit)) for each in loads]
    rows = tuple(zip(*columns.values(), strict=True))
    return Table("forces", _("Forces for the pipe supports"), tuple(columns), rows, " ".join(_notes(forces, system)))


def _place(spot: Spot, *, has_a_valve: bool) -> str:
    numbers = "–".join(dict.fromkeys(str(row + 1) for row in (*spot.rows[:1], *spot.rows[-1:])))
    if spot.kind == "end":
        return _("Thrust at the open end")
    if spot.kind == "leg":
        return (
            _("First wave, straight leg {rows}").format(rows=numbers) if numbers else _("First wave, any straight leg")
        )
    place = _("{angle}° bend, row {row}") if numbers else _("Any {angle}° bend")
    if has_a_valve:
        place = (
            _("{angle}° bend, outlet line row {row}") if spot.behind_valve else _("{angle}° bend, inlet line row {row}")
        )
    return place.format(angle=figure(spot.angle), row=numbers)


def _notes(forces: Forces, system: str) -> Iterator[str]:
    yield _("The steady forces are at the highest flow, {flow}.").format(flow=shown(forces.flow, MASS_FLOW, system))
    if forces.highest("bend") is not None:
        yield _("The force on a bend points outwards, and includes the pressure that the pipe's wall carries.")
    if forces.highest("leg") is not None:
        yield _("The first wave acts along one leg at a time.")
    if forces.rests_on_assumed_kr:
        yield _("The disc's KR is assumed. A lower KR gives higher steady forces, so enter the certified value.")
    if forces.sound_power is not None:
        yield _("The sound power level is {level:.0f} dB.").format(level=forces.sound_power)
    yield _("These are screening figures: they leave out reflected waves and slugs of liquid.")


def with_forces(draw: Callable[[], Figure], forces: Forces, system: str) -> Figure:
    if not isinstance(drawn := draw(), LineSketch):
        return drawn
    unit = FORCE.unit_in(system)
    marks = [
        ForceMark(spot.rows, FORCE.from_base(each.value, unit), is_a_wave=spot.kind == "leg")
        for spot, each in forces.at.items()
        if spot.rows and spot.behind_valve == drawn.starts_at_valve
    ]
    return replace(drawn, forces=marks, force_unit=printed(unit))
