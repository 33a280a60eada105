"""What a relief load is to the rest of the engine."""

from collections.abc import Callable
from dataclasses import dataclass

from sizing.engine.fields.choices import SERVICES
from sizing.engine.fluid.condition import Condition, as_typed
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.text import N_
from sizing.engine.worksheet import Worksheet

NEEDS_VAPOUR = N_("A fire load is vapour. Choose gas as the service.")


@dataclass(frozen=True)
class Load:
    flow: Callable[[Worksheet, Inlet], float | None]  # in lb/h; None if the device is only rated
    condition: Callable[[Worksheet, Condition], Condition] = as_typed  # how hot the fluid is when it relieves
    services: tuple[str, ...] = tuple(SERVICES.options)
    otherwise: str = ""  # the refusal of another service
    is_fire: bool = False
