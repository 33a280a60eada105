"""The hardware that stored results were rated on, taken from their values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isclose
from typing import Any

from sizing.engine.common import pipes
from sizing.engine.common.units import GAUGE
from sizing.engine.fields.choices import Choices
from sizing.engine.inputs.devices import rows_of, with_rows
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import plain_number

from .content import Case
from .scenarios import StoredScenario, by_device

RatedOn = dict[str, Any]  # by field: a nominal size in inches, an orifice's letter, or psig

_SETTLED_BY = {"size": ("size", "mnfa", "bore"), "orifice": ("orifice",), "burst_pressure": ("burst_pressure",)}


def rated_on(scenarios: Sequence[StoredScenario]) -> RatedOn:
    """Releases up to 1.1.0 could give one disc several burst pressures. The highest counts, as it may be fitted."""
    values, found = [each.stored.get("values", {}) for each in scenarios], RatedOn()
    for name in ("size", "orifice", "burst_pressure", "set_pressure"):
        stated = [each[name] for each in values if name in each]
        if stated and name in {"size", "orifice"}:
            found[name] = min(each["value"] for each in stated)
        elif stated:
            found[name] = max(GAUGE.to_base(each["value"], each["unit"]) for each in stated)
    return found


def as_inputs(hardware: RatedOn, case: Case) -> dict[str, str]:
    """In the case's own units."""
    choices = read_choices(case)

    def written(name: str, value: Any) -> str:
        if name in {"size", "orifice"}:
            return pipes.size_name(value, choices.units) if name == "size" else str(value)
        unit = GAUGE.unit_in(choices.system)
        return f"{plain_number(GAUGE.from_base(value, unit))} {unit}"

    return {name: written(name, value) for name, value in hardware.items()}


@dataclass(frozen=True)
class StoredHardware:
    devices: Sequence[RatedOn]  # in the order of the cases' list

    @classmethod
    def of(cls, scenarios: Sequence[StoredScenario]) -> "StoredHardware":
        return cls([_selectable(own) for own in by_device(scenarios).values()])

    def fitted_to(self, case: Case) -> Mapping[str, object]:
        """The case with the selected hardware filled in, so that it gives the equipment's figures on its own."""
        rows = [
            row
            | {name: text for name, text in as_inputs(own, case).items() if not any(map(row.get, _SETTLED_BY[name]))}
            for row, own in zip(rows_of(case), self.devices, strict=True)
        ]
        return with_rows(case, rows)

    def differences_from(self, other: "StoredHardware", case: Case) -> list[dict[str, str]]:
        """For each device, the inputs that the other does not share. With no result, the other has no devices."""
        others = [*other.devices, *[RatedOn()] * len(self.devices)]
        return [
            as_inputs({name: value for name, value in own.items() if not _is_same(value, theirs.get(name))}, case)
            for own, theirs in zip(self.devices, others, strict=False)
        ]


def _selectable(scenarios: Sequence[StoredScenario]) -> RatedOn:
    """An open set pressure follows the burst pressure, and the disc at a valve follows the valve's flange."""
    has_valve = any(Choices(method=each.method).sizes_a_valve for each in scenarios)
    names = _SETTLED_BY.keys() - ({"size"} if has_valve else set())
    return {name: value for name, value in rated_on(scenarios).items() if value and name in names}


def _is_same(one: Any, other: Any) -> bool:
    return one == other if isinstance(one, str) else isclose(one, other or 0, rel_tol=1e-6)
