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
from sizing.engine.report.result import CHOSEN, Input

_ORDER = {name: place for place, name in enumerate(FIELDS)}
_WITH_DEFAULT = {name for name, field in FIELDS.items() if field.default is not None}
_WITH_DEFAULT_IN_A_BOX = _WITH_DEFAULT - CHOSEN


@dataclass(frozen=True)
class InputAudit:
    fetched: frozenset[str]
    unused: frozenset[str]  # fetched, but they play no part
    unread: tuple[str, ...]  # entered, and they play no part


def inputs_of(
    case: Case, supplied: Iterable[Supplied], audit: InputAudit, limits: Collection[str] = ()
) -> tuple[Input, ...]:
    found = _inputs(case, supplied, audit, case.entered.keys() | _WITH_DEFAULT)
    return tuple(replace(each, is_only_a_limit=True) if each.name in limits else each for each in found)


def stand_ins_of(case: Case, supplied: Iterable[Supplied], audit: InputAudit) -> tuple[Input, ...]:
    """Without those that were typed, and the defaults of choices."""
    fixed = {name for name, entry in case.entered.items() if origin_of(entry) != "typed"}
    return _inputs(case, supplied, audit, fixed | _WITH_DEFAULT_IN_A_BOX.difference(case.entered))


def _inputs(case: Case, supplied: Iterable[Supplied], audit: InputAudit, names: set[str]) -> tuple[Input, ...]:
    by_name = {each.name: each for each in supplied}
    stated = sorted(names.union(by_name).difference(audit.unused, audit.unread), key=_ORDER.__getitem__)
    return tuple(
        _input(case, FIELDS[name], by_name.get(name), audit)
        for name in stated
        if name in by_name or name in case.entered or FIELDS[name].offered(case)
    )


def _input(case: Case, field: Field, supplied: Supplied | None, audit: InputAudit) -> Input:
    name, label = field.name, _(field.label)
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
