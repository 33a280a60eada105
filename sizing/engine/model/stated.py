"""What every part of the model is: a read-only view of some of a case's fields."""

from dataclasses import FrozenInstanceError
from functools import cached_property
from typing import Any, NoReturn, Self

from sizing.engine.common import pipes, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.fields.case import FIELDS, Case


class Stated:
    """A subclass annotates the fields that it holds.

    The name of each field that is fetched is added to `fetched`, which only the audit of unused inputs reads.
    """

    def __init__(self, case: Case, fetched: set[str]) -> None:
        vars(self).update(_case=case, _fetched=fetched, entered=case.entered, system=case.system)

    _case: Case
    _fetched: set[str]
    entered: dict[str, object]  # the fields in use, as their author wrote them
    system: str  # of the reader's units

    def __init_subclass__(cls) -> None:
        for name in cls.__annotations__.keys() & FIELDS.keys():
            setattr(cls, name, _Fetched(name))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise FrozenInstanceError(name)

    @cached_property
    def unaudited(self) -> Self:
        """To look at a field without counting that as a use of it."""
        return type(self)(self._case, set())

    def assuming(self, **values: Any) -> Self:
        return type(self)(self._case.with_values(values), self._fetched)

    def need(self, name: str, advice: str = "") -> float:
        value: float | None = getattr(self, name)
        if value is None:
            raise CaseError(name, advice or _("Fill this in."), missing=True)
        return value

    def takes(self, name: str) -> bool:
        """Whether the field applies under the case's choices."""
        return FIELDS[name].applies(self._case)

    def requires(self, name: str) -> bool:
        return FIELDS[name].required(self._case)

    def offers(self, name: str) -> bool:
        return FIELDS[name].offered(self._case)

    def inapplicable(self, name: str) -> Any:
        """What was entered in a field that does not apply; None if nothing was, or if it cannot be read."""
        return self._case.inapplicable.get(name)

    def even_if_unused(self, name: str) -> Any:
        """A field's value whether it applies or not, to compare with other inputs. It does not count as read."""
        entered = self.inapplicable(name)
        return getattr(self.unaudited, name) if entered is None else entered

    @property
    def is_metric(self) -> bool:
        return self._case.units != "us"

    def show(self, value: float, dimension: units.Dimension, lean: int = 0) -> str:
        return units.shown(value, dimension, self.system, lean)

    @property
    def small_system(self) -> str:
        return self._case.small_system

    def show_small(self, psi: float) -> str:
        return units.shown(psi, units.PRESSURE_DIFFERENCE, self.small_system)

    def show_gauge(self, psia: float) -> str:
        return self.show(psia - self._case.atmospheric_pressure, units.GAUGE)

    def show_size(self, size: float) -> str:
        return pipes.size_name(size, self._case.units)


class _Fetched:
    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, view: Stated, _owner: type) -> object:
        held, name = view.__dict__, self.name
        held["_fetched"].add(name)
        held[name] = value = getattr(held["_case"], name)
        return value
