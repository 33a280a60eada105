"""Inputs that the form hides when a choice removes their boxes.

In a case, a flow that the burst method ignores gets a warning. In the form it is only left over from another tab. So it
is taken out of the case, kept in the `_aside` parameter, and restored when its box returns.
"""

from collections.abc import Mapping
from typing import Any

from sizing.calculator.address import EnteredCase, from_json
from sizing.calculator.shape import drawn_choices
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import only_printed
from sizing.engine.inputs.parse import parse, read_choices
from sizing.engine.inputs.unused import unused_inputs

# These describe the installation under every method, so they stay in view.
_ALWAYS_SHOWN = frozenset({"inlet_length", "outlet_length"})


def read_hidden_inputs(parameters: Mapping[str, Any]) -> EnteredCase:
    held = from_json(parameters.get("_aside", "{}"))
    return {name: typed for name, typed in held.items() if name in FIELDS} if isinstance(held, dict) else {}


def split_hidden_inputs(
    typed: EnteredCase, parameters: Mapping[str, Any], held: EnteredCase
) -> tuple[EnteredCase, EnteredCase]:
    """The case, and its hidden inputs. `typed` holds both; `held` were hidden when the form was drawn."""
    choices = read_choices(typed)
    names = {name for name in held if name in typed and not FIELDS[name].applies(choices)}
    if "_shape" in parameters:
        changed = [name for name, was in drawn_choices(parameters).items() if was != str(getattr(choices, name))]
        # A choice of one scenario must not hide device inputs that the other scenarios use.
        of_the_device = any(
            not FIELDS[name].per_scenario and FIELDS[name].decides is not only_printed for name in changed
        )
        warned_about = {each.field for each in unused_inputs(parse(typed).case) if each.is_doubt} if changed else set()
        names |= {name for name in warned_about - _ALWAYS_SHOWN if of_the_device or FIELDS[name].per_scenario}
    return {name: each for name, each in typed.items() if name not in names}, {
        name: typed[name] for name in sorted(names)
    }
