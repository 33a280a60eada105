"""Inputs that the form hides when a choice removes their boxes.

In a case, a flow that the burst method ignores gets a warning. In the form it is only left over from another tab. So it
is taken out of the case, kept in the `_aside` parameter, and restored when its box returns. Of several devices, each
has its own row of them in the list `devices`.
"""

from collections.abc import Mapping
from typing import Any

from sizing.calculator.address import EnteredCase, from_json
from sizing.calculator.open_device import choices_of_each, split_device_fields
from sizing.calculator.shape import drawn_choices
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import only_printed
from sizing.engine.fields.devices import DEVICE_FIELDS
from sizing.engine.inputs.devices import has_device_list
from sizing.engine.inputs.parse import parse, read_choices
from sizing.engine.inputs.unused import unused_inputs

# These describe the installation under every method, so they stay in view.
_ALWAYS_SHOWN = frozenset({"inlet_length", "outlet_length"})


def read_hidden_inputs(parameters: Mapping[str, Any], devices: int = 0) -> EnteredCase:
    """With a row for each of so many listed devices."""
    held = from_json(parameters["_aside"]) if "_aside" in parameters else {}
    held = held if isinstance(held, dict) else {}
    known = {name: typed for name, typed in held.items() if name in FIELDS and name != "devices"}
    if not devices:
        return known
    rows = held["devices"] if has_device_list(held) and len(held["devices"]) == devices else [{}] * devices
    return split_device_fields(known)[1] | {"devices": [split_device_fields(row)[0] for row in rows]}


def split_hidden_inputs(
    typed: EnteredCase, parameters: Mapping[str, Any], held: EnteredCase, index: int | None = None
) -> tuple[EnteredCase, EnteredCase]:
    """The case, and its hidden inputs. `typed` holds both; `held` were hidden when the form was drawn.

    `index` is that of the open device, whose fields are unfolded.
    """
    choices, flat = read_choices(typed), {name: each for name, each in typed.items() if name != "devices"}
    names = {name for name in held if name in typed and not FIELDS[name].applies(choices)}
    if "_shape" in parameters:
        changed = [name for name, was in drawn_choices(parameters).items() if was != str(getattr(choices, name))]
        # A choice of one scenario must not hide device inputs that the other scenarios use.
        of_the_device = any(
            not FIELDS[name].per_scenario and FIELDS[name].decides is not only_printed for name in changed
        )
        warned_about = {each.field for each in unused_inputs(parse(flat).case) if each.is_doubt} if changed else set()
        names |= {name for name in warned_about - _ALWAYS_SHOWN if of_the_device or FIELDS[name].per_scenario}
    if names and has_device_list(typed):  # One device's method must not hide an input that another device uses.
        others = [each for at, each in enumerate(choices_of_each(typed)) if at != index]
        names -= {name for name in names - DEVICE_FIELDS if any(map(FIELDS[name].applies, others))}
    return {name: each for name, each in typed.items() if name not in names}, {
        name: typed[name] for name in sorted(names)
    }
