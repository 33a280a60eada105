"""A duty's fluid as a medium for HEM pipe flow: by the case's own properties, or as it really is."""

from sizing.engine.fluid.condition import wrong_phase
from sizing.engine.fluid.phase import condition_to_check
from sizing.engine.loads.duty import Duty
from sizing.engine.pipe_flow.media import IdealGas, IncompressibleLiquid, Medium, OmegaLaw
from sizing.engine.pipe_flow.surface import Surface
from sizing.engine.real.states import KGM3_PER_LBFT3, PA_PER_PSI, FluidState, StateError, refusing


def own_medium(duty: Duty) -> Medium:
    """As `properties` and the entered values have it."""
    pressure, volume = duty.p1 * PA_PER_PSI, 1 / (duty.density * KGM3_PER_LBFT3)
    if duty.mixture:
        saturation = duty.mixture.saturation_pressure
        return OmegaLaw(pressure, volume, duty.mixture.omega, saturation and saturation * PA_PER_PSI)
    if duty.scenario.properties == "real":
        return _surface(duty, duty.condition.state)
    if duty.gas:
        return IdealGas(pressure, volume, duty.gas.k)
    return IncompressibleLiquid(pressure, volume, duty.vapour_pressure * PA_PER_PSI)


def real_medium(duty: Duty, state: FluidState | None = None) -> Medium | None:
    """None for a fluid that is not known, has no data at the inlet or is in the wrong phase there."""
    try:
        state = state or condition_to_check(duty).state
        return None if wrong_phase(duty.scenario, state) else _surface(duty, state)
    except StateError:
        return None


def truest_medium(duty: Duty) -> Medium:
    return real_medium(duty) or own_medium(duty)


def _surface(duty: Duty, inlet: FluidState) -> Surface:
    """One for the duty: every size tried, and the lines on both sides of a valve, share its states."""
    with refusing(inlet.fluid.name, "fluid"):
        return duty.once(Surface, inlet)
