"""The swell factor takes the vent's flow at the relieving pressure. A vent that opens far below it passes less."""

import math
from dataclasses import replace

from sizing.engine.common.units import ABSOLUTE, POWER, TEMPERATURE
from sizing.engine.equations.swell_area import area_while_rising
from sizing.engine.loads import si
from sizing.engine.loads.jacket import has_a_jacket, heat_at
from sizing.engine.loads.load import Setting
from sizing.engine.loads.swell.factor import Swell
from sizing.engine.model.scenario import Scenario

_ALLOWED_EXCESS = 0.02  # of the relieving pressure, as a gauge pressure
_LEAST_RISE = 0.01  # K
_LEAST_DRIVE = 0.1  # of the pressure difference at the relieving pressure


def factor_while_rising(scenario: Scenario, setting: Setting, swell: Swell) -> float:
    """The area that is needed then, over that for vapour by the gas equation."""
    relieving, liquid = swell.vessel, swell.liquid
    if relieving.rise < _LEAST_RISE:
        return 1.0
    ratio = swell.opening / relieving.p
    opening = replace(
        relieving,
        p=swell.opening,
        back=min(relieving.back, swell.opening - _LEAST_DRIVE * (relieving.p - relieving.back)),
        t=liquid.opening_temperature,
        rho_l=liquid.opening_density,
        rho_g=relieving.rho_g * ratio * relieving.t / liquid.opening_temperature,
    )
    heat = at_opening = swell.vapour * relieving.latent
    if has_a_jacket(scenario):
        colder, hotter = (heat_at(scenario, si.to_base(each.t, TEMPERATURE)) for each in (opening, relieving))
        at_opening *= colder / (hotter or colder)

    def way_to(psia: float) -> float:
        return 1 - math.log(max(si.of(psia, ABSOLUTE), swell.opening) / relieving.p) / math.log(ratio)

    p1 = setting.vessel.p1
    start = way_to(min(setting.opening.half_open, p1))
    excess = 0 if scenario.equipment.basis == "api2000" else _ALLOWED_EXCESS  # A tank has no accumulation.
    limit = way_to(p1 + excess * abs(p1 - scenario.equipment.atmospheric_pressure))
    area = area_while_rising(opening, relieving, charge=swell.mass, heats=(at_opening, heat), start=start, limit=limit)
    return swell.stage_area * area * swell.vapour_flux / swell.vapour


def factor_while_full(scenario: Scenario, swell: Swell) -> float:
    """The area for the liquid that a jacket expands out of a full vessel, over that for the vapour.

    The vessel fills far below the boiling point, where a jacket gives much more heat. The liquid is taken to flash.
    """
    liquid, vessel = swell.liquid, swell.vessel
    warming = liquid.opening_temperature - liquid.cold_temperature
    growth = liquid.cold_density / liquid.opening_density - 1
    if not has_a_jacket(scenario) or warming <= 0 or growth <= 0 or swell.cold_fill * (1 + growth) <= 1:
        return 0.0
    full_at = liquid.cold_temperature + warming * (1 / swell.cold_fill - 1) / growth
    heat = si.of(heat_at(scenario, si.to_base(full_at, TEMPERATURE)), POWER)
    area = heat * growth / warming / liquid.specific_heat / vessel.flux(0.0)
    return float(swell.stage_area * area * swell.vapour_flux / swell.vapour)
