"""A certified device's capacity for another fluid: the same K·A in that fluid's equation."""

import re
from dataclasses import dataclass

import numpy as np

from sizing.engine.common import sources
from sizing.engine.common.limits import ROUNDING
from sizing.engine.common.text import _
from sizing.engine.equations import gas, liquid
from sizing.engine.fluid import flows
from sizing.engine.fluid.condition import Condition, as_entered
from sizing.engine.fluid.inlet import Inlet, inlet_of
from sizing.engine.fluid.names import find_substance, says_hot, says_liquid
from sizing.engine.fluid.substance import ask_how_superheated, identify
from sizing.engine.loads.given import given_flow
from sizing.engine.rating.margin import write_margin
from sizing.engine.rating.second_opinion import nozzle_opinion
from sizing.engine.rating.throats.gas import write_flow_constant
from sizing.engine.rating.veto import write_opinion
from sizing.engine.report.result import Value
from sizing.engine.worksheet import Worksheet

_OWN = {"air": "Air", "steam": "Water", "water": "Water"}
_PROPERTIES = {"molar_mass", "specific_gravity", "k", "z", "density", "viscosity", "saturation_pressure", "composition"}


@dataclass(frozen=True)
class Rated:
    effective_area: float  # K·A, with every factor
    area: float
    p1: float  # of the rating
    p2: float
    in_service: float  # the relieving pressure, if that is lower
    borne_out: float  # the share of the area that is really there


def asks_for_another_fluid(work: Worksheet) -> bool:
    """Naming the certified medium itself does not; air or water at a stated temperature does."""
    case = work.case
    if case.medium not in _OWN:
        return False
    name, is_another = case.fluid or "", False
    if name:
        named = find_substance(name, liquid=case.medium == "water")
        is_steam = case.medium == "steam" and bool(re.search("(?i)steam|vapou?r|蒸", name))
        is_in_another_state = not is_steam and (says_hot(name) or (case.medium != "water" and says_liquid(name)))
        is_another = named is None or named.coolprop_name != _OWN[case.medium] or is_in_another_state
        if is_steam:
            ask_how_superheated(work.scenario)
    return is_another or bool(_PROPERTIES & case.entered.keys()) or (case.medium != "steam" and bool(case.temperature))


def convert(work: Worksheet, rated: Rated) -> None:
    case = work.case
    flows.check_flow_unit(work.scenario, case.service or "")
    is_its_own = not ({"fluid", "molar_mass", "specific_gravity", "density", "composition"} & case.entered.keys())
    substance = (
        find_substance(_OWN[case.medium], liquid=case.medium == "water")
        if is_its_own
        else work.run(identify(work.scenario))
    )
    inlet = work.run(
        inlet_of(work.scenario, work.run(as_entered(work.scenario, Condition(substance, rated.p1, rated.p1))))
    )
    name, capacity = (
        ("gas_capacity", _of_gas(work, inlet, rated))
        if inlet.gas
        else ("liquid_capacity", _of_liquid(work, inlet, rated))
    )
    required = work.run(given_flow(work.scenario, inlet))
    certified = work.values["capacity"]
    write_margin(work, case.fluid or (_("This gas") if inlet.gas else _("This liquid")), capacity, required, inlet.unit)
    work.values.update({"capacity": certified, name: Value(float(capacity / inlet.unit.lbh), inlet.unit.name)})
    if required is not None:
        work.values["required_flow"] = Value(float(required / inlet.unit.lbh), inlet.unit.name)
    work.note(
        "converted", _("The capacity for another fluid is converted by its own equation; it is not itself certified.")
    )
    _write_second_opinion(work, inlet, rated, capacity, required)


def _of_gas(work: Worksheet, inlet: Inlet, rated: Rated) -> float:
    assert inlet.gas is not None
    write_flow_constant(work, inlet.gas.k, sources.ASME)
    capacity = rated.effective_area * float(gas.critical_flux(rated.p1, **vars(inlet.gas)))
    equation = "W_g = KA * C * P_1 * sqrt(M / (T * Z))"
    return work.step(
        _("Capacity for this gas"), equation, capacity, "lb/h", sources.ASME, also=inlet.unit.also(capacity)
    )


def _of_liquid(work: Worksheet, inlet: Inlet, rated: Rated) -> float:
    gravity = work.step(_("Specific gravity"), "SG = rho / 62.37", inlet.density / liquid.WATER_DENSITY)
    gpm, kv = rated.effective_area * float(liquid.api_flux(rated.p1 - rated.p2, gravity)), 1.0
    if inlet.viscosity:
        reynolds = liquid.reynolds(gpm, rated.area, specific_gravity=gravity, viscosity=inlet.viscosity)
        kv = float(
            np.fmin(liquid.rated_viscosity_factor(reynolds), liquid.rated_viscosity_factor(reynolds, edition=10))
        )
        if kv * reynolds < liquid.LOWEST_REYNOLDS:
            work.warn(
                "low_reynolds", _("So viscous a liquid is below the range of the viscosity correction."), "viscosity"
            )
    detail = _("The lower of API 520's 7th and 10th editions, at the rated flow.") if kv < 1 else ""
    work.step(_("Viscosity correction"), "K_v", kv, detail=detail)
    capacity = liquid.FT3H_PER_GPM * inlet.density * gpm * kv
    equation = "W_l = 8.0208 * rho * 38 * KA * K_v * sqrt((P_1 - P_d) / SG)"
    also = inlet.unit.also(capacity)
    return work.step(_("Capacity for this liquid"), equation, capacity, "lb/h", sources.API_7, also=also)


def _write_second_opinion(work: Worksheet, inlet: Inlet, rated: Rated, capacity: float, required: float | None) -> None:
    def ideal(p1: float) -> float:
        if p1 <= rated.p2:
            return 0.0
        return float(
            inlet.gas.flux_against(rated.p2)(p1) if inlet.gas else liquid.asme_flux(p1 - rated.p2, inlet.density)
        )

    used = float(gas.critical_flux(rated.p1, **vars(inlet.gas))) if inlet.gas else ideal(rated.p1)
    share = rated.borne_out * ideal(rated.in_service) / used
    if opinion := nozzle_opinion(work, inlet, rated.p2):
        write_opinion(
            work, opinion.label, capacity, capacity * share * opinion.flux / ideal(rated.p1), required, inlet.unit
        )
    elif share < 1 - ROUNDING:
        write_opinion(work, _("In this service"), capacity, capacity * share, required, inlet.unit)
