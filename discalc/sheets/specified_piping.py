"""What a purchase datasheet says of the device's lines and its header."""

from django.utils.translation import gettext as _

from sizing.engine.common.text import figure, listed
from sizing.engine.common.units import DIAMETER, LENGTH
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.line import Part
from sizing.engine.loads.header import bore_of
from sizing.engine.model.device import Piping
from sizing.engine.rating.line.steps import part_label

from .requirement import Requirement, Scenarios, as_entered, highest_value, those_that_apply
from .scenarios import StoredScenario, across, ordered_by


def header_rows(scenarios: Scenarios, superimposed: Requirement) -> list[Requirement]:
    """Also what a closed disc must withstand. Empty if nothing but the device's own line gives a back pressure."""
    ordered = ordered_by(scenarios)
    rows = [
        Requirement(
            _("Header pressure before the device opens"), highest_value(scenarios, "header_superimposed_pressure")
        ),
        Requirement(_("Highest header pressure during relief"), highest_value(scenarios, "header_pressure")),
        as_entered(ordered, "idle_header_pressure"),
    ]
    rating = as_entered(ordered, "reverse_pressure_rating")
    if not (any(rows) or rating):
        return []
    is_asked = any(check["code"] == "reverse_pressure" for each in scenarios for check in each.stored.get("checks", ()))
    lowest = as_entered(ordered, "lowest_operating_pressure")
    return [*filter(None, (superimposed, *rows, lowest)), *([rating] if rating or is_asked else [])]


def piping_section(scenarios: Scenarios) -> list[tuple[str, list[Requirement]]]:
    """A vendor cannot rate a disc by its KR, or check a valve's losses, without the line."""
    lines = ordered_by(scenarios).device.lines
    rows = [
        Requirement(_(FIELDS[name].label), "; ".join(_part(lines, part) for part in parts))
        for name in ("piping", "outlet_piping")
        if (parts := getattr(lines, name))
    ]
    rows += filter(None, [Requirement(_("Header, as a part of the line"), across(scenarios, _header_in_the_line))])
    rows += those_that_apply(scenarios, "inlet_length", "outlet_length", "total_rise")
    total = across(
        scenarios, lambda each: each.value("total_k") if each.method in {"kr", "open_vent"} else each.input("total_k")
    )
    rows += filter(None, [Requirement(_(FIELDS["total_k"].label), total)])
    if not rows:
        return []
    return [(_("Piping, as rated"), rows + those_that_apply(scenarios, "schedule", "bore", "friction_factor"))]


def _header_in_the_line(scenario: StoredScenario) -> str:
    """For a liquid or two phases, whose back pressure is that at the header's outlet."""
    if scenario.value("header_pressure") or not scenario.stored.get("duties"):
        return ""
    lines = scenario.device.lines
    return "; ".join(
        listed([lines.show(bore_of(each), DIAMETER), lines.show(each.length, LENGTH), f"K {figure(each.k or 0)}"])
        for each in scenario.header
    )


def _part(lines: Piping, part: Part) -> str:
    own = {"schedule": part.schedule, "bore": part.bore and lines.show(part.bore, DIAMETER)}
    details = [f"{_(FIELDS[name].label)} {value}" for name, value in own.items() if value]
    return listed([part_label(lines, part), *details, *([] if part.k is None else [f"K {figure(part.k)}"])])
