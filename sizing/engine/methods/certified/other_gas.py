"""A certified device's capacity for another gas: the same K·A in the critical gas equation."""

from sizing.engine import sources
from sizing.engine.equations import gas
from sizing.engine.flow.margin import write_margin
from sizing.engine.flow.throats.gas import write_flow_constant
from sizing.engine.flow.throats.throat import LBH_IN2_PER_KGS_M2
from sizing.engine.flow.veto import TOLERATED_RATIO
from sizing.engine.fluid import flows, properties
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.names import find_substance
from sizing.engine.fluid.substance import identify
from sizing.engine.real import nozzle, states
from sizing.engine.sources import NB18
from sizing.engine.text import _, figure
from sizing.engine.units import AREA, TEMPERATURE
from sizing.engine.worksheet import Worksheet

_GAS_FIELDS = {"fluid", "molar_mass", "specific_gravity", "k", "z"}


def asks_for_another_gas(work: Worksheet) -> bool:
    """Naming the certified medium itself does not; air at a stated temperature does."""
    case = work.case
    named = find_substance(case.fluid or "")
    is_medium = named is not None and named.coolprop_name == {"air": "Air", "steam": "Water"}.get(case.medium)
    stated = (_GAS_FIELDS - ({"fluid"} if is_medium else set())) & case.typed.keys()
    return bool(stated) or (case.medium == "air" and case.temperature is not None)


def convert_to_gas(work: Worksheet, equation: str, flow_area: float, p1: float, p2: float) -> None:
    """`equation` gives the device's K·A, which is `flow_area`."""
    case = work.case
    flows.check_flow_unit(work, "gas")
    substance = identify(work) if _GAS_FIELDS & case.typed.keys() else find_substance("Air")
    temperature = work.step(_("Relieving temperature"), "T", work.need("temperature"), TEMPERATURE)
    condition = Condition(substance, p1, p1, temperature)
    fluid = properties.gas_properties(work, substance, temperature, lambda: condition.state)
    work.step(_("Certified coefficient times area"), equation, flow_area, AREA, NB18)
    write_flow_constant(work, fluid.k, sources.ASME)
    unit = flows.flow_unit(work, density=fluid.density(p1), molar_mass=fluid.m)
    capacity = flow_area * float(gas.critical_flux(p1, **vars(fluid)))
    equation = "W_g = KA * C * P_1 * sqrt(M / (T * Z))"
    work.step(_("Capacity for this gas"), equation, capacity, "lb/h", sources.ASME, also=unit.also(capacity))
    required = flows.given_flow(work, unit, fluid.density(p1))
    certified_value = work.values["capacity"]
    write_margin(work, case.fluid or _("This gas"), capacity, required, unit)
    work.values.update(capacity=certified_value, gas_capacity=unit.value(capacity))
    if required is not None:
        work.values["required_flow"] = unit.value(required)
    work.note(
        "converted",
        _("The capacity for another gas is converted by the critical gas equation; it is not itself certified."),
    )
    if real := condition.real:
        _check_real_gas(work, real, p1, p2, temperature, capacity / flow_area)


def _check_real_gas(
    work: Worksheet, real: states.RealFluid, p1: float, p2: float, temperature: float, flux: float
) -> None:
    try:
        state = real.state_at(p1, temperature)
        ratio = flux / (nozzle.expand(state, p2).flux * LBH_IN2_PER_KGS_M2)
    except states.StateError as refusal:
        work.warn("second_opinion_unavailable", _("There is no real-fluid check. {reason}").format(reason=refusal))
        return
    if state.phase == "liquid":
        message = _("{fluid} is liquid at these relieving conditions. Check the temperature, or change the service.")
        work.warn("wrong_phase", message.format(fluid=_(real.name)))
        return
    work.report("second_opinion_ratio", ratio)
    if ratio > TOLERATED_RATIO:
        message = _(
            "The gas equation gives {excess} % more than the real fluid passes. Rate it as a disc with a valve, by "
            "the real-fluid flux."
        )
        work.warn("second_opinion_lower", message.format(excess=figure(100 * (ratio - 1), 2)))
