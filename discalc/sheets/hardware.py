"""The hardware that stored results were rated on, taken from their values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isclose

from sizing.engine.common import pipes
from sizing.engine.common.units import GAUGE
from sizing.engine.fields.choices import Choices
from sizing.engine.inputs.devices import rows_of, with_rows
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import plain_number

from .content import Case
from .scenarios import StoredScenario, by_device


@dataclass(frozen=True)
class _OfOneDevice:
    size: float | None = None  # nominal size of a disc without a valve
    orifice: str | None = None
    burst_pressure: float | None = None  # psig

    @classmethod
    def of(cls, scenarios: Sequence[StoredScenario]) -> "_OfOneDevice":
        """Releases up to 1.1.0 could give one disc several burst pressures. The highest counts, as it may be fitted."""
        values = [each.stored.get("values", {}) for each in scenarios]
        bursts = [
            GAUGE.to_base(found["value"], found["unit"]) for each in values if (found := each.get("burst_pressure"))
        ]
        has_valve = any(Choices(method=each.method).sizes_a_valve for each in scenarios)
        size = None if has_valve else min((each["size"]["value"] for each in values if "size" in each), default=None)
        orifice = min((each["orifice"]["value"] for each in values if "orifice" in each), default=None)
        return cls(size, orifice, max(bursts, default=None))

    def as_inputs(self, case: Case) -> dict[str, str]:
        """In the case's own units."""
        choices, inputs = read_choices(case), {}
        if self.size:
            inputs["size"] = pipes.size_name(self.size, choices.units)
        if self.orifice:
            inputs["orifice"] = self.orifice
        if self.burst_pressure:
            unit = GAUGE.unit_in(choices.system)
            inputs["burst_pressure"] = f"{plain_number(GAUGE.from_base(self.burst_pressure, unit))} {unit}"
        return inputs

    def differences_from(self, other: "_OfOneDevice") -> list[str]:
        """The fields in which the two differ."""
        is_same_burst = isclose(self.burst_pressure or 0, other.burst_pressure or 0, rel_tol=1e-6)
        same = {
            "size": self.size == other.size,
            "orifice": self.orifice == other.orifice,
            "burst_pressure": is_same_burst,
        }
        return [name for name, is_same in same.items() if not is_same]


@dataclass(frozen=True)
class StoredHardware:
    devices: Sequence[_OfOneDevice]  # in the order of the cases' list

    @classmethod
    def of(cls, scenarios: Sequence[StoredScenario]) -> "StoredHardware":
        return cls([_OfOneDevice.of(own) for own in by_device(scenarios).values()])

    def fitted_to(self, case: Case) -> Mapping[str, object]:
        """The case with the selected hardware filled in, so that it gives the equipment's figures on its own."""
        settled_by = {"size": ("size", "mnfa", "bore"), "orifice": ("orifice",), "burst_pressure": ("burst_pressure",)}
        rows = [
            row | {name: text for name, text in each.as_inputs(case).items() if not any(map(row.get, settled_by[name]))}
            for row, each in zip(rows_of(case), self.devices, strict=True)
        ]
        return with_rows(case, rows)

    def differences_from(self, other: "StoredHardware", case: Case) -> list[dict[str, str]]:
        """For each device, the inputs that the other does not share. With no result, the other has no devices."""
        others = [*other.devices, *[_OfOneDevice()] * len(self.devices)]
        return [
            {name: text for name, text in own.as_inputs(case).items() if name in own.differences_from(theirs)}
            for own, theirs in zip(self.devices, others, strict=False)
        ]
