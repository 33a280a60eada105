"""The wall that is both wetted inside and reached by a pool fire."""

import math

from fluids.geometry import TANK

from sizing.engine import sources
from sizing.engine.equations.loads import FLAME_HEIGHT
from sizing.engine.errors import CaseError
from sizing.engine.figures import Level, VesselSketch
from sizing.engine.text import _
from sizing.engine.units import LENGTH, SURFACE
from sizing.engine.worksheet import Worksheet, exceeds

_GEOMETRY = ("vessel", "heads", "vessel_diameter", "vessel_length", "vessel_elevation", "liquid_level")


def wetted_area(work: Worksheet) -> float:
    if work.case.wetted_area is None and work.case.vessel:
        area: float = work.supply("wetted_area", _from_geometry(work), "computed")
    else:
        area = work.need("wetted_area", _("Type the wetted area, or choose the vessel's shape."))
        work.step(_("Wetted area"), "A_w", area, SURFACE)
        work.unused(*_GEOMETRY)
    work.report("wetted_area", area, SURFACE)
    return area


def _from_geometry(work: Worksheet) -> float:
    case = work.case
    diameter, sphere = work.need("vessel_diameter"), case.vessel == "sphere"
    if sphere:
        work.unused("heads", "vessel_length")
    tank = _tank(
        diameter, 0.0 if sphere else work.need("vessel_length"), case.vessel, "hemispherical" if sphere else case.heads
    )
    level = work.supply("liquid_level", tank.h_max, "default") if case.liquid_level is None else case.liquid_level
    if exceeds(level, tank.h_max):
        message = _("The vessel is only {height} high. Measure the level from its lowest point.")
        raise CaseError("liquid_level", message.format(height=work.show(tank.h_max, LENGTH)))
    level = work.step(_("Liquid level"), "h_L", min(level, tank.h_max), LENGTH)
    work.step(_("Elevation of the vessel"), "h_0", case.vessel_elevation, LENGTH)
    work.step(_("Vessel diameter"), "D", diameter, LENGTH)
    reach = max(FLAME_HEIGHT - case.vessel_elevation, diameter / 2 if sphere else 0)
    if reach <= 0:
        message = _("The vessel stands above the 25 ft (7.6 m) that a pool fire reaches, so there is no such load.")
        raise CaseError("vessel_elevation", message)
    if level <= 0:
        raise CaseError(
            "liquid_level", _("An empty vessel has no wetted wall. Choose the load of a gas-filled vessel.")
        )
    equation = "h_w = min(h_L, max(25 - h_0, D / 2))" if sphere else "h_w = min(h_L, 25 - h_0)"
    height = work.step(_("Wetted height within the flames"), equation, min(level, reach), LENGTH, sources.API_521)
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
