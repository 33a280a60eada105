"""One duty as it was rated. Verdicts, pages and documents take their figures from this record."""

import math
from dataclasses import dataclass
from typing import Literal

from sizing.engine.common.frozen import made_often
from sizing.engine.common.limits import fits
from sizing.engine.model.flow_unit import FlowUnit
from sizing.engine.model.forces import Forces
from sizing.engine.model.scenario import Service

_REAL_COUNTS_BELOW = 0.97  # of the code's capacity
_REAL_LIQUID_COUNTS_BELOW = 0.99  # A liquid's pressure rises with the square of its flow.

CapacityBasis = Literal["code", "real_fluid", "lines"]


@dataclass(frozen=True, kw_only=True)
class InletProperties:
    """Those that the duty's equations take, so that a vendor can size it again."""

    molar_mass: float | None = None
    k: float | None = None
    z: float | None = None
    quality: float | None = None
    density: float | None = None  # lb/ft³
    viscosity: float | None = None  # cP
    omega: float | None = None
    saturation_pressure: float | None = None  # psia


@dataclass(frozen=True)
class RealCapacity:
    """By the real-fluid check."""

    label: str
    flow: float
    is_decisive: bool = False  # however near it is to the code's, as for a sum in which one device's is clearly lower


@made_often
@dataclass(frozen=True, kw_only=True)
class RatedDuty:
    """Flows in lb/h, pressures in psia, temperature in °R, areas in in². What does not apply is None."""

    name: str = ""  # of a duty that is not its scenario's first
    device: str  # as the verdict names it
    phase: Service
    fluid: str
    direction: Literal["pressure", "vacuum"] = "pressure"
    contact: Literal["vapour", "liquid", "either"] | None = None  # against the device when it opens
    flow: float | None  # required; None if the device is only rated
    pressure: float  # at the inlet
    back_pressure: float
    gauge_pressure: float | None = None  # in a tank; negative in a vacuum
    temperature: float | None
    unit: FlowUnit
    properties: InletProperties = InletProperties()
    mass_flux: float | None = None  # lb/h per in² of ideal nozzle, where the code's equation would not give it
    swell_factor: float | None = None  # where it is too high to be left out
    swell_flow: float | None = None  # the vapour's flow times that factor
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
    reaction_force: float | None = None  # lbf, at the rated flow
    forces: Forces | None = None

    @property
    def is_short_by_code(self) -> bool:
        return self.flow is not None and self.capacity is not None and not fits(self.flow, self.capacity)

    @property
    def is_short_by_real_fluid(self) -> bool:
        if self.real is None or self.capacity is None:
            return False
        return real_governs(math.inf if self.real.is_decisive else self.capacity, self.real.flow, self.flow, self.phase)

    @property
    def lower_real(self) -> RealCapacity | None:
        """The real-fluid capacity, where it is so far below the code's that it counts."""
        return self.real if self.real and is_clearly_lower(self.real.flow, self.capacity or 0, self.phase) else None

    @property
    def dependable_capacity(self) -> float:
        """The highest required flow for which it is not short."""
        capacity, left = self.capacity or 0.0, self.capacity_between_lines
        real = lower.flow if (lower := self.lower_real) else capacity
        return min(real, capacity if left is None else left)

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
    def capacity_basis(self) -> CapacityBasis:
        """Which capacity the utilisation rests on: the one that governs, or else the next that is not zero."""
        return next((basis for basis, capacity in self._capacities.items() if capacity), "code")

    @property
    def governing_capacity(self) -> float | None:
        """The one to print beside the flow and the utilisation."""
        return self._capacities.get(self.capacity_basis)

    @property
    def least_area(self) -> float | None:
        """That passes the flow both by the code's equation and by the real-fluid check."""
        real = lower.flow if (lower := self.lower_real) else 0
        if self.required_area and self.flow and self.flow_area and real:
            return max(self.required_area, self.flow_area * self.flow / real)
        return self.required_area

    @property
    def utilisation(self) -> float | None:
        if self.flow is None:
            return None
        if capacity := self.governing_capacity:
            return self.flow / capacity
        return self.required_area / self.flow_area if self.required_area and self.flow_area else None

    @property
    def margin(self) -> float | None:
        """In per cent."""
        capacity = next(iter(self._capacities.values()), None)
        return 100 * (capacity / self.flow - 1) if self.flow and capacity is not None else None

    @property
    def _capacities(self) -> dict[CapacityBasis, float]:
        """The one that governs first. A lower figure governs where it is short of the required flow."""
        found: dict[CapacityBasis, float | None] = {
            "lines": self.capacity_between_lines if self.is_short_between_lines else None,
            "real_fluid": self.real.flow if self.real and self.is_short_by_real_fluid else None,
            "code": self.capacity,
        }
        return {basis: capacity for basis, capacity in found.items() if capacity is not None}


def is_clearly_lower(real: float, capacity: float, phase: Service | None = None) -> bool:
    return real < (_REAL_LIQUID_COUNTS_BELOW if phase == "liquid" else _REAL_COUNTS_BELOW) * capacity


def real_governs(capacity: float, real: float, required: float | None, phase: Service | None = None) -> bool:
    """The code's capacity stays as it is, but a real-fluid capacity that is clearly lower can fail the device."""
    return required is not None and real < required * (1 - 1e-9) and is_clearly_lower(real, capacity, phase)
