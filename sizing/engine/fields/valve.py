"""A relief valve, and the data of a certified device."""

from dataclasses import dataclass
from typing import Any

from fluids.safety_valve import API526_A_sq_inch, API526_letters

from sizing.engine.common import units
from sizing.engine.common.text import N_
from sizing.engine.common.units import Quantity
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import declare, for_capacity, never
from sizing.engine.fields.disc import COEFFICIENT, FLOW_AREA
from sizing.engine.fields.kinds import AnyOf, Choice, Measure, Number, Size, YesOrNo
from sizing.engine.fields.vessel import MARKED_PRESSURE, OPENING_PRESSURE

ORIFICES: dict[str, float] = dict(zip(API526_letters, API526_A_sq_inch, strict=True))
DESIGNATORS = Choice(
    {
        "UV": "UV",
        "UV20": N_("UV, marked 20 % OP"),
        "NV": "NV",
        "NV_main_steam": N_("NV, main steam"),
        "V": "V",
        "HV": "HV",
    }
)
_A_VALVE = N_("This input describes a valve, and is not used. Clear it, or choose a method that uses it.")
_SEAT_LENGTH = Measure(units.DIAMETER, low=1e-4, high=200)


def _sized(case: Choices) -> bool:
    return case.sizes_a_valve


def _certified(case: Choices) -> bool:
    return case.method == "certified"


def _either(case: Choices) -> bool:
    return _sized(case) or _certified(case)


def _implies_a_valve(case: Choices, _value: object) -> bool:
    return case.method in {"kd", "kr"} or case.is_a_vent


def _is_not_the_burst_pressure(case: Any, psig: float) -> bool:
    return case.burst_pressure is None or not 0.95 <= psig / case.burst_pressure <= 1.05


@dataclass(frozen=True, kw_only=True)
class ValveFields:
    set_pressure: float | None = declare(
        OPENING_PRESSURE,
        N_("Set pressure"),
        N_(
            "As marked on the device. If it is empty, the valve is set at the burst pressure of its inlet disc, or "
            "else at the MAWP."
        ),
        applies=_either,
        decides=_is_not_the_burst_pressure,
        if_ignored=N_(
            "A set pressure describes a valve, and is not used here. If you mean the disc, enter it as the specified "
            "burst pressure."
        ),
    )
    orifice: str | None = declare(
        Choice({letter: letter for letter in ORIFICES}),
        N_("API 526 orifice"),
        N_("If it is empty, the smallest size that passes is selected."),
        applies=_sized,
        decides=for_capacity,
        if_ignored=_A_VALVE,
    )
    valve_area: float | None = declare(
        FLOW_AREA,
        N_("Valve flow area"),
        N_("The maker's actual flow area. Enter it together with the certified K."),
        applies=_either,
        decides=for_capacity,
        if_ignored=_A_VALVE,
    )
    valve_kd: float | None = declare(
        COEFFICIENT,
        N_("Valve coefficient K"),
        N_("The certified coefficient of discharge, for the actual area."),
        applies=_either,
        decides=_implies_a_valve,
        if_ignored=_A_VALVE,
    )
    valve_kd_liquid: float | None = declare(
        COEFFICIENT,
        N_("Valve coefficient K, liquid"),
        N_("For the liquid scenarios of a valve that also relieves vapour."),
        applies=_either,
        offered=lambda case: _sized(case) and case.flows("liquid", "two_phase"),
        decides=_implies_a_valve,
        if_ignored=_A_VALVE,
    )
    valve_capacity: Quantity | None = declare(
        AnyOf(units.STANDARD_FLOW, (units.MASS_FLOW, units.VOLUME_FLOW)),
        N_("Nameplate capacity"),
        N_("The capacity on air, saturated steam or water at 10 % overpressure. Enter it instead of the area and K."),
        applies=_either,
        decides=for_capacity,
        if_ignored=_A_VALVE,
    )
    kc: float | None = declare(
        COEFFICIENT,
        N_("Combination factor"),
        N_("It is 0.9, unless this disc and this valve are certified together."),
        applies=lambda case: case.under_a_valve or _certified(case),
        decides=never,
        of_a_disc=True,
    )
    kb: float = declare(
        COEFFICIENT,
        N_("Back pressure factor"),
        N_("The maker's Kb for a bellows valve, or its Kw in liquid service."),
        default=1.0,
        applies=_either,
        offered=_sized,
        decides=for_capacity,
        if_ignored=_A_VALVE,
        per_scenario=True,
    )
    valve_inlet_size: float | None = declare(
        Size(),
        N_("Valve inlet size"),
        N_(
            "It is needed for the inlet loss. The MNFA of a disc under the valve must be at least the area of this "
            "inlet."
        ),
        applies=_sized,
        offered=_sized,
        decides=lambda case, _size: case.method in {"kd", "kr"},
        if_ignored=_A_VALVE,
    )
    valve_outlet_size: float | None = declare(
        Size(),
        N_("Valve outlet size"),
        N_("It is needed for the built-up back pressure and the reaction force."),
        applies=_sized,
        decides=_implies_a_valve,
        if_ignored=_A_VALVE,
    )
    valve_outlet_rating: float | None = declare(
        MARKED_PRESSURE,
        N_("Valve outlet rating"),
        N_("The pressure that the valve's outlet side is designed for."),
        applies=_sized,
        offered=lambda case: case.method == "combination" and not case.under_a_valve,
        decides=_implies_a_valve,
        if_ignored=_A_VALVE,
    )
    telltale: bool | None = declare(
        YesOrNo(),
        N_("Telltale between disc and valve"),
        N_(
            "Whether a gauge, try cock, free vent or telltale monitors the space between the disc and the valve, or "
            "between two discs."
        ),
        offered=lambda case: case.method in {"combination", "kr"},
        decides=never,
        of_a_disc=True,
    )
    designator: str | None = declare(
        DESIGNATORS,
        N_("Code designator"),
        N_("Sets the overpressure at which the capacity is certified. If it is empty, it is UV, or HV for hot water."),
        applies=_certified,
        decides=lambda case, designator: _sized(case) and designator not in {"UV", "NV"},
    )
    slope: Quantity | None = declare(
        AnyOf(units.AIR_SLOPE, (units.STEAM_SLOPE, units.HEAT_SLOPE)),
        N_("Slope"),
        N_("From the NB-18 listing: capacity per psia."),
        applies=lambda case: _either(case) and not case.certifies("water"),
        decides=for_capacity,
        if_ignored=_A_VALVE,
    )
    flow_factor: float | None = declare(
        Number(),
        N_("Flow factor"),
        N_("From the NB-18 listing for water, in gpm per square root of psi."),
        applies=lambda case: case.certifies("water") or _sized(case),
        offered=lambda case: case.certifies("water") or (_sized(case) and case.service == "liquid"),
        decides=for_capacity,
        if_ignored=_A_VALVE,
    )
    seat: str | None = declare(
        Choice({"curtain": N_("Flat seat (curtain)"), "45_degree": N_("45° seat")}),
        N_("Seat"),
        N_("Choose a seat type only if the valve's flow is limited by its lift rather than by its nozzle."),
        applies=_certified,
        decides=for_capacity,
        if_ignored=_A_VALVE,
    )
    seat_diameter: float | None = declare(
        _SEAT_LENGTH,
        N_("Seat diameter"),
        N_("From the NB-18 listing."),
        applies=_certified,
        decides=for_capacity,
        if_ignored=_A_VALVE,
    )
    lift: float | None = declare(
        _SEAT_LENGTH,
        N_("Lift"),
        N_("From the NB-18 listing."),
        applies=_certified,
        decides=for_capacity,
        if_ignored=_A_VALVE,
    )
    ksh: float | None = declare(
        Number(low=0.3, high=1),
        N_("Superheat factor Ksh"),
        N_("From ASME Section I. Without it, the factor is estimated."),
        applies=lambda case: case.certifies("steam"),
        decides=lambda case, factor: case.flows("steam") and factor < 1,
        per_scenario=True,
    )
    ksc: float | None = declare(
        Number(low=0.3, high=3),
        N_("Supercritical factor Ksc"),
        N_("From ASME Section I, above 3200 psig. Without it, the factor is estimated."),
        applies=lambda case: case.certifies("steam"),
        decides=lambda case, factor: case.flows("steam") and factor < 1,
        per_scenario=True,
    )
