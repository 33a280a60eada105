"""The wall that is both wetted inside and reached by a pool fire."""

import math

from fluids.geometry import TANK

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import LENGTH, PERCENT, SURFACE
from sizing.engine.equations.loads import FLAME_HEIGHT
from sizing.engine.record.figures import Level, VesselSketch
from sizing.engine.worksheet import Worksheet, exceeds

_GEOMETRY = ("vessel", "heads", "vessel_diameter", "vessel_length", "vessel_elevation", "liquid_level")


def wetted_area(work: Worksheet, flames: float) -> float:
    """`flames` is their height in feet."""
    if work.case.wetted_area is None and work.case.vessel:
        area: float = work.supply("wetted_area", _from_geometry(work, flames), "computed")
    else:
        area = work.need("wetted_area", _("Type the wetted area, or choose the vessel's shape."))
        work.step(_("Wetted area"), "A_w", area, SURFACE)
        _compare_with_geometry(work, area, flames)
        work.unused(*_GEOMETRY)
    work.report("wetted_area", area, SURFACE)
    return area


def wetted_within(work: Worksheet, flames: float) -> float:
    """Of a vessel that is fully described, without the working."""
    tank = _tank_of(work)
    height = min(_level(work, tank), tank.h_max, _reach(work, flames))
    return float(tank.SA_from_h(height)) if height > 0 else 0.0


def _level(work: Worksheet, tank: TANK) -> float:
    if (level := work.case.liquid_level) is None:
        return float(tank.h_max)
    return float(tank.h_max * level.value / 100) if level.dimension is PERCENT else level.value


def _compare_with_geometry(work: Worksheet, typed: float, flames: float) -> None:
    case = work.case
    is_described = case.vessel and case.vessel_diameter and (case.vessel_length or case.vessel == "sphere")
    # Without a level the vessel counts as full, and a smaller typed area may well be right.
    if is_described and case.liquid_level is not None and (own := wetted_within(work, flames)) > 1.1 * typed:
        message = _("The typed wetted area is used, but the vessel's shape and level give {area}. Clear one of them.")
        work.warn("wetted_area_differs", message.format(area=work.show(own, SURFACE)), "wetted_area")


def _reach(work: Worksheet, flames: float) -> float:
    case = work.case
    return max(flames - case.vessel_elevation, work.need("vessel_diameter") / 2 if case.vessel == "sphere" else 0)


def _tank_of(work: Worksheet) -> TANK:
    case, diameter = work.case, work.need("vessel_diameter")
    if case.vessel == "sphere":
        return _tank(diameter, 0.0, case.vessel, "hemispherical")
    return _tank(diameter, work.need("vessel_length"), case.vessel, case.heads)


def _from_geometry(work: Worksheet, flames: float) -> float:
    case, tank = work.case, _tank_of(work)
    diameter, sphere = work.need("vessel_diameter"), case.vessel == "sphere"
    if sphere:
        work.unused("heads")
    level = _level(work, tank)
    if case.liquid_level is None:
        work.supply("liquid_level", level, "default")
    if exceeds(level, tank.h_max):
        message = _("The vessel is only {height} high. Measure the level from its lowest point.")
        raise CaseError("liquid_level", message.format(height=work.show(tank.h_max, LENGTH)))
    level = work.step(_("Liquid level"), "h_L", min(level, tank.h_max), LENGTH)
    work.step(_("Elevation of the vessel"), "h_0", case.vessel_elevation, LENGTH)
    work.step(_("Vessel diameter"), "D", diameter, LENGTH)
    if (reach := _reach(work, flames)) <= 0:
        message = _("The vessel stands above the {height} that a pool fire reaches, so there is no such load.")
        raise CaseError("vessel_elevation", message.format(height=work.show(flames, LENGTH)))
    if level <= 0:
        raise CaseError(
            "liquid_level", _("An empty vessel has no wetted wall. Choose the load of a gas-filled vessel.")
        )
    equation = f"h_w = min(h_L, max({flames:g} - h_0, D / 2))" if sphere else f"h_w = min(h_L, {flames:g} - h_0)"
    source = sources.API_521 if flames == FLAME_HEIGHT else sources.API_2000
    height = work.step(_("Wetted height within the flames"), equation, min(level, reach), LENGTH, source)
    work.drawings.append(lambda: _sketch(work, tank, level, reach))
    if sphere:
        return work.step(_("Wetted area"), "A_w = pi * D * h_w", tank.SA_from_h(height), SURFACE)
    heads = float(tank.SA_from_h(height)) - _shell(work, tank, height)
    work.step(_("Wetted heads"), "A_h", heads, SURFACE, detail=_("From the geometry of the heads, up to that height."))
    return work.step(_("Wetted area"), "A_w = A_s + A_h", tank.SA_from_h(height), SURFACE)


def _shell(work: Worksheet, tank: TANK, height: float) -> float:
    work.step(_("Vessel length"), "L", tank.L, LENGTH)
    if tank.horizontal:
        shell = tank.L * tank.D * math.acos(1 - 2 * height / tank.D)
        return work.step(_("Wetted shell"), "A_s = L * D * acos(1 - 2 * h_w / D)", shell, SURFACE)
    work.step(_("Depth of a head"), "a", tank.sideA_a, LENGTH)
    wetted = min(max(height - tank.sideA_a, 0), tank.L)
    return work.step(_("Wetted shell"), "A_s = pi * D * min(max(h_w - a, 0), L)", math.pi * tank.D * wetted, SURFACE)


def _tank(diameter: float, length: float, vessel: str | None, heads: str) -> TANK:
    kind, shape = {
        "ellipsoidal": ("ellipsoidal", {"a": diameter / 4}),
        "hemispherical": ("spherical", {"a": diameter / 2}),
        "torispherical": ("torispherical", {"f": 1.0, "k": 0.06}),  # ASME flanged and dished
        "flat": (None, {}),
    }[heads]
    ends = {f"side{end}_{name}": value for end in "AB" for name, value in shape.items()}
    return TANK(D=diameter, L=length, horizontal=vessel == "horizontal", sideA=kind, sideB=kind, **ends)


def _sketch(work: Worksheet, tank: TANK, level: float, reach: float) -> VesselSketch:
    bottom = work.case.vessel_elevation
    return VesselSketch(
        width=tank.L + 2 * tank.sideA_a if tank.horizontal else tank.D,
        height=tank.h_max,
        head_depth=tank.sideA_a,
        upright=not tank.horizontal,
        bottom=bottom,
        level=Level(_("Liquid level"), bottom + level, work.show(level, LENGTH)),
        flame=Level(_("Flame height"), bottom + reach, work.show(bottom + reach, LENGTH)),
        wetted_top=bottom + min(level, reach),
    )
