"""What a purchase datasheet specifies. A value that was not entered is "to be advised", even if one was assumed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from sizing.engine.common import pipes
from sizing.engine.common.text import figure, listed, named
from sizing.engine.common.units import ABSOLUTE, AREA, DIAMETER, LENGTH, PRESSURE_DIFFERENCE, Dimension
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.line import Part
from sizing.engine.loads.header import bore_of
from sizing.engine.model.device import Piping
from sizing.engine.rating.line.steps import part_label

from .content import Purchase
from .figures import DIGITS, quantity_text, stored_text
from .scenarios import StoredScenario, across, ordered_by


@dataclass(frozen=True)
class Requirement:
    label: str
    value: str = ""  # An empty one prints as "to be advised".
    assumed: str = ""  # what the calculation took in its place

    def __bool__(self) -> bool:
        return bool(self.value or self.assumed)


_Scenarios = Sequence[StoredScenario]


def specification(scenarios: _Scenarios, purchase: Purchase) -> list[tuple[str, list[Requirement]]]:
    """Sections with a title each."""
    device = ordered_by(scenarios).device
    sections = [(pgettext("conditions of use", "Service"), _service(scenarios, purchase))]
    if device.is_a_vent:
        bought = [*_valve_supply(purchase)[:-1], Requirement(_("Quantity"), str(purchase.quantity or ""))]
        return [
            *sections,
            (ordered_by(scenarios).input("method"), _vent(scenarios)),
            *_lines(scenarios),
            (_("Scope of supply"), bought),
        ]
    if device.disc is None:
        supply = (_("Scope of supply"), _valve_supply(purchase))
        return [*sections, (_("Relief valve"), _valve(scenarios)), *_lines(scenarios), supply]
    ordered = ordered_by(scenarios)
    if ordered.burst_pressure or not ordered.entered("vacuum_burst_pressure"):
        sections.append((_("Burst pressure"), _burst(ordered)))
    if ordered.entered("vacuum_burst_pressure"):
        sections.append((_("Disc in vacuum"), _in_vacuum(ordered, [each for each in scenarios if each.is_in_vacuum])))
    sections.append((_("Disc"), _disc(scenarios, purchase)))
    if device.disc_shields_a_valve or device.outlet_disc:
        sections.append((_("With the relief valve"), _with_the_valve(scenarios)))
    return [*sections, *_lines(scenarios), (_("Holder and supply"), _disc_supply(purchase))]


def _input(scenarios: _Scenarios, name: str, label: str = "") -> Requirement:
    entered = across([each for each in scenarios if not each.assumes(name)], lambda each: each.input(name))
    assumed = across([each for each in scenarios if each.assumes(name)], lambda each: each.input(name))
    return Requirement(label or _(FIELDS[name].label), entered, assumed)


def _those_that_apply(scenarios: _Scenarios, *names: str) -> list[Requirement]:
    return [found for name in names if (found := _input(scenarios, name))]


def _service(scenarios: _Scenarios, purchase: Purchase) -> list[Requirement]:
    superimposed = _input(scenarios, "superimposed_back_pressure")
    device, cycling = ordered_by(scenarios).device, Requirement(_("Pressure cycling"), purchase.cycling)
    in_a_header = _in_a_header(scenarios, superimposed)
    valve = Requirement(_(FIELDS["under_valve"].label), _("Yes") if device.disc_shields_a_valve else _("No"))
    return [
        _input(scenarios, "basis", _("Code basis")),
        Requirement(_("Code stamp"), purchase.code_marking),
        _input(scenarios, "method", _("Sizing method")),
        _input(scenarios, "mawp"),
        *_those_that_apply(scenarios, "design_temperature"),
        *filter(None, [_as_entered(ordered_by(scenarios), "design_vacuum")]),
        _input(scenarios, "operating_pressure"),
        Requirement(_("Temperature in normal operation"), purchase.normal_temperature),
        *(in_a_header or [superimposed or replace(superimposed, assumed=_("none"))]),
        *([_input(scenarios, "vacuum"), cycling, valve] if device.disc else filter(None, [cycling])),
        *filter(None, [Requirement(_("Replaces an installed device of the size"), purchase.replaces)]),
    ]


def _in_a_header(scenarios: _Scenarios, superimposed: Requirement) -> list[Requirement]:
    """Also what a closed disc must withstand. Empty if nothing but the device's own line gives a back pressure."""
    ordered = ordered_by(scenarios)
    rows = [
        Requirement(_("Header pressure before the device opens"), _highest(scenarios, "header_superimposed_pressure")),
        Requirement(_("Highest header pressure during relief"), _highest(scenarios, "header_pressure")),
        _as_entered(ordered, "idle_header_pressure"),
    ]
    rating = _as_entered(ordered, "reverse_pressure_rating")
    if not (any(rows) or rating):
        return []
    is_asked = any(check["code"] == "reverse_pressure" for each in scenarios for check in each.stored.get("checks", ()))
    lowest = _as_entered(ordered, "lowest_operating_pressure")
    return [*filter(None, (superimposed, *rows, lowest)), *([rating] if rating or is_asked else [])]


def _as_entered(scenario: StoredScenario, name: str) -> Requirement:
    return Requirement(_(FIELDS[name].label), scenario.entered(name))


def _vent(scenarios: _Scenarios) -> list[Requirement]:
    ordered = ordered_by(scenarios)
    rows = [Requirement(_("Nominal size"), ordered.size or ordered.entered("size"))]
    for name, label in (("pressure_curve", _("Least flow of air out")), ("vacuum_curve", _("Least flow of air in"))):
        rows += filter(None, [Requirement(label, ordered.curve(name))])
    as_air = across(scenarios, lambda each: each.value("air_flow") and named(each.name, each.value("air_flow")))
    rows += filter(None, [Requirement(_("Required flow, as air"), as_air)])
    return [*rows, *_those_that_apply(scenarios, "disc_maker", "disc_model", "certificate")]


def _in_vacuum(ordered: StoredScenario, inwards: _Scenarios) -> list[Requirement]:
    area = _as_entered(ordered, "vacuum_mnfa")
    return [
        _as_entered(ordered, "vacuum_burst_pressure"),
        _as_entered(ordered, "burst_tolerance"),
        *filter(None, (_as_entered(ordered, name) for name in ("range_plus", "range_minus", "disc_temperature"))),
        area or replace(area, value=_largest_area(inwards)),
        *_those_that_apply(inwards, "kd"),
    ]


def _valve(scenarios: _Scenarios) -> list[Requirement]:
    ordered = ordered_by(scenarios)
    sized_by = ("valve_area", "valve_kd", "valve_kd_liquid", "valve_capacity", "slope", "flow_factor", "kb")
    built_up = _("Maximum built-up back pressure")
    if _highest(scenarios, "header_pressure"):
        built_up = _("Maximum back pressure of its own outlet line, above the header's")
    area = "" if ordered.device.valve and ordered.device.valve.is_listed else _largest_area(scenarios)
    return [
        Requirement(_("Set pressure"), ordered.set_pressure),
        _input(scenarios, "valve_type"),
        *filter(None, [Requirement(_(FIELDS["orifice"].label), ordered.value("orifice"))]),
        *filter(None, [Requirement(_("Required area, at the coefficients below"), area)]),
        *_those_that_apply(scenarios, *sized_by, "designator", "seat", "seat_diameter", "lift"),
        _input(scenarios, "valve_inlet_size"),
        _input(scenarios, "valve_outlet_size"),
        Requirement(built_up, _highest(scenarios, "built_up_back_pressure", PRESSURE_DIFFERENCE)),
        *_those_that_apply(scenarios, "valve_outlet_rating", "disc_maker", "disc_model", "certificate"),
    ]


def _highest(scenarios: _Scenarios, name: str, dimension: Dimension = ABSOLUTE) -> str:
    found = filter(None, (each.stored["values"].get(name) for each in scenarios))
    highest = max(found, key=lambda each: dimension.to_base(each["value"], each["unit"]), default=None)
    return stored_text(highest, lean=1)


def _burst(ordered: StoredScenario) -> list[Requirement]:
    def resting_on(names: Sequence[str], label: str, text: str) -> Requirement:
        return Requirement(label, text) if any(map(ordered.was_entered, names)) else Requirement(label, assumed=text)

    ends = ("range_plus", "range_minus")
    return [
        Requirement(_("Specified burst pressure (differential across the disc)"), ordered.burst_pressure),
        # Never the fluid's temperature in its place: the disc would be rated for the wrong one.
        _input([ordered], "disc_temperature", _("Disc temperature at burst")),
        *filter(None, [_input([ordered], "cold_burst_pressure", _("Maximum cold burst pressure"))]),
        *(_those_that_apply([ordered], "cold_burst_temperature") if ordered.input("cold_burst_pressure") else []),
        resting_on(ends, _("Manufacturing range"), ordered.manufacturing_range),
        resting_on(ends, _("Marked burst pressure"), ordered.pressure_range("marked_min", "marked_max")),
        resting_on(["burst_tolerance"], _("Burst tolerance"), _tolerance(ordered)),
        resting_on(["operating_ratio"], _("Required operating ratio"), ordered.value("operating_ratio", DIGITS)),
    ]


def _tolerance(scenario: StoredScenario) -> str:
    """The tolerance that the calculation allowed for, at each end of the range."""
    names = ("burst_max", "marked_max", "marked_min", "burst_min")
    top, high, low, bottom = map(scenario.number_of, names)
    if top is None or high is None or low is None or bottom is None or top == high:
        return ""
    unit = scenario.stored["values"]["marked_max"]["unit"].removesuffix("g")
    return f"+{quantity_text(top - high, unit)} / −{quantity_text(low - bottom, unit)}"


def _disc(scenarios: _Scenarios, purchase: Purchase) -> list[Requirement]:
    ordered, kr = ordered_by(scenarios), _input(scenarios, "kr", _("Maximum certified KR"))
    needs_a_kr = bool(kr) or ordered.method == "kr"
    contact = _phases_against_the_disc(scenarios)
    kinds = {("vapour",): _("KRG or KRGL"), ("liquid",): _("KRL or KRGL"), ("vapour", "liquid"): "KRGL"}
    kind = _input(scenarios, "kr_kind") or Requirement(_("Kind of KR"), kinds.get(contact, "") if needs_a_kr else "")
    phases = listed({"vapour": _("Vapour"), "liquid": _("Liquid")}[each] for each in contact)
    outwards = [each for each in scenarios if not each.is_in_vacuum]
    # These hold for some methods only, so an empty one is left out.
    relied_on = [
        kind,
        _input(scenarios, "mnfa", area_label := _("Required minimum net flow area (MNFA)"))
        or Requirement(area_label, _largest_area(outwards) if ordered.method == "kd" else _beside_a_valve(ordered)),
        *_those_that_apply(scenarios, "disc_maker", "disc_model"),
    ]
    return [
        Requirement(_("Nominal size"), ordered.size or ordered.input("size")),
        _input(scenarios, "disc_type"),
        *filter(None, [Requirement(_("Phase against the disc at burst"), phases)]),
        Requirement(_("Disc material"), purchase.material),
        Requirement(_("Vacuum support"), purchase.vacuum_support),
        *([kr] if needs_a_kr else []),
        *filter(None, relied_on),
    ]


def _beside_a_valve(ordered: StoredScenario) -> str:
    """The least MNFA: that of the valve's inlet, or at its outlet that of the pipe, as it was rated."""
    device = ordered.device
    if ordered.method != "combination" or device.valve is None:
        return ""
    size = (
        (ordered.number_of("size") or device.valve.valve_outlet_size)
        if device.outlet_disc
        else device.valve.valve_inlet_size
    )
    return device.show(pipes.standard_area(size), AREA, 1) if size else ""


def _phases_against_the_disc(scenarios: _Scenarios) -> tuple[str, ...]:
    found = {phase for each in scenarios for phase in each.phases_against_the_disc}
    return tuple(phase for phase in ("vapour", "liquid") if phase in found)


def _largest_area(scenarios: _Scenarios) -> str:
    """With a valve, the required area is the valve's, and does not apply to the disc."""
    areas = filter(None, (duty.area_to_order for each in scenarios for duty in each.duties_to_order))
    return stored_text(max(areas, key=lambda area: AREA.to_base(area["value"], area["unit"]), default=None), lean=1)


def _with_the_valve(scenarios: _Scenarios) -> list[Requirement]:
    ordered = ordered_by(scenarios)
    is_under_it = ordered.device.disc_shields_a_valve
    relied_on = [
        Requirement(_("Relief valve orifice"), ordered.value("orifice")),
        _input(scenarios, "kc", _("Minimum combination factor")),
        Requirement(_("Fragmentation"), _("The disc must not fragment") if is_under_it else ""),
    ]
    return [
        Requirement(_("Position of the disc"), _("At the valve inlet") if is_under_it else _("At the valve's outlet")),
        Requirement(_("Set pressure of the valve"), ordered.set_pressure),
        _input(scenarios, "valve_inlet_size" if is_under_it else "valve_outlet_size"),
        *filter(None, relied_on),
        Requirement(_("Telltale between disc and valve"), _("Required")),
    ]


def _lines(scenarios: _Scenarios) -> list[tuple[str, list[Requirement]]]:
    """A vendor cannot rate a disc by its KR, or check a valve's losses, without the line."""
    lines = ordered_by(scenarios).device.lines
    rows = [
        Requirement(_(FIELDS[name].label), "; ".join(_part(lines, part) for part in parts))
        for name in ("piping", "outlet_piping")
        if (parts := getattr(lines, name))
    ]
    rows += filter(None, [Requirement(_("Header, as a part of the line"), across(scenarios, _header_in_the_line))])
    rows += _those_that_apply(scenarios, "inlet_length", "outlet_length", "total_rise")
    total = across(
        scenarios, lambda each: each.value("total_k") if each.method in {"kr", "open_vent"} else each.input("total_k")
    )
    rows += filter(None, [Requirement(_(FIELDS["total_k"].label), total)])
    if not rows:
        return []
    return [(_("Piping, as rated"), rows + _those_that_apply(scenarios, "schedule", "bore", "friction_factor"))]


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


def _disc_supply(purchase: Purchase) -> list[Requirement]:
    return [
        Requirement(_("Holder"), purchase.holder),
        Requirement(_("Holder material"), purchase.holder_material),
        Requirement(_("Flanges"), purchase.flanges),
        Requirement(_("Accessories"), purchase.accessories),
        Requirement(_("Quantity of discs"), "" if purchase.quantity is None else str(purchase.quantity)),
    ]


def _valve_supply(purchase: Purchase) -> list[Requirement]:
    # These are a disc's, but what was entered is printed.
    of_a_disc = [
        Requirement(_("Holder"), purchase.holder),
        Requirement(_("Holder material"), purchase.holder_material),
        Requirement(_("Vacuum support"), purchase.vacuum_support),
    ]
    return [
        Requirement(_("Body and trim materials"), purchase.material),
        Requirement(_("Flanges"), purchase.flanges),
        *filter(None, of_a_disc),
        Requirement(_("Accessories"), purchase.accessories),
        Requirement(_("Quantity of valves"), "" if purchase.quantity is None else str(purchase.quantity)),
    ]
