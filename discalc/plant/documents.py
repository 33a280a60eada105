"""Where the plant stands, in the relief summary and in a workbook."""

from collections.abc import Iterator

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from discalc import sheets
from discalc.plant.models import Action
from discalc.plant.status import PlantStatus, StatusLine, Topic, status_of
from discalc.projects import documents
from discalc.projects.models import Device, Project
from sizing.lists.writing import Cell, Table, as_xlsx


def relief_summary(project: Project, layout: sheets.Layout) -> bytes:
    status = status_of(project)
    with translation.override(layout.language):
        findings = {line.device.pk: list(map(str, line.findings)) for line in status.lines(status.equipment)}
        of_the_project = project.actions.still_open().filter(device=None).most_urgent_first()
        actions = [(f"{each} {each.text}", each.owner, str(each.due or "")) for each in of_the_project]
        tally = _("Open action items in all: %(open)s. Overdue: %(overdue)s.")
        tally %= {"open": status.open_actions, "overdue": status.overdue_actions}
        for header in project.devices.headers().for_listing():  # The figures count it, but it has no row.
            words = {"tag": header.tag, "findings": "; ".join(findings[header.pk]) or _("Nothing open")}
            tally += " " + _("Header %(tag)s: %(findings)s.") % words
        overview = sheets.PlantOverview(figures=figures(status), actions=actions, tally=tally)
    return documents.relief_summary(project, layout, overview, findings)


def figures(status: PlantStatus) -> list[tuple[str, int, str]]:
    """Label, number and meaning."""
    return [
        *((str(topic.label), count, str(meaning)) for topic, count, meaning in status.figures),
        (_("Nothing open"), status.settled, _("None of these topics concerns the equipment.")),
    ]


def workbook(project: Project) -> bytes:
    """In the active language."""
    status = status_of(project)
    overview: list[list[Cell]] = [
        [_("All equipment"), len(status.equipment), f"{project.name} · {timezone.localdate()}"],
        *(list[Cell](each) for each in figures(status)),
        [_("Open action items in all"), status.open_actions, _("With those that concern the whole project.")],
        [_("Overdue action items"), status.overdue_actions, ""],
    ]
    equipment = [_("Tag"), _("Protected equipment"), _("Document number"), *verdict_headings(), *map(str, Topic.labels)]
    actions = ["#", _("Tag"), _("Action"), _("Owner of the action"), _("Due date"), _("State"), _("Outcome")]
    wide = (_("Topic"), _("Protected equipment"), _("Action"), _("Outcome"), *map(str, Topic.labels))
    tables: dict[str, Table] = {
        _("Plant status"): ([_("Topic"), _("Count"), _("Meaning")], overview),
        _("Equipment"): (equipment, map(_equipment_row, status.lines(status.equipment))),
        _("Action items"): (actions, map(_action_row, project.actions.live().select_related("device"))),
    }
    return as_xlsx(tables, widths=dict.fromkeys(wide, 32) | {_("Meaning"): 80})


def verdict_headings() -> list[str]:
    return [_("Revision in force"), _("State"), _("Verdict of the revision"), _("Verdict with the present inputs")]


def verdict_cells(device: Device) -> Iterator[str]:
    in_force = device.revision_in_force
    yield from (in_force.label, in_force.get_state_display(), in_force.badge_today.word) if in_force else ("", "", "")
    yield device.badge.word


def _equipment_row(line: StatusLine) -> list[Cell]:
    """A column is filled exactly where its topic concerns the equipment, so its cells add up to the figure."""
    device, found = line.device, {each.topic: each.detail or _("Yes") for each in line.findings}
    return [device.tag, device.equipment, device.document_number, *verdict_cells(device), *map(found.get, Topic)]


def _action_row(action: Action) -> list[Cell]:
    state = _("Overdue") if action.is_overdue else action.get_state_display()
    tag = action.device.tag if action.device else ""
    return [action.number, tag, action.text, action.owner, str(action.due or ""), state, action.outcome]
