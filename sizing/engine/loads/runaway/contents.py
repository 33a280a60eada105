"""What a reactor holds, as the froth that enters its vent. SI units."""

from dataclasses import dataclass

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
from sizing.engine.worksheet import Worksheet

_FULLEST, _EMPTIEST_LIKELY = 1.01, 0.02


@dataclass(frozen=True)
class Contents:
    mass: float
    volume: float
    liquid_density: float
    void: float


def contents(work: Worksheet) -> Contents:
    volume = si.given(work, _("Vessel volume"), "V", work.need("vessel_volume"), units.VOLUME)
    mass = si.given(work, _("Charge"), "m", work.need("charge"), units.MASS)
    check_liquid_density(work, work.need("density"), named=False)
    density = si.given(work, _("Density"), "rho_l", work.need("density"), units.DENSITY)
    fill = mass / (density * volume)
    if fill > _FULLEST:
        message = _("The vessel holds only {most} of this liquid. Check the charge, the volume and the density.")
        raise CaseError("charge", message.format(most=work.show(work.need("charge") / fill, units.MASS)))
    if fill < _EMPTIEST_LIKELY:
        message = _("The charge fills only {share} % of the vessel. Check it and its unit.")
        work.warn("charge_small", message.format(share=figure(100 * fill, 2)), "charge")
    void = work.step(_("Void fraction"), "alpha = max(1 - m / (rho_l * V), 0)", max(1 - fill, 0))
    return Contents(mass, volume, density, void)


def specific_heat(work: Worksheet) -> float:
    return si.given(work, _("Specific heat"), "c", work.need("specific_heat"), units.SPECIFIC_HEAT)


def typed_heat_per_volume(work: Worksheet, held: Contents, symbol: str) -> float:
    """h / vfg."""
    both = _("The latent heat and the vapour density count only together. Type both.")
    latent = si.given(work, _("Latent heat"), "lambda_v", work.need("latent_heat", both), units.LATENT_HEAT)
    vapour = si.given(work, _("Vapour density"), "rho_v", work.need("vapour_density", both), units.DENSITY)
    if vapour >= held.liquid_density:
        raise CaseError("vapour_density", _("A vapour is lighter than its liquid. Check both densities."))
    equation = f"{symbol} = lambda_v / (1 / rho_v - 1 / rho_l)"
    value = latent / (1 / vapour - 1 / held.liquid_density)
    return work.step(_("Latent heat per volume of vapour"), equation, value, "J/m3")


def froth(work: Worksheet, held: Contents, condition: Condition, *, boiling_at: tuple[str, str] | None) -> Inlet:
    """`boiling_at` names the symbols of the temperature and pressure, if the liquid boils."""
    density = si.to_base(held.mass / held.volume, units.DENSITY)
    work.step(_("Specific volume"), "v_1 = 16.0185 * V / m", 1 / density, units.SPECIFIC_VOLUME)
    formula, omega, known = "alpha", held.void, work.symbols
    if boiling_at:
        t, p = boiling_at
        formula += f" + c * {t} * {p} * m / (V * H**2)"
        v = held.volume / held.mass
        omega += runaway.flashing_term(c=known["c"], t=known[t], p=known[p], v=v, h_over_v=known["H"])
    work.step(_("Omega parameter"), f"omega = {formula}", omega, "", sources.LEUNG)
    unit = flow_unit(work, density=density, molar_mass=0)
    return Inlet(condition, density, None, 0.0, None, OmegaMixture(density, omega, None), unit)
