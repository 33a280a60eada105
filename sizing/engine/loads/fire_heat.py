"""The heat that a pool fire puts into a vessel (API 521) or a low-pressure tank (API 2000)."""

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import LENGTH, POWER, SURFACE
from sizing.engine.equations import loads, pressure
from sizing.engine.loads.wetted_area import wetted_area, wetted_within
from sizing.engine.worksheet import Worksheet

_LOWEST_ENVIRONMENT_FACTOR = 0.026


def fire_heat(work: Worksheet) -> float:
    """In Btu/h."""
    case, mawp = work.case, work.need("mawp")
    is_tank = pressure.is_tank(mawp)
    area = wetted_area(work, loads.TANK_FLAME_HEIGHT if is_tank else loads.FLAME_HEIGHT)
    factor = work.step(_("Environment factor"), "F", case.environment_factor)
    if factor < _LOWEST_ENVIRONMENT_FACTOR:
        message = _("The environment factor is below 0.026, the lowest tabulated for fireproof insulation. Check it.")
        work.warn("environment_factor_low", message, "environment_factor")
    if is_tank:
        heat = _into_a_tank(work, area, mawp)
    else:
        heat = _into_a_vessel(work, _("Heat input from the fire"), "Q_fire", "A_w")
    work.report("heat_input", heat, POWER)
    return heat


def _into_a_vessel(work: Worksheet, what: str, symbol: str, area: str) -> float:
    drainage = work.case.drainage
    heat = loads.pool_fire_heat(work.symbols[area], environment_factor=work.symbols["F"], drainage=drainage)
    equation = f"{symbol} = {loads.fire_constant(drainage=drainage)} * F * {area}**0.82"
    return work.step(what, equation, heat, POWER, sources.API_521)


def _into_a_tank(work: Worksheet, area: float, mawp: float) -> float:
    lower = area if work.case.wetted_area else wetted_within(work, loads.FLAME_HEIGHT)
    if lower < area:
        work.step(
            _("Wetted area up to {height}").format(height=work.show(loads.FLAME_HEIGHT, LENGTH)), "A_v", lower, SURFACE
        )
    as_vessel = _into_a_vessel(work, _("Heat input, as to a vessel"), "Q_v", "A_v" if lower < area else "A_w")
    square_metres = work.step(_("Wetted area"), "A_m = A_w / 10.7639", SURFACE.from_base(area, "m2"), "m2")
    constant, power = loads.tank_fire_terms(square_metres, mawp)
    formula = f"{constant} * F" + ("" if not power else " * A_m" if power == 1 else f" * A_m**{power}")
    watts = constant * work.symbols["F"] * square_metres**power
    work.step(_("Heat input, as to a tank"), f"Q_t = {formula}", watts, "W", sources.API_2000)
    heat = max(as_vessel, POWER.to_base(watts, "W"))
    detail = _("For a tank the larger of the two holds. Its own takes no credit for drainage.")
    return work.step(_("Heat input from the fire"), "Q_fire = max(Q_v, 3.41214 * Q_t)", heat, POWER, detail=detail)
