"""Where in the calculator's page a link to a field leads."""

from sizing.calculator.address import CONFIRMED
from sizing.calculator.layout import SEGMENTED
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.kinds import Measure, Rows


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
