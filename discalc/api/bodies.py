"""What the API accepts. Texts have the same length limits as in the pages' forms."""

from datetime import date
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, TypeAlias

from django import forms
from django.utils.translation import gettext as _
from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    StringConstraints,
    WithJsonSchema,
    create_model,
    model_validator,
)

from discalc.api import answers
from discalc.plant.forms import ActionChangeForm, AttachmentForm
from discalc.plant.own_causes import MOST as MOST_OWN_CAUSES
from discalc.projects.causes import OWN, OWN_NAME_LENGTH, Cause, is_cause
from discalc.projects.editing import MAX_SCENARIOS
from discalc.projects.forms.devices import DeviceDetailsForm, DismissalForm, NarrativeForm, PurchaseForm, SaveForm
from discalc.projects.forms.projects import ProjectForm

STORABLE = r"^[^\x00]*$"  # PostgreSQL takes no null character


def _like(form: type[forms.Form] | type[ProjectForm], name: str, *, required: bool = False) -> Any:
    """The limits of a form's field."""
    field: Any = form.base_fields[name]
    if isinstance(field, forms.IntegerField):
        return Field(ge=field.min_value, le=field.max_value)
    shortest = int(required or field.required)
    return StringConstraints(strip_whitespace=True, min_length=shortest, max_length=field.max_length, pattern=STORABLE)


def _unsent(description: str | None = None) -> Any:
    """A field that may be left out, but is never null."""
    return Field(default_factory=lambda: None, description=description)


class Body(BaseModel):
    """An unknown field is refused. A read-only field is ignored, so an answer can be edited and sent back."""

    model_config = ConfigDict(extra="forbid", strict=True)
    answer: ClassVar[type[BaseModel]]

    @model_validator(mode="before")
    @classmethod
    def without_derived(cls, sent: Any) -> Any:
        derived = cls.answer.model_fields.keys() - cls.model_fields.keys()
        return {name: sent[name] for name in sent if name not in derived} if isinstance(sent, dict) else sent

    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)


if TYPE_CHECKING:  # These are made at run time, from the declarations that the pages use.
    Purchase: TypeAlias = BaseModel
    DeviceInputs: TypeAlias = BaseModel
    ScenarioInputs: TypeAlias = BaseModel
else:
    from discalc.api.case_schema import DeviceInputs, ScenarioInputs

    Purchase = create_model(
        "Purchase",
        __doc__="What the purchase datasheet prints.",
        __config__=ConfigDict(extra="forbid", strict=True),
        **{
            name: (
                Annotated[int if isinstance(field, forms.IntegerField) else str, _like(PurchaseForm, name)],
                _unsent(),
            )
            for name, field in PurchaseForm.base_fields.items()
        },
    )


def _cause(*usual: str) -> tuple[Any, Any]:
    """The check and the schema of one of these names, or of a project's own cause."""

    def checked(name: str) -> str:
        if name not in usual and not (name.startswith(OWN) and is_cause(name)):
            message = _("Write a project's own cause as own:NAME, with a name of at most %(limit)s characters.")
            others = _("The other causes are: %(names)s.") % {"names": ", ".join(filter(None, usual))} if usual else ""
            raise ValueError(f"{message % {'limit': OWN_NAME_LENGTH}} {others}".strip())
        return name

    own = {"type": "string", "pattern": f"^{OWN}.{{1,{OWN_NAME_LENGTH}}}$"}
    return AfterValidator(checked), WithJsonSchema(
        {"anyOf": [{"type": "string", "enum": list(usual)}, own]} if usual else own
    )


OwnCause = Annotated[str, *_cause()]
CauseName = Annotated[str, *_cause(*Cause.values)]
CauseOrNone = Annotated[str, *_cause(*Cause.values, "")]
ProjectName = Annotated[str, _like(ProjectForm, "name")]
Tag = Annotated[str, _like(DeviceDetailsForm, "tag")]
Reason = Annotated[str, _like(DismissalForm, "reason")]
Version = Annotated[
    int, Field(description="The version that you last read. If it is not the latest, the answer is 409.")
]


class NewProject(Body):
    answer = answers.Project

    name: ProjectName
    company: Annotated[str, _like(ProjectForm, "company")] = _unsent(
        "The company name at the top of the project's documents."
    )
    client: Annotated[str, _like(ProjectForm, "client")] = _unsent()
    plant: Annotated[str, _like(ProjectForm, "plant")] = _unsent()
    document_prefix: Annotated[str, _like(ProjectForm, "document_prefix")] = _unsent(
        "Sheets are numbered with this and a running number. Default: CALC-."
    )
    own_causes: Annotated[list[OwnCause], Field(max_length=MOST_OWN_CAUSES)] = _unsent(
        "All the project's own causes of overpressure, such as “own:Loss of agitation”."
    )


class ProjectChange(NewProject):
    """A field that is left out stays as it is."""

    version: Version
    name: ProjectName = _unsent()


class SentScenario(Body):
    answer = answers.Scenario

    id: int = _unsent("Needed only to rename a stored scenario. Without an id, a scenario is found by its name.")
    name: Annotated[str, _like(SaveForm, "scenario", required=True)]
    cause: CauseOrNone = _unsent(
        "Empty for a cause that is not listed. If left out, it is kept or inferred from the inputs."
    )
    narrative: Annotated[str, _like(NarrativeForm, "narrative")] = _unsent("How the overpressure comes about.")
    inputs: ScenarioInputs = _unsent("Replaces all the scenario's inputs.")


class DeviceFields(Body):
    answer = answers.Device

    tag: Tag = Field(description="Unique in the project, such as PSE-101.")
    equipment: Annotated[str, _like(DeviceDetailsForm, "equipment")] = _unsent("What the device protects.")
    document_number: Annotated[str, _like(DeviceDetailsForm, "own_number")] = _unsent(
        "Leave it empty to use the project's numbering."
    )
    description: Annotated[str, _like(DeviceDetailsForm, "description")] = _unsent()
    drawings: Annotated[str, _like(DeviceDetailsForm, "drawings")] = _unsent("The references, one on each line.")
    inputs: DeviceInputs = _unsent("Replaces all the shared inputs.")
    scenarios: Annotated[list[SentScenario], Field(max_length=MAX_SCENARIOS)] = _unsent(
        "All the scenarios. A stored scenario that this list leaves out is deleted."
    )
    dismissed: dict[CauseName, Reason] = _unsent("The causes that cannot occur here, each with its reason.")
    purchase: Purchase = _unsent()


class NewDevice(DeviceFields):
    hardware: Annotated[list[answers.HardwareOfDevice], Field(max_length=100)] = _unsent(
        "For a copy: the `hardware` of the original, as you read it. Leave it out to start as a draft."
    )


class DeviceChange(DeviceFields):
    """A field that is left out stays as it is. A field that is given is replaced completely."""

    version: Version
    tag: Tag = _unsent()


ActionText = Annotated[str, _like(ActionChangeForm, "text")]
ActionOwner = Annotated[str, _like(ActionChangeForm, "owner")]


class NewAttachment(BaseModel):
    title: Annotated[str, _like(AttachmentForm, "title")] = Field("", description="What the file is.")


class ActionDetails(Body):
    answer = answers.Action

    text: ActionText = _unsent("What must be done.")
    owner: ActionOwner = _unsent("A person or a department. The owner needs no account.")
    due: Annotated[date, Field(strict=False)] | None = _unsent("Such as 2030-12-31.")
    state: Literal["open", "done", "cancelled"] = _unsent()
    outcome: Annotated[str, _like(ActionChangeForm, "outcome")] = _unsent("What was done, or why it is not needed.")


class NewAction(ActionDetails):
    device: Annotated[int, Field(ge=1, le=2**62)] | None = _unsent("The id of the equipment, if it concerns one item.")
    text: ActionText
    owner: ActionOwner


class ActionChange(ActionDetails):
    """A field that is left out stays as it is."""

    version: Version
