"""A load's sequels, carried out with whichever method the case has."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.fields.case import FIELDS, Case
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.report.result import Value
from sizing.engine.sequels import BurstSweep, Reserve, Stage
from sizing.engine.study.burst_sweep import size_against_burst
from sizing.engine.worksheet import Worksheet

Rate = Callable[[Worksheet], None]

_OF_THE_EVENT = frozenset({"application", "relieving_pressure", "back_pressure", "kb"})
_THE_LARGER_COUNTS = (
    "required_area",
    "utilisation",
    "pressure_at_required_flow",
    "reaction_force",
    "inlet_loss",
    "inlet_loss_share",
    "built_up_back_pressure",
)


def worked(case: Case, rate: Rate, at_least: float) -> Worksheet:
    work = Worksheet(case, at_least=at_least)
    rate(work)
    size = picked(case, work.values)
    stages = [(each, _staged(case, each, rate, size)) for each in work.sequels if isinstance(each, Stage)]
    if (needed := max((picked(case, sheet.values) for _stage, sheet in stages), default=0)) > max(size, at_least):
        return worked(case, rate, needed)
    for stage, sheet in stages:
        _join(work, stage, sheet)
    for sequel in work.sequels:
        if isinstance(sequel, Reserve) and _share(work) <= 1 < _share(work) * sequel.factor:
            work.checks.append(sequel.doubt)
        elif isinstance(sequel, BurstSweep):
            work.drawings.insert(0, size_against_burst(work, sequel, rate))
    return work


def picked(case: Case, values: Mapping[str, Value]) -> float:
    """The disc size or valve area that `at_least` speaks of."""
    if orifice := values.get("orifice"):
        return ORIFICES[str(orifice.value)]
    return float(values["size"].value) if "size" in values and case.method != "combination" else 0


def _share(work: Worksheet) -> float:
    """Of the capacity that the load takes. There is none where nothing passes."""
    return float(work.values["utilisation"].value) if "utilisation" in work.values else float("inf")


def _staged(case: Case, stage: Stage, rate: Rate, at_least: float) -> Worksheet:
    stated = {**case.inapplicable, **{name: getattr(case, name) for name in case.entered}}
    values = {name: value for name, value in stated.items() if not FIELDS[name].per_scenario or name in _OF_THE_EVENT}
    values = {name: value for name, value in (values | dict(stage.scenario)).items() if value is not None}
    choices = Choices(**{name: value for name, value in values.items() if name in fields_of(Choices)})
    in_use = {name: value for name, value in values.items() if FIELDS[name].applies(choices)}
    if choices.flows("liquid") and case.flows("gas", "steam") and case.valve_kd and "valve_kd_liquid" not in in_use:
        message = _(
            "A valve's K is certified for vapour or for liquid, and this device relieves both. Type the liquid's."
        )
        raise CaseError("valve_kd_liquid", message, missing=True)
    aside = {name: value for name, value in case.inapplicable.items() if name in values and name not in in_use}
    sheet = Worksheet(Case(**in_use, entered=in_use, inapplicable=aside), at_least=at_least)
    try:
        rate(sheet)
    except CaseError as refusal:
        field = stage.fields.get(refusal.field, refusal.field)
        raise CaseError(field, _in(stage, refusal.message), row=refusal.row, missing=refusal.missing) from refusal
    return sheet


def _in(stage: Stage, message: str) -> str:
    return _("{label}: {message}").format(label=stage.label, message=message)


def _join(work: Worksheet, stage: Stage, sheet: Worksheet) -> None:
    """Add what the stage says that the case has not. The one that uses more of its capacity gives the verdict."""
    governs = _share(sheet) > _share(work)
    own = [check for check in sheet.checks if check not in work.checks and check.code != "second_opinion_unavailable"]
    if governs:  # else the smaller stage's "at least this MNFA" would stand beside the larger's
        asked = {(check.code, check.field) for check in own if check.to_confirm and check.field not in stage.fields}
        work.checks = [check for check in work.checks if (check.code, check.field) not in asked]
        work.verdict = _("{verdict} ({stage})").format(verdict=sheet.verdict, stage=stage.label.lower())
        work.drawings = sheet.drawings  # the other's curves would show smaller sizes passing
        work.values.pop("margin", None)
        work.values |= {name: sheet.values[name] for name in ("margin",) if name in sheet.values}
    said = {(check.code, check.field) for check in work.checks if check.to_confirm}
    for check in own:
        field = stage.fields.get(check.field, check.field)
        if not (check.to_confirm and (check.code, field) in said):
            work.checks.append(replace(check, message=_in(stage, check.message), field=field))
    for name in sheet.values.keys() & _THE_LARGER_COUNTS:
        work.values[name] = max(work.values.get(name, sheet.values[name]), sheet.values[name], key=lambda v: v.value)
    if "utilisation" not in sheet.values:
        work.values.pop("utilisation", None)
    if stage.capacity and "capacity" in sheet.values:
        work.values[stage.capacity] = sheet.values["capacity"]
    work.steps += [replace(step, what=_in(stage, step.what)) for step in sheet.steps if step not in work.steps]
    work.tables += [
        replace(table, title=_in(stage, table.title))
        for table in sheet.tables
        if governs and table not in work.tables and table.title
    ]
    work.absorb(sheet)
