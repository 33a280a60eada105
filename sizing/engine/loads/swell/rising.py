"""The swell factor takes the vent's flow at the relieving pressure. A vent that opens far below it passes less."""

import math
from dataclasses import replace

from sizing.engine.common.units import ABSOLUTE, TEMPERATURE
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
    limit = way_to(p1 + _ALLOWED_EXCESS * abs(p1 - scenario.equipment.atmospheric_pressure))
    area = area_while_rising(opening, relieving, charge=swell.mass, heats=(at_opening, heat), start=start, limit=limit)
    return swell.stage_area * area * swell.vapour_flux / swell.vapour
