"""What is known about a field besides its name and type."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from sizing.engine.fields.kinds import Kind

When = Callable[[Any], bool]
Decides = Callable[[Any, Any], bool]  # of the case and the value


def always(*_of: object) -> bool:
    return True


def never(*_of: object) -> bool:
    return False


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    kind: Kind
    label: str
    help: str
    default: object
    applies: When  # asked of the case's choices alone, so that a half-filled form can answer it
    offered: When  # where the form has an empty box for it; elsewhere it applies only if a case brings it along
    decides: Decides  # whether this value could change the verdict, asked when it has played no part
    if_ignored: str  # what to say then, if more than that it is not used
    required: When
    per_scenario: bool  # else the device holds it, for all its scenarios
    of_a_disc: bool  # so that a device without one warns of it


def declare(
    kind: Kind,
    label: str,
    help: str,
    *,
    default: object = None,
    applies: When = always,
    offered: When | None = None,
    decides: Decides = always,
    if_ignored: str = "",
    required: When = never,
    per_scenario: bool = False,
    of_a_disc: bool = False,
) -> Any:
    offered = offered or applies
    if of_a_disc:
        applies, offered = _only_with_a_disc(applies), _only_with_a_disc(offered)
    declared = Field(
        "", kind, label, help, default, applies, offered, decides, if_ignored, required, per_scenario, of_a_disc
    )
    return dataclasses.field(default=default, metadata={"declared": declared})


def _only_with_a_disc(when: When) -> When:
    return lambda case: not case.is_without_a_disc and when(case)


def for_capacity(case: Any, _value: object) -> bool:
    """Decides wherever a capacity is calculated. The burst method has none, and warns of an entered load."""
    return bool(case.method != "burst")


def only_printed(*_of: object) -> bool:
    """A label decides nothing, and needs no note to say so."""
    return False


def if_true(_case: object, value: object) -> bool:
    return bool(value)


@cache
def fields_of(holder: type) -> dict[str, Field]:
    return {
        each.name: dataclasses.replace(each.metadata["declared"], name=each.name)
        for each in dataclasses.fields(holder)
        if each.metadata
    }
