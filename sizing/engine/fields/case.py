"""A case: one device in one scenario, typed and in the engine's units."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import isclose
from typing import Any

from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.disc import DiscFields
from sizing.engine.fields.fluid import FluidFields
from sizing.engine.fields.inflow import InflowFields
from sizing.engine.fields.line import LineFields
from sizing.engine.fields.load import LoadFields
from sizing.engine.fields.mixture import MixtureFields
from sizing.engine.fields.runaway import RunawayFields
from sizing.engine.fields.valve import ValveFields
from sizing.engine.fields.vessel import VesselFields


@dataclass(frozen=True, kw_only=True)
class Case(
    ValveFields,
    LineFields,
    DiscFields,
    InflowFields,
    RunawayFields,
    LoadFields,
    MixtureFields,
    FluidFields,
    VesselFields,
    Choices,
):
    """Pressures are psig or psia as their field says; the rest is in the base units of `units`."""

    entered: Mapping[str, object] = field(default_factory=dict)  # the fields in use, as their author wrote them
    inapplicable: Mapping[str, Any] = field(default_factory=dict)  # the others, as read; None if unreadable

    @property
    def shields_a_valve(self) -> bool:
        """The space behind the disc is then vented, and whatever stands in the header does not reach the disc."""
        return self.under_a_valve or bool(self.under_valve) or (self.method == "certified" and self.kc is not None)

    @property
    def stated_length(self) -> float:
        """Of inlet and outlet, where the method has a line of parts in their place."""
        return sum(self.inapplicable.get(name) or 0.0 for name in ("inlet_length", "outlet_length"))

    @property
    def piped_length(self) -> float:
        return sum(part.length or 0.0 for part in self.piping or ())

    @property
    def lengths_are_in_the_line(self) -> bool:
        return self.has_line and isclose(self.stated_length, self.piped_length, rel_tol=1e-4)


FIELDS = fields_of(Case)


class WatchedCase(Case):
    """A case that knows which of its fields were read: each is fetched on first use, and kept."""

    @classmethod
    def of(cls, case: Case) -> "WatchedCase":
        watched = object.__new__(cls)
        vars(watched).update(entered=case.entered, inapplicable=case.inapplicable, _plain=case)
        return watched

    def was_read(self, name: str) -> bool:
        return name in vars(self)

    def stand_in(self, name: str, value: object) -> None:
        vars(self)[name] = value


class _Fetched:
    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, watched: WatchedCase, _owner: type) -> object:
        held = vars(watched)
        return held.setdefault(self.name, getattr(held["_plain"], self.name))


for _name in FIELDS:
    setattr(WatchedCase, _name, _Fetched(_name))
