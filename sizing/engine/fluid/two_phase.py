"""The two points of a flash that the omega method needs: entered, or computed for a known fluid."""

from dataclasses import dataclass

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, DENSITY, SPECIFIC_VOLUME
from sizing.engine.equations.omega import omega
from sizing.engine.fluid.plausibility import require_a_liquid
from sizing.engine.fluid.properties import RealState
from sizing.engine.model.scenario import Scenario
from sizing.engine.real import states
from sizing.engine.record.statements import Calculation, Citation, Supplied, step

_SATURATED = ("specific_volume", "specific_volume_90")
_SUBCOOLED = ("density", "density_90", "saturation_pressure")


@dataclass(frozen=True)
class OmegaMixture:
    density: float
    omega: float
    saturation_pressure: float | None  # of a subcooled inlet


def mixture(scenario: Scenario, p1: float, state: RealState) -> Calculation[OmegaMixture]:
    typed = [name for name in (*_SATURATED, *_SUBCOOLED) if name in scenario.entered]
    if typed:
        names: tuple[str, ...] = _SATURATED if typed[0] in _SATURATED else _SUBCOOLED
        if stray := [name for name in typed if name not in names]:
            raise CaseError(
                stray[0], _("Enter either the two specific volumes or the subcooled liquid's data, not both.")
            )
        values = [scenario.need(name) for name in names]
    elif scenario.properties == "computed":
        names, values = _computed(state())
        for name, value in zip(names, values, strict=True):
            yield Supplied(name, value, "computed")
        yield Citation(state().fluid.source)
    else:
        message = _(
            "Two-phase flow needs more properties than the table has. For a known fluid or a composition, press "
            "“Computed” or “Real-fluid flux” under Properties. Otherwise enter the two specific volumes, or for a "
            "subcooled liquid both densities and the saturation pressure."
        )
        raise CaseError("specific_volume", message, missing=True)
    return (yield from _saturated(*values)) if names == _SATURATED else (yield from _subcooled(scenario, p1, *values))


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


def _saturated(volume: float, flashed: float) -> Calculation[OmegaMixture]:
    if not exceeds(flashed, volume):
        raise CaseError(
            "specific_volume_90",
            _("The mixture expands as it flashes, so this value must be above the specific volume at the inlet."),
        )
    yield from step(_("Specific volume"), "v_1", volume, SPECIFIC_VOLUME, given="specific_volume")
    yield from step(
        _("Specific volume at 90 % of the relieving pressure"),
        "v_9",
        flashed,
        SPECIFIC_VOLUME,
        given="specific_volume_90",
    )
    parameter = yield from step(
        _("Omega parameter"), "omega = 9 * (v_9 / v_1 - 1)", omega(flashed / volume), "", sources.ANNEX_C
    )
    return OmegaMixture(1 / volume, parameter, None)


def _subcooled(
    scenario: Scenario, p1: float, density: float, flashed: float, saturation: float
) -> Calculation[OmegaMixture]:
    require_a_liquid(scenario, density)
    if not exceeds(density, flashed):
        raise CaseError(
            "density_90", _("The liquid expands as it flashes, so this value must be below the density at the inlet.")
        )
    if exceeds(saturation, p1):
        message = _(
            "The saturation pressure is above the relieving pressure, so the liquid is not subcooled. Enter the two "
            "specific volumes instead."
        )
        raise CaseError("saturation_pressure", message)
    yield from step(_("Density"), "rho", density, DENSITY, given="density")
    yield from step(_("Density at 90 % of the saturation pressure"), "rho_9", flashed, DENSITY, given="density_90")
    saturation = yield from step(
        _("Saturation pressure"), "P_s", min(saturation, p1), ABSOLUTE, given="saturation_pressure"
    )
    parameter = yield from step(
        _("Omega parameter"), "omega = 9 * (rho / rho_9 - 1)", omega(density / flashed), "", sources.ANNEX_C
    )
    return OmegaMixture(density, parameter, saturation)
