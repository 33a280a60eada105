"""A liquid that does not flash."""

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import Numbers, iso, liquid
from sizing.engine.rating.throats.gas import BAR_PER_PSI
from sizing.engine.rating.throats.throat import METRIC, Notation, Throat
from sizing.engine.real.states import KGM3_PER_LBFT3
from sizing.engine.worksheet import Worksheet


def throat(work: Worksheet, relief: Relief) -> Throat:
    basis, density = work.basis, relief.density
    work.assumptions.append(_("The liquid does not flash, and has no static head above the disc."))
    if basis == "iso4126":
        work.step(_("Pressure difference"), "dp = (P_1 - P_2) / 14.5038", (relief.p1 - relief.p2) * BAR_PER_PSI, "bar")
        work.step(_("Density"), "rho_0 = 16.0185 * rho", density * KGM3_PER_LBFT3, "kg/m3")
        notation = METRIC
        area, capacity = "Q_m / (1.61 * {K} * sqrt(rho_0 * dp))", "1.61 * A * {K} * sqrt(rho_0 * dp)"
    elif basis == "asme":
        notation = Notation()
        area, capacity = "W / (2407 * {K} * sqrt((P_1 - P_2) * rho))", "2407 * A * {K} * sqrt((P_1 - P_2) * rho)"
    else:
        work.step(_("Specific gravity"), "SG = rho / 62.37", density / liquid.WATER_DENSITY)
        notation = Notation("Q", "gpm", liquid.FT3H_PER_GPM * density)
        area, capacity = "Q / (38 * {K}) * sqrt(SG / (P_1 - P_2))", "38 * A * {K} * sqrt((P_1 - P_2) / SG)"

    def flux_at(p1: Numbers) -> Numbers:
        dp = p1 - relief.p2
        if basis == "asme":
            return liquid.asme_flux(dp, density)
        if basis == "iso4126":
            return iso.liquid_flux(dp * BAR_PER_PSI, density * KGM3_PER_LBFT3) * notation.lbh / notation.in2
        return liquid.api_flux(dp, density / liquid.WATER_DENSITY) * notation.lbh

    return Throat(float(flux_at(relief.p1)), area, capacity, sources.BY_BASIS[basis], notation, flux_at)
