"""Where in the calculator's page a link to a field leads."""

from collections.abc import Mapping
from typing import Any

from django.utils.html import format_html

from sizing.calculator.address import CONFIRMED
from sizing.calculator.layout import SEGMENTED
from sizing.calculator.open_device import OPEN_DEVICE, OWN
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.devices import DEVICE_FIELDS
from sizing.engine.fields.kinds import Measure, Rows
from sizing.engine.inputs.devices import flat_case, has_device_list
from sizing.engine.inputs.parse import read_choices


def anchor_of(name: str, choices: Choices) -> str:
    """The id of the field's box, which a browser unfolds and focuses without script. With no box, the form's id."""
    field = FIELDS.get(name)
    if field is None or not field.applies(choices) or name == CONFIRMED:
        return "inputs"
    if name == "fluid" and choices.service == "steam":  # Steam has no fluid box.
        name = "service"
    if isinstance(field.kind, Rows):
        return "id_size" if name == "disc_sizes" and choices.sizes else f"field-{name}"
    is_segmented = name in SEGMENTED and (name != "medium" or choices.method == "certified")
    return f"id_{name}_0" if isinstance(field.kind, Measure) or is_segmented else f"id_{name}"


def box_in(case: Mapping[str, Any], name: str, tag: str | None) -> tuple[str, int | None]:
    """For a check of the device with this tag: the id of its field's box, and the device that must be open for it."""
    if not has_device_list(case):
        return anchor_of(name, read_choices(case)), None
    rows = case["devices"]
    index = next((at for at, row in enumerate(rows) if str(row.get("tag", "")).strip() == tag), 0)
    if name not in DEVICE_FIELDS and tag and name in rows[index]:
        return f"field-{OWN}-{name}", index
    return anchor_of(name, read_choices(flat_case(case, rows[index]))), index if name in DEVICE_FIELDS else None


def link_to(box: str, device: int | None) -> str:
    """The attributes of a link beside the form. Without script, it leads to the button that opens the device."""
    if device is None:
        return format_html('href="#{}"', box)
    return format_html('href="#open-device-{}" data-box="{}"', device, box)


def address_of(box: str, device: int | None) -> str:
    """What a link from another page adds to a scenario's URL."""
    return f"?{OPEN_DEVICE}={device}#{box}" if device else f"#{box}"
