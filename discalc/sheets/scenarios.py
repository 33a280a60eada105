"""A device's scenarios as the documents list them. Reads stored results; calculates nothing."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext as _

from sizing.calculator.anchors import address_of, box_in
from sizing.engine.common import pipes
from sizing.engine.common.units import GAUGE
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.header import HeaderSegment
from sizing.engine.fields.kinds import Choice, YesOrNo
from sizing.engine.fluid.names import shown_name
from sizing.engine.inputs.devices import flat_case, rows_of
from sizing.engine.inputs.parse import parse, read_choices
from sizing.engine.inputs.read import Reading, read
from sizing.engine.inputs.typeset import typeset
from sizing.engine.model.device import Device
from sizing.presentation.badge import Badge
from sizing.presentation.inputs import table_of_rows
from sizing.presentation.parts import field_label

from .content import Case, StoredCheck, StoredResult
from .duties import StoredDuty
from .earlier_duties import duties_from_values
from .figures import DIGITS, NOTHING, distinct, stored_text

FIGURE = re.compile(r"[0-9][0-9.,]*")
_WARNINGS = ("doubt", "warning")
_PHASE_OF_MEDIUM = {"air": "gas", "steam": "steam", "water": "liquid", "hot_water": "liquid"}


@dataclass(frozen=True)
class StoredScenario:
    number: int
    case: Case
    stored: StoredResult
    governs: bool

    @property
    def name(self) -> str:
        entered = str(self.case.get("scenario") or "").strip()
        return entered or _("Scenario %(number)s") % {"number": self.number}

    @property
    def note(self) -> str:
        return str(self.case.get("load_note") or "").strip()

    @property
    def status(self) -> str:
        return str(self.stored["status"])

    @property
    def badge(self) -> Badge:
        return Badge.of_stored(self.stored)

    @cached_property
    def several_devices(self) -> dict[str, "StoredScenario"]:
        """By tag, each as if it were alone with its share of the load. Empty unless two or more are listed."""
        parts = self.stored.get("devices", ())
        return {
            part["tag"]: replace(self, case=flat_case(self.case, row), stored=part)
            for row, part in zip(rows_of(self.case), parts if parts[1:] else (), strict=False)
        }

    @property
    def is_not_counted(self) -> bool:
        """Of one of several devices."""
        return self.stored.get("counts") is False and not self.stored["duties"]

    @cached_property
    def _flat(self) -> Case:
        rows = rows_of(self.case)
        return self.case if rows[1:] else flat_case(self.case, rows[0])

    @property
    def method(self) -> str:
        return read_choices(self._flat).method

    def number_of(self, name: str) -> float | None:
        value = self.stored.get("values", {}).get(name, {}).get("value")
        return value if isinstance(value, int | float) else None

    def value(self, name: str, digits: int = 4, lean: int = 0) -> str:
        return stored_text(self.stored.get("values", {}).get(name), digits, lean)

    def input(self, name: str) -> str:
        """An input as the calculation took it. A choice or an answer is worded in the active language."""
        text = self._stored_input(name).get("value", "")
        kind, entered = FIELDS[name].kind, self._flat.get(name) or FIELDS[name].default
        if isinstance(kind, Choice) and self._stored_input(name).get("origin") == "computed":
            # It is not the default, as when the application follows from the devices.
            entered = kind.read_or_none(text)
        if isinstance(kind, Choice) and entered in kind.options and (text or name in self._flat):
            return _(kind.options[str(entered)])
        if isinstance(kind, YesOrNo) and text:
            return _("Yes") if getattr(self._reading.parsed.case, name) else _("No")
        return shown_name(text) if name == "fluid" else typeset(kind, str(text))

    def entered(self, name: str) -> str:
        """As it was written, whether or not this scenario uses it."""
        return typeset(FIELDS[name].kind, str(self._flat.get(name) or "").strip())

    def curve(self, name: str) -> str:
        if not getattr(self._reading.parsed.case, name):
            return ""
        rows = table_of_rows(name, self._flat[name], "").rows
        return "; ".join(_("%(flow)s at %(pressure)s") % {"pressure": row[1], "flow": row[-1]} for row in rows)

    def was_entered(self, name: str) -> bool:
        return self._stored_input(name).get("origin") == "typed"

    def assumes(self, name: str) -> bool:
        """A choice that was left at its default does not count, since the form showed it."""
        return self._stored_input(name).get("origin") == "default" and not isinstance(FIELDS[name].kind, Choice)

    def _stored_input(self, name: str) -> Mapping[str, str]:
        return next((each for each in self.stored.get("inputs", ()) if each["field"] == name), {})

    @cached_property
    def duties(self) -> list[StoredDuty]:
        """At least one, for a list to print: a scenario in which nothing was rated has one without figures."""
        values = self.stored.get("values", {})
        first, *further = self.stored.get("duties") or duties_from_values(values, self._entered_text, self._phase)
        described = StoredDuty(first, "opening_pressure" in values, bool(self.case.get("composition")))
        return [described, *map(StoredDuty, further)]

    @property
    def duties_to_order(self) -> list[StoredDuty]:
        """A vendor must size for the possible loads too."""
        return [
            *self.duties,
            *(StoredDuty(each, is_only_possible=True) for each in self.stored.get("possible_duties", ())),
        ]

    def _entered_text(self, name: str) -> str:
        return self.input(name) if name in FIELDS else ""

    @property
    def _phase(self) -> str:
        choices = read_choices(self._flat)
        return choices.service or (_PHASE_OF_MEDIUM[choices.medium] if choices.method == "certified" else "")

    @property
    def phases_against_the_disc(self) -> set[str]:
        """At burst: "vapour" or "liquid"."""
        if self.needs_no_relief or self.is_not_counted or self.is_in_vacuum:
            return set()
        found = {each.stored.get("contact") for each in self.duties} - {None}
        if not found and (phase := self.duties[-1].phase):  # A further duty's liquid was there before the inflow.
            found = {self._reading.scenario.at_disc or ("vapour" if phase in {"gas", "steam"} else "liquid")}
        return {"vapour", "liquid"} if "either" in found else set(map(str, found))

    @property
    def needs_no_relief(self) -> bool:
        return any(check["code"] == "no_relief_needed" for check in self.stored.get("checks", ()))

    @property
    def utilisation(self) -> str:
        return next(each for each in self.duties if each.governs).utilisation

    @property
    def has_utilisation(self) -> bool:
        return self.utilisation != NOTHING

    @property
    def is_in_vacuum(self) -> bool:
        return any(duty.get("direction") == "vacuum" for duty in self.stored.get("duties") or ())

    @property
    def severity(self) -> float:
        """The utilisation. It is infinite where nothing passes, and 0 where there is no load."""
        is_loaded = any(duty.get("flow") for duty in self.stored.get("duties") or ())
        return self.number_of("utilisation") or (math.inf if is_loaded else 0)

    @property
    def device(self) -> Device:
        """For which parts it has."""
        return self._reading.device

    @property
    def header(self) -> Sequence[HeaderSegment]:
        return self._reading.parsed.case.header or ()

    @cached_property
    def _reading(self) -> Reading:
        return read(parse(self._flat))

    @property
    def size(self) -> str:
        found = self.stored.get("values", {}).get("size")
        if not found:
            return ""
        return pipes.size_name(found["value"], read_choices(self.case).units)

    @property
    def burst_pressure(self) -> str:
        return self._to_order("burst_pressure")

    @property
    def set_pressure(self) -> str:
        return self._to_order("set_pressure")

    def _to_order(self, name: str) -> str:
        """A selected pressure is the highest that is allowed, so it is never rounded up."""
        return self.value(name, DIGITS, lean=0 if self.was_entered(name) else -1)

    @property
    def manufacturing_range(self) -> str:
        plus, minus = self.input("range_plus"), self.input("range_minus")
        if plus or minus:
            return f"+{plus.lstrip('+') or 0} / −{minus.lstrip('-−') or 0}"
        return _("zero") if self.value("marked_max") else ""

    def pressure_range(self, lowest: str, highest: str) -> str:
        burst = self.number_of("burst_pressure")
        low, high = (
            self.burst_pressure if self.number_of(name) == burst else self.value(name, DIGITS)
            for name in (lowest, highest)
        )
        return low if low == high else _("%(low)s to %(high)s") % {"low": low, "high": high}

    def checks(self, kind: str) -> list[StoredCheck]:
        return [check for check in self.stored.get("checks", ()) if _kind(check) == kind]


def _kind(check: StoredCheck) -> str:
    """The check's level. A warning is split into "doubt" and "to_confirm", unless it was stored before grades."""
    if check.get("confirmation"):
        return "confirmed"
    if check["level"] == "warning" and "to_confirm" in check:
        return "to_confirm" if check["to_confirm"] else "doubt"
    return str(check["level"])


def list_scenarios(
    cases: Sequence[Case], results: Sequence[StoredResult], governing: int | None
) -> list[StoredScenario]:
    """Beside the scenario that is `governing`, one governs in the other direction."""
    found = [
        StoredScenario(index + 1, case, result, index == governing)
        for index, (case, result) in enumerate(zip(cases, results, strict=True))
    ]
    if governing is None:
        return found
    others = [each for each in found if each.is_in_vacuum != found[governing].is_in_vacuum and each.severity]
    second = max(others, key=lambda each: each.severity, default=None)
    return [replace(each, governs=True) if each is second else each for each in found]


def ordered_by(scenarios: Sequence[StoredScenario]) -> StoredScenario:
    """The scenario that gives the device's size and pressures.

    Releases up to 1.1.0 could give each scenario a burst pressure of its own. Only the lowest suits them all.
    """

    def opens_at(scenario: StoredScenario) -> list[float]:
        found = (scenario.stored.get("values", {}).get(name) for name in ("burst_pressure", "set_pressure"))
        return [GAUGE.to_base(each["value"], each["unit"]) if each else math.inf for each in found]

    return min(
        scenarios, key=lambda each: (each.needs_no_relief, each.is_not_counted, opens_at(each), each.is_in_vacuum)
    )


def by_device(scenarios: Sequence[StoredScenario]) -> dict[str, list[StoredScenario]]:
    """Each device's scenarios, by its tag. Equipment with one device has no tag but its own."""
    found: dict[str, list[StoredScenario]] = {}
    for scenario in scenarios:
        for tag, own in scenario.several_devices.items():
            found.setdefault(tag, []).append(own)
    return found or {"": list(scenarios)}


def across(scenarios: Sequence[StoredScenario], text_of: Callable[[StoredScenario], str]) -> str:
    """One text for the device. Should its scenarios disagree, all their texts show."""
    return " / ".join(distinct(map(text_of, scenarios)))


@dataclass(frozen=True)
class OpenCheck:
    kind: str  # fail, doubt, to_confirm, confirmed, or a warning that was stored before there were grades
    message: str
    where: str
    field: str
    scenario: StoredScenario  # the scenario whose message is shown
    confirmation: str = ""  # the user's note
    code: str = ""
    device: str = ""  # its tag, among several

    @property
    def label(self) -> str:
        return field_label(self.field)

    @property
    def anchor(self) -> str:
        """What leads to its field, after the scenario's URL."""
        return address_of(*box_in(self.scenario.case, self.field, self.device))


_Found = list[tuple[StoredScenario, StoredCheck]]


def device_badge(scenarios: Sequence[StoredScenario]) -> Badge:
    count = len(_grouped(scenarios, (*_WARNINGS, "to_confirm")))
    return Badge.of_device([scenario.badge for scenario in scenarios], count)


def open_checks(scenarios: Sequence[StoredScenario]) -> list[OpenCheck]:
    """The checks that count against the device: failures, then warnings."""
    return [_open_check(found, len(scenarios)) for found in _grouped(scenarios, ("fail", *_WARNINGS))]


def still_to_confirm(scenarios: Sequence[StoredScenario]) -> list[OpenCheck]:
    return [_open_check(found, len(scenarios)) for found in _grouped(scenarios, ("to_confirm",))]


def confirmed(scenarios: Sequence[StoredScenario]) -> list[OpenCheck]:
    """The items that a user has settled with a note. Nothing but a reviewer checks that note."""
    return [_open_check(found, len(scenarios)) for found in _grouped(scenarios, ("confirmed",))]


def _grouped(scenarios: Sequence[StoredScenario], kinds: Sequence[str]) -> list[_Found]:
    """Each check once, for all the scenarios that share it.

    Warnings that differ only in their figures count as one. Otherwise a dozen scenarios would crowd the rest off
    page one.
    """
    groups: dict[tuple[str, str, str], _Found] = {}
    for kind in kinds:
        for scenario in scenarios:
            shapes: set[str] = set()
            for check in scenario.checks(kind):
                shape = check["message"] if kind == "fail" else FIGURE.sub("#", check["message"])
                shape += check.get("device", "")  # Tags, too, may differ only in their figures.
                key = check["message"] if shape in shapes else shape  # Two such warnings in one scenario stay separate.
                shapes.add(shape)
                groups.setdefault((kind, key, check.get("confirmation", "")), []).append((scenario, check))
    return list(groups.values())


def _series(numbers: list[str]) -> str:
    *others, last = numbers
    return _("%(others)s and %(last)s") % {"others": ", ".join(others), "last": last} if others else last


def _open_check(found: _Found, count: int) -> OpenCheck:
    """With the message of the scenario that has the highest utilisation."""
    leader, check = max(found, key=lambda pair: pair[0].number_of("utilisation") or 0)
    same = [str(scenario.number) for scenario, each in found if each["message"] == check["message"]]
    numbers = {"number": _series(same), "all": _series([str(scenario.number) for scenario, _check in found])}
    if len(same) < len(found):
        where = _("Applies to scenarios %(all)s. The values shown are for scenario %(number)s.") % numbers
    elif len(same) < count:
        where = (_("Scenarios %(number)s") if same[1:] else _("Scenario %(number)s")) % numbers
    else:
        where = _("All scenarios") if count > 1 else ""
    confirmation = check.get("confirmation", "")
    return OpenCheck(
        _kind(check),
        check["message"],
        where,
        check.get("field", ""),
        leader,
        confirmation,
        check["code"],
        check.get("device", ""),
    )
