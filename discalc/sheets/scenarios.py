"""A device's scenarios as the documents list them. Reads stored results; calculates nothing."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from sizing.engine import pipes, units
from sizing.engine.case import FIELDS
from sizing.engine.fields.kinds import Choice
from sizing.engine.fluid.names import shown_name
from sizing.engine.parse import read_choices
from sizing.engine.text import figure, listed

from .content import Case, StoredResult

NOTHING = "—"
FIGURE = re.compile(r"[0-9][0-9.,]*")


def status_label(status: str) -> str:
    labels = {"pass": pgettext("verdict", "PASS"), "fail": pgettext("verdict", "FAIL")}
    return labels.get(status) or pgettext("verdict", "NOT SIZED")


def quantity_text(value: Any, unit: str, digits: int = 4) -> str:
    number = value if isinstance(value, str) else figure(value, digits)
    return f"{number} {units.printed(unit)}".strip()


@dataclass(frozen=True)
class Scenario:
    number: int
    case: Case
    stored: StoredResult
    governs: bool

    @property
    def name(self) -> str:
        typed = str(self.case.get("scenario") or "").strip()
        return typed or _("Scenario %(number)s") % {"number": self.number}

    @property
    def status(self) -> str:
        return str(self.stored["status"])

    @property
    def status_label(self) -> str:
        return status_label(self.status)

    @property
    def method(self) -> str:
        return read_choices(self.case).method

    def number_of(self, name: str) -> float | None:
        value = self.stored.get("values", {}).get(name, {}).get("value")
        return value if isinstance(value, int | float) else None

    def value(self, name: str, digits: int = 4) -> str:
        found = self.stored.get("values", {}).get(name)
        return quantity_text(found["value"], found["unit"], digits) if found else ""

    def input(self, name: str) -> str:
        """An input as the calculation took it. A choice is worded in the active language."""
        text = next((i["value"] for i in self.stored.get("inputs", ()) if i["field"] == name), "")
        kind, typed = FIELDS[name].kind, self.case.get(name) or FIELDS[name].default
        if isinstance(kind, Choice) and typed in kind.options and (text or name in self.case):
            return _(kind.options[str(typed)])
        return shown_name(text) if name == "fluid" else str(text)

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
    def case_as_rated(self) -> Case:
        """With the size that was picked for the whole device, so that it gives the same figures on its own."""
        if self.method == "combination":
            name, picked, typed = "orifice", self.value("orifice"), {"orifice", "valve_area"}
        else:
            name, picked, typed = "size", self.size, {"size", "mnfa", "bore"}
        return {**self.case, name: picked} if picked and not typed & self.case.keys() else self.case

    @property
    def utilisation(self) -> str:
        share = self.number_of("utilisation")
        if share is None:
            return NOTHING
        # An overload must never be rounded down to a harmless 100 %.
        return "> 100 %" if 1.0001 < share < 1.0005 else f"{100 * share:,.1f} %"

    @property
    def warning_count(self) -> int:
        return len(self.checks("warning"))

    def checks(self, level: str) -> list[str]:
        return [c["message"] for c in self.stored.get("checks", ()) if c["level"] == level]


def list_scenarios(cases: Sequence[Case], results: Sequence[StoredResult], governing: int | None) -> list[Scenario]:
    return [
        Scenario(index + 1, case, result, index == governing)
        for index, (case, result) in enumerate(zip(cases, results, strict=True))
    ]


def worst_status(scenarios: Iterable[Scenario]) -> str:
    statuses = {scenario.status for scenario in scenarios}
    return next((status for status in ("invalid", "fail", "pass") if status in statuses), "invalid")


@dataclass(frozen=True)
class OpenCheck:
    level: str
    message: str
    where: str


def open_checks(scenarios: Sequence[Scenario]) -> list[OpenCheck]:
    """Failures, then warnings, each listed once for all the scenarios that share it.

    Warnings that differ only in their figures count as one, in the words of the scenario that
    uses the most capacity. Otherwise a dozen scenarios would crowd the rest off page one.
    """
    groups: dict[tuple[str, str], list[tuple[Scenario, str]]] = {}
    for scenario in scenarios:
        for message in scenario.checks("fail"):
            groups.setdefault(("fail", message), []).append((scenario, message))
    for scenario in scenarios:
        shapes: set[str] = set()
        for message in scenario.checks("warning"):
            shape = FIGURE.sub("#", message)
            key = message if shape in shapes else shape  # Two in one scenario are two matters.
            shapes.add(shape)
            groups.setdefault(("warning", key), []).append((scenario, message))
    return [_open_check(level, found, len(scenarios)) for (level, _key), found in groups.items()]


def _open_check(level: str, found: list[tuple[Scenario, str]], count: int) -> OpenCheck:
    _leader, message = max(found, key=lambda pair: pair[0].number_of("utilisation") or 0)
    same = [str(scenario.number) for scenario, text in found if text == message]
    alike = [str(scenario.number) for scenario, text in found if text != message]
    numbers = {"number": ", ".join(same), "others": ", ".join(alike)}
    if alike:
        where = _("Scenario %(number)s; with other figures also %(others)s") % numbers
    elif len(same) < count:
        where = _("Scenario %(number)s") % numbers
    else:
        where = _("All scenarios") if count > 1 else ""
    return OpenCheck(level, message, where)


def distinct(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))
