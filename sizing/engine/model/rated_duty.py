"""One duty as it was rated. Verdicts, pages and documents take their figures from this record."""

from dataclasses import dataclass
from typing import Literal

from sizing.engine.common.limits import fits
from sizing.engine.model.flow_unit import FlowUnit
from sizing.engine.model.scenario import Service

_REAL_COUNTS_BELOW = 0.97  # of the code's capacity


@dataclass(frozen=True)
class RealCapacity:
    """By the real-fluid check."""

    label: str
    flow: float


@dataclass(frozen=True, kw_only=True)
class RatedDuty:
    """Flows in lb/h, pressures in psia, temperature in °R, areas in in². What does not apply is None."""

    name: str = ""  # of a duty that is not its scenario's first
    device: str  # as the verdict names it
    phase: Service
    fluid: str
    flow: float | None  # required; None if the device is only rated
    pressure: float  # at the inlet
    back_pressure: float
    temperature: float | None
    unit: FlowUnit
    capacity: float | None = None  # by the code's equation
    obstacle: Literal["viscosity", "height"] | None = None  # why there is no capacity
    real: RealCapacity | None = None
    capacity_between_lines: float | None = None  # of a valve whose lines take more than its rating allows for
    capacity_name: str = "capacity"  # of the result's value
    flow_area: float | None = None
    required_area: float | None = None
    pressure_at_required_flow: float | None = None  # psig
    inlet_loss: float | None = None  # psi
    built_up_back_pressure: float | None = None  # psi
    reaction_force: float | None = None  # lbf

    @property
    def is_short_by_code(self) -> bool:
        return self.flow is not None and self.capacity is not None and not fits(self.flow, self.capacity)

    @property
    def is_short_by_real_fluid(self) -> bool:
        return bool(self.real and self.capacity is not None and real_governs(self.capacity, self.real.flow, self.flow))

    @property
    def is_short_between_lines(self) -> bool:
        left = self.capacity_between_lines
        return left is not None and (not left or (self.flow is not None and not fits(self.flow, left)))

    @property
    def is_short(self) -> bool:
        return (
            self.capacity is None or self.is_short_by_code or self.is_short_by_real_fluid or self.is_short_between_lines
        )

    @property
    def utilisation(self) -> float | None:
        """Required flow over the capacity that governs, or over the last one that is not zero."""
        if self.flow is None:
            return None
        if capacity := next(filter(None, self._capacities), None):
            return self.flow / capacity
        return self.required_area / self.flow_area if self.required_area and self.flow_area else None

    @property
    def margin(self) -> float | None:
        """In per cent."""
        return 100 * (self._capacities[0] / self.flow - 1) if self.flow and self._capacities else None

    @property
    def _capacities(self) -> list[float]:
        """The one that governs first. A lower figure governs where it is short of the required flow."""
        between_lines = self.capacity_between_lines if self.is_short_between_lines else None
        real = self.real.flow if self.real and self.is_short_by_real_fluid else None
        return [each for each in (between_lines, real, self.capacity) if each is not None]


def is_clearly_lower(real: float, capacity: float) -> bool:
    return real < _REAL_COUNTS_BELOW * capacity


def real_governs(capacity: float, real: float, required: float | None) -> bool:
    """The code's capacity stays as it is, but a real-fluid capacity that is clearly lower can fail the device."""
    return required is not None and real < required * (1 - 1e-9) and is_clearly_lower(real, capacity)
