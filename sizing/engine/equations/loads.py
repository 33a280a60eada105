"""Relief loads (API 521). Units: Btu/h, lb/h, ft, ft², psia, °R."""

import numpy as np

from sizing.engine.equations import Numbers

FLAME_HEIGHT, TANK_FLAME_HEIGHT = 25.0, 30.0
_ATMOSPHERIC_TANK = 1.0153  # psig: 7 kPa


def fire_constant(*, drainage: bool) -> int:
    """The constant of `pool_fire_heat`, with or without drainage and prompt firefighting (API 521)."""
    return 21_000 if drainage else 34_500


def pool_fire_heat(wetted_area: Numbers, *, environment_factor: Numbers, drainage: bool) -> Numbers:
    """Heat input in Btu/h, from the wetted area in ft² (API 521).

    >>> round(pool_fire_heat(901, environment_factor=1, drainage=True), -4)
    5560000.0
    """
    return fire_constant(drainage=drainage) * environment_factor * wetted_area**0.82


def tank_fire_terms(square_metres: float, mawp: float) -> tuple[int, float]:
    """The constant and the exponent of a tank's heat input in W, by its area in m² and MAWP in psig (API 2000).

    >>> tank_fire_terms(18, 2.5), tank_fire_terms(300, 1)
    ((63150, 1), (4129700, 0))
    """
    if square_metres < 18.6:
        return 63_150, 1
    if square_metres < 93:
        return 224_200, 0.566
    if square_metres < 260:
        return 630_400, 0.338
    return (4_129_700, 0) if mawp <= _ATMOSPHERIC_TANK else (43_200, 0.82)


def gas_fire_flow(exposed_area: Numbers, *, p1: Numbers, t1: Numbers, wall: Numbers, m: Numbers) -> Numbers:
    """Load in lb/h, from the area in ft², p1 in psia, and the gas and wall temperatures in °R (API 521)."""
    return 0.1406 * np.sqrt(m * p1) * exposed_area * (wall - t1) ** 1.25 / t1**1.1506


def thermal_expansion_flow(heat: Numbers, *, expansion: Numbers, specific_heat: Numbers) -> Numbers:
    """Load in lb/h, from heat in Btu/h, expansion in 1/°F and specific heat in Btu/(lb °F) (API 521)."""
    return expansion * heat / specific_heat
