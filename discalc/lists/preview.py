"""What an import would do to one row, in words."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from discalc.lists.models import Outcome
from discalc.lists.plans import DevicePlan, ScenarioPlan
from discalc.projects.differences import described, value_text
from discalc.projects.record import changes_between
from sizing.engine import Result
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.devices import DeviceList
from sizing.engine.fields.kinds import Rows
from sizing.engine.inputs.parse import in_words
from sizing.presentation.badge import Badge
from sizing.presentation.parts import field_label

_OF_READING = ("number_ambiguous", "field_ignored", "property_differs")


@dataclass(kw_only=True)
class PreviewLine:
    order: int
    place: str
    tag: str
    scenario: str
    outcome: Outcome = Outcome.BAD
    badge: dict[str, Any] = field(default_factory=dict)  # the fields of a Badge
    verdict: str = ""
    inputs: list[tuple[str, str]] = field(default_factory=list)  # label and value, as they were read
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    to_confirm: list[str] = field(default_factory=list)  # the labels of the fields
    changes: list[dict[str, str]] = field(default_factory=list)

    def describe(
        self, before: DevicePlan | None, after: DevicePlan, scenario: ScenarioPlan | None, result: Result | None
    ) -> None:
        was = before.scenario(scenario.name) if before and scenario else None
        changes = changes_between(before.entries(), after.entries()) if before else {}
        changes |= changes_between(was.entries(), scenario.entries()) if was and scenario else {}
        self.changes = [asdict(each) for each in described(changes)]
        is_new = before is None or (scenario is not None and was is None)
        self.outcome = Outcome.NEW if is_new else Outcome.CHANGED if changes else Outcome.SAME
        self.tag = after.tag
        self.inputs = self.inputs or as_read(after.inputs | (scenario.inputs if scenario else {}), after.equipment)
        if scenario is None or result is None:
            self.verdict = _("The equipment's own data, without a scenario")
            return
        self.scenario, self.badge, self.verdict = scenario.name, asdict(Badge.of(result)), result.verdict
        against = [each for each in result.checks if each.code in _OF_READING or each.level == "fail" or each.is_doubt]
        self.warnings += [each.message for each in against if each.message not in result.verdict]
        self.to_confirm = list(dict.fromkeys(field_label(each.field) for each in result.checks if each.to_confirm))
        if unused := [_(FIELDS[each.field].label) for each in result.checks if each.code == "field_unused"]:
            self.warnings.append(_("Not used in this calculation: {fields}.").format(fields=", ".join(unused)))
        self.errors = list(map(in_words, result.errors))
        if result.errors and self.outcome != Outcome.SAME:
            self.outcome = Outcome.DRAFT


def as_read(case: Mapping[str, Any], equipment: str) -> list[tuple[str, str]]:
    """Every value with its label. The tag and the scenario have columns of their own."""
    shown = [(_("Protected equipment"), equipment)] if equipment else []
    for name in (name for name in FIELDS if name in case and name not in {"tag", "scenario"}):
        if isinstance(FIELDS[name].kind, Rows | DeviceList):
            shown += [(each.label, each.after) for each in described({name: [None, case[name]]})]
        else:
            shown.append((_(FIELDS[name].label), value_text(name, FIELDS[name], case[name])))
    return shown
