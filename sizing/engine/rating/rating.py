"""What every way of rating a device offers to the selection and to the report."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace

from sizing.engine.common.errors import CaseError
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.record.statements import Calculation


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

    @abstractmethod
    def calculation(self) -> Calculation[RatedDuty]: ...


Rater = Callable[[Hardware], Rating]  # for one device in one duty, with all that no size changes worked out


class UnbuildableError(CaseError):
    """The stated line cannot be built in this size, as with a schedule that is not made so large."""


def record_of(duty: Duty, device: str) -> RatedDuty:
    """With the duty's own figures, and no capacity yet."""
    scenario, condition = duty.scenario, duty.condition
    assert scenario.service is not None
    record = RatedDuty(
        device=device,
        phase=scenario.service,
        fluid=condition.substance.name if condition.substance else scenario.unaudited.fluid or "",
        flow=duty.required,
        pressure=duty.p1,
        back_pressure=duty.p2,
        temperature=condition.temperature,
        unit=duty.unit,
    )
    return replace(record, name=duty.further.name, capacity_name=duty.further.capacity_name) if duty.further else record
