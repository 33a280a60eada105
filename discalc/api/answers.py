"""What the API answers with. A field may be added to these; none may be renamed or taken away."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from pydantic import BaseModel, Field

Status = Literal["pass", "fail", "invalid"]
Grade = Literal["clear", "provisional", "doubtful", "fail", "invalid"]


class Fault(BaseModel):
    field: str = Field(
        description="Its name or path, such as scenarios.0.inputs.flow. Empty if no one field is at fault."
    )
    message: str
    row: int = Field(default_factory=int, description="Only for piping: the part at fault, counted from 1.")


class Refusal(BaseModel):
    errors: list[Fault]


class Value(BaseModel):
    value: float | str
    unit: str


class Duty(BaseModel):
    """One flow through the device, with the figures that it was rated at. What does not apply is null."""

    name: str = Field(description="Empty for a scenario's first duty.")
    governs: bool = Field(description="True for the duty that gives the scenario's verdict.")
    phase: Literal["gas", "steam", "liquid", "two_phase"]
    fluid: str
    contact: Literal["vapour", "liquid", "either"] | None = Field(description="Against the device when it opens.")
    flow: Value | None = Field(description="The required flow.")
    capacity: Value | None = Field(description="The capacity that governs, in the unit of the flow.")
    capacity_basis: Literal["code", "real_fluid", "lines"] = Field(
        description="The code's equation, the real-fluid check, or the valve after its inlet and outlet losses."
    )
    utilisation: float | None = Field(description="Flow over capacity.")
    pressure: Value = Field(description="Absolute, at the inlet.")
    back_pressure: Value
    temperature: Value | None
    required_area: Value | None = Field(description="By the code's equation and by the real-fluid check.")
    properties: dict[str, Value] = Field(description="Of the fluid at the inlet, as far as they apply.")


class Check(BaseModel):
    code: str
    level: Literal["fail", "warning", "note"]
    message: str
    field: str = Field(description="The input that it is about. Empty if no one input is.")
    to_confirm: bool = Field(description="True for a warning that only says that a fact is not stated yet.")
    confirmation: str = Field(default_factory=str, description="Only for a confirmed item: the user's note.")


class Step(BaseModel):
    what: str
    equation: str
    numbers: str = Field(description="The equation's right side, with the numbers put in.")
    result: Value
    detail: str
    source: str


class Input(BaseModel):
    field: str
    value: str
    origin: Literal["typed", "table", "default", "computed"]


class Table(BaseModel):
    name: str
    title: str
    header: list[str]
    rows: list[list[str]]


class Result(BaseModel):
    """As “discalc size --json” prints it."""

    status: Status
    grade: Grade = Field(description="A pass is clear, provisional (facts are still to confirm) or doubtful.")
    verdict: str = Field(description="The result in one sentence.")
    values: dict[str, Value] = Field(description="Unrounded, by name, as far as they apply.")
    duties: list[Duty] = Field(description="Usually one. A tube rupture into a full shell has two.")
    checks: list[Check]
    errors: list[Fault] = Field(description="What makes the case invalid.")
    steps: list[Step] = Field(description="The working, in order.")
    inputs: list[Input]
    tables: list[Table]
    assumed: list[str] = Field(description="The ordinary defaults that were used, as sentences.")
    assumptions: list[str]
    references: list[str]


class Project(BaseModel):
    id: int
    version: int = Field(description="Send it back with a change.")
    name: str
    company: str
    client: str
    plant: str
    document_prefix: str
    role: Literal["owner", "editor", "reviewer", "viewer"] = Field(description="Your own.")


class Scenario(BaseModel):
    id: int
    name: str
    cause: str
    inputs: dict[str, Any] = Field(description="As they were typed.")
    result: Result = Field(description="On the one disc or valve that serves all the device's scenarios.")


class Flag(BaseModel):
    grade: Literal["doubtful", "fail", "invalid"] = Field(description="Today's, on the size that was issued.")
    program_version: str = Field(description="That gives this grade.")
    reasons: list[str]


class Revision(BaseModel):
    id: int
    label: str
    purpose: str
    state: str = Field(description="awaiting_check, awaiting_approval, approved, unchecked, returned or withdrawn.")
    identifier: UUID = Field(description="As its sheet prints it.")
    issued_at: datetime
    grade: Literal["clear", "provisional", "ungraded", "doubtful", "fail"] = Field(description="As it was issued.")
    flag: Flag | None = Field(description="Null, unless it passed when issued and today's engine speaks against it.")


class ListedDevice(BaseModel):
    id: int
    version: int = Field(description="Counts every change, its scenarios' too. Send it back with a change.")
    tag: str
    equipment: str
    document_number: str = Field(description="Empty for the project's numbering.")
    default_number: str = Field(description="What the project's numbering gives.")
    status: Status
    grade: Grade = Field(description="The worst of its scenarios' grades.")
    governing: str = Field(description="The name of the scenario that governs, if one does.")
    revision_in_force: Revision | None = Field(description="The other fields tell of the device as it stands.")


class Device(ListedDevice):
    project: int
    verdict: str
    inputs: dict[str, Any] = Field(description="As they were typed.")
    scenarios: list[Scenario]
    dismissed: dict[str, str]
    reopened: dict[str, str] = Field(description="Causes that are no longer dismissed, with their earlier reasons.")
    purchase: dict[str, Any]
    revisions: list[Revision] = Field(description="The latest first.")


class Projects(BaseModel):
    count: int = Field(description="On all pages together.")
    items: list[Project]


class Devices(BaseModel):
    count: int = Field(description="On all pages together.")
    items: list[ListedDevice]
