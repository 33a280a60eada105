"""A fluid as HEM pipe flow sees it: a specific volume for each pressure and enthalpy. SI units.

Enthalpy is given as a `drop` from the vessel's, which the fluid has spent on height and speed.
"""

import math
from abc import ABC, abstractmethod

from sizing.engine.common import sources

_VACUUM = 100.0  # Pa


class Medium(ABC):
    source = sources.NONE  # of its properties, if they are not the case's own
    worth_refining = 2e-4  # the error in a flow below which a search stops making media at other pressures

    def __init__(self, pressure: float, volume: float, floor: float = 0) -> None:
        self.pressure, self.volume_at_rest = pressure, volume  # in the vessel
        self.floor = max(floor, _VACUUM)  # the flow chokes here at the latest

    @abstractmethod
    def volume(self, pressure: float, drop: float, flux_squared: float = 0) -> float:
        """With a flux, the kinetic energy that it has at this volume adds to the drop."""

    @abstractmethod
    def at_pressure(self, pressure: float) -> "Medium":
        """The same fluid in a vessel at another pressure. Raises ValueError if it has no state there."""

    def quality(self, pressure: float, drop: float) -> float | None:
        """None in one phase, and where it is not known."""
        return None

    def has_two_phases(self, pressure: float, drop: float) -> bool:
        return self.quality(pressure, drop) is not None

    def exists(self, pressure: float, drop: float) -> bool:
        """`volume` always answers, so that a search can go on. This says whether the answer is a true state."""
        return True


def volume_on_line(pressure: float, product: float, slope: float, flux_squared: float) -> float:
    """The root of P v = product - slope G² v² / 2: where P v falls linearly with the drop."""
    return 2 * product / (pressure + math.sqrt(pressure * pressure + 2 * slope * flux_squared * product))


class IdealGas(Medium):
    def __init__(self, pressure: float, volume: float, k: float) -> None:
        super().__init__(pressure, volume)
        self._k, self._slope = k, (k - 1) / k

    def at_pressure(self, pressure: float) -> Medium:
        return IdealGas(pressure, self.volume_at_rest * self.pressure / pressure, self._k)

    def volume(self, pressure: float, drop: float, flux_squared: float = 0) -> float:
        at_rest = self.pressure * self.volume_at_rest
        return volume_on_line(pressure, max(at_rest - self._slope * drop, 1e-3 * at_rest), self._slope, flux_squared)


class IncompressibleLiquid(Medium):
    """Incompressible. With its vapour pressure as the floor, it chokes where it would start to boil."""

    def at_pressure(self, pressure: float) -> Medium:
        return IncompressibleLiquid(pressure, self.volume_at_rest, self.floor)

    def volume(self, pressure: float, drop: float, flux_squared: float = 0) -> float:
        return self.volume_at_rest


class OmegaLaw(Medium):
    """Keeps its volume down to the saturation pressure, and follows v = v0 (ω (Ps/P - 1) + 1) below it."""

    def __init__(self, pressure: float, volume: float, omega: float, saturation: float | None = None) -> None:
        super().__init__(pressure, volume)
        self.omega, self.saturation, self._subcooled_to = omega, min(saturation or pressure, pressure), saturation

    def at_pressure(self, pressure: float) -> Medium:
        return OmegaLaw(pressure, self.volume_at_rest, self.omega, self._subcooled_to)

    def volume(self, pressure: float, drop: float, flux_squared: float = 0) -> float:
        if pressure >= self.saturation:
            return self.volume_at_rest
        return self.volume_at_rest * (self.omega * (self.saturation / pressure - 1) + 1)

    def has_two_phases(self, pressure: float, drop: float) -> bool:
        return pressure <= self.saturation
