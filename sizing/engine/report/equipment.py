"""The result of equipment with several devices: the load once, each device under its tag, and their sum."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from sizing.engine.checks.counting import DeviceOnEquipment
from sizing.engine.checks.verdict import Verdict
from sizing.engine.common import sources
from sizing.engine.common.text import _, deferred, figure
from sizing.engine.common.units import GAUGE, printed, shown
from sizing.engine.fields.case import FIELDS, Case
from sizing.engine.model.device import Breather
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.rating.breather import FlowCurve
from sizing.engine.record.figures import CapacityBar, DeviceSetting, Level, SettingsDiagram
from sizing.engine.record.statements import Calculation, Drawing, Table, step
from sizing.engine.record.step import Step
from sizing.engine.report.inputs import InputAudit
from sizing.engine.report.presenting import ScenarioRecord, present
from sizing.engine.report.result import DevicePart, Input, Result


def capacity_sum(capacities: Mapping[str, float], total: RatedDuty) -> Calculation[None]:
    """By tag, in lb/h."""
    symbols = [f"W_r{n}" for n in range(1, len(capacities) + 1)]
    for symbol, (tag, capacity) in zip(symbols, capacities.items(), strict=True):
        what, detail = _("Rated capacity of {tag}").format(tag=tag), _("From the steps of this device.")
        yield from step(what, symbol, capacity, "lb/h", also=total.unit.also(capacity), detail=detail)
    if symbols:
        equation, also = f"W_sum = {' + '.join(symbols)}", total.unit.also(total.capacity or 0)
        yield from step(_("Rated capacity of the equipment"), equation, total.capacity, "lb/h", sources.OURS, also=also)


def present_equipment(
    case: Case,
    verdict: Verdict,
    record: ScenarioRecord,
    parts: Sequence[DevicePart],
    own: Mapping[str, Collection[str]],
) -> Result:
    """`own` has, by tag, the fields that are a device's and not the equipment's."""
    whole = present(case, Hardware(), verdict, record, InputAudit(frozenset(), frozenset(), ()))
    rated = [each.result for each in parts if each.result.duties]
    return replace(
        whole,
        devices=tuple(parts),
        main_tables=(_table_of_devices(parts, case), *whole.main_tables),
        build_assumptions=deferred(partial(_each_once, (whole, *rated), lambda result: result.assumptions)),
        build_references=deferred(partial(_each_once, (whole, *rated), lambda result: result.references)),
        build_steps=deferred(partial(_steps, whole, parts)),
        build_inputs=deferred(partial(_inputs, parts, own)),
        build_stand_ins=None,
        build_assumed=deferred(partial(_each_once, rated, lambda result: result.assumed)),
    )


def _each_once(results: Iterable[Result], sentences_of: Callable[[Result], Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(sentence for each in results for sentence in sentences_of(each)))


def _steps(whole: Result, parts: Sequence[DevicePart]) -> tuple[Step, ...]:
    """A device's symbols hold for that device alone."""
    of_devices = [one for each in parts for one in each.result.steps]
    shared = [each for each in whole.steps if each in of_devices]
    own = (replace(one, device=each.tag) for each in parts for one in each.result.steps if one not in shared)
    return (*shared, *own, *(each for each in whole.steps if each not in shared))


def _inputs(parts: Sequence[DevicePart], own: Mapping[str, Collection[str]]) -> tuple[Input, ...]:
    """Those of the equipment and the scenario. A device's are in its own result."""
    found: dict[str, Input] = {}
    for part in sorted(parts, key=lambda each: not each.counts):
        for each in part.result.inputs:
            if each.name not in own[part.tag]:
                found.setdefault(each.name, each)
    return tuple(found[name] for name in FIELDS if name in found)


def _table_of_devices(parts: Sequence[DevicePart], case: Case) -> Table:
    def row(part: DevicePart) -> tuple[str, ...]:
        duty, hardware = next(iter(part.result.duties), None), part.result.hardware or Hardware()
        role = _("Counts") if part.counts else _("Not counted")
        role = _("Spare for {tag}").format(tag=part.spare_for) if part.spare_for else role
        pressure = hardware.set_pressure or (hardware.band.specified if hardware.band else None)
        pressure = _opening_of_a_vent(part.result.case) if case.is_in_vacuum or not pressure else pressure
        capacity = duty.unit.show(duty.governing_capacity or 0) if duty else "–"
        return (
            part.tag,
            duty.device if duty else "–",
            shown(pressure, GAUGE, case.system) if pressure else "–",
            capacity,
            role,
        )

    header = (_("Tag"), _("Device"), _("Set or burst pressure"), _("Rated capacity"), _("In this scenario"))
    return Table("devices", _("Devices"), header, tuple(map(row, parts)))


def _opening_of_a_vent(own: Case | None) -> float | None:
    """In psig, so a vacuum is negative."""
    if own is None:
        return None
    sign = -1 if own.is_in_vacuum else 1
    if own.method == "breather" and (curve := FlowCurve.of(Breather(own, set()), inwards=own.is_in_vacuum)).points:
        return sign * curve.opening
    return -own.vacuum_burst_pressure if own.is_in_vacuum and own.vacuum_burst_pressure else None


def equipment_drawings(
    parts: Sequence[DevicePart],
    settings: Mapping[str, DeviceOnEquipment],
    capacities: Mapping[str, float],
    total: RatedDuty,
) -> tuple[Drawing, ...]:
    """The mappings are by tag."""
    bar = Drawing(partial(_capacity_bar, capacities, total), leads=True)
    return (
        (bar,)
        if total.direction == "vacuum"
        else (Drawing(partial(_settings_diagram, parts, settings), leads=True), bar)
    )


def _capacity_bar(capacities: Mapping[str, float], total: RatedDuty) -> CapacityBar:
    def level(label: str, lbh: float, *, broken: bool = False) -> Level:
        return Level(label, lbh / total.unit.lbh, total.unit.show(lbh), broken)

    required = level(_("Required"), total.flow, broken=total.is_short) if total.flow else None
    return CapacityBar([level(tag, capacity) for tag, capacity in capacities.items()], required)


def _settings_diagram(parts: Sequence[DevicePart], settings: Mapping[str, DeviceOnEquipment]) -> SettingsDiagram:
    first = settings[next(each.tag for each in parts if not each.spare_for)]
    equipment = first.device.equipment
    unit = GAUGE.unit_in(equipment.system)

    def gauge(psig: float) -> float:
        return float(GAUGE.from_base(psig, unit))

    def setting(part: DevicePart) -> DeviceSetting:
        fitted = settings[part.tag]
        band, set_at = fitted.band, fitted.set_pressure
        burst = (gauge(band.burst_min + band.superimposed), gauge(band.burst_max + band.burden)) if band else None
        lift = (gauge(set_at), gauge(fitted.full_lift or set_at)) if set_at else None
        text = figure(lift[0]) if lift else "–".join(figure(each) for each in burst or ())
        return DeviceSetting(part.tag, text, burst, lift, part.counts)

    pressures = {
        _("Operating"): equipment.operating_pressure,
        _("MAWP"): equipment.mawp,
        _("Relieving pressure"): first.relieving,
    }
    levels = [Level(label, gauge(psig), figure(gauge(psig))) for label, psig in pressures.items() if psig is not None]
    return SettingsDiagram(printed(unit), [*map(setting, parts)], levels)
