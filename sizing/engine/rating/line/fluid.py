"""The fluid of a relief as a medium for the march: by the case's own properties, or as it really is."""

from sizing.engine.duty.relief import Relief
from sizing.engine.fluid.condition import wrong_phase
from sizing.engine.fluid.phase import condition_to_check
from sizing.engine.rating.line.media import IdealGas, IncompressibleLiquid, Medium, OmegaLaw
from sizing.engine.rating.line.surface import Surface
from sizing.engine.real.states import KGM3_PER_LBFT3, PA_PER_PSI, FluidState, StateError, refusing
from sizing.engine.worksheet import Worksheet


def own_medium(work: Worksheet, relief: Relief) -> Medium:
    """As `properties` and the typed values have it."""
    pressure, volume = relief.p1 * PA_PER_PSI, 1 / (relief.density * KGM3_PER_LBFT3)
    if relief.mixture:
        saturation = relief.mixture.saturation_pressure
        return OmegaLaw(pressure, volume, relief.mixture.omega, saturation and saturation * PA_PER_PSI)
    if work.case.properties == "real":
        return _surface(work, relief.condition.state)
    if relief.gas:
        return IdealGas(pressure, volume, relief.gas.k)
    return IncompressibleLiquid(pressure, volume, relief.vapour_pressure * PA_PER_PSI)


def real_medium(work: Worksheet, relief: Relief, state: FluidState | None = None) -> Medium | None:
    """None for a fluid that is not known, has no data at the inlet or is in the wrong phase there."""
    try:
        state = state or condition_to_check(relief).state
        return None if wrong_phase(work.scenario, state) else _surface(work, state)
    except StateError:
        return None


def truest_medium(work: Worksheet, relief: Relief) -> Medium:
    return real_medium(work, relief) or own_medium(work, relief)


def _surface(work: Worksheet, inlet: FluidState) -> Surface:
    """One for the whole case: every size tried, and the lines on both sides of a valve, share its states."""
    work.cite(inlet.fluid.source)
    if (key := (Surface, inlet)) not in work.expansions:
        with refusing(inlet.fluid.name, "fluid"):
            work.expansions[key] = Surface(inlet)
    surface: Surface = work.expansions[key]
    return surface
