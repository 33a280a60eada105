"""What decides whether a boiling liquid swells up to the device."""

from dataclasses import dataclass

from sizing.engine.common.text import N_
from sizing.engine.fields.declaration import never
from sizing.engine.fields.fluid import declare
from sizing.engine.fields.kinds import Choice, YesOrNo

HEATING = Choice(
    {"wall": N_("Through the wall"), "bottom": N_("From the bottom")}, {"jacket": "wall", "coil": "bottom"}
)


@dataclass(frozen=True, kw_only=True)
class SwellFields:
    foaming: bool | None = declare(
        YesOrNo(),
        N_("Foaming liquid"),
        N_("Surfactants, fine solids, polymers and dirt can make a liquid foam. Foam carries liquid into the device."),
        applies=lambda case: case.boils_off or case.simulates_a_fluid,
        decides=lambda case, foams: foams and case.flows("gas", "steam") and case.loaded_by("given"),
        if_ignored=N_(
            "A foaming liquid leaves with its vapour, but this load is sized for vapour alone. Choose a pool fire or "
            "a boil-up as the relief load, choose two-phase as the service, or clear this field."
        ),
    )
    heating: str | None = declare(
        HEATING,
        N_("Heating"),
        N_(
            "A jacket or a fire heats through the wall. A coil, a reboiler return or a sparger heats from the bottom, "
            "which swells the liquid more. If it is empty, a boil-up is heated from the bottom."
        ),
        applies=lambda case: case.boils_off,
        offered=lambda case: case.loaded_by("boil_up"),
        decides=never,
    )
