from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from discalc.projects.combining import CombiningAnswers, SameEquipment, versions_of
from discalc.projects.names import NAME_LENGTH
from sizing.engine.inputs.devices import rows_of
from sizing.lists.combining import combine, states_several_flows

_LOADS = [
    ("whole", _("Each is the whole load of the equipment. Where they differ, the largest is used")),
    ("parts", _("Each is one device's part of the load. They are added")),
]


class CombiningForm(forms.Form):
    """Nothing that could earn a credit is answered beforehand."""

    versions = forms.CharField(widget=forms.HiddenInput)
    tag = forms.CharField(
        label=_("Equipment tag"),
        max_length=NAME_LENGTH,
        help_text=_("The tag under which the devices are saved together, such as V-101."),
    )

    def __init__(self, same: SameEquipment, data: Any) -> None:
        first = same.items[0]
        initial = {"versions": versions_of(same.items), "tag": first.equipment[:NAME_LENGTH]}
        super().__init__(data, initial=initial | ({"tag": first.tag} if "devices" in first.inputs else {}))
        devices = same.devices()
        combination = combine(devices)
        self.obstacles, self.differences = combination.obstacles, same.differences(combination)
        self.singles = [item for item in same.items if "devices" not in item.inputs]
        for item in self.singles:
            others = [row for each in same.items if each != item for row in rows_of(each.inputs)]
            tags = [row["tag"] for row in others if row["tag"] and not row.get("spare_for")]
            tags += [each.tag for each in self.singles if each != item]
            roles = [("-", _("In service")), *((f"={tag}", _("Spare for %(tag)s") % {"tag": tag}) for tag in tags)]
            self._ask(f"role-{item.pk}", item.tag, roles)
        if states_several_flows(devices):
            self._ask("loads", _("What do the required flows of a scenario mean?"), _LOADS)
        for number, each in enumerate(self.differences):
            values = [(tag, f"{value} ({tag})") for tag, value in each.values]
            self._ask(f"value-{number}", _("%(field)s: which value is right?") % {"field": each.label}, values)

    def _ask(self, name: str, label: Any, choices: list[Any]) -> None:
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect)

    def questions(self) -> list[forms.BoundField]:
        return [field for field in self if field.widget_type == "radioselect"]

    def _spares(self) -> dict[str, str]:
        return {item.tag: self.cleaned_data.get(f"role-{item.pk}", "")[1:] for item in self.singles}

    def clean(self) -> None:
        spares = self._spares()
        for item in self.singles:
            if spares.get(spares[item.tag]):
                self.add_error(f"role-{item.pk}", _("A spare must replace a device that is in service."))

    def answers(self) -> CombiningAnswers:
        given = self.cleaned_data
        chosen = {(each.field, each.scenario): given[f"value-{at}"] for at, each in enumerate(self.differences)}
        return CombiningAnswers(given["tag"], given["versions"], given.get("loads") == "parts", self._spares(), chosen)
