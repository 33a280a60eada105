"""Relief loads worked out from their cause (API 521). Each returns lb/h."""

from collections.abc import Callable
from functools import partial

from sizing.engine import sources, units
from sizing.engine.equations import loads
from sizing.engine.errors import CaseError
from sizing.engine.fluid.plausibility import Side, compare_with_own
from sizing.engine.fluid.properties import Gas, RealState
from sizing.engine.loads.wetted_area import wetted_area
from sizing.engine.real import states
from sizing.engine.text import _
from sizing.engine.units import GAUGE, MASS_FLOW, POWER, SURFACE, TEMPERATURE, Dimension
from sizing.engine.worksheet import Worksheet

_SERVICES = {"fire_wetted": ("gas", "steam"), "fire_gas": ("gas",), "thermal": ("liquid",)}
_NEAR_CRITICAL = 0.9  # of the critical pressure
_LOWEST_ENVIRONMENT_FACTOR = 0.026


def check_load(work: Worksheet) -> None:
    case = work.case
    if case.load == "given":
        return
    if case.service not in _SERVICES[case.load]:
        thermal = _("Thermal expansion relieves liquid. Choose liquid as the service.")
        raise CaseError(
            "load", thermal if case.load == "thermal" else _("A fire load is vapour. Choose gas as the service.")
        )
    if case.load != "thermal" and not case.application.startswith("fire") and work.basis != "iso4126":
        work.note("fire_allowance_unused", _("A fire case may take the larger allowance of the fire application."))


def pool_fire(work: Worksheet, real: str, relieving: float) -> float:
    case = work.case
    area = wetted_area(work)
    work.step(_("Environment factor"), "F", case.environment_factor)
    if case.environment_factor < _LOWEST_ENVIRONMENT_FACTOR:
        message = _("The environment factor is below 0.026, the lowest tabulated for fireproof insulation. Check it.")
        work.warn("environment_factor_low", message)
    heat = loads.pool_fire_heat(area, environment_factor=case.environment_factor, drainage=case.drainage)
    equation = f"Q_fire = {loads.fire_constant(drainage=case.drainage)} * F * A_w**0.82"
    work.step(_("Heat input from the fire"), equation, heat, POWER, sources.API_521)
    work.report("heat_input", heat, POWER)
    latent = case.latent_heat
    if latent is None:
        if not real:
            work.need("latent_heat", _("Type the latent heat, or pick a fluid that CoolProp knows."))
        latent = work.supply("latent_heat", states.latent_heat(real, relieving), "computed")
        work.cite(sources.COOLPROP)
    elif real:
        own = partial(states.latent_heat, real, relieving)
        compare_with_own(work, "latent_heat", latent, own, units.LATENT_HEAT, unsafe="higher")
    if real and relieving * states.PA_PER_PSI > _NEAR_CRITICAL * states.equation(real).critical_pressure:
        message = _(
            "Near or above its critical pressure the fluid hardly boils, and a load by latent heat is unreliable."
        )
        work.warn("fire_near_critical", message)
    work.step(_("Latent heat"), "lambda_v", latent, units.LATENT_HEAT)
    work.assumptions.append(_("The fire boils off vapour alone: the liquid does not foam or swell into the disc."))
    return work.step(_("Relief load"), "W = Q_fire / lambda_v", heat / latent, MASS_FLOW, sources.API_521)


def heated_gas_temperature(work: Worksheet, relieving: float) -> float:
    """The temperature at which a fire has brought the enclosed gas to its relieving pressure."""
    case = work.case
    normal = work.need("operating_pressure") + case.atmospheric_pressure
    if not 0 < normal < relieving:
        message = _("The operating pressure must lie between a full vacuum and the relieving pressure, {relieving}.")
        raise CaseError(
            "operating_pressure", message.format(relieving=work.show(relieving - case.atmospheric_pressure, GAUGE))
        )
    work.step(_("Operating pressure"), "P_n", normal, units.ABSOLUTE)
    start = work.step(_("Operating temperature"), "T_n", work.need("operating_temperature"), TEMPERATURE)
    heated = work.step(
        _("Relieving temperature"), "T = T_n * P_1 / P_n", start * relieving / normal, TEMPERATURE, sources.API_521
    )
    if heated >= case.wall_temperature:
        message = _(
            "The gas would reach its relieving pressure only at {heated}, above the wall's limit: the wall fails "
            "first. A disc cannot protect this vessel from fire; depressure, cool or insulate it."
        )
        raise CaseError("wall_temperature", message.format(heated=work.show(heated, TEMPERATURE)))
    work.supply("temperature", heated, "computed")
    return heated


def gas_fire(work: Worksheet, gas: Gas, relieving: float) -> float:
    area = work.step(_("Exposed area"), "A_e", work.need("exposed_area"), SURFACE)
    wall = work.step(_("Wall temperature"), "T_w", work.case.wall_temperature, TEMPERATURE)
    flow = loads.gas_fire_flow(area, p1=relieving, t1=gas.t, wall=wall, m=gas.m)
    equation = "W = 0.1406 * sqrt(M * P_1) * (A_e * (T_w - T)**1.25 / T**1.1506)"
    work.assumptions.append(_("The vessel is bare and dry, and its wall does not fail before the disc opens."))
    return work.step(_("Relief load"), equation, flow, MASS_FLOW, sources.API_521)


def thermal_expansion(work: Worksheet, real: str, state: RealState) -> float:
    def typed_or_computed(name: str, compute: Callable[[states.State], float], unit: Dimension, unsafe: Side) -> float:
        if getattr(work.case, name) is not None or not real:
            typed = work.need(name, _("Type this, or pick a fluid that CoolProp knows and give its temperature."))
            if real:
                compare_with_own(work, name, typed, lambda: compute(state()), unit, unsafe=unsafe)
            return typed
        computed = compute(state())
        if computed <= 0:
            raise CaseError(name, _("The liquid does not expand at this temperature. Use the warmest it may reach."))
        work.supply(name, computed, "computed")
        work.cite(sources.COOLPROP)
        return computed

    heat = work.step(_("Heat input"), "Q_in", work.need("heat_input"), POWER)
    work.report("heat_input", heat, POWER)
    expansion = typed_or_computed("expansion_coefficient", states.expansion_coefficient, units.EXPANSION, "lower")
    work.step(_("Expansion coefficient"), "beta", expansion, units.EXPANSION)
    capacity = typed_or_computed("specific_heat", states.specific_heat, units.SPECIFIC_HEAT, "higher")
    work.step(_("Specific heat"), "c_p", capacity, units.SPECIFIC_HEAT)
    flow = loads.thermal_expansion_flow(heat, expansion=expansion, specific_heat=capacity)
    work.assumptions.append(_("The blocked-in liquid does not boil at the relieving pressure."))
    return work.step(_("Relief load"), "W = beta * Q_in / c_p", flow, MASS_FLOW, sources.API_521)
