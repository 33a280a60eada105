"""Reading an NB-18 listing: the pressure that a rating is made at, and the K·A that a rating stands for."""

from dataclasses import dataclass

from sizing.engine.common import units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.sources import NB18
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, ATMOSPHERE, GAUGE
from sizing.engine.equations import certified, gas, liquid, pressure
from sizing.engine.worksheet import Worksheet


@dataclass(frozen=True)
class Overpressure:
    media: tuple[str, ...]
    share: float
    floor: float


DESIGNATORS = {
    "UV": Overpressure(("air", "steam", "water"), 0.10, 3),
    "NV": Overpressure(("air", "steam", "water"), 0.10, 3),
    "UV20": Overpressure(("air",), 0.20, 0),
    "V": Overpressure(("steam",), 0.03, 2),
    "NV_main_steam": Overpressure(("steam",), 0.03, 2),
    "HV": Overpressure(("steam", "hot_water"), 0.10, 0),
}
SLOPES = {"air": units.AIR_SLOPE, "steam": units.STEAM_SLOPE, "hot_water": units.HEAT_SLOPE}
CAPACITIES = {
    "air": units.STANDARD_FLOW,
    "steam": units.MASS_FLOW,
    "water": units.VOLUME_FLOW,
    "hot_water": units.POWER,
}
# What a lb/h of the medium is in its rating's own unit. Water is rated at 70 °F.
BY_MASS = {
    "air": ("* 379.4 / (60 * 28.97)", gas.MOLAR_VOLUME / (60 * gas.AIR_MOLAR_MASS)),
    "water": ("/ (8.0208 * 62.3)", 1 / (liquid.FT3H_PER_GPM * 62.3)),
}


def rating_pressure(work: Worksheet, symbol: str, set_pressure: float, designator: str) -> float:
    rule = DESIGNATORS[designator]
    work.step(_("Set pressure"), "P_set", set_pressure, GAUGE)
    added = f"max({rule.share} * P_set, {rule.floor})" if rule.floor else f"{rule.share} * P_set"
    rated_at = pressure.accumulated(set_pressure, share=rule.share, floor=rule.floor) + ATMOSPHERE
    return work.step(_("Pressure of the rating"), f"{symbol} = P_set + {added} + 14.7", rated_at, ABSOLUTE, NB18)


def listed_flow_area(work: Worksheet, set_pressure: float) -> tuple[str, str, float] | None:
    """The field typed, its medium and K·A, if a valve is given by its slope, flow factor or nameplate capacity."""
    case, what = work.case, _("Certified coefficient times area")
    if case.flow_factor is not None:
        work.step(_("Flow factor"), "F_w", case.flow_factor, carries="flow factor")
        return "flow_factor", "water", work.step(what, "KA = F_w / 38", case.flow_factor / 38, units.AREA, NB18)
    if case.slope is not None:
        medium = next(name for name, dimension in SLOPES.items() if dimension is case.slope.dimension)
        work.step(_("Slope"), "S", case.slope.value, case.slope.unit)
        constant = {"air": 18.331, "steam": 51.5, "hot_water": 51_500}[medium]
        return "slope", medium, work.step(what, f"KA = S / {constant}", case.slope.value / constant, units.AREA, NB18)
    if case.valve_capacity is None:
        return None
    capacity = case.valve_capacity
    medium = _medium_of(work, capacity.dimension)
    rated = work.step(_("Nameplate capacity"), "W_n", capacity.value, capacity.dimension.base)
    if capacity.dimension is not CAPACITIES[medium]:
        formula, worth = BY_MASS[medium]
        rated = work.step(_("Nameplate capacity"), f"W_n = W_n {formula}", rated * worth, CAPACITIES[medium].base)
    p = rating_pressure(work, "P_n", set_pressure, "UV")
    if medium == "steam":
        napier = work.step(_("Napier factor of the rating"), "F_N", certified.napier_factor(p), "", NB18)
        formula, flux = "51.5 * P_n * F_N", certified.steam_flux(p) * napier
    elif medium == "air":
        formula, flux = "18.331 * P_n", certified.air_flux(p)
    else:
        formula, flux = "38 * sqrt(P_n - 14.7)", certified.water_flux(p - ATMOSPHERE)
    return "valve_capacity", medium, work.step(what, f"KA = W_n / ({formula})", rated / flux, units.AREA, NB18)


def _medium_of(work: Worksheet, dimension: units.Dimension) -> str:
    """A volume says what it is of. A mass taken for steam's when it is air's makes the valve 1.6 times as large."""
    case = work.case
    own = next(name for name, each in CAPACITIES.items() if each is dimension)
    if "medium" not in case.entered:
        if dimension is units.MASS_FLOW and case.service != "steam":
            raise CaseError(
                "medium", _("Is the nameplate's mass flow one of air or of steam? Choose it."), missing=True
            )
        return own
    if case.medium != own and not (dimension is units.MASS_FLOW and case.medium in BY_MASS):
        raise CaseError("medium", _("The nameplate's unit is not one for this medium. Correct one of them."))
    return case.medium
