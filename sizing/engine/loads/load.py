"""What a relief load is to the rest of the engine."""

from collections.abc import Callable
from dataclasses import dataclass

from sizing.engine.common.text import N_
from sizing.engine.equations.burst_band import Band
from sizing.engine.fields.choices import SERVICES
from sizing.engine.fluid.condition import Condition, as_typed
from sizing.engine.fluid.inlet import Inlet, inlet_of
from sizing.engine.worksheet import Worksheet

NEEDS_VAPOUR = N_("A fire load is vapour. Choose gas as the service.")


@dataclass(frozen=True)
class Setting:
    """What is known before the load."""

    vessel: Condition  # at its relieving pressure
    back_pressure: float
    band: Band
    latest_opening: float  # the vessel's psia, with every tolerance against it


@dataclass(frozen=True)
class Demand:
    inlet: Inlet  # the device is rated at its pressure
    flow: float | None  # in lb/h; None if the device is only rated
    peak: float | None = None  # the psia that the vessel goes on to, if that is not the inlet's


Demanding = Callable[[Worksheet, Setting], Demand]


@dataclass(frozen=True)
class Load:
    demand: Demanding
    services: tuple[str, ...] = tuple(SERVICES.options)
    otherwise: str = ""  # the refusal of another service
    is_fire: bool = False
    is_never_a_fire: bool = False
    reacts: bool = False


def steady(
    flow: Callable[[Worksheet, Inlet], float | None], condition: Callable[[Worksheet, Condition], Condition] = as_typed
) -> Demanding:
    """The usual order: how hot the fluid is when it relieves, then its properties, then how much of it flows."""

    def demand(work: Worksheet, setting: Setting) -> Demand:
        inlet = inlet_of(work, condition(work, setting.vessel))
        return Demand(inlet, flow(work, inlet))

    return demand
