"""A device's inputs in one line, for where its boxes are folded away."""

from collections.abc import Collection, Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from sizing.calculator.address import as_parameter
from sizing.calculator.layout import SUMMARY
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Choice, Rows
from sizing.engine.inputs.rewrite import is_list_of_rows


def in_brief(typed: Mapping[str, Any], among: Collection[str] = SUMMARY) -> str:
    named = (name for name in SUMMARY if name in among and (name in typed or name == "method"))
    spare = [_("Spare for %(tag)s") % {"tag": typed["spare_for"]}] if typed.get("spare_for") else []
    return " · ".join([*spare, *(_brief(name, typed.get(name, FIELDS[name].default)) for name in named)])


def _brief(name: str, typed: Any) -> str:
    field = FIELDS[name]
    if isinstance(field.kind, Choice):
        option = _(field.kind.options.get(field.kind.read_or_none(typed), "?"))
        return f"{_(field.label)} {option}" if name == "orifice" else option
    if not isinstance(field.kind, Rows):
        return f"{_(field.label)} {as_parameter(typed)}"
    if not is_list_of_rows(typed):
        return "?"
    return ngettext("%(count)s part", "%(count)s parts", len(typed)) % {"count": len(typed)}
