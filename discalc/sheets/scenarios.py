"""A device's scenarios as the documents list them. Reads stored results; calculates nothing."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from sizing.calculator.anchors import anchor_of
from sizing.engine.common import pipes, units
from sizing.engine.common.text import figure, listed
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Choice
from sizing.engine.fluid.names import shown_name
from sizing.engine.inputs.parse import read_choices
from sizing.presentation.badge import Badge
from sizing.presentation.inputs import typeset
from sizing.presentation.parts import field_label

from .content import Case, StoredCheck, StoredResult

NOTHING = "—"
FIGURE = re.compile(r"[0-9][0-9.,]*")
_WARNINGS = ("doubt", "warning")


def quantity_text(value: Any, unit: str, digits: int = 4, lean: int = 0) -> str:
    number = value if isinstance(value, str) else figure(value, digits, lean=lean)
    return f"{number} {units.printed(unit)}".strip()


@dataclass(frozen=True)
class StoredScenario:
    number: int
    case: Case
    stored: StoredResult
    governs: bool

    @property
    def name(self) -> str:
        typed = str(self.case.get("scenario") or "").strip()
        return typed or _("Scenario %(number)s") % {"number": self.number}

    @property
    def note(self) -> str:
        return str(self.case.get("load_note") or "").strip()

    @property
    def status(self) -> str:
        return str(self.stored["status"])

    @property
    def badge(self) -> Badge:
        return Badge.of_stored(self.stored)

    @property
    def method(self) -> str:
        return read_choices(self.case).method

    def number_of(self, name: str) -> float | None:
        value = self.stored.get("values", {}).get(name, {}).get("value")
        return value if isinstance(value, int | float) else None

    def value(self, name: str, digits: int = 4, lean: int = 0) -> str:
        found = self.stored.get("values", {}).get(name)
        return quantity_text(found["value"], found["unit"], digits, lean) if found else ""

    def input(self, name: str) -> str:
        """An input as the calculation took it. A choice is worded in the active language."""
        text = next((i["value"] for i in self.stored.get("inputs", ()) if i["field"] == name), "")
        kind, typed = FIELDS[name].kind, self.case.get(name) or FIELDS[name].default
        if isinstance(kind, Choice) and typed in kind.options and (text or name in self.case):
            return _(kind.options[str(typed)])
        return shown_name(text) if name == "fluid" else typeset(kind, str(text))

    @property
    def medium(self) -> str:
        service = self.input("service") or self.input("medium")
        fluid = self.input("fluid")
        return listed(distinct([service, fluid]))

    @property
    def relieving_pressure(self) -> str:
        return self.value("relieving_pressure") or NOTHING

    @property
    def temperature(self) -> str:
        return self.input("temperature") or NOTHING

    @property
    def back_pressure(self) -> str:
        return self.input("back_pressure") or NOTHING

    @property
    def required_flow(self) -> str:
        return self.value("required_flow") or NOTHING

    @property
    def capacity(self) -> str:
        return self.value("capacity") or NOTHING

    @property
    def size(self) -> str:
        found = self.stored.get("values", {}).get("size")
        if not found:
            return ""
        return pipes.size_name(found["value"], read_choices(self.case).units)

    @property
    def is_a_valve_alone(self) -> bool:
        return read_choices(self.case).is_a_valve_alone

    @property
    def utilisation(self) -> str:
        share = self.number_of("utilisation")
        if share is None:
            return NOTHING
        # An overload must never be rounded down to a harmless 100 %.
        return "> 100 %" if 1.0001 < share < 1.0005 else f"{100 * share:,.1f} %"

    def checks(self, kind: str) -> list[StoredCheck]:
        return [check for check in self.stored.get("checks", ()) if _kind(check) == kind]


def _kind(check: StoredCheck) -> str:
    """Its level; but a warning is a "doubt" or "to_confirm", unless it was stored before there were grades."""
    if check["level"] == "warning" and "to_confirm" in check:
        return "to_confirm" if check["to_confirm"] else "doubt"
    return str(check["level"])


def list_scenarios(
    cases: Sequence[Case], results: Sequence[StoredResult], governing: int | None
) -> list[StoredScenario]:
    return [
        StoredScenario(index + 1, case, result, index == governing)
        for index, (case, result) in enumerate(zip(cases, results, strict=True))
    ]


@dataclass(frozen=True)
class OpenCheck:
    kind: str  # fail, doubt, to_confirm, or a warning that was stored before there were grades
    message: str
    where: str
    field: str
    scenario: StoredScenario  # whose words these are

    @property
    def label(self) -> str:
        return field_label(self.field)

    @property
    def anchor(self) -> str:
        return anchor_of(self.field, read_choices(self.scenario.case))


_Found = list[tuple[StoredScenario, StoredCheck]]


def device_badge(scenarios: Sequence[StoredScenario]) -> Badge:
    count = len(_grouped(scenarios, (*_WARNINGS, "to_confirm")))
    return Badge.of_device([scenario.badge for scenario in scenarios], count)


def open_checks(scenarios: Sequence[StoredScenario]) -> list[OpenCheck]:
    """What speaks against the device: failures, then doubts."""
    return [_open_check(found, len(scenarios)) for found in _grouped(scenarios, ("fail", *_WARNINGS))]


def still_to_confirm(scenarios: Sequence[StoredScenario]) -> list[OpenCheck]:
    return [_open_check(found, len(scenarios)) for found in _grouped(scenarios, ("to_confirm",))]


def _grouped(scenarios: Sequence[StoredScenario], kinds: Sequence[str]) -> list[_Found]:
    """Each check once, for all the scenarios that share it.

    Warnings that differ only in their figures count as one. Otherwise a dozen scenarios would crowd the rest off
    page one.
    """
    groups: dict[tuple[str, str], _Found] = {}
    for kind in kinds:
        for scenario in scenarios:
            shapes: set[str] = set()
            for check in scenario.checks(kind):
                shape = check["message"] if kind == "fail" else FIGURE.sub("#", check["message"])
                key = check["message"] if shape in shapes else shape  # Two in one scenario are two matters.
                shapes.add(shape)
                groups.setdefault((kind, key), []).append((scenario, check))
    return list(groups.values())


def _open_check(found: _Found, count: int) -> OpenCheck:
    """In the words of the scenario that uses the most capacity."""
    leader, check = max(found, key=lambda pair: pair[0].number_of("utilisation") or 0)
    same = [str(scenario.number) for scenario, each in found if each["message"] == check["message"]]
    alike = [str(scenario.number) for scenario, each in found if each["message"] != check["message"]]
    numbers = {"number": ", ".join(same), "others": ", ".join(alike)}
    if alike:
        where = _("Scenario %(number)s; with other figures also %(others)s") % numbers
    elif len(same) < count:
        where = _("Scenario %(number)s") % numbers
    else:
        where = _("All scenarios") if count > 1 else ""
    return OpenCheck(_kind(check), check["message"], where, check.get("field", ""), leader)


def distinct(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))
