"""A project as one file, and the empty list to start from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from discalc import sheets
from discalc.lists import project_json
from discalc.lists.models import File, JobKind, JobState
from discalc.lists.older_exports import mark_of
from discalc.lists.plans import DevicePlan, stored_plans
from discalc.lists.progress import Run
from discalc.plant.documents import relief_summary, workbook
from discalc.projects.models import Project, Revision, Scenario
from discalc.sheets import Layout
from sizing.calculator.address import as_parameter
from sizing.engine import Result
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import Field
from sizing.engine.fields.devices import DeviceList
from sizing.engine.fields.kinds import Choice, Measure, Rows, Size, YesOrNo
from sizing.engine.fields.vessel import RefusalText
from sizing.engine.inputs.parse import in_words
from sizing.hardware.exported import as_cell
from sizing.lists.exported_headers import headers_as_cell
from sizing.lists.rated_values import governing_duty, rated_values
from sizing.lists.uses import label
from sizing.lists.vocabulary import (
    EQUIPMENT,
    EXPORT_MARK,
    EXPORTED_HARDWARE,
    EXPORTED_HEADERS,
    EXPORTED_STATUS,
    RESULT_PREFIX,
    SPARE_FOR,
)
from sizing.lists.writing import Cell, as_csv, as_xlsx

_SMALL = 100  # scenarios
_LEADING = ("tag", EQUIPMENT, "scenario", "service", "fluid", "mawp", "back_pressure", "temperature", "flow")
_TEMPLATE = (*_LEADING, "application", "molar_mass", "k", "z", "specific_gravity", "viscosity", "size", "mnfa")
_TEMPLATE_DISC = ("disc_type", "burst_pressure", "operating_pressure", "inlet_length", "outlet_length")
_MEASURED = (
    "size",
    "required_area",
    "required_flow",
    "capacity",
    "relieving_pressure",
    "burst_pressure",
    "max_operating_pressure",
)
_PURE = ("orifice", "total_k", "utilisation")
_RESULTS = (
    EXPORTED_STATUS,
    *(
        RESULT_PREFIX + name
        for name in (
            "verdict",
            "governs",
            *(name + suffix for name in _MEASURED for suffix in ("", "_unit")),
            *_PURE,
            "errors",
            "failures",
            "warnings",
            "notes",
            "grade",
            "to_confirm",
            "duty",
            "revision_in_force",
            "grade_in_force",
            "causes_not_considered",
        )
    ),
    EXPORT_MARK,
    EXPORTED_HARDWARE,
    EXPORTED_HEADERS,
)
_SENTENCES = ("verdict", "errors", "failures", "warnings", "notes", "to_confirm")
_WIDTHS = dict.fromkeys(("scenario", EQUIPMENT), 26) | {RESULT_PREFIX + name: 50 for name in _SENTENCES}


def is_small(project: Project, kind: str) -> bool:
    scenarios = Scenario.objects.live().filter(device__project=project, device__deleted_at=None)
    return kind not in (JobKind.SHEETS, JobKind.AUDIT) and scenarios.count() <= _SMALL


def filename(project: Project, kind: str) -> str:
    endings: dict[str, str] = {JobKind.STATUS: "-status.xlsx", JobKind.AUDIT: "-relief-file.zip"}
    return sheets.filename(sheets.Heading(project=project.name)).removesuffix(".pdf") + endings.get(kind, f".{kind}")


def make_file(run: Run) -> None:
    content = _content(run)
    with run.committing(state=JobState.DONE):
        run.job.files.create(name=File.EXPORT, content=content)


def _content(run: Run) -> bytes:
    job = run.job
    if job.kind == JobKind.SUMMARY:
        return relief_summary(job.project, Layout(**job.options))
    if job.kind == JobKind.STATUS:
        with translation.override(Layout(**job.options).language):
            return workbook(job.project)
    plans = list(stored_plans(job.project))
    counted = run.counting(plans, len(plans))
    if job.kind == JobKind.JSON:
        return project_json.written(job.project, counted)
    inputs = _input_columns(plans)
    table = [*inputs, *_RESULTS], _rows(counted, inputs, _in_force(job.project), _open_causes(job.project))
    return as_csv(table) if job.kind == JobKind.CSV else as_xlsx({_("Relief list"): table}, widths=_WIDTHS)


def _input_columns(plans: Sequence[DevicePlan]) -> list[str]:
    """Headed by the fields' names, which mean the same in every language."""
    used = {
        name for plan in plans for part in (plan.inputs, *(each.inputs for each in plan.scenarios)) for name in part
    }
    return list(dict.fromkeys((*_LEADING, *(name for name in FIELDS if name in used), *sorted(used))))


def _in_force(project: Project) -> dict[int | None, tuple[str, str]]:
    """The label and grade of each device's revision in force. The other results are those of the draft."""
    revisions = Revision.objects.filter(device__project=project).in_force().for_listing()
    return {each.device_id: (each.label, each.badge_today.grade) for each in revisions}


def _open_causes(project: Project) -> dict[int | None, str]:
    return {
        each.pk: " | ".join(each.open_cause_labels) for each in project.devices.live().only("project", "open_causes")
    }


def _rows(
    plans: Iterable[DevicePlan],
    inputs: Sequence[str],
    in_force: Mapping[int | None, tuple[str, str]],
    open_causes: Mapping[int | None, str],
) -> Iterator[list[Cell]]:
    def input_cells(plan: DevicePlan, case: dict[str, Any]) -> list[Cell]:
        case = case | {EQUIPMENT: plan.equipment}
        return [None if case.get(name) is None else as_parameter(case[name]) for name in inputs]

    for plan in plans:
        solved, revision = plan.solve(), in_force.get(plan.pk, (None, None))
        headers = headers_as_cell({tag: each["header"] for tag, each in plan.header_data.get("devices", {}).items()})
        standing = (*revision, open_causes.get(plan.pk), mark_of(plan), as_cell(plan.hardware) or None, headers or None)
        for index, (case, result) in enumerate(zip(plan.cases(), solved.results, strict=True)):
            yield [
                *input_cells(plan, case),
                *_results(result, governs=index in solved.governing_by_direction.values()),
                *standing,
            ]
        if not plan.scenarios:
            blanks = [None] * (len(_RESULTS) - len(standing) - 5)
            yield [
                *input_cells(plan, plan.inputs | {"tag": plan.tag}),
                solved.status,
                solved.verdict,
                *blanks,
                solved.grade,
                None,
                None,
                *standing,
            ]


def _results(result: Result, *, governs: bool) -> Iterator[Cell]:
    yield from (result.status, result.verdict, _("Yes") if governs else None)
    values = rated_values(result)
    for name in (*_MEASURED, *_PURE):
        found = values.get(name)
        value = found.value if found else ""
        yield value if isinstance(value, str) else float(f"{value:.6g}")
        if name in _MEASURED:
            yield found.unit if found else None
    yield " | ".join(map(in_words, result.errors))
    for level in ("fail", "warning", "note"):
        yield " | ".join(check.message for check in result.checks if check.level == level)
    yield from (result.grade, " | ".join(check.message for check in result.checks if check.to_confirm))
    yield governing_duty(result)


def template() -> bytes:
    """An empty list, and a worksheet that explains every column that it may have."""
    headings = [_("Column heading"), _("Meaning"), _("Accepted")]
    guide: list[list[Cell]] = [
        [
            _("One row for each scenario"),
            _("Rows with the same tag are one device. Add or delete columns as you like."),
        ],
        [
            label(SPARE_FOR),
            _(
                "Rows with different tags and the same protected equipment can relieve together. For an installed "
                "spare, enter in this column the tag of the device that it replaces."
            ),
        ],
        [
            _("Enter every unit"),
            _("Write the unit in the cell, as in 10.5 barg, or once in the heading, as in MAWP (barg)."),
        ],
    ]
    for name in dict.fromkeys((*_TEMPLATE, *_TEMPLATE_DISC, *FIELDS)):
        if (field := FIELDS.get(name)) and not isinstance(field.kind, Rows | RefusalText | DeviceList):
            guide.append([label(name), _(field.help), _accepted(field)])
    return as_xlsx(
        {
            _("Relief list"): ([label(name) for name in (*_TEMPLATE, *_TEMPLATE_DISC)], []),
            _("Guide"): (headings, guide),
        },
        widths=dict(zip(headings, (32, 90, 90), strict=True)),
    )


def _accepted(field: Field) -> str:
    if isinstance(field.kind, Choice):
        return ", ".join(field.kind.options)
    if isinstance(field.kind, Measure):
        return ", ".join(unit for dimension in field.kind.dimensions for unit in dimension.units)
    return {Size: "3 in, 1-1/2 in, DN80", YesOrNo: "yes, no"}.get(type(field.kind), "")
