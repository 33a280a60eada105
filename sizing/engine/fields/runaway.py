"""A reactor's charge, and the test of its runaway."""

from dataclasses import dataclass

from sizing.engine.common import units
from sizing.engine.common.text import N_
from sizing.engine.common.units import Quantity
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import When, always, never
from sizing.engine.fields.declaration import declare as declare_for_device
from sizing.engine.fields.fluid import TEMPERATURE, declare
from sizing.engine.fields.kinds import AnyOf, Measure, Number, Pressure
from sizing.engine.fields.load import ANOTHER_LOAD, BOILING_LEFT_OUT, tells_of_boiling
from sizing.engine.fields.quantities import QuantityRows

_RATE = Measure(units.HEATING_RATE, low=1e-6, high=1e7)
_ANOTHER_REACTION = N_(
    "This input belongs to another kind of runaway, which is not checked. Choose that kind of reaction, or clear this "
    "field."
)
_HEADINGS = {
    "pressure": r"p|(?!.*(rate|rise))press.*|压力",
    "temperature": r"(?!.*(rate|rise))temp.*|t|温度",
    "pressure_rise_rate": r"dpdt|prr|press.*(rate|rise).*|.*(压升|升压|压力上升)速率",
    "self_heat_rate": r"dtdt|shr|rate|.*heat.*|temp.*(rate|rise).*|.*(温升|升温|放热)速率",
}


def _runaway(case: Choices) -> bool:
    return case.loaded_by("runaway")


def _of(*reactions: str) -> When:
    return lambda case: case.reacts(*reactions)


_makes_gas = _of("gassy", "hybrid")


def _is_tempered(row: "CalorimetryRow") -> bool:
    return row.pressure_rise_rate is None


def _without_rows(*reactions: str) -> When:
    return lambda case: case.reacts(*reactions) and getattr(case, "calorimetry", None) is None


@dataclass(frozen=True, kw_only=True)
class CalorimetryRow:
    """One row of an adiabatic test."""

    pressure: float = declare(
        Pressure(units.ABSOLUTE, low=1e-3), N_("Pressure"), N_("Without pad gas."), default=0.0, required=_is_tempered
    )
    temperature: float = declare(TEMPERATURE, N_("Temperature"), N_("Of the sample."), default=0.0, required=always)
    self_heat_rate: Quantity | None = declare(
        AnyOf(units.HEATING_RATE, (units.HEAT_RELEASE,), low=-1e7, high=1e7),  # Rates turn negative after the peak.
        N_("Self-heat rate"),
        N_("Corrected for thermal inertia. It may also be a heat release in W/kg."),
        required=_is_tempered,
    )
    pressure_rise_rate: float | None = declare(
        Measure(units.PRESSURE_RATE, low=-1e12), N_("Pressure rise rate"), N_("Of a gassy or hybrid test.")
    )


@dataclass(frozen=True, kw_only=True)
class RunawayFields:
    vessel_volume: float | None = declare_for_device(
        Measure(units.VOLUME, low=1e-4, high=1e7),
        N_("Vessel volume"),
        N_("The whole vessel, with its vapour space."),
        applies=lambda case: _runaway(case) or case.boils_off or case.breathes or case.simulates_a_fluid,
        offered=lambda case: _runaway(case) or case.breathes or case.simulates_a_fluid,
        decides=never,
        required=lambda case: _runaway(case) or case.breathes,
    )
    charge: float | None = declare(
        Measure(units.MASS, low=1e-3, high=1e9),
        N_("Charge"),
        N_("The mass of all that the vessel holds."),
        applies=lambda case: _runaway(case) or case.boils_off or case.simulates_a_fluid,
        decides=never,
        required=_runaway,
    )
    calorimetry: tuple[CalorimetryRow, ...] | None = declare(
        QuantityRows(CalorimetryRow, 200, _HEADINGS),
        N_("Test data"),
        N_(
            "Rows from an adiabatic test, in rising order, without the pressure of any pad gas. They must cover the "
            "pressure at which the device opens. For a gassy or hybrid test, they must cover the peak rate."
        ),
        applies=_runaway,
        if_ignored=N_(
            "These test data are not used. They need a runaway as the relief load, and for a gassy or hybrid test a "
            "column with the pressure rise rate."
        ),
        required=_of("vapour"),
    )
    vapour_density: float | None = declare(
        Measure(units.DENSITY, low=1e-4, high=100),
        N_("Vapour density"),
        N_("The vapour density of the boiling solvent when the device opens."),
        applies=_of("vapour", "hybrid"),
        decides=tells_of_boiling,
        if_ignored=BOILING_LEFT_OUT,
        required=_of("hybrid"),
    )
    pressure_rise_rate: float | None = declare(
        Measure(units.PRESSURE_RATE),
        N_("Peak pressure rise rate"),
        N_("The highest dP/dt of the test. Leave it empty if the test data have that column."),
        applies=_makes_gas,
        if_ignored=_ANOTHER_REACTION,
        required=_without_rows("gassy", "hybrid"),
    )
    self_heat_rate: float | None = declare(
        _RATE,
        N_("Self-heat rate"),
        N_("The self-heat rate at the moment when the pressure rises fastest."),
        applies=_of("hybrid"),
        decides=lambda case, _rate: not case.reacts("gassy"),
        if_ignored=_ANOTHER_REACTION,
        required=_without_rows("hybrid"),
    )
    sample_mass: float | None = declare(
        Measure(units.SAMPLE_MASS, low=1e-3, high=1e6),
        N_("Sample mass"),
        N_("The mass in the test cell."),
        applies=_makes_gas,
        decides=never,
        required=_makes_gas,
    )
    test_volume: float | None = declare(
        Measure(units.SAMPLE_VOLUME, low=1e-2, high=1e7),
        N_("Test gas volume"),
        N_("The gas space in which the pressure was measured. In an open test, it is the containment vessel."),
        applies=_makes_gas,
        decides=never,
        required=_makes_gas,
    )
    test_temperature: float | None = declare(
        TEMPERATURE,
        N_("Test gas temperature"),
        N_("The temperature of that gas space. In an open test, it is far below the sample's temperature."),
        applies=_makes_gas,
        decides=never,
        required=_makes_gas,
    )
    phi: float | None = declare(
        Number(low=1, high=100),
        N_("Thermal inertia φ"),
        N_("The thermal inertia of the test, which may be at most 1.1. For corrected data, enter 1."),
        applies=_runaway,
        if_ignored=ANOTHER_LOAD,
    )
