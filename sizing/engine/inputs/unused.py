"""No input is dropped in silence. One that played no part gets a warning, unless it cannot decide the verdict."""

from collections.abc import Collection, Iterator

from sizing.engine.common.text import N_, _
from sizing.engine.fields.case import FIELDS, Case
from sizing.engine.fields.declaration import Field, always
from sizing.engine.fields.disc import NO_DISC_IS_FITTED
from sizing.engine.inputs.parse import labelled
from sizing.engine.record.checks import Check, warn

_IN_GENERAL = N_(
    "This method ignores this input. A method that uses it could give a different verdict. Choose such a method, or "
    "clear this field."
)
_NO_DISC = N_("This describes a rupture disc. Clear it, or add the disc as a device of its own.")


def unused_inputs(case: Case, unread: Collection[str] = (), harmless: Collection[str] = ()) -> Iterator[Check]:
    """`unread` apply but played no part. `harmless` were looked at and found not to matter."""
    for name, value in {**case.inapplicable, **{name: getattr(case, name) for name in unread}}.items():
        field = FIELDS[name]
        if field.of_a_disc and case.is_without_a_disc:
            yield warn("field_ignored", labelled(field, _(_NO_DISC if case.is_a_vent else NO_DISC_IS_FITTED)), name)
        elif name not in harmless and _could_decide(field, case, value):
            yield Check("field_ignored", "warning", labelled(field, _(field.if_ignored or _IN_GENERAL)), name)
        elif not (name in {"inlet_length", "outlet_length"} and case.lengths_are_in_the_line):
            yield Check("field_unused", "note", labelled(field, _("Not used in this calculation.")), name)


def _could_decide(field: Field, case: Case, value: object) -> bool:
    if value is None:
        return field.decides is always
    return value != field.default and field.decides(case, value)
