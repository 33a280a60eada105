from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from discalc.accounts.models import User
from discalc.projects.causes import Cause, cause_label
from discalc.projects.forms.base import Paragraphs
from discalc.projects.models import Project
from discalc.projects.models.project import EDIT
from discalc.projects.names import NAME_LENGTH
from sizing.engine.common.errors import UnreadableError
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Context

REASON_LENGTH = 500  # for dismissing a cause


def cause_choices(causes: Iterable[str]) -> list[tuple[str, Any]]:
    return [*((cause, cause_label(cause)) for cause in causes), ("", _("Another cause"))]


def _optional(label: Any, help_text: Any = "") -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, max_length=200, required=False)


class DeviceForm(forms.Form):
    tag = forms.CharField(label=_("Tag"), max_length=NAME_LENGTH, help_text=_("Such as V-101 or PSE-101."))
    equipment = _optional(
        _("Protected equipment"), _("Such as air receiver V-101. Do not give two vessels the same name here.")
    )


class TankForm(DeviceForm):
    """All but the tag can wait."""

    units = forms.ChoiceField(label=_("Units"), choices=[("metric", _("Metric")), ("us", _("US"))])
    fluid = _optional(_("Stored liquid"), _("Such as methanol."))
    operating_temperature = _optional(_("Storage temperature"), _("Such as 20 °C."))
    mawp = _optional(_("Design pressure"), _("Such as 50 mbarg, or 20 inH2O."))
    design_vacuum = _optional(_("Design vacuum"), _("Such as 5 mbar, or 2 inH2O."))
    vessel_volume = _optional(_("Tank volume"), _("Such as 126 m3."))
    vessel_diameter = _optional(_("Tank diameter"), _("Such as 5 m."))
    vessel_length = _optional(_("Height of the shell"), _("Such as 6.4 m."))

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["tag"].help_text, self.fields["equipment"].help_text = _("Such as TK-101."), ""

    def clean(self) -> None:
        for name, text in self.stated().items():
            try:
                FIELDS[name].kind.read(text, Context())
            except UnreadableError as unreadable:
                self.add_error(name, str(unreadable))

    def stated(self) -> dict[str, str]:
        return {name: text for name, text in self.cleaned_data.items() if text and name not in DeviceForm.base_fields}


class PurchaseForm(forms.Form):
    quantity = forms.IntegerField(
        label=_("Quantity"),
        min_value=1,
        max_value=9999,
        required=False,
        help_text=_("The number of discs to order, including spares."),
    )
    material = _optional(_("Disc material"))
    holder = _optional(_("Holder"), _("Such as insert type, or pre-torqued."))
    holder_material = _optional(_("Holder material"))
    flanges = _optional(_("Flanges"), _("Standard, class and facing."))
    vacuum_support = _optional(_("Vacuum support"))
    accessories = _optional(_("Accessories"), _("Such as a burst sensor or a tell-tale gauge."))
    code_marking = _optional(_("Code stamp"), _("Such as ASME UD, or CE to ISO 4126-2."))
    normal_temperature = _optional(_("Temperature in normal operation"))
    cycling = _optional(_("Pressure cycling"), _("Such as none, or 0 to 6 barg twice a day."))
    notes = Paragraphs(label=_("Notes to the vendor"), max_length=1000, required=False)

    def word_for_a_valve(self) -> None:
        """A disc's field stays only if it holds something, so that saving loses nothing."""
        self.fields["material"].label = _("Body and trim materials")
        self.fields["quantity"].help_text = _("The number of valves to order, including spares.")
        self.fields["accessories"].help_text = _("Such as a lifting lever or a test gag.")
        for name in ("holder", "holder_material", "vacuum_support", "cycling"):
            if not self[name].value():
                self.fields[name].widget = forms.HiddenInput()


class DeviceDetailsForm(PurchaseForm, DeviceForm):
    own_number = forms.CharField(
        label=_("Document number"),
        max_length=100,
        required=False,
        help_text=_("If it is empty, the project's numbering is used."),
    )
    description = Paragraphs(
        label=_("Description"),
        max_length=4000,
        required=False,
        help_text=_("What the equipment is and does, and where the protected system ends. It is printed on the sheet."),
    )
    drawings = Paragraphs(
        label=_("Drawing references"),
        max_length=1000,
        required=False,
        help_text=_("One on each line, with its revision, such as P&ID 100-PR-012 rev. C."),
    )
    version = forms.IntegerField(widget=forms.HiddenInput)

    def details(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name != "version"}

    def identity_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in PurchaseForm.base_fields]

    def purchase_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in PurchaseForm.base_fields if not self[name].is_hidden]


class PlacementForm(DeviceForm):
    """Where a device goes: into a project that the user may edit, or a new one."""

    project = forms.ModelChoiceField(
        Project.objects.none(), label=_("Project"), required=False, empty_label=_("A new project")
    )
    project_name = _optional(_("Name of the new project"))

    field_order = ("project", "project_name")

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.projects = Project.objects.live().open_to(user, EDIT)
        self.fields["project"].queryset = self.projects  # type: ignore[attr-defined]
        if not self.projects.exists():
            self.fields["project"].widget = forms.HiddenInput()

    def clean(self) -> None:
        if self.cleaned_data.get("project") or self.errors.keys() & {"project", "project_name"}:
            return
        if name := self.cleaned_data["project_name"]:
            self.cleaned_data["project"] = self.projects.filter(name=name).first()
        else:
            self.add_error("project_name", _("Enter a name for the new project."))


class CopyForm(PlacementForm):
    selects_anew = forms.BooleanField(
        label=_("Start as a draft, without the specified and installed hardware"),
        help_text=_("For other equipment that is only similar. What the inputs leave open is then selected anew."),
        required=False,
    )


class SaveForm(PlacementForm):
    scenario = forms.CharField(label=_("Scenario name"), max_length=NAME_LENGTH, required=False)
    cause = forms.ChoiceField(label=_("Cause of overpressure"), required=False)

    field_order = ("project", "project_name", "tag", "equipment", "cause", "scenario")  # type: ignore[assignment]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own = (cause for causes in self.projects.values_list("own_causes", flat=True) for cause in causes)
        self.fields["cause"].choices = cause_choices(dict.fromkeys((*Cause.values, *own)))  # type: ignore[attr-defined]
        self.fields["tag"].help_text = _(
            "Such as PSE-101. If equipment has this tag already, the scenario is added to it."
        )
        self.fields["scenario"].help_text = _("If it is empty, the scenario is named after its cause.")

    def clean(self) -> None:
        super().clean()
        cause, project = self.cleaned_data.get("cause"), self.cleaned_data.get("project")
        if cause and cause not in (project.causes if project else Cause.values):
            self.add_error("cause", _("This cause belongs to another project. Choose another cause."))
        if self.cleaned_data.get("scenario") == "":
            self.cleaned_data["scenario"] = str(cause_label(cause) if cause else _("Design case"))


class NarrativeForm(forms.Form):
    narrative = Paragraphs(
        label=_("Narrative"),
        max_length=4000,
        required=False,
        widget=forms.Textarea({"rows": 10}),
        help_text=_("How the overpressure comes about, what is assumed, and where the figures come from."),
    )
    replaced = Paragraphs(required=False, widget=forms.HiddenInput)


class DismissalForm(forms.Form):
    reason = Paragraphs(
        label=_("Why this cause cannot overpressure the equipment"),
        max_length=REASON_LENGTH,
        help_text=_("It is printed on the sheet, so that the checker can judge it."),
    )
