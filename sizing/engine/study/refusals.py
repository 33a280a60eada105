"""Whatever stops a calculation becomes an error at one of the case's fields."""

from collections.abc import Iterator
from contextlib import contextmanager

from fluids.numerics import UnconvergedError

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.fluid.substance import refusals_at_their_field
from sizing.engine.loads.duty import refusals_of
from sizing.engine.loads.load import FurtherLoad
from sizing.engine.model.device import Device
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError

FAILURES = (CaseError, StateError, UnconvergedError, ArithmeticError)


@contextmanager
def refusals(device: Device, scenario: Scenario, further: FurtherLoad | None = None) -> Iterator[None]:
    try:
        pressure_from = "set_pressure" if device.is_certified else "mawp"
        with refusals_of(further), refusals_at_their_field(scenario, pressure_from), _unconverged_lines(device):
            yield
    except ArithmeticError as failure:
        message = _("These values together are beyond what can be calculated. Check each one's size and unit.")
        raise CaseError("method", message) from failure


@contextmanager
def _unconverged_lines(device: Device) -> Iterator[None]:
    try:
        yield
    except UnconvergedError as failure:
        field = next((name for name in ("outlet_piping", "piping", "total_k") if name in device.entered), "piping")
        message = _("The flow through this line does not converge. Check its lengths, bores and the viscosity.")
        raise CaseError(field, message) from failure
