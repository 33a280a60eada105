"""Steps of the loads whose equations are in SI units."""

from sizing.engine.common import sources, units
from sizing.engine.common.sources import Source
from sizing.engine.common.text import _
from sizing.engine.common.units import Dimension
from sizing.engine.record.statements import Calculation, step

_SI = {
    units.ABSOLUTE: "Paa",
    units.TEMPERATURE: "K",
    units.DENSITY: "kg/m3",
    units.DIAMETER: "m",
    units.LENGTH: "m",
    units.VOLUME: "m3",
    units.SAMPLE_VOLUME: "m3",
    units.MASS: "kg",
    units.SAMPLE_MASS: "kg",
    units.MASS_FLOW: "kg/s",
    units.POWER: "W",
    units.SPECIFIC_HEAT: "J/kg/K",
    units.LATENT_HEAT: "J/kg",
    units.HEATING_RATE: "K/s",
    units.PRESSURE_RATE: "Pa/s",
}


def of(value: float, dimension: Dimension) -> float:
    return float(dimension.from_base(value, _SI[dimension]))


def to_base(value: float, dimension: Dimension) -> float:
    return dimension.to_base(value, _SI[dimension])


def derived(
    what: str,
    equation: str,
    value: float,
    dimension: Dimension,
    source: Source = sources.NONE,
    detail: str = "",
    *,
    given: str = "",
    if_used: bool = False,
) -> Calculation[float]:
    """`value` is in SI units, and is shown in the reader's too."""
    unit, also = "Pa" if dimension is units.ABSOLUTE else _SI[dimension], (to_base(value, dimension), dimension)
    return step(what, equation, value, unit, source, also=also, detail=detail, given=given, if_used=if_used)


def given(
    what: str, equation: str, value: float, dimension: Dimension, field: str = "", source: Source = sources.NONE
) -> Calculation[float]:
    """`value` is in the engine's units. Returns it in SI."""
    return derived(what, equation, of(value, dimension), dimension, source, given=field)


def relief_load(formula: str, kgs: float, source: Source) -> Calculation[float]:
    """Returns it in lb/h."""
    yield from step(_("Relief load"), f"W_kg = {formula}", kgs, "kg/s", source)
    return (yield from step(_("Relief load"), "W = 7936.64 * W_kg", to_base(kgs, units.MASS_FLOW), units.MASS_FLOW))
