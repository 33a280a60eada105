"""A supply that only the friction of its own line limits. For a load, the higher flow is the safe side."""

import math
from contextlib import suppress

from fluids.numerics import UnconvergedError

from sizing.engine.common import sources
from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ABSOLUTE, DIAMETER, LENGTH
from sizing.engine.equations import piping
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads import si
from sizing.engine.loads.inflow.orifice import bound_for_a_dense_gas, bound_for_late_flashing, taken_as_ideal
from sizing.engine.loads.inflow.source import Upstream, from_a_source
from sizing.engine.loads.inflow.vessel import into_the_vessel
from sizing.engine.loads.load import Demand, Load, PossibleLoad
from sizing.engine.model.scenario import Scenario
from sizing.engine.pipe_flow import hem
from sizing.engine.pipe_flow.media import IdealGas, IncompressibleLiquid, Medium, OmegaLaw
from sizing.engine.pipe_flow.surface import Surface
from sizing.engine.record.checks import confirm
from sizing.engine.record.statements import Assumption, Calculation, Citation, step

_SHARP_ENTRANCE = 0.5
_TIME_TO_FLASH = 0.1  # m of pipe, after Fauske
_TUBING_BELOW = 0.02  # m
_THINNEST = {False: 1e-5, True: 1e-4}  # Pa s, of a gas and of a liquid


def _flow(scenario: Scenario, source: Upstream, inlet: Inlet) -> Calculation[Demand]:
    inches = scenario.need("source_bore")
    bore = yield from si.given(_("Source bore"), "d_s", inches, DIAMETER, "source_bore")
    length = yield from si.given(
        _("Supply line length"), "L_s", scenario.need("source_length"), LENGTH, "source_length"
    )
    fittings = yield from step(_("Supply line fittings K"), "K_fs", scenario.source_k, given="source_k")
    detail = _("Of clean steel pipe in fully turbulent flow.")
    clean = piping.turbulent_friction(inches, min(piping.STEEL_ROUGHNESS, 0.05 * inches))
    f = yield from step(_("Friction factor of the supply line"), "f_L", clean, "", sources.CRANE, detail=detail)
    friction = yield from step(
        _("Resistance of the supply line, without its exit"),
        f"K_s = {_SHARP_ENTRANCE} + f_L * L_s / d_s + K_fs",
        _SHARP_ENTRANCE + f * length / bore + fittings,
    )
    flux, end = yield from _through(source, friction)
    yield from si.derived(_("Pressure at the end of the supply line"), "p_e", end.pressure, ABSOLUTE, hem.SOURCE)
    yield from step(_("Density at the end of the supply line"), "rho_x", 1 / end.volume, "kg/m3", hem.SOURCE)
    detail = _("The flow is choked there.") if end.choked else ""
    yield from step(_("Velocity at the end of the supply line"), "u_e", end.speed, "m/s", hem.SOURCE, detail=detail)
    yield from step(_("Mass flux of the inflow"), "G_s = rho_x * u_e", flux, "kg/s/m2", hem.SOURCE)
    yield Assumption(
        _("The supply line is level, adiabatic steel pipe of one bore, with a sharp entrance and an exit.")
    )
    flow = yield from si.relief_load("(pi / 4) * d_s**2 * G_s", math.pi / 4 * bore**2 * flux, sources.DERIVED)
    bounds = bound_for_a_dense_gas(source)
    if source.k is None and length < _TIME_TO_FLASH:
        bounds = bound_for_late_flashing(source, 1, flux)
    if bore < _TUBING_BELOW:
        smooth = piping.friction(max(flux * bore / _THINNEST[source.k is None], piping.TURBULENT_ABOVE), 0)
        bounds += _bound_for_tubing(math.sqrt((friction + 1) / (friction + 1 - (f - min(smooth, f)) * length / bore)))
    return Demand(inlet, flow, possible=bounds)


def _bound_for_tubing(factor: float) -> tuple[PossibleLoad, ...]:
    message = _(
        "If this line is smooth tubing, the inflow may be {factor} times as large, and the device is too small for "
        "that. Confirm that the line is steel pipe, or choose a larger device."
    )
    asked = confirm("supply_line_smooth", message.format(factor=figure(factor, 3)), "source_bore")
    return (PossibleLoad(asked, factor),) if factor > TOLERATED_RATIO else ()


def _through(source: Upstream, friction: float) -> Calculation[tuple[float, hem.Station]]:
    """The mass flux, and the state at the end of the line."""
    line, back = [hem.Segment(1.0, friction)], source.vessel_pressure

    def solved(medium: Medium) -> tuple[float, hem.Station]:
        flux = hem.flow_through(medium, lambda _flow: line, back, hem.first_guess(medium, line, back))
        return flux, hem.passage(medium, line, flux, back).ends[-1]

    if source.state:
        with suppress(ValueError, RuntimeError, UnconvergedError):
            flux, end = solved(real := Surface(source.state))
            # Where its data have a gap on the way, a neighbouring state has stood in, which may give too little flow.
            fall = source.pressure - end.pressure * (0.97 if end.choked else 1)
            if all(real.exists(source.pressure - fall * part, end.drop * part**4) for part in (1, 0.75, 0.5, 0.25)):
                yield Citation(real.source)
                return flux, end
        yield from taken_as_ideal(source)
    at_rest, phases = (source.pressure, 1 / source.density), source.phases
    if source.k:
        return solved(IdealGas(*at_rest, source.k))
    yield Assumption(_("No liquid flashes in the supply line, which gives the highest inflow."))
    return solved(OmegaLaw(*at_rest, phases.void / phases.k) if phases else IncompressibleLiquid(*at_rest))


LOAD = Load(from_a_source(into_the_vessel(_flow)), is_never_a_fire=True)
