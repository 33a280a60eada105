"""The flow and the fluid."""

from dataclasses import dataclass
from functools import partial

from sizing.engine.common import units
from sizing.engine.common.text import N_
from sizing.engine.common.units import Quantity
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import Decides, for_capacity, if_true
from sizing.engine.fields.declaration import declare as declare_field
from sizing.engine.fields.kinds import AnyOf, Measure, Number, Pressure, RequiredFlow, Text, YesOrNo

declare = partial(declare_field, per_scenario=True)

TEMPERATURE = Measure(units.TEMPERATURE, low=1, high=5000)
FLOW = RequiredFlow(units.MASS_FLOW, (units.STANDARD_FLOW, units.ACTUAL_FLOW, units.VOLUME_FLOW, units.POWER))
MOST_VISCOUS_IN_TWO_PHASES = 100.0  # cP
_DRY_ENOUGH = 0.9
_OVERRULED = N_(
    "This value is ignored, because the named fluid's own value is used. Clear it, or set Properties to “Table” or "
    "“Computed”."
)
DENSITY = Measure(units.DENSITY, low=1e-4, high=1500)
VISCOSITY = AnyOf(units.VISCOSITY, (units.KINEMATIC_VISCOSITY, units.SAYBOLT), low=1e-4, high=1e8)
_SPECIFIC_VOLUME = Measure(units.SPECIFIC_VOLUME, low=1e-4, high=1e4)


def _gas(case: Choices) -> bool:
    return case.takes_properties_of("gas") or case.certifies("air", "steam")


def _liquid(case: Choices) -> bool:
    return case.takes_properties_of("liquid") or case.certifies("water")


def _converts(case: Choices) -> bool:
    return case.certifies("air", "steam", "water")


def _of(*services: str) -> Decides:
    """A property of one phase cannot decide the flow of another."""
    return lambda case, _value: case.flows(*services)


def _is_another_phase(case: Choices, quality: float) -> bool:
    if case.method == "burst" or case.service == "two_phase":
        return False
    return quality > 0 if case.service == "liquid" else quality < _DRY_ENOUGH


def _omega(case: Choices) -> bool:
    return case.takes_properties_of("two_phase")


def _has_a_liquid(case: Choices) -> bool:
    return _liquid(case) or _omega(case) or case.loaded_by("runaway")


@dataclass(frozen=True, kw_only=True)
class FluidFields:
    flow: Quantity | None = declare(
        FLOW,
        N_("Required flow"),
        N_("The flow that must be relieved. Leave it empty to calculate only the capacity of a given size."),
        applies=lambda case: case.loaded_by("given") or case.method == "certified",
        if_ignored=N_(
            "This flow is not checked. Clear it, or choose “Known flow” as the relief load and any method except "
            "“Burst pressure”."
        ),
    )
    temperature: float | None = declare(
        TEMPERATURE,
        N_("Relieving temperature"),
        N_(
            "The fluid's temperature during relief. For saturated steam, leave it empty. For air that flows in, it is "
            "the ambient temperature."
        ),
        applies=lambda case: not (case.is_heated_until_it_relieves or case.reacts("vapour")),
        offered=lambda case: (
            (case.sizes and not (case.is_heated_until_it_relieves or case.reacts("vapour"))) or _converts(case)
        ),
        decides=lambda case, _degr: case.is_heated_until_it_relieves,
        if_ignored=N_(
            "In a fire the relieving temperature is calculated, and the entered one differs from it. Clear this field."
        ),
    )
    fluid: str | None = declare(
        Text(),
        N_("Fluid"),
        N_("Search by name or formula, or enter the properties yourself."),
        applies=lambda case: case.sizes or _converts(case),
        decides=for_capacity,
    )
    molar_mass: float | None = declare(
        Number(low=1, high=1000, suffix=units.MOLAR_MASS),
        N_("Molar mass"),
        N_("In g/mol. An entered value replaces the tabulated one."),
        applies=lambda case: _gas(case) or case.loaded_by("outbreathing"),
        decides=lambda case, m: case.flows("gas") or (case.flows("steam") and abs(m - 18) > 1),
        if_ignored=_OVERRULED,
    )
    specific_gravity: float | None = declare(
        Number(low=0.01, high=35),
        N_("Specific gravity"),
        N_(
            "For a gas it is relative to air, and replaces the molar mass. For a liquid it is relative to water, and "
            "replaces the density."
        ),
        applies=lambda case: _gas(case) or _liquid(case),
        decides=_of("gas", "liquid"),
        if_ignored=_OVERRULED,
    )
    k: float | None = declare(
        Number(low=1, high=20),
        N_("Specific heat ratio k"),
        N_("Use the ideal-gas cp/cv, and not the real-gas ratio. If it is unknown, 1 is conservative."),
        applies=_gas,
        decides=_of("gas"),
        if_ignored=_OVERRULED,
    )
    z: float | None = declare(
        Number(low=0.02, high=10),
        N_("Compressibility Z"),
        N_("At relieving pressure and temperature."),
        applies=lambda case: _gas(case) or (case.method == "kr" and case.service == "steam"),
        decides=_of("gas"),
        if_ignored=_OVERRULED,
    )
    density: float | None = declare(
        DENSITY,
        N_("Density"),
        N_("The liquid's density at relieving conditions."),
        applies=lambda case: _has_a_liquid(case) or case.boils_off,
        offered=_has_a_liquid,
        required=lambda case: case.loaded_by("runaway"),
        decides=_of("liquid", "two_phase"),
        if_ignored=_OVERRULED,
    )
    viscosity: Quantity | None = declare(
        VISCOSITY,
        N_("Viscosity"),
        N_("At relieving temperature. A viscous liquid needs more area."),
        applies=lambda case: (
            case.flows("liquid") or case.certifies("water") or case.loaded_by("runaway") or case.boils_off
        ),
        decides=lambda case, viscosity: case.flows("two_phase") and viscosity.value > MOST_VISCOUS_IN_TWO_PHASES,
        if_ignored=N_(
            "The two-phase equations are for a liquid of low viscosity. The device passes less of this viscous liquid."
        ),
    )
    specific_volume: float | None = declare(
        _SPECIFIC_VOLUME,
        N_("Specific volume"),
        N_("The specific volume of the two-phase mixture at the inlet."),
        applies=_omega,
        decides=_of("two_phase"),
    )
    specific_volume_90: float | None = declare(
        _SPECIFIC_VOLUME,
        N_("Specific volume at 90 % of the relieving pressure"),
        N_("After a flash to 90 % of the relieving pressure."),
        applies=_omega,
        decides=for_capacity,
    )
    saturation_pressure: float | None = declare(
        Pressure(units.ABSOLUTE),
        N_("Saturation pressure"),
        N_("The liquid's vapour pressure at its relieving temperature, or in a tank at its storage temperature."),
        applies=lambda case: _omega(case) or case.flows("liquid") or case.certifies("water") or case.breathes,
        offered=lambda case: _omega(case) or _liquid(case) or case.breathes,
        decides=_of("two_phase"),
        if_ignored=_OVERRULED,
    )
    density_90: float | None = declare(
        DENSITY,
        N_("Density at 90 % of the saturation pressure"),
        N_("After a flash to 90 % of the saturation pressure."),
        applies=_omega,
        decides=for_capacity,
    )
    quality: float | None = declare(
        Number(low=0, high=1, suffix=units.PERCENT),
        N_("Vapour quality"),
        N_("Vapour mass fraction at the inlet, 0 to 1. For a subcooled liquid give the temperature instead."),
        applies=lambda case: case.flows("two_phase") and case.has_fluid_properties,
        decides=_is_another_phase,
        if_ignored=N_(
            "With this vapour quality, the flow has two phases. Choose two-phase as the service, or clear this field."
        ),
    )
    reacting: bool | None = declare(
        YesOrNo(),
        N_("Reacting system"),
        N_("Whether the contents can have a runaway reaction. If so, size the device for that load."),
        applies=lambda case: case.sizes,
        decides=if_true,
        if_ignored=N_(
            "A reacting system must be sized for its runaway, but this method does not calculate a relief load. "
            "Choose another method, and “Runaway reaction” as the relief load."
        ),
    )
