"""The two points of a flash that the omega method needs: typed, or computed for a known fluid."""

from dataclasses import dataclass

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, DENSITY, SPECIFIC_VOLUME
from sizing.engine.equations.omega import omega
from sizing.engine.fluid.plausibility import require_a_liquid
from sizing.engine.fluid.properties import RealState
from sizing.engine.real import states
from sizing.engine.worksheet import Worksheet, exceeds

_SATURATED = ("specific_volume", "specific_volume_90")
_SUBCOOLED = ("density", "density_90", "saturation_pressure")


@dataclass(frozen=True)
class OmegaMixture:
    density: float
    omega: float
    saturation_pressure: float | None  # of a subcooled inlet


def mixture(work: Worksheet, p1: float, state: RealState) -> OmegaMixture:
    case = work.case
    typed = [name for name in (*_SATURATED, *_SUBCOOLED) if name in case.entered]
    if typed:
        names: tuple[str, ...] = _SATURATED if typed[0] in _SATURATED else _SUBCOOLED
        if stray := [name for name in typed if name not in names]:
            raise CaseError(
                stray[0], _("Give either the two specific volumes or the subcooled liquid's data, not both.")
            )
        values = [work.need(name) for name in names]
    elif case.properties == "computed":
        names, values = _computed(state())
        for name, value in zip(names, values, strict=True):
            work.supply(name, value, "computed")
        work.cite(state().fluid.source)
    else:
        message = _(
            "Type the two specific volumes; or, for a subcooled liquid, both densities and the saturation pressure; "
            "or give a fluid or a composition and choose computed properties or the real-fluid flux."
        )
        raise CaseError("specific_volume", message, missing=True)
    return _saturated(work, *values) if names == _SATURATED else _subcooled(work, p1, *values)


def _computed(inlet: states.FluidState) -> tuple[tuple[str, ...], list[float]]:
    boiling = inlet
    if inlet.quality is None:
        boiling = inlet.fluid.saturated(inlet.fluid.vapour_pressure(inlet.temperature), 0)
    with states.refusing(inlet.fluid.name, "fluid"):
        point = inlet.fluid.isentrope(boiling).at(0.9 * boiling.pressure * states.PA_PER_PSI)
    flashed = point.density / states.KGM3_PER_LBFT3
    if inlet.quality is None:
        return _SUBCOOLED, [inlet.density, flashed, boiling.pressure]
    return _SATURATED, [1 / inlet.density, 1 / flashed]


def _saturated(work: Worksheet, volume: float, flashed: float) -> OmegaMixture:
    if not exceeds(flashed, volume):
        raise CaseError(
            "specific_volume_90", _("The mixture expands as it flashes: this must exceed the inlet's value.")
        )
    work.step(_("Specific volume"), "v_1", volume, SPECIFIC_VOLUME)
    work.step(_("Specific volume at 90 %"), "v_9", flashed, SPECIFIC_VOLUME)
    parameter = work.step(
        _("Omega parameter"), "omega = 9 * (v_9 / v_1 - 1)", omega(flashed / volume), "", sources.ANNEX_C
    )
    return OmegaMixture(1 / volume, parameter, None)


def _subcooled(work: Worksheet, p1: float, density: float, flashed: float, saturation: float) -> OmegaMixture:
    require_a_liquid(work, density)
    if not exceeds(density, flashed):
        raise CaseError("density_90", _("The liquid expands as it flashes: this must be below the inlet's density."))
    if exceeds(saturation, p1):
        message = _(
            "This is above the relieving pressure, so the inlet is not subcooled. Give specific volumes instead."
        )
        raise CaseError("saturation_pressure", message)
    work.step(_("Density"), "rho", density, DENSITY)
    work.step(_("Density at 90 %"), "rho_9", flashed, DENSITY)
    saturation = work.step(_("Saturation pressure"), "P_s", min(saturation, p1), ABSOLUTE)
    parameter = work.step(
        _("Omega parameter"), "omega = 9 * (rho / rho_9 - 1)", omega(density / flashed), "", sources.ANNEX_C
    )
    return OmegaMixture(density, parameter, saturation)
