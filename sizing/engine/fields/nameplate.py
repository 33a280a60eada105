"""What is stamped on the disc that was fitted, and on its vessel."""

from dataclasses import dataclass

from sizing.engine.common.text import N_
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import declare, never
from sizing.engine.fields.fluid import TEMPERATURE
from sizing.engine.fields.vessel import OPENING_PRESSURE

ROOM_TEMPERATURE = 531.27  # °R: 22 °C


def _disc(case: Choices) -> bool:
    return case.has_disc


@dataclass(frozen=True, kw_only=True)
class DiscNameplateFields:
    marked_burst_pressure: float | None = declare(
        OPENING_PRESSURE,
        N_("Marked burst pressure"),
        N_("As stamped on the disc, such as 147 psig @ 72 F. It replaces the manufacturing range."),
        offered=_disc,
        of_a_disc=True,
    )
    cold_burst_pressure: float | None = declare(
        OPENING_PRESSURE,
        N_("Cold burst pressure"),
        N_("The maker's second rating, for scenarios that are more than 50 K colder than the disc temperature."),
        offered=_disc,
        of_a_disc=True,
    )
    cold_burst_temperature: float | None = declare(
        TEMPERATURE,
        N_("Cold burst temperature"),
        N_("The temperature at which the cold burst pressure applies. If it is empty, it is 22 °C (72 °F)."),
        offered=_disc,
        decides=never,
        of_a_disc=True,
    )


@dataclass(frozen=True, kw_only=True)
class VesselNameplateFields:
    design_temperature: float | None = declare(
        TEMPERATURE,
        N_("Design temperature"),
        N_("The highest temperature at which the MAWP applies, from the vessel's nameplate."),
        offered=lambda case: case.protects_a_vessel,
        decides=never,
    )
