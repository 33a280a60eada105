"""A vessel's size, the mass of liquid in it, and how that liquid lets its vapour go. SI units."""

from contextlib import suppress
from dataclasses import dataclass

from fluids.geometry import TANK

from sizing.engine.common import units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.equations.swell import VISCOUS_ABOVE, Regime
from sizing.engine.fluid.properties import ROOM_TEMPERATURE
from sizing.engine.loads import si
from sizing.engine.loads.wetted_area import filled_fraction, is_described, tank_of
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import RANKINE_PER_KELVIN, FluidState, RealFluid, StateError

METRES_PER_FOOT = 0.3048
_JUST_BOILING = 0.05  # °R
_ROUNDED_CHARGE = 1.01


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
    """From the shape and the entered volume. Internals make that the smaller, and the smaller is the safe side."""
    tank = tank_of(scenario) if is_described(scenario) else None
    volume = min(filter(None, (tank and tank.V_total, scenario.equipment.vessel_volume)), default=None)
    return None if volume is None else VesselSize(si.of(volume, units.VOLUME), tank)


def entered_charge(scenario: Scenario, size: VesselSize, cold_density: float) -> float | None:
    if scenario.charge is None:
        return None
    if (charge := si.of(scenario.charge, units.MASS)) > _ROUNDED_CHARGE * (most := cold_density * size.volume):
        message = _("The vessel can hold only {most} of this liquid. Check the charge and the vessel's size.")
        raise CaseError("charge", message.format(most=scenario.show(si.to_base(most, units.MASS), units.MASS)))
    return charge


def cold_fill(scenario: Scenario, size: VesselSize) -> float | None:
    """The fraction of the volume that is below the stated level."""
    if (level := scenario.liquid_level) is None:
        return None
    if size.shape and exceeds(level.value, 100 if level.dimension is units.PERCENT else size.shape.h_max):
        message = _("The vessel is only {height} high. Measure the level from its lowest point.")
        raise CaseError("liquid_level", message.format(height=scenario.show(size.shape.h_max, units.LENGTH)))
    return filled_fraction(scenario)


def bubble_point(real: RealFluid, psia: float) -> FluidState:
    """A blend or an acid has no saturated liquid in its library, so it gets one that is just below boiling."""
    try:
        return real.saturated(psia, 0)
    except StateError:
        return real.state_at(psia, real.saturated(psia, 1).temperature - real.glide(psia) - _JUST_BOILING)


def starting_liquid(scenario: Scenario, real: RealFluid, opening: float) -> FluidState:
    """Under its own vapour at the operating temperature, but no hotter than it boils at `opening` psia.

    With no operating temperature it is at 20 °C, or boils at the operating pressure if that is colder. With neither,
    a liquid that would open the device at 20 °C boils at the atmosphere's pressure.
    """
    equipment, degr = scenario.equipment, scenario.operating_temperature
    hottest = bubble_point(real, opening)
    if degr is None:
        degr, gauge = ROOM_TEMPERATURE, equipment.operating_pressure
        if gauge is not None or hottest.temperature < degr:
            with suppress(StateError):  # It does not boil at so low a pressure.
                hottest = bubble_point(real, min((gauge or 0) + equipment.atmospheric_pressure, opening))
    degr = max(degr, real.coldest * RANKINE_PER_KELVIN + _JUST_BOILING)  # It is kept molten.
    if degr >= hottest.temperature - _JUST_BOILING:
        return hottest
    if real.pure:
        with suppress(StateError):
            return real.saturated(real.vapour_pressure(degr), 0)
    return real.state_at(opening, degr)


def regime_of(scenario: Scenario, viscosity: float | None) -> Regime:
    """`viscosity` is the boiling liquid's, in cP. A liquid is clean unless it is said to foam."""
    heating = scenario.heating or ("bottom" if scenario.load == "boil_up" else "wall")
    if scenario.foaming:
        return "foaming"
    return "viscous" if (viscosity or 0) > VISCOUS_ABOVE else heating
