"""CoolProp's equations of state, one for each fluid and thread."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sizing.engine.real.coolprop_library import coolprop, new_state
from sizing.engine.real.states import Point, refusing

_WETTEST_BLEND = 0.7  # a quality


class EquationOfState:
    """A fluid's equation of state and its limits, in SI. It holds a current state, so each thread has its own."""

    def __init__(self, fluid: str) -> None:
        self.fluid = fluid
        self.state = state = new_state(fluid)
        self.critical_pressure, self.critical_temperature = state.p_critical(), state.T_critical()
        self.critical_density = state.rhomass_critical()
        self.coldest, self.hottest, self.highest = state.Tmin(), state.Tmax(), state.pmax()
        self.triple_pressure = state.trivial_keyed_output(coolprop().iP_triple)
        self.pure = state.fluid_param_string("pure") == "true"
        self.is_refrigerant_blend = not self.pure and fluid != "Air"

    def holds_at(self, quality: float) -> bool:
        """A blend's equation is that of one composition, which is near enough for its vapour with a little mist."""
        return self.pure or (self.is_refrigerant_blend and quality >= _WETTEST_BLEND)

    @contextmanager
    def refusing(self, cause: str) -> Iterator[Any]:
        with refusing(self.fluid, cause):
            yield self.state

    def is_stable(self, point: Point) -> bool:
        """Above the critical pressure an equation of state has false roots at densities inside the dome."""
        if point.pressure < self.critical_pressure or point.temperature >= self.critical_temperature:
            return True
        try:
            self.state.update(coolprop().QT_INPUTS, 0, point.temperature)
        except ValueError:
            return False
        return bool(point.density >= self.state.rhomass())


_per_thread = threading.local()


def equation(fluid: str) -> EquationOfState:
    known: dict[str, EquationOfState] = _per_thread.__dict__
    if fluid not in known:
        known[fluid] = EquationOfState(fluid)
    return known[fluid]
