"""A vessel's size, the mass of liquid in it, and how that liquid lets its vapour go. SI units."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from fluids.geometry import TANK

from sizing.engine.common import units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.equations.swell import VISCOUS_ABOVE, Regime
from sizing.engine.loads import si
from sizing.engine.loads.wetted_area import filled_fraction, is_described, tank_of
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import FluidState, RealFluid, StateError

METRES_PER_FOOT = 0.3048
_ROOM_TEMPERATURE = 527.67  # °R: 20 °C
_JUST_BOILING = 0.01  # °R


@dataclass(frozen=True)
class VesselSize:
    volume: float
    shape: TANK | None  # in feet; None if only the volume is stated

    @property
    def height(self) -> float | None:
        return float(self.shape.h_max * METRES_PER_FOOT) if self.shape else None

    @property
    def cross_section(self) -> float | None:
        """Ax: the volume over the height, for any shape."""
        return self.volume / self.height if self.height else None


def size_of(scenario: Scenario) -> VesselSize | None:
    """From the shape, or else the entered volume."""
    if is_described(scenario):
        tank = tank_of(scenario)
        return VesselSize(si.of(tank.V_total, units.VOLUME), tank)
    volume = scenario.equipment.vessel_volume
    return None if volume is None else VesselSize(si.of(volume, units.VOLUME), None)


def charge_of(scenario: Scenario, size: VesselSize, cold_density: Callable[[], float]) -> float | None:
    """The mass of liquid before the heating: from its level, or else the entered charge. None if neither is stated."""
    if (fill := cold_fill(scenario, size)) is not None:
        return fill * size.volume * cold_density()
    return None if scenario.charge is None else si.of(scenario.charge, units.MASS)


def cold_fill(scenario: Scenario, size: VesselSize) -> float | None:
    """The fraction of the volume that is below the stated level."""
    if (level := scenario.liquid_level) is None:
        return None
    if size.shape and exceeds(level.value, 100 if level.dimension is units.PERCENT else size.shape.h_max):
        message = _("The vessel is only {height} high. Measure the level from its lowest point.")
        raise CaseError("liquid_level", message.format(height=scenario.show(size.shape.h_max, units.LENGTH)))
    return filled_fraction(scenario)


def starting_liquid(scenario: Scenario, real: RealFluid, opening: float) -> FluidState:
    """Under its own vapour at the operating temperature, but no hotter than it boils at `opening` psia.

    With no operating temperature it is at 20 °C, or boils at the operating pressure if that is colder.
    """
    equipment, degr = scenario.equipment, scenario.operating_temperature
    hottest = real.saturated(opening, 0)
    if degr is None:
        degr, operating = _ROOM_TEMPERATURE, (equipment.operating_pressure or 0) + equipment.atmospheric_pressure
        if operating < opening:
            with suppress(StateError):  # It does not boil at so low a pressure.
                hottest = real.saturated(operating, 0)
        degr = max(degr, real.coldest * 1.8 + _JUST_BOILING)  # A solid at 20 °C is kept molten.
    if degr >= hottest.temperature - _JUST_BOILING:
        return hottest
    with suppress(StateError):
        return real.saturated(real.vapour_pressure(degr), 0)
    return real.state_at(opening, degr)


def regime_of(scenario: Scenario, viscosity: float | None) -> Regime:
    """`viscosity` is the boiling liquid's, in cP. A liquid is clean unless it is said to foam."""
    heating = scenario.heating or ("bottom" if scenario.load == "boil_up" else "wall")
    if scenario.foaming:
        return "foaming"
    return "viscous" if (viscosity or 0) > VISCOUS_ABOVE else heating
