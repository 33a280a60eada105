"""The forces on a valve's lines. Its rated flow is 0.9 of what it really passes."""

from sizing.engine.common import pipes
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device, Valve
from sizing.engine.model.forces import Forces
from sizing.engine.model.hardware import Hardware
from sizing.engine.rating.forces.line import (
    at_its_highest_flow,
    forces_at_a_flange,
    forces_in_a_line,
    one_phase,
    with_inlet_bends,
)
from sizing.engine.rating.line.fluid import truest_medium
from sizing.engine.rating.line.resistance import Line
from sizing.engine.rating.line.trace import Trace
from sizing.engine.rating.valve.installed import InstalledValve
from sizing.engine.rating.valve.outlet_line import OutletLine, bare_outlet_of, outlet_line_of
from sizing.engine.record.statements import Calculation

_CERTIFIED_FRACTION = 0.9


def valve_forces(device: Device, valve: Valve, hardware: Hardware, installed: InstalledValve) -> Calculation[Forces]:
    duty, lines, (by_code, real) = installed.bare.duty, installed.lines, installed.flows
    # A liquid that flashes cannot leave at the code's flow.
    flow = ((real or by_code) if duty.scenario.service == "liquid" else max(by_code, real)) / _CERTIFIED_FRACTION
    listed = lines.outlet.line if lines.outlet else outlet_line_of(device, valve, hardware.disc)
    line, given = listed or bare_outlet_of(device, valve), device.lines
    if line and duty.gas and not (given.outlet_piping or given.outlet_length):
        forces = yield from forces_at_a_flange(device, duty, flow, pipes.circle_area(line.exit_bore))
    elif line and (trace := _trace(line, duty, flow)):
        forces = yield from forces_in_a_line(device, duty, listed, [trace])
    else:
        forces = yield from at_its_highest_flow(duty, flow, {})
    return with_inlet_bends(forces, duty, lines.inlet.line) if lines.inlet else forces


def _trace(line: Line, duty: Duty, flow: float) -> Trace | None:
    """None where the state of a liquid at the outlet is not known."""
    trace = OutletLine(line, duty, truest_medium(duty)).trace(flow)
    if trace.leaves_its_data or trace.back < trace.medium.floor:
        return OutletLine(line, duty, one_phase(duty)).trace(flow) if duty.gas else None
    return trace
