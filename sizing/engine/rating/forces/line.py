"""The forces along a line, from the state at each of its parts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sizing.engine.common import pipes, sources
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, AREA, FORCE, MASS_FLOW
from sizing.engine.equations import gas
from sizing.engine.equations.burst_band import Band
from sizing.engine.equations.forces import bend_factor
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device
from sizing.engine.model.forces import Force, Forces, Spot
from sizing.engine.pipe_flow import hem
from sizing.engine.pipe_flow.media import IdealGas, IncompressibleLiquid, Medium
from sizing.engine.rating.forces.opening import first_wave, highest_pressure, k_for_forces, sound_power
from sizing.engine.rating.line.resistance import Line
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.rating.reaction import is_open_to_the_air
from sizing.engine.real.states import KGM3_PER_LBFT3, PA_PER_PSI
from sizing.engine.record.statements import Calculation, step

_ANGLES = {"elbow_90": 90, "elbow_90_long": 90, "elbow_45": 45, "tee_branch": 90}
_M_PER_FT = 0.3048
_LBH_FTS_PER_LBF = 3600 * 32.174


def bends_of(line: Line) -> list[Spot]:
    return [
        Spot("bend", range(row, row + 1), _ANGLES[each.part.type], line.field == "outlet_piping")
        for row, each in enumerate(line.elements)
        if each.part.type in _ANGLES
    ]


def legs_of(line: Line) -> list[Spot]:
    """The straight runs between its bends and its ends. A bare exit is none."""
    edges = [-1, *(bend.rows[0] for bend in bends_of(line)), len(line.elements)]
    runs = (range(before + 1, after) for before, after in pairwise(edges))
    legs = [Spot("leg", run) for run in runs if any(line.elements[row].part.type != "exit" for row in run)]
    return legs or [Spot("leg")]


def one_phase(duty: Duty) -> Medium:
    """The fluid as the code's equations have it. A liquid may flash late, and a gas loses its low Z as it expands."""
    pressure, volume = duty.p1 * PA_PER_PSI, 1 / (duty.density * KGM3_PER_LBFT3)
    if fluid := duty.gas:
        volume = max(1 / fluid.z, 1) / (fluid.density(duty.p1) * KGM3_PER_LBFT3)
        return IdealGas(pressure, volume, k_for_forces(fluid))
    return IncompressibleLiquid(pressure, volume)


def forces_in_a_line(
    device: Device, duty: Duty, line: Line | None, traces: Sequence[Trace], band: Band | None = None
) -> Calculation[Forces]:
    """Each force is the highest of any of the `traces`. With the `band` of a disc, the line has a first wave."""
    # A runaway is rated where it opens. Its forces grow at most in proportion to the pressure drop.
    growth = ((yield from highest_pressure(duty)) - duty.p2) / (duty.p1 - duty.p2)
    behind_valve, bends = bool(line and line.field == "outlet_piping"), bends_of(line) if line else []
    trace = max(traces, key=lambda each: _along(duty, each, each.outlet, -1).value)
    end, at = _along(duty, trace, trace.outlet, -1), {}
    if is_open_to_the_air(device, duty):
        last = len(line.elements) if line else 0
        thrust = yield from _thrust_steps(duty, trace.flow / KGS_PER_LBH, end, growth)
        at[Spot("end", range(max(last - 1, 0), last), behind_valve=behind_valve)] = end._replace(value=thrust)
    for spot in bends:
        row = spot.rows[0]
        along = max((_along(duty, each, each.passage.starts[row], row) for each in traces), key=_size)
        at[spot] = along._replace(value=bend_factor(spot.angle) * growth * _size(along))
    if line and not line.elements:  # A bend may be anywhere, and the force is highest at the start.
        along = max((_along(duty, each, each.passage.starts[0], 0) for each in traces), key=_size)
        at[Spot("bend", angle=90)] = along._replace(value=bend_factor(90) * growth * _size(along))
    if band and line:
        legs = {leg: max((line.elements[row].bore for row in leg.rows), default=line.bore) for leg in legs_of(line)}
        wave = yield from first_wave(duty, band, pipes.circle_area(widest := max(legs.values())))
        at |= {leg: Force(wave * (bore / widest) ** 2, pipes.circle_area(bore)) for leg, bore in legs.items()}
    return (yield from at_its_highest_flow(duty, max(each.flow for each in traces) / KGS_PER_LBH, at))


def forces_at_a_flange(device: Device, duty: Duty, flow: float, area: float) -> Calculation[Forces]:
    """A valve's jet of gas needs a pipe to slow down in, so it leaves a bare outlet at its speed of sound."""
    assert duty.gas is not None
    at, fluid = {}, {"t": duty.gas.t * max(duty.gas.z, 1), "m": duty.gas.m, "k": k_for_forces(duty.gas)}
    if is_open_to_the_air(device, duty):
        static = max(float(gas.exit_pressure(flow, area, **fluid)), atmosphere := duty.equipment.atmospheric_pressure)
        momentum = float(gas.reaction_momentum(flow, **fluid))
        end = Force(momentum + (static - atmosphere) * area, area, static, momentum * _LBH_FTS_PER_LBF / flow)
        yield from _thrust_steps(duty, flow, end, 1, sources.REACTION)
        at[Spot("end")] = end
    return (yield from at_its_highest_flow(duty, flow, at))


def at_its_highest_flow(duty: Duty, flow: float, at: dict[Spot, Force]) -> Calculation[Forces]:
    yield from _flow_step(flow, if_used=True)
    return Forces(flow, at, (yield from sound_power(duty, flow)))


def with_inlet_bends(forces: Forces, duty: Duty, inlet: Line) -> Forces:
    """Before a valve, the fluid is near the vessel's pressure."""

    def bends() -> Iterator[tuple[Spot, Force]]:
        for spot in bends_of(inlet):
            area, static = pipes.circle_area(inlet.elements[spot.rows[0]].bore), max(duty.p1, duty.peak)
            speed = forces.flow / (25 * duty.density * area)
            along = forces.flow * speed / _LBH_FTS_PER_LBF + (static - duty.equipment.atmospheric_pressure) * area
            yield spot, Force(bend_factor(spot.angle) * along, area, static, speed)

    return replace(forces, at=dict(bends()) | forces.at)


def _size(force: Force) -> float:
    return abs(force.value)


def _along(duty: Duty, trace: Trace, station: hem.Station, row: int) -> Force:
    area, static = trace.segments[row].area / hem.M2_PER_IN2, station.pressure / PA_PER_PSI
    momentum = trace.flow / KGS_PER_LBH * (speed := station.speed / _M_PER_FT) / _LBH_FTS_PER_LBF
    return Force(momentum + (static - duty.equipment.atmospheric_pressure) * area, area, static, speed)


def _flow_step(flow: float, *, if_used: bool = False) -> Calculation[float]:
    return step(_("Highest flow, without 0.9"), "W_h", flow, MASS_FLOW, sources.DERIVED, if_used=if_used)


def _thrust_steps(
    duty: Duty, flow: float, end: Force, growth: float, state: sources.Source = hem.SOURCE
) -> Calculation[float]:
    yield from _flow_step(flow)
    yield from step(_("Exit area"), "A_x", end.area, AREA, detail=_("The inside area of the outlet, at its open end."))
    yield from step(_("Exit pressure at the highest flow"), "P_h", end.pressure, ABSOLUTE, state)
    yield from step(_("Exit velocity at the highest flow"), "u_h", end.speed, "ft/s", state)
    formula = "W_h * u_h / (3600 * 32.174) + A_x * (P_h - P_atm)"
    formula = f"({formula}) * (P_0 - P_2) / (P_1 - P_2)" if growth > 1 else formula
    return (
        yield from step(_("Highest reaction force"), f"F_H = {formula}", growth * end.value, FORCE, sources.DERIVED)
    )
