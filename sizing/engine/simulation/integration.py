"""Follow a vessel's contents through time, with a new leg at each device that opens."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Literal, NamedTuple

import numpy as np
from fluids.numerics import UnconvergedError
from scipy.integrate import LSODA, OdeSolution
from scipy.optimize import brentq, minimize_scalar

from sizing.engine.common import work

# Why a simulation is over. It is "cold" below the first row of a test.
Ending = Literal["duration", "dry", "depressurised", "source", "cold", "data", "failure", "work"]

DRY = 0.01  # of the charge, left as liquid
_TOLERANCE = 1e-6
_FLAT = 1e-4  # a peak whose neighbours are this near needs no search
_MOST_WORK = 10_000_000
_WORK_OF_A_STATE = 200
_MOST_RETRIES = 40
_EVEN_SAMPLES = 24  # in each leg: an integrator takes a smooth stretch in a few steps, too few to draw


class VesselState(NamedTuple):
    """The vessel at one time."""

    pressure: float
    temperature: float
    mass: float
    liquid: float  # its mass
    flow: float  # through all the vents
    quality: float  # at their inlet
    vapour_flow: float  # at the back pressure
    caught: float  # the mass so far that is still liquid at the back pressure
    rates: Sequence[float]  # of the variables


Limit = Callable[[VesselState], float]  # is reached when it rises to zero


class Separation(NamedTuple):
    """The two phases at the back pressure."""

    liquid_density: float
    vapour_density: float
    viscosity: float | None  # of the vapour, in cP


class VesselModel(ABC):
    """Its three variables start at zero and are of order one. The first is the logarithm of the mass, so that no trial
    step can reach a negative mass."""

    limits: Mapping[Ending, Limit]
    inflow = 0.0

    @property
    @abstractmethod
    def separation(self) -> Separation | None:
        """None if there is no liquid at the back pressure, or if the vapour's density is not known."""

    @abstractmethod
    def moment(self, variables: Sequence[float], opened: int) -> VesselState:
        """With the first so many vents open. Raises ValueError where the fluid has no state."""


class Sample(NamedTuple):
    time: float
    moment: VesselState


@dataclass
class Leg:
    """From one opening to the next."""

    model: VesselModel
    opened: int
    start: float
    variables: Sequence[float]  # at its last sample
    samples: list[Sample] = field(default_factory=list)
    _interpolants: list[Callable[[float], np.ndarray]] = field(default_factory=list)

    def follow(self, until: float, limits: Mapping[Ending | None, Limit]) -> Ending | None:
        """A trial step may leave the fluid's data where the vessel never does, so it is tried again in halves."""
        self.samples.append(Sample(self.start, self._moment(self.variables)))
        for ending, limit in limits.items():
            if limit(self.samples[0].moment) >= 0:
                return ending
        goal = tried = until

        def rates(time: float, variables: np.ndarray) -> Sequence[float]:
            nonlocal tried
            tried = time
            return self._moment(variables.tolist()).rates

        for _retry in range(_MOST_RETRIES):
            solver = LSODA(rates, self.samples[-1].time, self.variables, goal, rtol=_TOLERANCE, atol=_TOLERANCE)
            try:
                while solver.status == "running":
                    if solver.step():
                        return "failure"
                    if reached := self._advance(solver, limits):
                        return reached[0]
            except (ValueError, OverflowError):
                now = self.samples[-1].time
                if tried - now <= 1e-5 * (now - self.start):
                    break
                goal = (now + tried) / 2
            else:
                if goal == until:
                    return "duration"
                goal = until
        return "data"

    def fill_in(self) -> None:
        """Adds evenly spaced samples, and the peaks that lie between the steps."""
        if not self._interpolants:
            return
        dense = OdeSolution([each.time for each in self.samples], self._interpolants)

        def sample(time: float) -> Sample:
            return Sample(float(time), self._moment(dense(time).tolist()))

        self.samples += map(sample, np.linspace(self.start, self.samples[-1].time, _EVEN_SAMPLES + 1)[1:-1])
        for name in ("pressure", "flow", "vapour_flow"):
            self.samples.sort(key=attrgetter("time"))
            self._add_peak(sample, attrgetter(f"moment.{name}"))
        self.samples.sort(key=attrgetter("time"))

    def _add_peak(self, sample: Callable[[float], Sample], value: Callable[[Sample], float]) -> None:
        best = self.samples.index(max(self.samples, key=value))
        is_inside = 0 < best < len(self.samples) - 1
        if is_inside and min(map(value, self.samples[best - 1 : best + 2])) < (1 - _FLAT) * value(self.samples[best]):
            low, high = self.samples[best - 1].time, self.samples[best + 1].time
            options = {"xatol": 0.005 * (high - low)}
            peak = minimize_scalar(lambda time: -value(sample(time)), bounds=(low, high), options=options)
            self.samples.append(sample(peak.x))

    def _moment(self, variables: Sequence[float]) -> VesselState:
        work.spend(_WORK_OF_A_STATE)
        return self.model.moment(variables, self.opened)

    def _advance(self, solver: LSODA, limits: Mapping[Ending | None, Limit]) -> list[Ending | None]:
        """To the end of the solver's step, or to the first limit within it. That limit is then returned."""
        dense, before = solver.dense_output(), self.samples[-1]
        time, moment, reached = solver.t, self._moment(solver.y.tolist()), []

        def excess(time: float, limit: Limit) -> float:
            return limit(before.moment if time == before.time else self._moment(dense(time).tolist()))

        for ending, limit in limits.items():
            if limit(moment) >= 0:
                time, reached = brentq(excess, before.time, time, args=(limit,)), [ending]
                moment = self._moment(dense(time).tolist())
        if time > before.time:
            self.variables = dense(time).tolist()
            self.samples.append(Sample(time, moment))
            self._interpolants.append(dense)
        return reached


@dataclass(frozen=True)
class History:
    samples: Sequence[Sample]  # An opening has two: without the device's flow, and with it.
    openings: Sequence[Sample]  # of the vents, in their order
    ending: Ending

    @property
    def last(self) -> Sample:
        return self.samples[-1]

    def highest(self, name: str) -> Sample:
        return max(self.samples, key=attrgetter(f"moment.{name}"))


def integrate(model: VesselModel, openings: Sequence[float], duration: float) -> History:
    """`openings` are the vents' pressures in rising order. A vent that is open from the start has zero."""
    opened = sum(not each for each in openings)
    legs, ending = [Leg(model, opened, 0.0, [0.0, 0.0, 0.0])], None
    try:
        with work.portion(_MOST_WORK):
            while (ending := legs[-1].follow(duration, _limits(model, openings[opened : opened + 1]))) is None:
                opened = sum(each <= openings[opened] for each in openings)
                legs.append(Leg(model, opened, legs[-1].samples[-1].time, legs[-1].variables))
            for leg in legs:
                leg.fill_in()
    except work.TooMuchWork:
        ending = "work"
    except ValueError:
        ending = "data"
    except (UnconvergedError, ArithmeticError, RuntimeError):
        ending = "failure"
    legs = [leg for leg in legs if leg.samples]
    opening = (next((leg.samples[0] for leg in legs if leg.opened > n), None) for n in range(len(openings)))
    return History([each for leg in legs for each in leg.samples], list(filter(None, opening)), ending)


def _limits(model: VesselModel, next_opening: Sequence[float]) -> dict[Ending | None, Limit]:
    """An opening ends a leg, but not the simulation."""
    limits: dict[Ending | None, Limit] = dict(model.limits.items())
    if next_opening:
        limits[None] = lambda moment: moment.pressure - next_opening[0]
    return limits
