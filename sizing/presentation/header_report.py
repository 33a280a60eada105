"""A solved header as it is stored, set out for its page and its sheet. Stored pressures are in psia, flows in lb/h."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from sizing.engine.common import pipes
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import figure, listed
from sizing.engine.common.units import ABSOLUTE, DIAMETER, MASS_FLOW, TEMPERATURE, Dimension, shown
from sizing.engine.equations.header import GasStream
from sizing.engine.loads.header import HIGHEST_MACH, SegmentState
from sizing.engine.record.grades import GRADES
from sizing.presentation.badge import Badge
from sizing.presentation.header_tree import DrawnDevice, DrawnSegment, tree_pictures

Stored = Mapping[str, Any]
_PAPER_HEIGHT = 820


def in_active_language(texts: Mapping[str, str]) -> str:
    return texts.get(get_language()) or texts["en"]


def being_calculated() -> str:
    return _(
        "The header is being calculated again, because it or a device on it has changed. Its page shows the progress."
    )


def state_in(stored: list[float]) -> SegmentState:
    return SegmentState(GasStream(*stored[:3]) if stored[0] else None, *stored[3:])


class SegmentRow(NamedTuple):
    name: str
    bore: str
    resistance: str
    flow: str
    molar_mass: str
    temperature: str
    choking: str
    start: str
    end: str
    mach: str
    is_fast: bool


@dataclass(frozen=True)
class HeaderReport:
    stored: Stored

    def show(self, value: float | None, dimension: Dimension = ABSOLUTE) -> str:
        return "–" if value is None else shown(value, dimension, self.stored["layout"]["units"])

    @property
    def badge(self) -> Badge:
        return Badge("invalid" if self.stored.get("is_pending") else self.stored.get("grade", "invalid"))

    @property
    def status(self) -> str:
        return self.badge.grade if self.badge.grade in ("fail", "invalid") else "pass"

    @property
    def problems(self) -> list[str]:
        if self.stored.get("is_pending"):
            return [being_calculated()]
        return list(map(in_active_language, self.stored.get("problems", ())))

    @cached_property
    def devices(self) -> list["ReportedDevice"]:
        return [ReportedDevice(self, each) for each in self._current("devices")]

    @cached_property
    def events(self) -> list["ReportedEvent"]:
        return [ReportedEvent(self, number, each) for number, each in enumerate(self._current("events"))]

    def _current(self, name: str) -> list[Stored]:
        return [] if self.stored.get("is_pending") else self.stored.get(name, [])

    @property
    def named_events(self) -> list["ReportedEvent"]:
        return [each for each in self.events if each.stored["is_named"]]

    @property
    def lone_events(self) -> list["ReportedEvent"]:
        return [each for each in self.events if not each.stored["is_named"]]

    @property
    def worst_event(self) -> "ReportedEvent | None":
        return max(self.events, key=lambda each: (bool(each.stored["failing"]), each.highest), default=None)

    def event(self, number: str) -> "ReportedEvent | None":
        return next((each for each in self.events if str(each.number) == number), self.worst_event)

    @property
    def worst_first(self) -> list["ReportedDevice"]:
        return sorted(self.devices, key=lambda each: each.severity, reverse=True)

    @property
    def least_margin(self) -> "ReportedDevice | None":
        return None if self.problems else next(iter(self.worst_first), None)

    @property
    def failing(self) -> list["ReportedDevice"]:
        return [each for each in self.devices if each.stored["grade"] == "fail"]

    @property
    def verdict(self) -> str:
        if self.status == "invalid":
            return (
                _("No result: the header cannot be calculated yet")
                if self.problems
                else _("No result: a device is incomplete")
            )
        if failing := [each.name for each in self.failing]:
            return _("These devices fail: %(tags)s") % {"tags": listed([*failing[:5], *["…"] * bool(failing[5:])])}
        highest = max((each.highest for each in self.events), default=None)
        return _("No device fails. The highest pressure in the header is %(pressure)s.") % {
            "pressure": self.show(highest)
        }

    @property
    def warnings(self) -> list[str]:
        message = _("In “%(event)s”, the gas reaches Mach %(mach)s in the segment “%(name)s”. The usual limit is 0.7.")
        fastest = {
            at: (state.mach, event.name) for state, at, event in sorted(self._fast(), key=lambda each: each[0].mach)
        }
        return [
            message % {"event": event, "mach": figure(mach, 2), "name": self.stored["segments"][at]["name"]}
            for at, (mach, event) in sorted(fastest.items())
        ]

    def _fast(self) -> list[tuple[SegmentState, int, "ReportedEvent"]]:
        states = ((state, at, event) for event in self.events for at, state in event.states.items())
        return [each for each in states if exceeds(each[0].mach, HIGHEST_MACH)]

    @property
    def findings(self) -> list[str]:
        """All that counts against the header."""
        of_devices = (f"{each.name}: {each.reason}" for each in self.worst_first if each.reason)
        return self.problems or [*of_devices, *self.warnings]

    @property
    def outlet_pressure(self) -> str:
        return self.show(self.stored.get("outlet"))

    @property
    def segments(self) -> list[Stored]:
        """As they were entered."""
        segments: list[Stored] = self.stored.get("layout", {}).get("segments", [])
        return segments


@dataclass(frozen=True)
class ReportedDevice:
    report: HeaderReport
    stored: Stored

    @property
    def name(self) -> str:
        return " · ".join(filter(None, (self.stored["equipment"], self.stored["tag"])))

    @property
    def badge(self) -> Badge:
        return Badge(self.stored["grade"])

    @property
    def severity(self) -> tuple[int, float]:
        """Items to confirm say nothing about the margin."""
        grade = self.stored["grade"]
        return GRADES.index("clear" if grade == "provisional" else grade), self.stored["utilisation"] or 0

    @property
    def segment(self) -> str:
        return str(self.report.stored["segments"][self.stored["segment"]]["name"])

    @property
    def utilisation(self) -> str:
        return f"{100 * self.stored['utilisation']:.1f} %" if self.stored["utilisation"] else "–"

    @property
    def pressure(self) -> str:
        return self.report.show(self.stored["pressure"])

    @property
    def idle_pressure(self) -> str:
        return self.report.show(self.stored["idle_pressure"])

    @property
    def reason(self) -> str:
        return in_active_language(self.stored["reason"]) if self.stored["reason"] else ""

    @property
    def advice(self) -> str:
        if not (found := self.stored["widening"]):
            return _("A wider header would not make it pass.") if self.stored["grade"] == "fail" else ""
        words = {
            "name": found["segment"],
            "size": pipes.size_name(found["size"], self.report.stored["layout"]["units"]),
            "before": self.report.show(found["before"]),
            "after": self.report.show(found["after"]),
        }
        sentences = [_("Widening the segment “%(name)s” helps most.")]
        if found["after"] < found["before"]:
            sentences.append(
                _("With %(size)s, the header's pressure at the device falls from %(before)s to %(after)s.")
            )
        sentences.append(
            _("The device passes with %(size)s.")
            if found["is_enough"]
            else _("Widening this one segment is not enough.")
        )
        return " ".join(each % words for each in sentences)


@dataclass(frozen=True)
class ReportedEvent:
    report: HeaderReport
    number: int
    stored: Stored

    @property
    def name(self) -> str:
        return str(self.stored["name"])

    @cached_property
    def states(self) -> dict[int, SegmentState]:
        """Of the segments that carry a flow. There are none if the event is not solved."""
        return {int(at): state_in(each) for at, each in self.stored["states"].items()}

    @property
    def highest(self) -> float:
        return max((each.start for each in self.states.values()), default=self.report.stored["outlet"])

    @property
    def highest_pressure(self) -> str:
        return self.report.show(self.highest if self.has_pressures else None)

    @property
    def highest_mach(self) -> str:
        return f"{max(each.mach for each in self.states.values()):.2f}" if self.states else "–"

    @property
    def has_pressures(self) -> bool:
        return bool(self.stored["is_solved"] and self.stored["is_gas"])

    @property
    def remark(self) -> str:
        if not self.stored["is_solved"]:
            return _("This event is not calculated. The messages at the top of the page give the reason.")
        if self.stored["is_gas"]:
            return ""
        return _(
            "Liquid or two phases flow in this event, so the header is calculated as a part of the device's line. A "
            "closed disc is checked against the relieving pressure of that device."
        )

    @property
    def failing(self) -> list[str]:
        return [self.report.devices[at].name for at in self.stored["failing"]]

    @property
    def rows(self) -> list[SegmentRow]:
        return [self._row(self.report.stored["segments"][at], self.states[at]) for at in sorted(self.states)]

    def _row(self, segment: Stored, state: SegmentState) -> SegmentRow:
        show, gas = self.report.show, state.stream
        return SegmentRow(
            segment["name"],
            show(segment["bore"], DIAMETER),
            figure(segment["resistance"]),
            show(gas.flow if gas else None, MASS_FLOW),
            figure(gas.molar_mass) if gas else "–",
            show(gas.temperature if gas else None, TEMPERATURE),
            show(state.choking),
            show(state.start),
            show(state.end),
            f"{state.mach:.2f}",
            exceeds(state.mach, HIGHEST_MACH),
        )

    def _pressure_at(self, at: int | None) -> float:
        while at is not None and at not in self.states:
            at = self.report.stored["segments"][at]["into"]
        return float(self.report.stored["outlet"]) if at is None else self.states[at].start

    def picture(self) -> str:
        return self._pictures(None)[0]

    def pictures_for_paper(self) -> list[str]:
        return self._pictures(_PAPER_HEIGHT)

    def _pictures(self, tallest: float | None) -> list[str]:
        report, flows, failing = self.report, self.stored["flows"], set(self.stored["failing"])

        def segment(at: int, stored: Stored) -> DrawnSegment:
            mach = self.states[at].mach if at in self.states else None
            figures = [report.show(self._pressure_at(at)), _("no flow") if mach is None else f"{_('Mach')} {mach:.2f}"]
            text = " · ".join(figures) if self.has_pressures else ""
            return DrawnSegment(stored["name"], stored["pipe"], stored["into"], text, mach)

        def device(at: int, own: ReportedDevice) -> DrawnDevice:
            relieves = str(at) in flows
            state = (
                (report.show(flows[str(at)], MASS_FLOW) if flows[str(at)] else _("relieves"))
                if relieves
                else _("closed")
            )
            return DrawnDevice(
                own.name, own.stored["segment"], state if self.stored["is_solved"] else "", relieves, at in failing
            )

        return tree_pictures(
            self.name,
            [segment(*each) for each in enumerate(report.stored["segments"])],
            [device(*each) for each in enumerate(report.devices)],
            report.outlet_pressure,
            tallest,
        )
