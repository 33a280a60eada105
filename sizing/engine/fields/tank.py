"""A tank's breathing, the causes of a vacuum, and the devices that answer them."""

import re
from dataclasses import dataclass, replace

from sizing.engine.common import units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import Numeral
from sizing.engine.common.text import N_, _
from sizing.engine.common.units import ABSOLUTE, GAUGE, PRESSURE_DIFFERENCE, Dimension, Quantity
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import When, always, declare, never
from sizing.engine.fields.disc import FLOW_AREA
from sizing.engine.fields.fluid import TEMPERATURE
from sizing.engine.fields.fluid import declare as declare_for_scenario
from sizing.engine.fields.kinds import AnyOf, Context, Measure, Number, YesOrNo, as_text, key
from sizing.engine.fields.load import ANOTHER_LOAD
from sizing.engine.fields.quantities import QuantityRows

_FULL = frozenset({"full", "fv", "fullvacuum", "全真空", "完全真空"})
_AS_FULL_VACUUM_IS_ROUNDED = 15.1  # psi
_HEMISPHERE = re.compile(r"(?i)\s*(?:[NS]|north|south)\.?$|^[北南]纬\s*")
_HEADINGS = {
    "pressure": r"d?p|.*(press|vac).*|.*(压力|压差|真空).*",
    "flow": r"q|.*(flow|capacity|rate).*|.*(流量|通气量|排量).*",
}
_ANOTHER_DEVICE = N_("This curve describes a breather valve. Choose “Breather valve” as the method, or clear it.")


@dataclass(frozen=True)
class FromAtmosphere(Measure):
    """From the atmosphere, so it may be written as a gauge pressure."""

    dimension: Dimension = PRESSURE_DIFFERENCE

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        return (PRESSURE_DIFFERENCE, GAUGE)


class Vacuum(FromAtmosphere):
    """How far below the atmosphere, written with a minus sign or without."""

    def _numeral(self, typed: object) -> Numeral:
        numeral = super()._numeral(typed)
        return super()._numeral(as_text(typed)[1:]) if numeral.value < 0 else numeral


class DesignVacuum(Vacuum):
    """It may also be full, or the lowest absolute pressure."""

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        return (*super().dimensions, ABSOLUTE)

    def read(self, typed: object, context: Context) -> float:
        if key(as_text(typed)) in _FULL:
            return context.atmosphere
        quantity = replace(self, low=0).quantity(typed, context)
        psi = quantity.value
        if quantity.dimension is ABSOLUTE:
            if quantity.unit == "atm" or not as_text(typed)[0].isalnum():
                raise UnreadableError(_("Write the vacuum as a pressure difference, such as 50 mbar."))
            psi = context.atmosphere - psi
        if psi < self.low:
            raise UnreadableError(_("No air can flow in without a vacuum. Enter how far below the atmosphere it is."))
        if psi > max(_AS_FULL_VACUUM_IS_ROUNDED, context.atmosphere):
            raise UnreadableError(_("This is more than a full vacuum. Check the unit, or enter “full”."))
        return min(psi, context.atmosphere)


class Latitude(Number):
    def read(self, typed: object, context: Context) -> float:
        text = _HEMISPHERE.sub("", typed) if isinstance(typed, str) else typed
        return abs(super().read(text.rstrip("° ") if isinstance(text, str) else text, context))


@dataclass(frozen=True, kw_only=True)
class CurveRow:
    pressure: float = declare(
        FromAtmosphere(low=0, high=1e3), N_("Pressure"), N_("Above the atmosphere."), default=0.0, required=always
    )
    flow: Quantity = declare(
        AnyOf(units.AIR_FLOW, (units.MASS_FLOW,), low=0), N_("Air flow"), N_("As air."), required=always
    )


@dataclass(frozen=True, kw_only=True)
class VacuumCurveRow(CurveRow):
    pressure: float = declare(
        Vacuum(low=0, high=20), N_("Vacuum"), N_("Below the atmosphere."), default=0.0, required=always
    )


def _of(*loads: str) -> When:
    return lambda case: case.loaded_by(*loads)


def _breathes(case: Choices) -> bool:
    return case.breathes


def _disc_alone(case: Choices) -> bool:
    return case.method == "kd"


def _vacuum_disc(case: Choices) -> bool:
    return _disc_alone(case) and (case.is_in_vacuum or case.basis == "api2000")


def _breather(case: Choices) -> bool:
    return case.method == "breather"


_PUMP_RATE = Measure(units.VOLUME_FLOW, low=0, high=1e7)
_condenses, _drains = _of("condensation"), _of("draining")


@dataclass(frozen=True, kw_only=True)
class TankFields:
    design_vacuum: float | None = declare(
        DesignVacuum(low=1e-4),
        N_("Design vacuum"),
        N_("How far below the atmosphere the equipment may go, such as 5 mbar. For full vacuum, enter “full”."),
        applies=lambda case: case.sizes,
        offered=lambda case: case.is_in_vacuum or (case.sizes and (case.basis == "api2000" or case.is_a_vent)),
        decides=never,
        required=lambda case: case.is_in_vacuum,
    )
    bottom_exposed: bool | None = declare(
        YesOrNo(),
        N_("Bottom exposed to fire"),
        N_("Choose No for a vertical vessel whose floor is on the ground, or whose lower head is inside a skirt."),
        applies=_of("fire_wetted", "fire_dense"),
        decides=never,
    )
    latitude: float | None = declare(
        Latitude(low=-90, high=90, suffix=units.ANGLE),
        N_("Latitude, °"),
        N_("North or south. If it is empty, the largest factors are used, which apply up to 42°."),
        applies=_breathes,
        decides=never,
    )
    insulation_thickness: float | None = declare(
        Measure(units.DIAMETER, low=0, high=80),
        N_("Insulation thickness"),
        N_("Insulation slows the thermal breathing. For a bare tank, leave it empty."),
        applies=_breathes,
        decides=never,
    )
    insulation_conductivity: float | None = declare(
        Measure(units.CONDUCTIVITY, low=0.002, high=60),
        N_("Insulation conductivity"),
        N_("The thermal conductivity of the insulation."),
        applies=_breathes,
        decides=never,
    )
    insulated_fraction: float = declare(
        Number(low=0, high=1, suffix=units.PERCENT),
        N_("Insulated fraction"),
        N_("The fraction of the shell and roof that is insulated, 0 to 1."),
        default=1.0,
        applies=_breathes,
        decides=never,
    )
    pump_in: float | None = declare_for_scenario(
        _PUMP_RATE,
        N_("Pump-in rate"),
        N_("The highest flow of liquid into the tank."),
        applies=_of("outbreathing"),
        if_ignored=ANOTHER_LOAD,
    )
    pump_out: float | None = declare_for_scenario(
        _PUMP_RATE,
        N_("Pump-out rate"),
        N_("The highest flow of liquid out of the tank."),
        applies=_of("inbreathing"),
        if_ignored=ANOTHER_LOAD,
    )
    heat_removed: float | None = declare_for_scenario(
        Measure(units.POWER, low=0),
        N_("Heat removed"),
        N_("By a cooler or a condenser. It is added to the heat that the wall and a spray remove."),
        applies=_condenses,
        if_ignored=ANOTHER_LOAD,
    )
    spray_flow: float | None = declare_for_scenario(
        Measure(units.MASS_FLOW, low=0),
        N_("Spray flow"),
        N_("Cold water that enters the vapour and warms to its boiling point."),
        applies=_condenses,
        if_ignored=ANOTHER_LOAD,
    )
    spray_temperature: float | None = declare_for_scenario(
        TEMPERATURE,
        N_("Spray temperature"),
        N_("The coldest that the spray can be."),
        applies=_condenses,
        decides=never,
    )
    drain_bore: float | None = declare_for_scenario(
        Measure(units.DIAMETER, low=0.02, high=200),
        N_("Drain bore"),
        N_("The inside diameter of the open drain."),
        applies=_drains,
        if_ignored=ANOTHER_LOAD,
        required=_drains,
    )
    drain_head: float | None = declare_for_scenario(
        Measure(units.LENGTH, low=0.01, high=2000),
        N_("Drain head"),
        N_("The height from the highest liquid level down to the open end of the drain."),
        applies=_drains,
        decides=never,
        required=_drains,
    )


@dataclass(frozen=True, kw_only=True)
class VentFields:
    vacuum_burst_pressure: float | None = declare(
        Vacuum(low=1e-4, high=20),
        N_("Vacuum burst pressure"),
        N_("How far below the atmosphere the disc is specified to burst inwards."),
        applies=_disc_alone,
        offered=_vacuum_disc,
        decides=lambda case, _psi: case.is_in_vacuum,
        of_a_disc=True,
    )
    vacuum_mnfa: float | None = declare(
        FLOW_AREA,
        N_("MNFA in vacuum"),
        N_("The maker's flow area for air that flows in. A support can halve the area."),
        applies=_disc_alone,
        offered=_vacuum_disc,
        decides=never,
        of_a_disc=True,
    )
    pressure_curve: tuple[CurveRow, ...] | None = declare(
        QuantityRows(CurveRow, 100, _HEADINGS),
        N_("Pressure curve"),
        N_("The maker's flow of air out of the tank, against its pressure. Begin at the set pressure."),
        applies=_breather,
        if_ignored=_ANOTHER_DEVICE,
    )
    vacuum_curve: tuple[CurveRow, ...] | None = declare(
        QuantityRows(VacuumCurveRow, 100, _HEADINGS),
        N_("Vacuum curve"),
        N_("The maker's flow of air into the tank, against its vacuum. Begin at the set vacuum."),
        applies=_breather,
        if_ignored=_ANOTHER_DEVICE,
    )
