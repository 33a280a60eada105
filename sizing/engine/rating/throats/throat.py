"""A nozzle equation, in the symbols and units that its source prints."""

from collections.abc import Callable
from dataclasses import dataclass

from sizing.engine.common.sources import Source
from sizing.engine.equations import Numbers

LB_PER_KG = 1 / 0.45359237
MM2_PER_IN2 = 645.16
LBH_IN2_PER_KGS_M2 = 3600 * LB_PER_KG * MM2_PER_IN2 / 1e6


@dataclass(frozen=True)
class Notation:
    flow_symbol: str = "W"
    flow_unit: str = "lb/h"
    lbh: float = 1.0  # in one flow unit
    area_unit: str = "in2"
    in2: float = 1.0  # in one area unit


US = Notation()
METRIC = Notation("Q_m", "kg/h", LB_PER_KG, "mm2", 1 / MM2_PER_IN2)


@dataclass(frozen=True)
class Throat:
    flux: float  # lb/h per in², before any coefficient
    area_formula: str  # {K} stands for the product of the coefficients
    capacity_formula: str  # of the area A
    source: Source
    notation: Notation = US
    flux_at: Callable[[Numbers], Numbers] | None = None  # at other relieving pressures, where that is cheap

    @classmethod
    def of_flux(cls, si_flux: float, source: Source) -> "Throat":
        """From a mass flux G in kg/(s m²)."""
        return cls(si_flux * LBH_IN2_PER_KGS_M2, "277.78 * Q_m / ({K} * G)", "{K} * A * G / 277.78", source, METRIC)
