"""What to follow over time, and where its discharge goes. `simulate` itself is one of the choices."""

from dataclasses import dataclass

from sizing.engine.common import units
from sizing.engine.common.text import N_
from sizing.engine.fields.declaration import never
from sizing.engine.fields.fluid import declare
from sizing.engine.fields.kinds import Choice, Measure

_WEEK = 604_800  # s


@dataclass(frozen=True, kw_only=True)
class SimulationFields:
    duration: float = declare(
        Measure(units.TIME, low=0.001, high=_WEEK),
        N_("Duration"),
        N_("The longest time for which the vessel is followed. A runaway's time counts from the opening."),
        default=7200.0,
        applies=lambda case: case.simulates,
        decides=never,
    )
    catch_tank: str | None = declare(
        Choice({"horizontal": N_("Horizontal"), "vertical": N_("Vertical")}),
        N_("Catch tank"),
        N_("Sizes a gravity separator that holds the liquid which the device discharges."),
        applies=lambda case: case.simulates,
        decides=lambda case, _tank: not case.simulates,
        if_ignored=N_("A catch tank is sized from the simulation. Choose Yes for “Simulate”, or clear this field."),
    )
