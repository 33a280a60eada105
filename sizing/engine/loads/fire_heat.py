"""The heat that a pool fire puts into a vessel (API 521) or a low-pressure tank (API 2000)."""

from sizing.engine.common import sources
from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.text import _
from sizing.engine.common.units import LENGTH, POWER, SURFACE
from sizing.engine.equations import loads, pressure
from sizing.engine.loads.wetted_area import wetted_area, wetted_within
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import confirm, warn
from sizing.engine.record.statements import Calculation, Reported, Unused, step

_LOWEST_ENVIRONMENT_FACTOR = 0.026


def fire_heat(scenario: Scenario) -> Calculation[float]:
    """In Btu/h."""
    mawp = scenario.equipment.need("mawp")
    is_tank, by_api2000 = pressure.is_tank(mawp), scenario.equipment.basis == "api2000"
    area = yield from wetted_area(scenario, loads.TANK_FLAME_HEIGHT if is_tank or by_api2000 else loads.FLAME_HEIGHT)
    factor = yield from step(_("Environment factor"), "F", scenario.environment_factor, given="environment_factor")
    if factor < _LOWEST_ENVIRONMENT_FACTOR:
        message = _(
            "The environment factor is below 0.026, which is the lowest tabulated value for fireproof insulation. "
            "Check it."
        )
        yield warn("environment_factor_low", message, "environment_factor")
    covered = scenario.equipment.even_if_unused("insulated_fraction")
    if (mean := covered * factor + 1 - covered) > TOLERATED_RATIO * factor:
        message = _(
            "The insulation covers only a part of the tank. Enter the mean environment factor of the wetted area, or "
            "confirm that all of that area is insulated."
        )
        yield confirm("environment_factor_low", message, "environment_factor", covered_at=factor / mean)
    if by_api2000:
        yield Unused("drainage")
        watts = yield from _by_the_tank_table(scenario, area, mawp)
        heat = yield from step(
            _("Heat input from the fire"), "Q_fire = 3.41214 * Q_t", POWER.to_base(watts, "W"), POWER
        )
    elif is_tank:
        heat = yield from _into_a_tank(scenario, area, mawp)
    else:
        heat = yield from _into_a_vessel(scenario, _("Heat input from the fire"), "Q_fire", "A_w", area)
    yield Reported("heat_input", heat, POWER)
    return heat


def _into_a_vessel(scenario: Scenario, what: str, symbol: str, area_symbol: str, area: float) -> Calculation[float]:
    drainage = scenario.drainage
    heat = loads.pool_fire_heat(area, environment_factor=scenario.environment_factor, drainage=drainage)
    equation = f"{symbol} = {loads.fire_constant(drainage=drainage)} * F * {area_symbol}**0.82"
    return (yield from step(what, equation, heat, POWER, sources.API_521))


def _into_a_tank(scenario: Scenario, area: float, mawp: float) -> Calculation[float]:
    lower = area if scenario.wetted_area else wetted_within(scenario, loads.FLAME_HEIGHT)
    if lower < area:
        yield from step(
            _("Wetted area up to {height}").format(height=scenario.show(loads.FLAME_HEIGHT, LENGTH)),
            "A_v",
            lower,
            SURFACE,
            detail=_("From the geometry of the vessel."),
        )
    as_vessel = yield from _into_a_vessel(
        scenario,
        _("Heat input by the equation for a pressure vessel"),
        "Q_v",
        "A_v" if lower < area else "A_w",
        min(lower, area),
    )
    heat = max(as_vessel, POWER.to_base((yield from _by_the_tank_table(scenario, area, mawp)), "W"))
    detail = _("For a tank, the larger of the two is used. The tank equation takes no credit for drainage.")
    return (
        yield from step(_("Heat input from the fire"), "Q_fire = max(Q_v, 3.41214 * Q_t)", heat, POWER, detail=detail)
    )


def _by_the_tank_table(scenario: Scenario, area: float, mawp: float) -> Calculation[float]:
    """In W."""
    square_metres = yield from step(_("Wetted area"), "A_m = A_w / 10.7639", SURFACE.from_base(area, "m2"), "m2")
    constant, power = loads.tank_fire_terms(square_metres, mawp)
    formula = f"{constant} * F" + ("" if not power else " * A_m" if power == 1 else f" * A_m**{power}")
    watts = constant * scenario.environment_factor * square_metres**power
    return (
        yield from step(_("Heat input by the equation for a tank"), f"Q_t = {formula}", watts, "W", sources.API_2000)
    )
