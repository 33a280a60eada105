"""What solving a case gives. Pages, sheets, JSON and spreadsheets present this and calculate nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sizing.engine.common.errors import Error
from sizing.engine.common.frozen import made_often
from sizing.engine.fields.case import FIELDS, Case
from sizing.engine.fields.kinds import Choice, YesOrNo
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.header import Outflow
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.record.checks import Check
from sizing.engine.record.figures import Figure
from sizing.engine.record.grades import Grade, Status, grade_of
from sizing.engine.record.statements import Drawing, Origin, Table
from sizing.engine.record.step import Step
from sizing.engine.report.duties import duties_as_dicts, possible_as_dicts
from sizing.engine.report.metric import in_metric

CHOSEN = frozenset(name for name, each in FIELDS.items() if isinstance(each.kind, Choice | YesOrNo))


@made_often
@dataclass(frozen=True)
class Value:
    value: float | str
    unit: str


@made_often
@dataclass(frozen=True)
class Input:
    name: str
    label: str
    text: str
    origin: Origin
    idle: bool = False  # a default that played no part
    is_only_a_limit: bool = False  # it is compared with a limit, or is one, and no equation uses it
    value: object = field(default=None, compare=False)  # of one that was not entered, in the engine's units

    @property
    def stands_in(self) -> bool:
        """For an entry in an empty box. A list of options shows its own default."""
        return self.origin != "typed" and (self.origin != "default" or self.name not in CHOSEN)


@dataclass(frozen=True)
class DevicePart:
    """One device of a list. Its result is that of its share of the required flow."""

    tag: str
    spare_for: str
    counts: bool  # its capacity is part of the equipment's
    result: "Result"

    def as_dict(self) -> dict[str, Any]:
        own = self.result.as_dict()
        names = ("status", "grade", "verdict", "values", "duties", "possible_duties", "checks", "inputs", "tables")
        return {"tag": self.tag, "spare_for": self.spare_for, "counts": self.counts} | {
            name: own[name] for name in names
        }


@made_often
@dataclass(frozen=True, kw_only=True)
class Result:
    status: Status
    verdict: str
    finding: str = ""  # the verdict before any failed check or warning is added to it
    hardware: Hardware | None = None
    duties: tuple[RatedDuty, ...] = ()
    possible_duties: tuple[RatedDuty, ...] = ()  # that need more of the device than those
    devices: tuple[DevicePart, ...] = ()  # of a case that lists them
    outflows: tuple[Outflow, ...] = field(default=(), repr=False, compare=False)  # into a header, one for each duty
    values: Mapping[str, Value] = field(default_factory=dict)
    checks: tuple[Check, ...] = ()
    errors: tuple[Error, ...] = ()
    main_tables: tuple[Table, ...] = ()
    case: Case | None = field(default=None, repr=False)
    # Each is built on first use: a list of thousands of cases may need none.
    build_steps: Callable[[], tuple[Step, ...]] = field(default=tuple, repr=False, compare=False)
    build_inputs: Callable[[], tuple[Input, ...]] = field(default=tuple, repr=False, compare=False)
    build_stand_ins: Callable[[], tuple[Input, ...]] | None = field(default=None, repr=False, compare=False)
    build_assumptions: Callable[[], tuple[str, ...]] = field(default=tuple, repr=False, compare=False)
    build_references: Callable[[], tuple[str, ...]] = field(default=tuple, repr=False, compare=False)
    build_assumed: Callable[[], tuple[str, ...]] = field(default=tuple, repr=False, compare=False)
    build_supporting_tables: Callable[[], tuple[Table, ...]] = field(default=tuple, repr=False, compare=False)
    drawings: tuple[Drawing, ...] = field(default=(), repr=False, compare=False)

    @property
    def grade(self) -> Grade:
        return grade_of(self.status, (each.to_confirm for each in self.checks if each.level == "warning"))

    @property
    def several_devices(self) -> tuple[DevicePart, ...]:
        """None for a list of one, whose result is that device's own."""
        return self.devices if self.devices[1:] else ()

    @property
    def by_device(self) -> dict[str, "Result"]:
        """By tag. The one device of a flat case has none."""
        return {each.tag: each.result for each in self.devices} or {"": self}

    @property
    def steps(self) -> tuple[Step, ...]:
        """In the units of their sources."""
        return self.build_steps()

    @property
    def inputs(self) -> tuple[Input, ...]:
        return self.build_inputs()

    @property
    def stand_ins(self) -> list[Input]:
        """All that a form needs of the inputs. `build_stand_ins` spares setting out the rest."""
        return [each for each in (self.build_stand_ins or self.build_inputs)() if each.stands_in]

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.build_assumptions()

    @property
    def references(self) -> tuple[str, ...]:
        return self.build_references()

    @cached_property
    def assumed(self) -> tuple[str, ...]:
        """The ordinary defaults that the verdict rests on, a sentence each."""
        return self.build_assumed()

    @cached_property
    def working(self) -> tuple[Step, ...]:
        """The steps in the reader's units."""
        if self.case is None or self.case.units == "us":
            return self.steps
        return tuple(in_metric(step, self.case.system) for step in self.steps)

    @property
    def supporting_tables(self) -> tuple[Table, ...]:
        return self.build_supporting_tables()

    @property
    def tables(self) -> tuple[Table, ...]:
        return (*self.main_tables, *self.supporting_tables)

    @cached_property
    def main_figures(self) -> tuple[Figure, ...]:
        return tuple(each.draw() for each in self.drawings if not each.supports_the_steps)

    @cached_property
    def supporting_figures(self) -> tuple[Figure, ...]:
        return tuple(each.draw() for each in self.drawings if each.supports_the_steps)

    @property
    def figures(self) -> tuple[Figure, ...]:
        return (*self.main_figures, *self.supporting_figures)

    def as_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "grade": self.grade,
            "verdict": self.verdict,
            "values": {name: {"value": each.value, "unit": each.unit} for name, each in self.values.items()},
            "duties": duties_as_dicts(self.duties, self.case.system) if self.case else [],
            "possible_duties": possible_as_dicts(self.possible_duties, self.case.system) if self.case else [],
            "checks": [check.as_dict() for check in self.checks],
            "errors": [error.as_dict() for error in self.errors],
            "steps": [step.as_dict() for step in self.steps],
            "inputs": [{"field": each.name, "value": each.text, "origin": each.origin} for each in self.inputs],
            "tables": [
                {
                    "name": each.name,
                    "title": each.title,
                    "header": list(each.header),
                    "rows": list(map(list, each.rows)),
                }
                for each in self.tables
            ],
            "assumed": list(self.assumed),
            "assumptions": list(self.assumptions),
            "references": list(self.references),
        } | ({"devices": [each.as_dict() for each in self.devices]} if self.devices else {})
