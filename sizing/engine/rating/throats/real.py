"""Any real fluid, by its own isentropic flux."""

from sizing.engine.common import sources, units
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, MASS_FLUX
from sizing.engine.loads.duty import Duty
from sizing.engine.model.scenario import Scenario
from sizing.engine.rating.throats.throat import LBH_IN2_PER_KGS_M2, Throat
from sizing.engine.real import nozzle
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.figures import Chart, Curve
from sizing.engine.record.statements import Assumption, Calculation, Drawing, step


def throat(duty: Duty) -> Calculation[Throat]:
    expansion = duty.expansion(duty.condition.state)
    point, source, library = expansion.throat, sources.ANNEX_B, expansion.inlet.fluid.source
    detail = _("The flow is choked. This is the pressure at which the isentropic mass flux is largest.")
    if not expansion.choked:
        detail = _("The flow is not choked, so this is the back pressure.")
    yield from step(_("Throat pressure"), "P_t", point.pressure / PA_PER_PSI, ABSOLUTE, source, detail=detail)
    if point.quality is not None:
        yield from step(_("Vapour quality in the throat"), "x_t", point.quality, "", library)
        yield Assumption(_("Vapour and liquid move together and stay in equilibrium."))
    yield from step(_("Density in the throat"), "rho_t", point.density, "kg/m3", library)
    yield from step(_("Enthalpy drop to the throat"), "dh", expansion.inlet.enthalpy - point.enthalpy, "J/kg", library)
    yield from step(_("Mass flux"), "G = rho_t * sqrt(2 * dh)", expansion.flux, "kg/s/m2", source)
    yield Drawing(lambda: expansion_chart(duty, expansion))
    return Throat.of_flux(expansion.flux, source)


def expansion_chart(duty: Duty, expansion: nozzle.Expansion) -> Chart:
    peak = (expansion.throat.pressure / PA_PER_PSI, expansion.flux)
    return flux_chart(
        duty.scenario, _("Real fluid"), nozzle.flux_curve(expansion, duty.p2), peak, choked=expansion.choked
    )


def flux_chart(
    scenario: Scenario, label: str, curve: list[tuple[float, float]], peak: tuple[float, float], *, choked: bool
) -> Chart:
    """From throat pressures in psia and fluxes in kg/(s m²)."""
    pressure_unit, flux_unit = ABSOLUTE.unit_in(scenario.system), MASS_FLUX.unit_in(scenario.system)

    def shown(point: tuple[float, float]) -> tuple[float, float]:
        return ABSOLUTE.from_base(point[0], pressure_unit), MASS_FLUX.from_base(
            point[1] * LBH_IN2_PER_KGS_M2, flux_unit
        )

    pressures, fluxes = zip(*map(shown, reversed(curve)), strict=True)
    return Chart(
        _("Mass flux against throat pressure"),
        _("Throat pressure, {unit}").format(unit=pressure_unit),
        _("Mass flux, {unit}").format(unit=units.printed(flux_unit)),
        [Curve(label, pressures, fluxes, chosen=True)],
        shown(peak),
        _("Choke point") if choked else _("Back pressure"),
    )
