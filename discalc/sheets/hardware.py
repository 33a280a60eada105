"""The hardware that stored results were rated on, taken from their values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isclose

from sizing.engine.common import pipes
from sizing.engine.common.units import GAUGE
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import plain_number

from .content import Case
from .scenarios import StoredScenario


@dataclass(frozen=True)
class StoredHardware:
    size: float | None = None  # nominal size of a disc without a valve
    orifice: str | None = None
    burst_pressure: float | None = None  # psig

    @classmethod
    def of(cls, scenarios: Sequence[StoredScenario]) -> "StoredHardware":
        """Releases up to 1.1.0 could give one disc several burst pressures. The highest counts, as it may be fitted."""
        values = [each.stored.get("values", {}) for each in scenarios]
        bursts = [
            GAUGE.to_base(found["value"], found["unit"]) for each in values if (found := each.get("burst_pressure"))
        ]
        has_valve = any(read_choices(each.case).sizes_a_valve for each in scenarios)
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

    def differences_from(self, other: "StoredHardware") -> list[str]:
        """The fields in which the two differ."""
        is_same_burst = isclose(self.burst_pressure or 0, other.burst_pressure or 0, rel_tol=1e-6)
        same = {
            "size": self.size == other.size,
            "orifice": self.orifice == other.orifice,
            "burst_pressure": is_same_burst,
        }
        return [name for name, is_same in same.items() if not is_same]

    def fitted_to(self, case: Case) -> Mapping[str, object]:
        """The case with the selected hardware filled in, so that it gives the device's figures on its own."""
        settled_by = {"size": ("size", "mnfa", "bore"), "orifice": ("orifice",), "burst_pressure": ("burst_pressure",)}
        inputs = self.as_inputs(case).items()
        return {**case, **{name: text for name, text in inputs if not any(map(case.get, settled_by[name]))}}
