"""The inputs that a result rests on, each with its origin."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from sizing.engine.common import pipes, units
from sizing.engine.common.text import _, figure, listed
from sizing.engine.fields import kinds
from sizing.engine.fields.case import FIELDS, Case
from sizing.engine.fields.declaration import Field
from sizing.engine.fields.devices import DeviceList
from sizing.engine.inputs.fixed import origin_of
from sizing.engine.record.statements import Supplied
from sizing.engine.report.result import Input

_ORDER = {name: place for place, name in enumerate(FIELDS)}
_WITH_DEFAULT = {name for name, field in FIELDS.items() if field.default is not None}


@dataclass(frozen=True)
class InputAudit:
    fetched: frozenset[str]
    unused: frozenset[str]  # fetched, but they play no part
    unread: tuple[str, ...]  # entered, and they play no part


def inputs_of(
    case: Case, supplied: Iterable[Supplied], audit: InputAudit, limits: Collection[str] = ()
) -> tuple[Input, ...]:
    by_name = {each.name: each for each in supplied}
    stated = (by_name.keys() | case.entered.keys() | _WITH_DEFAULT) - audit.unused - set(audit.unread)
    found = (_input(case, FIELDS[name], by_name.get(name), audit) for name in sorted(stated, key=_ORDER.__getitem__))
    return tuple(replace(each, is_only_a_limit=True) if each.name in limits else each for each in found if each)


def _input(case: Case, field: Field, supplied: Supplied | None, audit: InputAudit) -> Input | None:
    name = field.name
    if not (supplied or name in case.entered or field.offered(case)):
        return None
    label = _(field.label)
    if supplied:
        return Input(name, label, _text(case, field.kind, supplied.value), supplied.origin, value=supplied.value)
    if name in case.entered and isinstance(field.kind, kinds.Bounded):
        return Input(name, label, kinds.as_text(case.entered[name]), origin_of(case.entered[name]))
    if name in case.entered:
        return Input(name, label, _text(case, field.kind, getattr(case, name)), origin_of(case.entered[name]))
    value = getattr(case, name)
    return Input(name, label, _text(case, field.kind, value), "default", idle=name not in audit.fetched, value=value)


def _text(case: Case, kind: kinds.Kind, value: Any) -> str:
    match kind:
        case kinds.Choice():
            return _(kind.options[value])
        case kinds.YesOrNo():
            return _("Yes") if value else _("No")
        case kinds.Size():
            return pipes.size_name(value, case.units)
        case kinds.Measure():
            return units.shown(value, kind.dimension, case.system)
        case kinds.Rows():
            return _("{count} rows").format(count=len(value))
        case DeviceList():
            return listed(str(row.get("tag", "")) for row in value)
    return value if isinstance(value, str) else figure(value, 5)
