"""A form field for each kind of case field. They only show the entered values, which the engine validates."""

from functools import cache
from typing import Any

from django import forms
from django.utils.html import format_html_join
from django.utils.translation import gettext as _

from sizing.calculator.address import UNIT_SUFFIX, as_parameter
from sizing.calculator.layout import SEGMENTED
from sizing.engine.common import pipes, units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral, require_one_number
from sizing.engine.common.units import Dimension
from sizing.engine.fields import kinds
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import Field
from sizing.engine.fields.fluid import FLOW
from sizing.engine.fields.tank import FromAtmosphere
from sizing.engine.fluid.flows import FLOW_DIMENSIONS
from sizing.engine.rating.listing import CAPACITIES, SLOPES

Options = list[tuple[str, str]]
_LARGEST_LISTED = 36
_PICKED = (FIELDS["size"], FIELDS["orifice"])


class Select(forms.Select):
    """Drawn without a template for each option: a line of 200 parts has fifteen thousand of them."""

    template_name = "sizing/select.html"

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = forms.Widget.get_context(self, name, value, attrs)
        options = ((option, " selected" if option == value else "", label) for option, label in self.choices)
        context["widget"]["options"] = format_html_join("", '<option value="{}"{}>{}</option>', options)
        return context


class QuantityInput(forms.MultiWidget):
    """A box for the number, named as the field, and a list of units beside it."""

    def __init__(self, options: Options, label: str, usual: dict[str, str]) -> None:
        """`usual` is the unit of an empty box, by the system of units."""
        attrs = {"aria-label": _("Unit of {label}").format(label=label), "class": "unit"}
        unit = Select(attrs | {f"data-{system}": name for system, name in usual.items()}, options)
        super().__init__({"": forms.TextInput({"spellcheck": "false"}), UNIT_SUFFIX[1:]: unit})
        self.use_fieldset = False

    def id_for_label(self, id_: str) -> str:
        return f"{id_}_0"


def form_field(field: Field, typed: object, choices: Choices, chosen_unit: str = "") -> forms.Field:
    # A browser would drop a line break from a box, and so run two values together.
    text = "" if typed is None else "; ".join(as_parameter(typed).splitlines())
    initial: Any = text
    widget: forms.Widget = forms.TextInput()
    if isinstance(field.kind, kinds.Measure):
        widget, initial = _quantity(field, field.kind, text, choices, chosen_unit)
    elif (options := _options(field, choices)) is not None:
        is_open = field.default is None or (field.name == "medium" and choices.method != "certified")
        initial = _chosen(field, choices.medium if typed is None and field.name == "medium" else typed)
        segmented = field.name in SEGMENTED and not (is_open and field.default)
        initial = "" if is_open and typed is None else initial
        if initial and initial not in dict(options):
            options.append((initial, initial))  # so that a wrong value is shown with its error, not dropped
        if is_open and not segmented:
            options.insert(0, ("", _("Smallest that passes") if field in _PICKED and choices.sizes else "–"))
        widget = (forms.RadioSelect if segmented else Select)(choices=options)
    elif field.name == "fluid":
        widget = forms.TextInput({"list": "fluids"})
    return forms.Field(
        label=_(field.label), help_text=field.help and _(field.help), required=False, initial=initial, widget=widget
    )


def _options(field: Field, choices: Choices) -> Options | None:
    if isinstance(field.kind, kinds.Size):
        sizes = [size for size in pipes.NOMINAL_SIZES if size <= _LARGEST_LISTED]
        other = "us" if choices.units == "metric" else "metric"
        return [
            (f"{size:g} in", f"{pipes.size_name(size, choices.units)} ({pipes.size_name(size, other)})")
            for size in sizes
        ]
    kind = kinds.YES_OR_NO if isinstance(field.kind, kinds.YesOrNo) else field.kind
    return [(name, _(label)) for name, label in kind.options.items()] if isinstance(kind, kinds.Choice) else None


def _chosen(field: Field, typed: object) -> str:
    try:
        value = field.default if typed is None else field.kind.read(typed, kinds.Context())
    except UnreadableError:
        return as_parameter(typed)
    return "" if value is None else f"{value:g} in" if isinstance(value, float) else as_parameter(value)


def _quantity(
    field: Field, kind: kinds.Measure, text: str, choices: Choices, chosen_unit: str
) -> tuple[QuantityInput, list[str]]:
    dimensions = _dimensions(field, kind, choices)
    names = [name for dimension in dimensions for name in dimension.units]
    number, unit = text, chosen_unit if chosen_unit in names else dimensions[0].unit_in(choices.system)
    try:
        require_one_number(text)
        numeral = read_numeral(text)
        if found := kind.find_unit(numeral.rest):
            number = text.removesuffix(numeral.rest).strip() if text.endswith(numeral.rest) else numeral.text
            unit = found[1]
        elif not numeral.rest:
            unit = ""  # The link gave no unit, and the form must not invent one.
    except UnreadableError:
        pass
    options = [(name, units.printed(name) or "?") for name in dict.fromkeys([*names, unit])]
    systems = {name: _system(name, choices.pressure_unit, choices.basis) for name in ("us", "metric")}
    usual = {name: dimensions[0].unit_in(system) for name, system in systems.items()}
    return QuantityInput(options, _(field.label), usual), [number, unit]


@cache
def _system(units: str, pressure_unit: str, basis: str) -> str:
    return Choices(units=units, pressure_unit=pressure_unit, basis=basis).system


def _dimensions(field: Field, kind: kinds.Measure, choices: Choices) -> tuple[Dimension, ...]:
    """The dimensions whose units are offered, the usual one first."""
    if field.kind is FLOW and choices.method == "certified":
        converted = FLOW_DIMENSIONS["gas" if choices.certifies("air", "steam") else "liquid"]
        return tuple(
            dict.fromkeys([CAPACITIES[choices.medium], *(() if choices.certifies("hot_water") else converted)])
        )
    if field.kind is FLOW:
        return FLOW_DIMENSIONS[choices.service or "gas"]
    if field.name == "slope" and choices.method == "certified":
        return (SLOPES[choices.medium],)
    if field.name == "relieving_pressure" and choices.basis == "api2000":
        return kind.dimensions
    if isinstance(kind, FromAtmosphere):
        return kind.dimensions[:1]
    if field.name in {"relieving_pressure", "saturation_pressure"}:
        return kind.dimensions[::-1]
    return kind.dimensions[:2] if kind.dimension is units.PERCENT else kind.dimensions
