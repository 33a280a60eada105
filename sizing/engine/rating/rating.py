"""What every way of rating a device offers to the selection and to the report."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from sizing.engine.common.errors import CaseError
from sizing.engine.loads.duty import Duty
from sizing.engine.loads.load import contact_at_opening
from sizing.engine.model.device import Device
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.header import Outflow
from sizing.engine.model.rated_duty import InletProperties, RatedDuty
from sizing.engine.rating.line.head import LiquidHead
from sizing.engine.real.states import StateError
from sizing.engine.record.statements import Calculation, run


@dataclass(frozen=True)
class Rating(ABC):
    """Making one is cheap, and so is asking whether it covers its duty. Only `calculation` builds steps."""

    device: Device
    hardware: Hardware
    duty: Duty

    @property
    @abstractmethod
    def covers_duty(self) -> bool:
        """Whether its capacity reaches the required flow, by the code's equation and by the real-fluid check."""

    @property
    def suits_its_lines(self) -> bool:
        return True

    @cached_property
    def head(self) -> LiquidHead | None:
        return None

    def flow_against(self, header_pressure: float) -> float:
        """What it sends into a header, in lb/h. A device that throttles sends the required flow."""
        return self.duty.required or run(self.calculation()).value.capacity or 0.0

    @property
    def outflow(self) -> Outflow:
        gas = self.duty.gas
        return Outflow(self.flow_against, gas.m if gas else None, gas.t if gas else 0.0, self.duty.p1)

    @abstractmethod
    def calculation(self) -> Calculation[RatedDuty]: ...


Rater = Callable[[Hardware], Rating]  # for one device in one duty, with all that no size changes worked out


class UnbuildableError(CaseError):
    """The stated line cannot be built in this size, as with a schedule that is not made so large."""


def record_of(duty: Duty, device: str) -> RatedDuty:
    """With the duty's own figures, and no capacity yet."""
    scenario, substance = duty.scenario, duty.condition.substance
    assert scenario.service is not None
    is_label = substance and (substance.is_label or substance.mixture)
    record = RatedDuty(
        device=device,
        phase=scenario.service,
        fluid=substance.name if substance and not is_label else scenario.unaudited.fluid or "",
        contact=contact_at_opening(scenario.unaudited, duty.contact),
        direction="vacuum" if scenario.is_in_vacuum else "pressure",
        flow=duty.required,
        pressure=duty.p1,
        back_pressure=duty.p2,
        gauge_pressure=_gauge_pressure(duty),
        temperature=_temperature(duty),
        unit=duty.unit,
        properties=_properties(duty),
        swell_factor=duty.swell_factor,
        swell_flow=duty.swell_factor and duty.swell_to_add * (duty.required or 0),
    )
    return replace(record, name=duty.further.name, capacity_name=duty.further.capacity_name) if duty.further else record


def _gauge_pressure(duty: Duty) -> float | None:
    """Where the absolute pressure would hide it."""
    if duty.scenario.is_in_vacuum:
        return -duty.difference
    return duty.p1 - duty.equipment.atmospheric_pressure if duty.equipment.basis == "api2000" else None


def _temperature(duty: Duty) -> float | None:
    """That of a saturated inlet follows from its pressure."""
    condition = duty.condition
    if condition.temperature is None and condition.quality is not None and condition.real:
        with suppress(StateError):
            return condition.state.temperature
    return condition.temperature


def _properties(duty: Duty) -> InletProperties:
    gas, mixture, quality = duty.gas, duty.mixture, duty.condition.quality
    if duty.scenario.service == "steam":
        return InletProperties(quality=quality)
    if gas:
        return InletProperties(molar_mass=gas.m, k=gas.k, z=gas.z, density=duty.density)
    if duty.scenario.service == "liquid":
        boils = duty.vapour_pressure or None
        return InletProperties(density=duty.density, viscosity=duty.viscosity, saturation_pressure=boils)
    omega, boils = (mixture.omega, mixture.saturation_pressure) if mixture else (None, None)
    return InletProperties(quality=quality, density=duty.density, omega=omega, saturation_pressure=boils)
