"""The purchase datasheet for the maker of a disc or valve, from a device's stored cases and results."""

from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, Context

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from sizing.engine.common.units import AREA
from sizing.engine.fields.case import FIELDS

from .content import Case, Flag, Heading, Layout, Purchase, StoredResult
from .errors import SheetError
from .rendering import document_html, render
from .scenarios import StoredScenario, device_badge, distinct, list_scenarios, quantity_text

DIGITS = 5  # A pressure to order is printed as it was specified, such as 1,234.5 psig.

Row = tuple[str, str]  # An empty value prints as "to be advised".


def purchase_datasheet(
    heading: Heading,
    cases: Sequence[Case],
    results: Sequence[StoredResult],
    purchase: Purchase,
    layout: Layout,
    flag: Flag | None = None,
    purpose: str = "",
) -> bytes:
    scenarios = list_scenarios(cases, results, None)
    grade = device_badge(scenarios).grade
    if grade == "invalid":
        raise SheetError(_("A datasheet needs a sized device. Complete every scenario first."))
    is_a_valve = scenarios[0].is_a_valve_alone
    with translation.override(layout.language):
        context = {
            "title": _("Relief valve purchase datasheet") if is_a_valve else _("Rupture disc purchase datasheet"),
            "heading": heading,
            "logo": layout.logo,
            "purpose": purpose or _("Not issued"),
            "grade": grade,
            "flag": flag,
            "scenarios": scenarios,
            "is_a_valve": is_a_valve,
            "sections": [
                (pgettext("conditions of use", "Service"), _service(scenarios)),
                *(_valve_sections if is_a_valve else _disc_sections)(scenarios, purchase),
            ],
            "notes": purchase.notes,
        }
        html = document_html("sheets/datasheet.html", context, layout.language)
    return render(html, layout).pdf


def across(scenarios: Sequence[StoredScenario], read: Callable[[StoredScenario], str]) -> str:
    """One text for the device. Should its scenarios disagree, all their texts show."""
    return " / ".join(distinct(map(read, scenarios)))


def _input(scenarios: Sequence[StoredScenario], name: str) -> str:
    return across(scenarios, lambda scenario: scenario.input(name))


def _value(scenarios: Sequence[StoredScenario], name: str) -> str:
    return across(scenarios, lambda scenario: scenario.value(name, DIGITS))


def _service(scenarios: Sequence[StoredScenario]) -> list[Row]:
    return [
        (_("Code basis"), _input(scenarios, "basis")),
        (_("Sizing method"), _input(scenarios, "method")),
        (_("MAWP"), _input(scenarios, "mawp")),
        (_("Operating pressure"), _input(scenarios, "operating_pressure")),
        (
            _("Superimposed back pressure"),
            _input(scenarios, "superimposed_back_pressure") or _("None assumed"),
        ),
        *([] if scenarios[0].is_a_valve_alone else [(_("Vacuum possible"), _input(scenarios, "vacuum"))]),
    ]


def _disc_sections(scenarios: Sequence[StoredScenario], purchase: Purchase) -> list[tuple[str, list[Row]]]:
    return [
        (_("Burst pressure"), _burst(scenarios)),
        (_("Disc"), _disc(scenarios, purchase)),
        (_("Holder and supply"), _supply(purchase)),
    ]


def _valve_sections(scenarios: Sequence[StoredScenario], purchase: Purchase) -> list[tuple[str, list[Row]]]:
    def stated(*names: str) -> list[Row]:
        return [(_(FIELDS[name].label), _input(scenarios, name)) for name in names]

    rated_with = stated(
        "orifice", "valve_area", "valve_kd", "valve_kd_liquid", "valve_capacity", "slope", "flow_factor", "kb"
    )
    built_up = [each for each in scenarios if each.number_of("built_up_back_pressure") is not None]
    highest = max(built_up, key=lambda each: each.number_of("built_up_back_pressure") or 0, default=None)
    valve = [
        (_("Set pressure"), _value(scenarios, "set_pressure")),
        *stated("valve_type"),
        *(row for row in rated_with if row[1]),
        *stated("valve_inlet_size", "valve_outlet_size"),
        (_("Highest built-up back pressure"), highest.value("built_up_back_pressure", lean=1) if highest else ""),
        *(row for row in stated("valve_outlet_rating", "disc_maker", "disc_model") if row[1]),
    ]
    # These are a disc's, but what was entered is printed.
    of_a_disc = [
        (_("Holder"), purchase.holder),
        (_("Holder material"), purchase.holder_material),
        (_("Vacuum support"), purchase.vacuum_support),
    ]
    supply = [
        (_("Body and trim materials"), purchase.material),
        (_("Flanges"), purchase.flanges),
        *(row for row in of_a_disc if row[1]),
        (_("Accessories"), purchase.accessories),
        (_("Quantity of valves"), "" if purchase.quantity is None else str(purchase.quantity)),
    ]
    return [(_("Relief valve"), valve), (_("Supply"), supply)]


def _burst(scenarios: Sequence[StoredScenario]) -> list[Row]:
    return [
        (_("Specified burst pressure, across the disc"), _value(scenarios, "burst_pressure")),
        # Never the fluid's temperature in its place: the disc would be rated for the wrong one.
        (_("At disc temperature"), _input(scenarios, "disc_temperature")),
        (_("Manufacturing range"), across(scenarios, manufacturing_range)),
        (_("Marked burst pressure"), across(scenarios, lambda each: pressure_range(each, "marked_min", "marked_max"))),
        (_("Burst tolerance"), across(scenarios, _tolerance)),
        (_("Operating ratio, at least"), _value(scenarios, "operating_ratio")),
    ]


def manufacturing_range(scenario: StoredScenario) -> str:
    plus, minus = scenario.input("range_plus"), scenario.input("range_minus")
    if plus or minus:
        return f"+{plus.lstrip('+') or 0} / −{minus.lstrip('-−') or 0}"
    return _("Zero") if scenario.value("marked_max") else ""


def pressure_range(scenario: StoredScenario, *names: str) -> str:
    low, high = (scenario.value(name, DIGITS) for name in names)
    return low if low == high else _("%(low)s to %(high)s") % {"low": low, "high": high}


def _tolerance(scenario: StoredScenario) -> str:
    """The tolerance that the calculation allowed for, at each end of the range."""
    names = ("burst_max", "marked_max", "marked_min", "burst_min")
    top, high, low, bottom = map(scenario.number_of, names)
    if top is None or high is None or low is None or bottom is None:
        return ""
    unit = scenario.stored["values"]["marked_max"]["unit"].removesuffix("g")
    return f"+{quantity_text(top - high, unit)} / −{quantity_text(low - bottom, unit)}"


def _disc(scenarios: Sequence[StoredScenario], purchase: Purchase) -> list[Row]:
    rows = [
        (_("Nominal size"), across(scenarios, lambda scenario: scenario.size)),
        (_("Disc type"), _input(scenarios, "disc_type")),
        (_("Disc material"), purchase.material),
        (_("Vacuum support"), purchase.vacuum_support),
    ]
    if (kr := _input(scenarios, "kr")) or scenarios[0].method == "kr":
        rows.append((_("Certified KR, at most"), kr))
    # These hold for some methods only, so an empty one is left out.
    relied_on = [
        (_("Kind of KR"), _input(scenarios, "kr_kind")),
        (_("Minimum net flow area, at least"), _least_area(scenarios)),
        (_("Combination factor, at least"), _input(scenarios, "kc")),
        (_("Relief valve orifice"), _value(scenarios, "orifice")),
        (_("Maker"), _input(scenarios, "disc_maker")),
        (_("Model"), _input(scenarios, "disc_model")),
    ]
    return rows + [row for row in relied_on if row[1]]


def _least_area(scenarios: Sequence[StoredScenario]) -> str:
    if typed := _input(scenarios, "mnfa"):
        return typed
    # With a valve, the required area is the valve's and says nothing of the disc.
    sized = [each for each in scenarios if each.method == "kd" and each.number_of("required_area")]
    if not sized:
        return ""
    areas = [each.stored["values"]["required_area"] for each in sized]
    largest = max(areas, key=lambda area: AREA.to_base(area["value"], area["unit"]))
    rounded_up = Context(prec=4, rounding=ROUND_CEILING).create_decimal(f"{largest['value']:.12g}")
    return quantity_text(float(rounded_up), largest["unit"])


def _supply(purchase: Purchase) -> list[Row]:
    return [
        (_("Holder"), purchase.holder),
        (_("Holder material"), purchase.holder_material),
        (_("Flanges"), purchase.flanges),
        (_("Accessories"), purchase.accessories),
        (_("Quantity of discs"), "" if purchase.quantity is None else str(purchase.quantity)),
    ]
