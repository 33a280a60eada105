"""A certified device's capacity for another fluid: the same K·A in that fluid's equation."""

import re
from dataclasses import dataclass, replace

import numpy as np

from sizing.engine.common import sources
from sizing.engine.common.limits import ROUNDING
from sizing.engine.common.text import _
from sizing.engine.equations import gas, liquid
from sizing.engine.fluid.condition import Condition, as_entered
from sizing.engine.fluid.flows import check_flow_unit
from sizing.engine.fluid.inlet import Inlet, inlet_of
from sizing.engine.fluid.names import find_substance, says_hot, says_liquid
from sizing.engine.fluid.substance import ask_how_superheated, identify
from sizing.engine.loads.duty import Duty
from sizing.engine.loads.given import given_flow
from sizing.engine.loads.pressures import Accumulation
from sizing.engine.model.rated_duty import RatedDuty, RealCapacity
from sizing.engine.model.scenario import Scenario
from sizing.engine.rating.rating import record_of
from sizing.engine.rating.real_flux import lowest_real_flux
from sizing.engine.rating.throats.gas import flow_constant_step
from sizing.engine.record.checks import note, warn
from sizing.engine.record.statements import Calculation, step

_OWN = {"air": "Air", "steam": "Water", "water": "Water"}
_PROPERTIES = {"molar_mass", "specific_gravity", "k", "z", "density", "viscosity", "saturation_pressure", "composition"}


@dataclass(frozen=True)
class Conversion:
    effective_area: float  # K·A, with every factor
    area: float
    p1: float  # of the rating
    p2: float
    in_service: float  # the relieving pressure, if that is lower
    open_fraction: float  # of the area that is really there


def asks_for_another_fluid(scenario: Scenario, medium: str) -> bool:
    """Naming the certified medium itself does not; air or water at a stated temperature does."""
    if medium not in _OWN:
        return False
    name, is_another = scenario.fluid or "", False
    if name:
        named = find_substance(name, liquid=medium == "water")
        is_steam = medium == "steam" and bool(re.search("(?i)steam|vapou?r|蒸", name))
        is_in_another_state = not is_steam and (says_hot(name) or (medium != "water" and says_liquid(name)))
        is_another = named is None or named.coolprop_name != _OWN[medium] or is_in_another_state
        if is_steam:
            ask_how_superheated(scenario)
    return (
        is_another or bool(_PROPERTIES & scenario.entered.keys()) or (medium != "steam" and bool(scenario.temperature))
    )


def convert(scenario: Scenario, medium: str, rated: Conversion) -> Calculation[RatedDuty]:
    check_flow_unit(scenario, scenario.service or "")
    is_its_own = not ({"fluid", "molar_mass", "specific_gravity", "density", "composition"} & scenario.entered.keys())
    substance = (
        find_substance(_OWN[medium], liquid=medium == "water") if is_its_own else (yield from identify(scenario))
    )
    inlet = yield from inlet_of(scenario, (yield from as_entered(scenario, Condition(substance, rated.p1, rated.p1))))
    capacity = yield from (_of_gas(inlet, rated) if inlet.gas else _of_liquid(inlet, rated))
    required = yield from given_flow(scenario, inlet)
    duty = Duty(
        **vars(inlet),
        scenario=scenario,
        p1=rated.p1,
        p2=rated.p2,
        accumulation=Accumulation(rated.p1, rated.p1),
        peak=rated.p1,
        required=required,
    )
    yield note(
        "converted",
        _(
            "The capacity for this fluid is converted from the certified capacity. The converted value is not "
            "certified."
        ),
    )
    yield from duty.phase.statements
    record = record_of(duty, scenario.fluid or (_("This gas") if inlet.gas else _("This liquid")))
    name, real = "gas_capacity" if inlet.gas else "liquid_capacity", (yield from _real_capacity(duty, rated, capacity))
    return replace(record, capacity=capacity, capacity_name=name, real=real)


def _of_gas(inlet: Inlet, rated: Conversion) -> Calculation[float]:
    assert inlet.gas is not None
    yield from flow_constant_step(inlet.gas.k, sources.ASME)
    capacity = rated.effective_area * float(gas.critical_flux(rated.p1, **vars(inlet.gas)))
    equation = "W_g = KA * C * P_1 * sqrt(M / (T * Z))"
    return (
        yield from step(
            _("Capacity for this gas"), equation, capacity, "lb/h", sources.ASME, also=inlet.unit.also(capacity)
        )
    )


def _of_liquid(inlet: Inlet, rated: Conversion) -> Calculation[float]:
    gravity = yield from step(_("Specific gravity"), "SG = rho / 62.37", inlet.density / liquid.WATER_DENSITY)
    gpm, kv = rated.effective_area * float(liquid.api_flux(rated.p1 - rated.p2, gravity)), 1.0
    if inlet.viscosity:
        reynolds = liquid.reynolds(gpm, rated.area, specific_gravity=gravity, viscosity=inlet.viscosity)
        kv = float(
            np.fmin(liquid.rated_viscosity_factor(reynolds), liquid.rated_viscosity_factor(reynolds, edition=10))
        )
        if kv * reynolds < liquid.LOWEST_REYNOLDS:
            yield warn(
                "low_reynolds", _("The liquid is too viscous for the range of the viscosity correction."), "viscosity"
            )
    detail = (
        _("The lower of the factors of API 520's 7th and 10th editions, at the rated flow.")
        if kv < 1
        else _("The liquid's viscosity is low, or is not known.")
    )
    yield from step(_("Viscosity correction"), "K_v", kv, detail=detail)
    capacity = liquid.FT3H_PER_GPM * inlet.density * gpm * kv
    equation = "W_l = 8.0208 * rho * 38 * KA * K_v * sqrt((P_1 - P_d) / SG)"
    also = inlet.unit.also(capacity)
    return (yield from step(_("Capacity for this liquid"), equation, capacity, "lb/h", sources.API_7, also=also))


def _real_capacity(duty: Duty, rated: Conversion, capacity: float) -> Calculation[RealCapacity | None]:
    def ideal(p1: float) -> float:
        if p1 <= rated.p2:
            return 0.0
        return float(duty.gas.flux_against(rated.p2)(p1) if duty.gas else liquid.asme_flux(p1 - rated.p2, duty.density))

    used = float(gas.critical_flux(rated.p1, **vars(duty.gas))) if duty.gas else ideal(rated.p1)
    fraction = rated.open_fraction * ideal(rated.in_service) / used
    if real := (yield from lowest_real_flux(duty)):
        return RealCapacity(real.label, capacity * fraction * real.flux / ideal(rated.p1))
    return RealCapacity(_("In this service"), capacity * fraction) if fraction < 1 - ROUNDING else None
