"""The swell factor of a stated vessel, with its calculation steps. SI units."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import N_, _
from sizing.engine.common.units import DENSITY, MASS, TEMPERATURE
from sizing.engine.equations import swell
from sizing.engine.equations.swell_area import FIT, BoilingVessel, swell_factor
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads import si
from sizing.engine.loads.boil_off import BoilOffStage
from sizing.engine.loads.load import Setting
from sizing.engine.loads.swell.liquid import BoilingLiquid, entered_liquid, known_liquid
from sizing.engine.loads.swell.vessel import VesselSize, cold_fill, entered_charge, size_of
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import KGM3_PER_LBFT3, StateError
from sizing.engine.record.statements import Assumption, Calculation, Reported, step

DRIFT_FLUX = sources.Source(
    "DIERS",
    (
        N_(
            "The drift-flux equations of DIERS for level swell, as given in three public programs that agree. Not "
            "checked against the DIERS manual."
        ),
    ),
)
_VOID = {"wall": "alpha = psi / (2 + psi)", "bottom": "alpha = psi / (1 + psi)"}


@dataclass(frozen=True)
class BoilOff:
    """The load before level swell, at the stage of boiling that governs it."""

    inlet: Inlet
    vapour: float  # kg/s
    latent: float
    stage: BoilOffStage  # for which the swell is calculated

    def flux(self, back_pressure: float) -> float:
        """Of that stage's vapour, by the gas equation, against this psia."""
        assert self.inlet.gas is not None
        flux = self.inlet.gas.flux_against(back_pressure)(self.inlet.condition.p1)
        return float(units.MASS_FLUX.from_base(flux, "kg/s/m2")) * self.stage.flow / self.stage.area


@dataclass(frozen=True)
class Swell:
    size: VesselSize
    liquid: BoilingLiquid
    vessel: BoilingVessel
    vapour: float  # kg/s
    vapour_flux: float  # by the gas equation
    opening: float  # Pa
    cold_fill: float
    mass: float  # at the opening
    stage_area: float  # for the vapour at this stage of boiling, over that at the governing stage
    factor: float = 1.0

    @property
    def reaches_the_top(self) -> bool:
        return self.vessel.swells(self.mass, self.vapour)

    def mass_at(self, cold_fill: float) -> float:
        return min(_cold_mass(self.liquid, cold_fill), self.liquid.opening_density) * self.size.volume


def swell_of(scenario: Scenario, setting: Setting, load: BoilOff, regime: swell.Regime) -> Calculation[Swell]:
    """Raises a CaseError that is marked as missing if a fact that it needs is not stated."""
    size = _stated_size(scenario, regime)
    opening = min(setting.opening.latest, setting.vessel.p1)
    liquid = _liquid(scenario, setting, load, opening)
    fill = _cold_fill(scenario, size, liquid)
    if (height := setting.opening.height) and _cold_mass(liquid, fill) >= liquid.opening_density:
        # Liquid stands in the line by then, and its head delays the opening.
        opening = min(opening + height * liquid.opening_density / KGM3_PER_LBFT3 / 144, setting.vessel.p1)
        liquid = _liquid(scenario, setting, load, opening)
    sigma = liquid.surface_tension or swell.UNKNOWN_SURFACE_TENSION
    vessel = BoilingVessel(
        regime=regime,
        volume=size.volume,
        ax=size.cross_section or 0.0,
        u=swell.rise_velocity(regime, sigma=sigma, rho_l=liquid.density, rho_g=liquid.vapour_density),
        rho_l=liquid.density,
        rho_g=liquid.vapour_density,
        latent=load.latent * load.stage.latent_heat,
        c=liquid.specific_heat,
        t=liquid.temperature,
        p=si.of(setting.vessel.p1, units.ABSOLUTE),
        back=si.of(setting.back_pressure, units.ABSOLUTE),
        rise=max(liquid.temperature - liquid.opening_temperature, 0),
    )
    vapour, pascal = load.vapour * load.stage.flow, si.of(opening, units.ABSOLUTE)
    found = Swell(size, liquid, vessel, vapour, load.flux(setting.back_pressure), pascal, fill, 0.0, load.stage.area)
    found = replace(found, mass=found.mass_at(fill))
    yield from _fill_steps(found)
    if load.stage.flow == 1:
        yield from step(_("Vapour that boils off"), "W_v = W / 7936.64", vapour, "kg/s")
    else:
        detail = _("The mixture swells most at the start of the boil-off, so the next steps are for that stage.")
        yield from step(_("Vapour that boils off"), "W_v", vapour, "kg/s", detail=detail)
        yield from step(
            _("Latent heat"), "lambda_v", si.to_base(vessel.latent, units.LATENT_HEAT), units.LATENT_HEAT, liquid.source
        )
    if regime != "foaming":
        yield from _void_steps(found, sigma)
    return replace(found, factor=(yield from _factor_steps(found)))


def _stated_size(scenario: Scenario, regime: swell.Regime) -> VesselSize:
    equipment = scenario.equipment
    if scenario.liquid_level is None and scenario.charge is None:
        raise CaseError("liquid_level", _("Enter the liquid level, and the vessel's shape and size."), missing=True)
    size = size_of(scenario)
    # Foam leaves as it is, so its charge and the volume are enough.
    if size and (size.shape or (regime == "foaming" and scenario.charge is not None)):
        return size
    field = next((name for name in ("vessel", "vessel_diameter") if not getattr(equipment, name)), "vessel_length")
    raise CaseError(field, _("Enter the vessel's shape and size."), missing=True)


def _liquid(scenario: Scenario, setting: Setting, load: BoilOff, opening: float) -> BoilingLiquid:
    if real := setting.vessel.real:
        with suppress(StateError):
            if stage := load.stage.step:
                return known_liquid(scenario, real, stage.liquid(), stage.vapour, opening)
            return known_liquid(scenario, real, real, real.saturated(setting.vessel.p1, 1), opening)
    return entered_liquid(scenario, load.inlet, load.latent, opening)


def _cold_mass(liquid: BoilingLiquid, fill: float) -> float:
    """In each m³ of the vessel."""
    return fill * liquid.cold_density + (1 - fill) * liquid.cold_vapour_density


def _cold_fill(scenario: Scenario, size: VesselSize, liquid: BoilingLiquid) -> float:
    """The larger of those that the level and the charge give."""
    charge, empty = entered_charge(scenario, size, liquid.cold_density) or 0.0, _cold_mass(liquid, 0)
    by_charge = (charge / size.volume - empty) / (liquid.cold_density - empty)
    return min(max(cold_fill(scenario, size) or 0.0, by_charge), 1.0)


def _fill_steps(found: Swell) -> Calculation[None]:
    liquid, vessel, source = found.liquid, found.vessel, found.liquid.source
    detail = _("From the geometry of the vessel, or the entered volume if that is smaller.")
    yield from si.derived(_("Vessel volume"), "V_v", found.size.volume, units.VOLUME, detail=detail)
    detail = _("The fraction of the volume that the liquid takes before the heating, from its level or its charge.")
    yield from step(_("Cold fill"), "f_c", found.cold_fill, detail=detail)
    detail = _(
        "The operating temperature. If that is empty, it is 20 °C or the boiling point at the operating pressure, "
        "whichever is lower."
    )
    yield from si.derived(
        _("Temperature before the heating"), "T_c", liquid.cold_temperature, TEMPERATURE, detail=detail
    )
    for what, symbol, density in (
        (_("Liquid density before the heating"), "rho_c", liquid.cold_density),
        (_("Vapour density before the heating"), "rho_vc", liquid.cold_vapour_density),
        (_("Liquid density at opening"), "rho_o", liquid.opening_density),
        (_("Liquid density at the relieving pressure"), "rho_l", liquid.density),
        (_("Vapour density at the relieving pressure"), "rho_v", liquid.vapour_density),
    ):
        yield from si.derived(what, symbol, density, DENSITY, source)
    equation = "m = V_v * min(f_c * rho_c + (1 - f_c) * rho_vc, rho_o)"
    yield from si.derived(_("Mass at opening"), equation, found.mass, MASS, sources.OURS)
    equation = "f_h = min(max((m / V_v - rho_v) / (rho_l - rho_v), 0), 1)"
    fill = yield from step(_("Hot fill"), equation, vessel.fill(found.mass))
    yield Reported("hot_fill", units.PERCENT.to_base(100 * fill, "%"), units.PERCENT)


def _void_steps(found: Swell, sigma: float) -> Calculation[None]:
    vessel, source, detail = found.vessel, found.liquid.source, ""
    if found.liquid.surface_tension is None:
        source, detail = sources.OURS, _("The liquid's surface tension is not known, so 0.01 N/m is used.")
        yield Assumption(detail)
    yield from step(_("Surface tension"), "sigma", sigma, "N/m", source, detail=detail)
    equation = f"U_b = {swell.rise_constant(vessel.regime)} * (sigma * 9.80665 * (rho_l - rho_v) / rho_l**2)**0.25"
    yield from step(_("Rise velocity of a bubble"), equation, vessel.u, "m/s", DRIFT_FLUX)
    yield from step(_("Vessel height"), "h_v", found.size.height, "m", detail=_("From the geometry of the vessel."))
    equation = "psi = W_v * h_v / (rho_v * V_v * U_b)"
    yield from step(_("Vapour velocity over the rise velocity"), equation, vessel.psi(found.vapour), "", DRIFT_FLUX)
    if vessel.regime == "viscous":
        detail = _("The root of {equation}.").format(equation="ψ = α (1 − α)² / ((1 − α³)(1 − 1.01 α))")
    equation, void = _VOID.get(vessel.regime, "alpha"), vessel.void(found.vapour)
    detail = detail if vessel.regime == "viscous" else ""
    yield from step(_("Void fraction of the swollen liquid"), equation, void, "", DRIFT_FLUX, detail=detail)


def _factor_steps(found: Swell) -> Calculation[float]:
    vessel, source, what = found.vessel, found.liquid.source, _("Swell factor")
    if not found.reaches_the_top:
        detail = _("The void fraction is below 1 minus the hot fill, so the liquid does not reach the top.")
        return (yield from step(what, "F_s", 1.0, "", sources.OURS, detail=detail))
    detail = _(
        "The highest vessel pressure at which the device may open, including its tolerance, the back pressure and any "
        "liquid head."
    )
    yield from si.derived(_("Opening pressure"), "p_o", found.opening, units.ABSOLUTE, detail=detail)
    yield from si.derived(_("Boiling point at the relieving pressure"), "T_b", vessel.t, TEMPERATURE, source)
    yield from step(_("Rise in boiling point after the opening"), "dT", vessel.rise, "K", source)
    yield from si.derived(_("Specific heat"), "c", vessel.c, units.SPECIFIC_HEAT, source)
    equation = "H = 2326 * lambda_v / (1 / rho_v - 1 / rho_l)"
    yield from step(_("Latent heat per volume of vapour"), equation, vessel.h_over_v, "J/m3")
    detail = _(
        "The multiple of the area for vapour alone at which ΔT = ∫ (Q − W v H) / (W c m) dm, from the mass at which "
        "the integrand is zero up to the mass at opening. W is the vent's two-phase flow by the omega method, and v is "
        "its specific volume."
    )
    (multiple,) = vessel.multiples(np.array([found.mass]), np.array([found.vapour]))
    yield from step(_("Area for two phases over the area for vapour"), "F_0", multiple, "", sources.OURS, detail=detail)
    formula, factor = f"1 + {FIT} * (F_0 - 1)", swell_factor(multiple)
    if found.stage_area < 1:
        detail = _("The area for the vapour at this stage, over that at the stage which needs the largest area.")
        factor *= yield from step(_("Area ratio of the two stages"), "r_A", found.stage_area, detail=detail)
        formula = f"max(r_A * ({formula}), 1)"
    return (yield from step(what, f"F_s = {formula}", max(factor, 1), "", sources.OURS))
