"""Whatever stops a calculation becomes an error at one of the case's fields."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TypeVar

from fluids.numerics import NotBoundedError, UnconvergedError

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.work import spend
from sizing.engine.fluid.substance import refusals_at_their_field
from sizing.engine.loads.duty import refusals_of
from sizing.engine.loads.load import FurtherLoad
from sizing.engine.model.device import Device
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError

A = TypeVar("A")
B = TypeVar("B")
FAILURES = (CaseError, StateError, UnconvergedError, NotBoundedError, ArithmeticError)


@contextmanager
def refusals(device: Device, scenario: Scenario, further: FurtherLoad | None = None) -> Iterator[None]:
    try:
        yield
    except FAILURES as failure:
        with refusals_of(further), refusals_at_their_field(scenario, "set_pressure" if device.is_certified else "mawp"):
            raise _in_words(device, failure) from failure.__cause__


def _in_words(device: Device, failure: Exception) -> Exception:
    if isinstance(failure, UnconvergedError | NotBoundedError):
        field = next((name for name in ("outlet_piping", "piping", "total_k") if name in device.entered), "piping")
        return CaseError(
            field, _("The flow through this line does not converge. Check its lengths, bores and the viscosity.")
        )
    if isinstance(failure, ArithmeticError):
        return CaseError(
            "method", _("The calculation fails with this combination of values. Check each value and its unit.")
        )
    return failure


class ScenariosInStep:
    """A scenario that is refused in one step takes no part in the later ones. The others go on."""

    def __init__(self, guard: Callable[[int], AbstractContextManager[object]] = nullcontext) -> None:
        self._guard, self._refused = guard, dict[int, CaseError]()

    def each(self, take: Callable[[A], B], scenarios: Mapping[int, A]) -> dict[int, B]:
        taken = {}
        for n, scenario in scenarios.items():
            spend()
            try:
                with self._guard(n):
                    taken[n] = take(scenario)
            except CaseError as refusal:
                self._refused[n] = refusal
        return taken

    def outcomes(self, results: Mapping[int, A]) -> list[A | CaseError]:
        every: dict[int, A | CaseError] = {**self._refused, **results}
        return [every[n] for n in sorted(every)]
