"""What a reactor holds, as the homogeneous two-phase mixture that enters its vent. SI units."""

from dataclasses import dataclass
from typing import NamedTuple

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure
from sizing.engine.equations import runaway
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.flows import flow_unit
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.plausibility import check_liquid_density
from sizing.engine.fluid.two_phase import OmegaMixture
from sizing.engine.loads import si
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import warn
from sizing.engine.record.statements import Calculation, step

_FULLEST, _EMPTIEST_LIKELY = 1.01, 0.02


@dataclass(frozen=True)
class Contents:
    mass: float
    volume: float
    liquid_density: float
    void: float


def contents(scenario: Scenario) -> Calculation[Contents]:
    volume = yield from si.given(_("Vessel volume"), "V", scenario.equipment.need("vessel_volume"), units.VOLUME)
    mass = yield from si.given(_("Charge"), "m", scenario.need("charge"), units.MASS)
    yield from check_liquid_density(scenario, scenario.need("density"), named=False)
    density = yield from si.given(_("Density"), "rho_l", scenario.need("density"), units.DENSITY)
    fill = mass / (density * volume)
    if fill > _FULLEST:
        message = _("The vessel holds only {most} of this liquid. Check the charge, the volume and the density.")
        raise CaseError("charge", message.format(most=scenario.show(scenario.need("charge") / fill, units.MASS)))
    if fill < _EMPTIEST_LIKELY:
        message = _("The charge fills only {share} % of the vessel. Check it and its unit.")
        yield warn("charge_small", message.format(share=figure(100 * fill, 2)), "charge")
    void = yield from step(_("Void fraction"), "alpha = max(1 - m / (rho_l * V), 0)", max(1 - fill, 0))
    return Contents(mass, volume, density, void)


def specific_heat(scenario: Scenario) -> Calculation[float]:
    return (yield from si.given(_("Specific heat"), "c", scenario.need("specific_heat"), units.SPECIFIC_HEAT))


def typed_heat_per_volume(scenario: Scenario, held: Contents, symbol: str) -> Calculation[float]:
    """h / vfg."""
    both = _("The latent heat and the vapour density count only together. Type both.")
    latent = yield from si.given(_("Latent heat"), "lambda_v", scenario.need("latent_heat", both), units.LATENT_HEAT)
    vapour = yield from si.given(_("Vapour density"), "rho_v", scenario.need("vapour_density", both), units.DENSITY)
    if vapour >= held.liquid_density:
        raise CaseError("vapour_density", _("A vapour is lighter than its liquid. Check both densities."))
    equation = f"{symbol} = lambda_v / (1 / rho_v - 1 / rho_l)"
    value = latent / (1 / vapour - 1 / held.liquid_density)
    return (yield from step(_("Latent heat per volume of vapour"), equation, value, "J/m3"))


class Boiling(NamedTuple):
    symbols: tuple[str, str]  # of the temperature and the pressure
    temperature: float
    pressure: float
    specific_heat: float
    heat_per_volume: float


def homogeneous_inlet(
    scenario: Scenario, held: Contents, condition: Condition, boiling: Boiling | None
) -> Calculation[Inlet]:
    density = si.to_base(held.mass / held.volume, units.DENSITY)
    yield from step(_("Specific volume"), "v_1 = 16.0185 * V / m", 1 / density, units.SPECIFIC_VOLUME)
    formula, omega = "alpha", held.void
    if boiling:
        (t_symbol, p_symbol), t, p, c, h_over_v = boiling
        formula += f" + c * {t_symbol} * {p_symbol} * m / (V * H**2)"
        omega += runaway.flashing_term(c=c, t=t, p=p, v=held.volume / held.mass, h_over_v=h_over_v)
    yield from step(_("Omega parameter"), f"omega = {formula}", omega, "", sources.LEUNG)
    unit = flow_unit(scenario, density=density, molar_mass=0)
    return Inlet(condition, density, None, 0.0, None, OmegaMixture(density, omega, None), unit)
