"""The wall that is both wetted inside and reached by a pool fire."""

import math

from fluids.geometry import TANK

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import LENGTH, PERCENT, SURFACE
from sizing.engine.equations.loads import FLAME_HEIGHT
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import warn
from sizing.engine.record.figures import Level, VesselSketch
from sizing.engine.record.statements import Calculation, Drawing, Reported, Supplied, Unused, step, supply

_GEOMETRY = ("vessel", "heads", "vessel_diameter", "vessel_length", "vessel_elevation", "liquid_level")


def wetted_area(scenario: Scenario, flames: float) -> Calculation[float]:
    """`flames` is their height in feet."""
    if scenario.wetted_area is None and scenario.equipment.vessel:
        area: float = yield from supply("wetted_area", (yield from _from_geometry(scenario, flames)), "computed")
    else:
        area = scenario.need("wetted_area", _("Enter the wetted area, or choose the vessel's shape."))
        yield from step(_("Wetted area"), "A_w", area, SURFACE, given="wetted_area")
        yield from _compare_with_geometry(scenario, area, flames)
        if filled_fraction(scenario) is None and "charge" not in scenario.entered:
            yield from map(Unused, _GEOMETRY)
    yield Reported("wetted_area", area, SURFACE)
    return area


def wetted_within(scenario: Scenario, flames: float) -> float:
    """Of a vessel that is fully described, without calculation steps."""
    tank = tank_of(scenario)
    height = min(_level(scenario, tank), tank.h_max, _reach(scenario, flames))
    return float(tank.SA_from_h(height)) if height > 0 else 0.0


def filled_fraction(scenario: Scenario) -> float | None:
    """Of the vessel's volume; None if no level is stated, or if there is no height to compare it with."""
    if (level := scenario.liquid_level) is None:
        return None
    if is_described(scenario):
        tank = tank_of(scenario)
        return float(tank.V_from_h(height) / tank.V_total) if (height := _level(scenario, tank)) < tank.h_max else 1.0
    if level.dimension is not PERCENT:
        return None
    height = min(level.value / 100, 1)
    return height if scenario.equipment.vessel == "vertical" else height**2 * (3 - 2 * height)  # as in a sphere


def is_described(scenario: Scenario) -> bool:
    equipment = scenario.equipment
    return bool(
        equipment.vessel and equipment.vessel_diameter and (equipment.vessel_length or equipment.vessel == "sphere")
    )


def _level(scenario: Scenario, tank: TANK) -> float:
    if (level := scenario.liquid_level) is None:
        return float(tank.h_max)
    return float(tank.h_max * level.value / 100) if level.dimension is PERCENT else level.value


def _compare_with_geometry(scenario: Scenario, typed: float, flames: float) -> Calculation[None]:
    # Without a level the vessel counts as full, and a smaller entered area may well be right.
    if (
        is_described(scenario)
        and scenario.liquid_level is not None
        and (own := wetted_within(scenario, flames)) > 1.1 * typed
    ):
        message = _(
            "The entered wetted area is used, but the vessel's shape and level give {area}. Correct the wetted area, "
            "or clear it."
        )
        yield warn("wetted_area_differs", message.format(area=scenario.show(own, SURFACE)), "wetted_area")


def _reach(scenario: Scenario, flames: float) -> float:
    return max(
        flames - scenario.equipment.vessel_elevation,
        scenario.equipment.need("vessel_diameter") / 2 if scenario.equipment.vessel == "sphere" else 0,
    )


def tank_of(scenario: Scenario) -> TANK:
    diameter = scenario.equipment.need("vessel_diameter")
    if scenario.equipment.vessel == "sphere":
        return _tank(diameter, 0.0, scenario.equipment.vessel, "hemispherical")
    return _tank(
        diameter, scenario.equipment.need("vessel_length"), scenario.equipment.vessel, scenario.equipment.heads
    )


def _from_geometry(scenario: Scenario, flames: float) -> Calculation[float]:
    tank = tank_of(scenario)
    diameter, sphere = scenario.equipment.need("vessel_diameter"), scenario.equipment.vessel == "sphere"
    if sphere:
        yield Unused("heads")
    level = _level(scenario, tank)
    if scenario.liquid_level is None:
        yield Supplied("liquid_level", level, "default")
    if exceeds(level, tank.h_max):
        message = _("The vessel is only {height} high. Measure the level from its lowest point.")
        raise CaseError("liquid_level", message.format(height=scenario.show(tank.h_max, LENGTH)))
    level = yield from step(_("Liquid level"), "h_L", min(level, tank.h_max), LENGTH, given="liquid_level")
    yield from step(
        _("Elevation of the vessel"), "h_0", scenario.equipment.vessel_elevation, LENGTH, given="vessel_elevation"
    )
    yield from step(_("Vessel diameter"), "D", diameter, LENGTH, given="vessel_diameter")
    if (reach := _reach(scenario, flames)) <= 0:
        message = _(
            "A pool fire is assumed to reach a height of {height}. The whole vessel is above that, so there is no "
            "fire load."
        )
        raise CaseError("vessel_elevation", message.format(height=scenario.show(flames, LENGTH)))
    if level <= 0:
        raise CaseError(
            "liquid_level", _("An empty vessel has no wetted wall. Choose the load of a gas-filled vessel.")
        )
    equation = f"h_w = min(h_L, max({flames:g} - h_0, D / 2))" if sphere else f"h_w = min(h_L, {flames:g} - h_0)"
    source = sources.API_521 if flames == FLAME_HEIGHT else sources.API_2000
    height = yield from step(_("Wetted height within the flames"), equation, min(level, reach), LENGTH, source)
    yield Drawing(lambda: _sketch(scenario, tank, level, reach))
    if sphere:
        return (yield from step(_("Wetted area"), "A_w = pi * D * h_w", tank.SA_from_h(height), SURFACE))
    heads = float(tank.SA_from_h(height)) - (yield from _shell(tank, height))
    yield from step(
        _("Wetted heads"), "A_h", heads, SURFACE, detail=_("From the geometry of the heads, up to that height.")
    )
    return (yield from step(_("Wetted area"), "A_w = A_s + A_h", tank.SA_from_h(height), SURFACE))


def _shell(tank: TANK, height: float) -> Calculation[float]:
    yield from step(_("Vessel length"), "L", tank.L, LENGTH, given="vessel_length")
    if tank.horizontal:
        shell = tank.L * tank.D * math.acos(1 - 2 * height / tank.D)
        return (yield from step(_("Wetted shell"), "A_s = L * D * acos(1 - 2 * h_w / D)", shell, SURFACE))
    yield from step(_("Depth of a head"), "a", tank.sideA_a, LENGTH, detail=_("From the geometry of the vessel."))
    wetted = min(max(height - tank.sideA_a, 0), tank.L)
    return (
        yield from step(_("Wetted shell"), "A_s = pi * D * min(max(h_w - a, 0), L)", math.pi * tank.D * wetted, SURFACE)
    )


def _tank(diameter: float, length: float, vessel: str | None, heads: str) -> TANK:
    kind, shape = {
        "ellipsoidal": ("ellipsoidal", {"a": diameter / 4}),
        "hemispherical": ("spherical", {"a": diameter / 2}),
        "torispherical": ("torispherical", {"f": 1.0, "k": 0.06}),  # ASME flanged and dished
        "flat": (None, {}),
    }[heads]
    ends = {f"side{end}_{name}": value for end in "AB" for name, value in shape.items()}
    return TANK(D=diameter, L=length, horizontal=vessel == "horizontal", sideA=kind, sideB=kind, **ends)


def _sketch(scenario: Scenario, tank: TANK, level: float, reach: float) -> VesselSketch:
    bottom = scenario.equipment.vessel_elevation
    return VesselSketch(
        width=tank.L + 2 * tank.sideA_a if tank.horizontal else tank.D,
        height=tank.h_max,
        head_depth=tank.sideA_a,
        upright=not tank.horizontal,
        bottom=bottom,
        level=Level(_("Liquid level"), bottom + level, scenario.show(level, LENGTH)),
        flame=Level(_("Flame height"), bottom + reach, scenario.show(bottom + reach, LENGTH)),
        wetted_top=bottom + min(level, reach),
    )
