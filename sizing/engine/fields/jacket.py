"""A jacket or coil that stays on, in place of a known heat input."""

from dataclasses import dataclass

from sizing.engine.common import units
from sizing.engine.common.text import N_
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.fluid import TEMPERATURE, declare
from sizing.engine.fields.kinds import Measure
from sizing.engine.fields.load import ANOTHER_LOAD, takes_heat

JACKET = ("heat_transfer_coefficient", "heating_area", "heating_temperature")


def _is_heated(case: Choices) -> bool:
    return case.loaded_by("thermal", "boil_up")


@dataclass(frozen=True, kw_only=True)
class JacketFields:
    heat_transfer_coefficient: float | None = declare(
        Measure(units.HEAT_TRANSFER, low=0.01, high=2e4),
        N_("Heat transfer coefficient"),
        N_("The overall coefficient U of the clean surface. A fouled value underestimates the load."),
        applies=lambda case: takes_heat(case) or case.loaded_by("condensation"),
        offered=lambda case: _is_heated(case) or case.loaded_by("condensation"),
        if_ignored=ANOTHER_LOAD,
    )
    heating_area: float | None = declare(
        Measure(units.SURFACE, low=1e-3, high=1e7),
        N_("Heating area"),
        N_("The surface of the jacket or coil that is in contact with the liquid."),
        applies=takes_heat,
        offered=_is_heated,
        if_ignored=ANOTHER_LOAD,
    )
    heating_temperature: float | None = declare(
        TEMPERATURE,
        N_("Heating temperature"),
        N_("The highest temperature of the heating medium, with its control valve fully open."),
        applies=takes_heat,
        offered=_is_heated,
        if_ignored=ANOTHER_LOAD,
    )
