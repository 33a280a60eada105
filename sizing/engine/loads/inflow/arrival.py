"""The condition in which an inflow arrives, and whether entered relieving conditions agree with it."""

from contextlib import suppress

from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import DENSITY, TEMPERATURE
from sizing.engine.equations import gas, inflow
from sizing.engine.fluid.condition import Condition, as_entered
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.plausibility import DENSER
from sizing.engine.loads import si
from sizing.engine.loads.inflow.boiling_points import entered_vapour_pressure, highest_entered_vapour_pressure
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import (
    DRY_ENOUGH,
    PA_PER_PSI,
    RANKINE_PER_KELVIN,
    FluidState,
    RealMixture,
    StateError,
)
from sizing.engine.record.checks import confirm, warn
from sizing.engine.record.statements import Assumption, Calculation, Citation, Supplied, step, supply

AS_WARM_WITHIN = 18.0  # °R: 10 K
_MOSTLY_VAPOUR = 0.9
_MOST_COOLING = 0.25  # °R per psi: 2 K per bar
_MOST_WARMING = 0.003  # °R per psi: 0.024 K per bar, as of cold water


def _throttled(vessel: Condition, source: FluidState) -> Condition | None:
    try:
        point = source.fluid.at_enthalpy(vessel.p1 * PA_PER_PSI, source.enthalpy)
    except (ValueError, RuntimeError):
        return None
    return vessel.at(point.temperature * RANKINE_PER_KELVIN, point.quality)


def on_arrival(
    scenario: Scenario, vessel: Condition, source: FluidState | None
) -> Calculation[tuple[Scenario, Condition]]:
    """The scenario comes back with the relieving temperature that was found for it."""
    throttled = _throttled(vessel, source) if source else None
    if scenario.temperature is not None or (scenario.service == "two_phase" and scenario.quality is not None):
        entered = yield from as_entered(scenario, vessel)
        if throttled:
            yield from _check_entered(scenario, entered, throttled)
        elif scenario.service == "liquid" and scenario.source_temperature is not None:
            yield from _check_entered_liquid(scenario, scenario.source_temperature)
        return scenario, entered
    degr = source.temperature if source else scenario.source_temperature
    # A liquid warms as it is throttled, and near its boiling point every degree lowers its flux.
    is_warmed = scenario.service == "liquid" and throttled and (throttled.temperature or 0) > (degr or 0)
    if source and (scenario.properties != "table" or scenario.service == "two_phase" or is_warmed):
        if throttled is None:
            message = _(
                "The state after throttling cannot be found: solid may form, or the fluid is near its critical point. "
                "Enter the relieving temperature."
            )
            raise CaseError("temperature", message, missing=True)
        yield Citation(source.fluid.source)
        yield Assumption(_("The fluid relieves at its state after throttling, and takes up no heat in the vessel."))
        if throttled.quality is not None:
            return scenario, (yield from _in_two_phases(scenario, throttled, throttled.quality))
        degr = throttled.temperature
    elif throttled and degr and (throttled.temperature or 0) > 1.01 * degr:
        degr = throttled.temperature  # hydrogen and helium warm as they are throttled
    elif scenario.service == "gas" and scenario.source_quality is None:
        degr = scenario.need("source_temperature")
    if degr is not None:
        scenario = scenario.assuming(temperature=(yield from supply("temperature", degr, "computed")))
        detail = _("The source's temperature, or the temperature after throttling if that is calculated.")
        yield from step(_("Relieving temperature"), "T", degr, TEMPERATURE, detail=detail)
    return scenario, (yield from as_entered(scenario, vessel))


def _in_two_phases(scenario: Scenario, throttled: Condition, quality: float) -> Calculation[Condition]:
    service = scenario.service
    if service == "liquid" or (service != "two_phase" and quality < _MOSTLY_VAPOUR):
        message = _(
            "After throttling to the relieving pressure, this fluid is {share} % vapour. Choose two-phase as the "
            "service."
        )
        raise CaseError("service", message.format(share=figure(100 * quality, 3)))
    detail = _("At the source's enthalpy and the relieving pressure.")
    yield Supplied("temperature", throttled.temperature, "computed")
    yield from step(_("Relieving temperature"), "T", throttled.temperature, TEMPERATURE, detail=detail)
    if service != "two_phase":
        if isinstance(throttled.real, RealMixture) and quality >= DRY_ENOUGH:
            return throttled
        return throttled.at(throttled.temperature, 1)  # dry vapour needs more area than wet
    yield from step(_("Vapour quality"), "x_1", (yield from supply("quality", quality, "computed")), detail=detail)
    return throttled


def _check_entered(scenario: Scenario, entered: Condition, throttled: Condition) -> Calculation[None]:
    with suppress(StateError):  # The real-fluid check says so if there are no data.
        is_liquid = scenario.service == "liquid" or entered.state.phase == "liquid"
        flashes = scenario.service == "liquid" and throttled.quality is not None
        if flashes or entered.state.density > DENSER * throttled.state.density:
            message = _(
                "After throttling from the source, the fluid is at {temperature}. The entered relieving conditions "
                "give a smaller volume, so the device may be too small. Clear this field, unless the vessel is "
                "certain to cool the fluid."
            )
            shown = scenario.show(throttled.state.temperature, TEMPERATURE)
            field = "quality" if scenario.service == "two_phase" and "quality" in scenario.entered else "temperature"
            yield warn("arrives_warmer", message.format(temperature=shown), field)
        elif is_liquid and (lower := _flux_ratio(throttled, entered)) < 1 / TOLERATED_RATIO:
            message = _(
                "After throttling from the source, the liquid is at {temperature}. It then flashes sooner than at the "
                "entered temperature, and the device passes less. Clear this field, unless the vessel is certain to "
                "cool the liquid."
            )
            shown = scenario.show(throttled.state.temperature, TEMPERATURE)
            yield warn("arrives_warmer", message.format(temperature=shown), "temperature", covered_at=lower)


def _flux_ratio(warmer: Condition, colder: Condition) -> float:
    boils = (
        state.fluid.vapour_pressure(min(state.temperature, 0.999 * state.fluid.critical_temperature))
        for state in (warmer.state, colder.state)
    )
    return inflow.choked_liquid_ratio(warmer.p1, *boils)


def warmest_on_arrival(scenario: Scenario, inlet: Inlet, warming: float = _MOST_WARMING) -> float | None:
    """Of a liquid with entered properties, which throttling warms."""
    source = scenario.unaudited.source_temperature
    return source and source + warming * max(scenario.need("source_pressure") - inlet.condition.p1, 0)


def check_entered_vapour_pressure(scenario: Scenario, inlet: Inlet) -> Calculation[None]:
    if (warmest := warmest_on_arrival(scenario, inlet)) is None:
        return
    highest, entered = highest_entered_vapour_pressure(scenario, inlet, warmest), entered_vapour_pressure(inlet)
    if (lower := inflow.choked_liquid_ratio(inlet.condition.p1, highest, entered)) < 1 / TOLERATED_RATIO:
        message = _(
            "After throttling from the source, the liquid may be as warm as {temperature}. A warmer liquid flashes "
            "sooner, and the device passes less. Name the fluid, or confirm that the saturation pressure holds at that "
            "temperature."
        ).format(temperature=scenario.show(warmest, TEMPERATURE))
        yield confirm("vapour_pressure_on_arrival", message, "saturation_pressure", covered_at=lower)


def _check_entered_liquid(scenario: Scenario, source_degr: float) -> Calculation[None]:
    if (scenario.temperature or source_degr) < source_degr - AS_WARM_WITHIN:
        message = _(
            "The liquid arrives at the source temperature, and may flash. Clear this field, unless the vessel is "
            "certain to cool the liquid."
        )
        yield warn("arrives_warmer", message, "temperature")


def check_entered_gas(scenario: Scenario, vessel: Condition, molar_mass: float) -> Calculation[None]:
    psia = scenario.need("source_pressure")
    if (degr := scenario.source_temperature) is None or scenario.service != "gas":
        return
    cooling = _MOST_COOLING * (psia - vessel.p1)
    if density := scenario.source_density:
        z = float(gas.density(psia, t=degr, m=molar_mass, z=1)) / density
        cooling = min(cooling, degr * inflow.most_cooling(si.of(density, DENSITY), molar_mass, z))
    if DENSER * scenario.need("temperature") < degr - cooling:
        message = _(
            "Throttling cannot cool a gas so far below the source temperature. Clear this field, or check both "
            "temperatures."
        )
        yield warn("arrives_warmer", message, "temperature")
