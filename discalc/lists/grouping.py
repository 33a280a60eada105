"""The rows of a list grouped into devices, and merged with what the project has.

A list changes only the fields that it has columns for: an empty cell clears a value, and a missing column keeps it.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from discalc.lists import refused_rows
from discalc.lists.hardware_json import note_new_hardware, take_listed_hardware
from discalc.lists.models import Outcome
from discalc.lists.plans import DevicePlan, ScenarioPlan
from discalc.lists.preview import PreviewLine, as_read
from discalc.projects.causes import likely_cause
from discalc.projects.editing import require_name, require_room
from discalc.projects.errors import RefusedError
from discalc.projects.models import Device, Project
from discalc.projects.names import name_key
from sizing.engine import Result
from sizing.engine.common.errors import Error
from sizing.engine.fields.case import FIELDS
from sizing.engine.fluid.names import is_known_fluid
from sizing.engine.inputs.devices import flat_case, has_device_list, rows_of
from sizing.engine.inputs.parse import parse
from sizing.engine.inputs.rewrite import in_units
from sizing.engine.study.device import DeviceResult, split_case
from sizing.lists.entries import ListEntry
from sizing.lists.uses import label, same_value
from sizing.lists.vocabulary import EQUIPMENT

_EQUIPMENT_LENGTH = Device._meta.get_field("equipment").max_length or 0


@dataclass(eq=False)
class ImportedRow:
    entry: ListEntry
    line: PreviewLine
    shared: dict[str, Any]
    own: dict[str, Any]
    name: str = ""  # of its scenario; none if it only gives the device's data

    def refuse(self, field: str, message: str) -> None:
        self.line.errors.append(self.entry.at(self.entry.columns.get(field, ""), message))

    @property
    def cause(self) -> str:
        return str(likely_cause(self.own | {"scenario": self.name})) or self.entry.cause

    def as_refused(self) -> refused_rows.RefusedRow:
        reason = " ".join(self.line.errors)
        return refused_rows.RefusedRow(self.name, self.own, reason, self.cause, has_tag="tag" in self.entry.case)


def by_tag(entries: Sequence[ListEntry]) -> dict[str, list[ImportedRow]]:
    groups: dict[str, list[ImportedRow]] = {}
    for order, entry in enumerate(entries):
        shared, own = split_case(entry.case)
        tag, name = str(shared.pop("tag", "")), str(own.pop("scenario", ""))
        line = PreviewLine(order=order, place=entry.place(), tag=tag[:200], scenario=name[:200])
        line.warnings += entry.notes
        line.inputs = as_read(entry.case, entry.equipment or "")
        groups.setdefault(name_key(tag or entry.presumed_tag), []).append(ImportedRow(entry, line, shared, own, name))
    return groups


def by_any_name(stored: Mapping[str, DevicePlan]) -> dict[str, DevicePlan]:
    """Equipment with a list of devices is also found by each device's tag, and by its own name."""
    listing = [plan for plan in stored.values() if has_device_list(plan.inputs)]
    named = {name_key(plan.equipment): plan for plan in listing if plan.equipment}
    return named | {name_key(str(row["tag"])): plan for plan in listing for row in rows_of(plan.inputs)} | dict(stored)


def saved_under(name: str, stored: Mapping[str, DevicePlan]) -> dict[str, Any] | None:
    plan = stored.get(name_key(name)) if name else None
    return plan.inputs | {"tag": plan.tag} if plan else None


def is_connected(entry: ListEntry, stored: Mapping[str, DevicePlan]) -> bool:
    plan = stored.get(name_key(str(entry.case.get("tag", ""))))
    return bool(plan and (plan.header_data or plan.awaits_header))


def left_as_stored(entry: ListEntry, stored: Mapping[str, DevicePlan]) -> dict[str, Any]:
    """What the project has for this row, in fields that the list has no column for."""
    if (plan := stored.get(tag := name_key(str(entry.case.get("tag", ""))))) is None:
        return {}
    name = str(entry.case.get("scenario", ""))
    scenario = plan.scenario(name) if name else _only_scenario(plan)
    inputs = plan.inputs | (scenario.inputs if scenario else {})
    if row := next((each for each in rows_of(inputs) if tag and name_key(str(each["tag"])) == tag), None):
        inputs = inputs if "devices" in entry.case else flat_case(inputs, row)
    spoken_for = {*entry.columns, refused_rows.FIELD}
    return {name: value for name, value in inputs.items() if name in FIELDS and name not in spoken_for}


def plan_device(
    rows: Sequence[ImportedRow], stored: DevicePlan | None, project: Project, all_names: Collection[str]
) -> DevicePlan | None:
    """Fills in each row's line. `all_names` are the keys of the whole list's scenarios. No plan without a tag."""
    _name_scenarios([row for row in rows if "tag" in row.entry.case], stored)
    for row in rows:
        _check_alone(row, stored)
    start, released = deepcopy(stored), []
    if start and not any(row.entry.exported_status for row in rows):
        released = refused_rows.release(start, {name_key(row.name) for row in rows}, all_names)
    plan, solved = _with_good_rows(rows, start)
    if (plan := plan or start or _new_draft(rows[0])) is None:
        return None
    take_listed_hardware(plan, rows[0].entry.hardware)  # also if every row is refused
    bad = [row for row in rows if row.line.errors]
    results = _by_name(plan, solved) if solved else {}
    refused_rows.hold(plan, [row.as_refused() for row in bad], released)
    for row in rows:
        if row.line.errors:
            message = _(
                "The row is not imported, but it is listed under %(tag)s. That equipment has no verdict until you "
                "correct or dismiss the row."
            )
            row.line.warnings.append(message % {"tag": plan.tag})
        else:
            row.line.describe(stored, plan, plan.scenario(row.name), results.get(name_key(row.name)))
            row.line.warnings += _cautions(row, rows, plan, start)
    if stored and not rows[0].line.errors:
        note_new_hardware(plan, stored, rows[0].line)
    if released:
        message = _("This list corrects the rows that an earlier import refused: %(names)s.")
        rows[0].line.warnings.append(message % {"names": ", ".join(each.name for each in released)})
    if solved and not bad and plan != stored:
        plan.summarise(project, solved)
    return plan


def _with_good_rows(
    rows: Sequence[ImportedRow], stored: DevicePlan | None
) -> tuple[DevicePlan | None, DeviceResult | None]:
    while good := _without_clashes([row for row in rows if not row.line.errors], stored):
        plan = _laid_over(stored, good, may_clear=len(good) == len(rows))
        take_listed_hardware(plan, good[0].entry.hardware)
        solved = plan.solve()
        results = _by_name(plan, solved)
        for row in good:
            if result := results.get(name_key(row.name)):
                _refuse_for(row, result.errors, result)
        if not any(row.line.errors for row in good):  # The refused rows could change the device's size.
            return plan, solved
    return None, None


def _by_name(plan: DevicePlan, solved: DeviceResult) -> dict[str, Result]:
    return dict(zip((name_key(each.name) for each in plan.scenarios), solved.results, strict=True))


def _new_draft(row: ImportedRow) -> DevicePlan | None:
    """For a device whose every row is refused."""
    with suppress(RefusedError):
        tag, equipment = require_name(row.entry.case.get("tag"), "tag"), row.entry.equipment or ""
        faulty = {error.field for error in parse(row.shared).errors}
        inputs = {name: value for name, value in row.shared.items() if name not in faulty}
        return DevicePlan(tag, equipment[:_EQUIPMENT_LENGTH], inputs=_units_of_result(row, inputs) | inputs)
    return None


def _name_scenarios(rows: Sequence[ImportedRow], stored: DevicePlan | None) -> None:
    unnamed = [row for row in rows if not row.name and (row.own or (len(rows) == 1 and not row.entry.exported_status))]
    if len(unnamed) == len(rows) == 1:
        only = _only_scenario(stored) if stored else None
        unnamed[0].name = only.name if only else _("Design case")
    else:
        for number, row in enumerate(unnamed, 1):
            row.name = _("Case %(number)s") % {"number": number}


def _only_scenario(plan: DevicePlan) -> ScenarioPlan | None:
    scenarios = [each for each in plan.scenarios if not refused_rows.is_refused(each)] or plan.scenarios
    return scenarios[0] if len(scenarios) == 1 else None


def _check_alone(row: ImportedRow, stored: DevicePlan | None) -> None:
    entry = row.entry
    row.line.errors += [entry.at(fault.column, fault.message) for fault in entry.faults]
    faulty = {fault.field for fault in entry.faults}
    for field, name in (("tag", entry.case.get("tag")), ("scenario", row.name or "-")):
        try:
            require_name(name, field)
        except RefusedError as refusal:
            if field not in faulty:
                row.refuse(field, str(refusal))
            faulty.add(field)
    if len(entry.equipment or "") > _EQUIPMENT_LENGTH:
        row.refuse(EQUIPMENT, _("Shorten this to {limit} characters.").format(limit=_EQUIPMENT_LENGTH))
    kept = {name: value for name, value in (stored.inputs if stored else {}).items() if name not in entry.columns}
    errors = parse(kept | entry.case).errors
    _refuse_for(row, [error for error in errors if error.field in entry.case.keys() - faulty], None)


def _refuse_for(row: ImportedRow, errors: Sequence[Error], result: Result | None) -> None:
    """Missing inputs make a draft, not a refused row. So does a fluid whose properties must be entered."""
    if row.entry.exported_status == "invalid":
        return
    fluid = result.case.fluid if result and result.case else None
    unknown = {"fluid"} if fluid and not is_known_fluid(fluid) else set()
    row.line.errors += [row.entry.located(e).message for e in errors if not e.missing and e.field not in unknown]


def _without_clashes(rows: list[ImportedRow], stored: DevicePlan | None) -> list[ImportedRow]:
    """Of two rows that contradict each other, the first is kept."""
    first_named: dict[str, ImportedRow] = {}
    first_giving: dict[str, ImportedRow] = {}
    names = {name_key(each.name) for each in stored.scenarios} if stored else set()
    for row in rows:
        if row.name and (twin := first_named.get(name_key(row.name))):
            message = _("%(other)s has the same tag and scenario. Rename or remove one.")
            row.refuse("scenario", message % {"other": twin.entry.place()})
        for field, value in row.shared.items():
            if (other := first_giving.get(field)) and not same_value(field, other.shared[field], value):
                row.refuse(field, row.entry.contradicting(other.entry, field))
        try:
            require_room(len(names - {name_key(row.name)}))
        except RefusedError as refusal:
            row.refuse("scenario", str(refusal))
        if not row.line.errors:
            first_giving = dict.fromkeys(row.shared, row) | first_giving
            if row.name:
                first_named[name_key(row.name)] = row
                names.add(name_key(row.name))
    return [row for row in rows if not row.line.errors]


def _laid_over(stored: DevicePlan | None, rows: Sequence[ImportedRow], *, may_clear: bool) -> DevicePlan:
    """`may_clear` is false if a bad row may be the one that holds the device's values."""
    plan = deepcopy(stored) if stored else DevicePlan(tag=rows[0].entry.case["tag"])
    shared = {name: value for row in reversed(rows) for name, value in row.shared.items()}
    spoken_for = {name for row in rows for name in row.entry.columns} if may_clear else set()
    plan.inputs = _updated(plan.inputs, shared, spoken_for) if stored else _units_of_result(rows[0], shared) | shared
    if (equipment := next((row.entry.equipment for row in rows if row.entry.equipment), "")) or EQUIPMENT in spoken_for:
        plan.equipment = equipment
    for row in rows:
        if scenario := plan.scenario(row.name):
            if refused_rows.is_refused(scenario) and refused_rows.FIELD not in row.own:
                scenario.cause = scenario.cause or row.cause
            scenario.inputs = _updated(scenario.inputs, row.own, {*row.entry.columns, refused_rows.FIELD})
        elif row.name:
            scenario = ScenarioPlan(row.name, row.cause, dict(row.own))
            plan.scenarios.append(scenario)
        plan.dismissed.pop(scenario.cause if scenario else "", None)
    return plan


def _units_of_result(row: ImportedRow, shared: Mapping[str, Any]) -> dict[str, str]:
    """A list in bar gets its results in bar. discalc's own export states its units itself."""
    pressures = {name: shared[name] for name in ("mawp", "set_pressure") if name in shared}
    is_metric = in_units(pressures, "us") != pressures
    return {"units": "metric"} if is_metric and not (row.entry.exported_status or "units" in row.entry.columns) else {}


def _updated(stored: Mapping[str, Any], listed: Mapping[str, Any], spoken_for: set[str]) -> dict[str, Any]:
    """A value that differs only in spelling is left unchanged, so that it does not start a new revision."""
    inputs = {name: value for name, value in stored.items() if name in listed or name not in spoken_for}
    for name, value in listed.items():
        was = stored.get(name, FIELDS[name].default if isinstance(FIELDS[name].default, str) else None)
        if was is None or not same_value(name, was, value):
            inputs[name] = value
    return inputs


def _cautions(
    row: ImportedRow, rows: Sequence[ImportedRow], plan: DevicePlan, stored: DevicePlan | None
) -> Iterator[str]:
    if bad := [other.entry.place() for other in rows if other.line.errors and other.line.outcome == Outcome.BAD]:
        message = _(
            "This result does not include %(rows)s, which may govern. The equipment has no verdict until they are "
            "corrected."
        )
        yield message % {"rows": "; ".join(bad[:5])}
    listed = {name_key(other.name) for other in rows}
    if stored and (absent := [each.name for each in stored.scenarios if name_key(each.name) not in listed]):
        yield _("The equipment keeps these scenarios, which are not in the list: %(names)s.") % {
            "names": ", ".join(absent)
        }
    # A molar mass that was entered for the old fluid would override that of the list's new fluid.
    scenario = plan.scenario(row.name) if row.line.changes else None
    if scenario and (kept := [label(name) for name in FIELDS if name in scenario.inputs.keys() - row.own.keys()]):
        yield _("The list has no column for these fields, so they do not change: %(fields)s.") % {
            "fields": ", ".join(kept)
        }
    if row.entry.equipment and row.entry.equipment != plan.equipment:
        yield _("The protected equipment is taken from an earlier row: %(name)s.") % {"name": plan.equipment}
