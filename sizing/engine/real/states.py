"""What the engine may ask of a real fluid, whichever library answers. Every refusal is in an engineer's words."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from sizing.engine.common.frozen import made_often
from sizing.engine.common.sources import Source
from sizing.engine.common.text import _
from sizing.engine.equations import gas

PA_PER_PSI = 6894.757293168
KGM3_PER_LBFT3 = 16.01846337396
JKG_PER_BTULB = 2326.0
RANKINE_PER_KELVIN = 1.8
DRY_ENOUGH = 0.99  # the quality from which a mixture counts as a gas
WELL_ABOVE_CRITICAL = 1.05  # times that temperature: there is no second phase to look for, even in a blend
_ROUNDING = 0.5  # K


class StateError(ValueError):
    """No property can be had at this state. `cause` is "pressure", "temperature" or "fluid"."""

    def __init__(self, cause: str, message: str, component: str = "") -> None:
        super().__init__(message)
        self.cause, self.component = cause, component  # the one to blame, of a mixture


@contextmanager
def refusing(fluid: str, cause: str) -> Iterator[None]:
    """Put a library's failure into our words."""
    try:
        yield
    except StateError:
        raise
    except (ValueError, RuntimeError) as failure:
        message = _(
            "The properties of {fluid} cannot be found at this state: it may be solid, or too near its "
            "boiling or critical point. Check pressure and temperature, or enter the properties."
        )
        raise StateError(cause, message.format(fluid=_(fluid))) from failure


def within_the_data(fluid: str, kelvin: float, coldest: float, hottest: float) -> float:
    """A limit that was entered rounded is that limit: water's data begin at 0.01 °C."""
    if not coldest - _ROUNDING <= kelvin <= hottest + _ROUNDING:
        message = _(
            "The property data of {fluid} cover {low:.1f} K to {high:.1f} K, but the temperature here is {actual:.1f} "
            "K."
        )
        raise StateError("temperature", message.format(fluid=_(fluid), low=coldest, high=hottest, actual=kelvin))
    return min(max(kelvin, coldest), hottest)


@dataclass(frozen=True)
class ChemicalIdentity:
    """One chemical."""

    name: str  # in English
    cas: str
    formula: str
    associates: bool = False  # its vapour's molecules cluster, as a carboxylic acid's do
    reactive: bool = False  # it can polymerise or decompose when heated


@made_often
@dataclass(frozen=True)
class FluidState:
    """A fluid at rest, in the engine's units."""

    fluid: "RealFluid"
    pressure: float
    temperature: float
    density: float
    enthalpy: float  # J/kg, as the flux is worked in SI
    entropy: float  # J/(kg K)
    phase: str  # gas, liquid, dense (above the critical pressure, below the critical temperature) or saturated
    quality: float | None = None

    @classmethod
    def of(cls, fluid: "RealFluid", point: "Point", phase: str) -> "FluidState":
        psia, degr = point.pressure / PA_PER_PSI, point.temperature * RANKINE_PER_KELVIN
        density = point.density / KGM3_PER_LBFT3
        return cls(fluid, psia, degr, density, point.enthalpy, point.entropy, phase, point.quality)

    @property
    def is_vapour(self) -> bool:
        """A mixture's may carry a trace of condensate."""
        return self.phase == "gas" or (self.quality or 0) >= (1 if self.fluid.pure else DRY_ENOUGH)

    @property
    def compressibility(self) -> float:
        return float(gas.density(self.pressure, t=self.temperature, m=self.fluid.molar_mass, z=1) / self.density)

    @property
    def point(self) -> "Point":
        pascal, density = self.pressure * PA_PER_PSI, self.density * KGM3_PER_LBFT3
        return Point(pascal, density, self.enthalpy, self.temperature / RANKINE_PER_KELVIN, self.quality)


class Point(NamedTuple):
    """A fluid on its way out, in SI units."""

    pressure: float
    density: float
    enthalpy: float
    temperature: float
    quality: float | None = None  # by mass; None outside the dome
    sound: float | None = None  # its speed squared, where that came for free
    entropy: float = math.nan


class Phases(NamedTuple):
    """The two phases of a state, with their densities in kg/m³."""

    quality: float
    vapour: float
    liquid: float
    k: float  # of the vapour, as an ideal gas

    @property
    def void(self) -> float:
        return self.quality / (self.quality + (1 - self.quality) * self.vapour / self.liquid)


class Uncertainty(NamedTuple):
    """Why a model may be further off at one state than it usually is."""

    message: str
    error: float | None = None  # by which the area that is needed may be larger, if that is known


class Isentrope(ABC):
    """The states that a fluid passes through as it expands without loss. SI units; for one thread."""

    def __init__(self, inlet: FluidState) -> None:
        self.inlet = inlet.point

    @abstractmethod
    def at(self, pressure: float) -> Point:
        """Raises ValueError where the fluid has no state, as below the triple point."""

    @abstractmethod
    def bubble_pressure(self, low: float, high: float) -> float | None:
        """Where a liquid starts to flash, if that is between these pressures."""

    def flux(self, point: Point) -> float:
        return point.density * math.sqrt(2 * max(self.inlet.enthalpy - point.enthalpy, 0))


class RealFluid(ABC):
    """Pressures in psia and temperatures in °R. What cannot be answered raises StateError."""

    name: str  # in English
    source: Source
    molar_mass: float
    critical_pressure: float
    critical_temperature: float
    pure: bool
    quick = False  # a flash takes microseconds, so a search may ask for many
    coldest, hottest = 0.0, math.inf  # K: where its data end, if that is known

    @abstractmethod
    def state_at(self, psia: float, degr: float) -> FluidState: ...

    @abstractmethod
    def boils_at(self, psia: float) -> bool: ...

    @abstractmethod
    def saturated(self, psia: float, quality: float) -> FluidState: ...

    @abstractmethod
    def vapour_pressure(self, degr: float) -> float:
        """Of a mixture, its bubble pressure."""

    @abstractmethod
    def isentrope(self, inlet: FluidState) -> Isentrope: ...

    @abstractmethod
    def at_enthalpy(self, pascal: float, enthalpy: float) -> Point:
        """After throttling or friction, in SI units, with its entropy. Raises ValueError where there is no state."""

    def at_enthalpy_near(self, pascal: float, enthalpy: float, near: Point) -> Point:
        """As `at_enthalpy`, but the entropy may be left out, and a library may start from a neighbouring state."""
        return self.at_enthalpy(pascal, enthalpy)

    def at_density(self, density: float, energy: float, near: Point) -> Point:
        """A pure fluid with this internal energy, in SI units and with its entropy. Raises ValueError as above."""
        raise ValueError("a mixture")

    def is_liquid(self, point: Point) -> bool:
        """Of one phase. Below its critical temperature, no vapour is denser than the ideal gas at a Z of 0.25."""
        is_dense = point.pressure * self.molar_mass < 0.25 * 8314.46 * point.density * point.temperature
        is_cold = point.temperature * RANKINE_PER_KELVIN < self.critical_temperature
        return is_cold and (is_dense or point.pressure > self.critical_pressure * PA_PER_PSI)

    def phase_boundary(self, pascal: float, quality: int) -> Point:
        """The bubble point (0) or the dew point (1), in SI units. Raises ValueError where there is none."""
        return self.saturated(pascal / PA_PER_PSI, quality).point

    def coexisting(self, boiling: Point) -> tuple[Point, Point]:
        """The liquid and the vapour of a pure fluid's state with two phases."""
        return self.phase_boundary(boiling.pressure, 0), self.phase_boundary(boiling.pressure, 1)

    @abstractmethod
    def ideal_k(self, at: FluidState) -> float: ...

    @abstractmethod
    def viscosity(self, at: FluidState) -> float | None:
        """In cP; None where the library has no data."""

    @abstractmethod
    def specific_heat(self, at: FluidState) -> float:
        """In Btu/(lb °F)."""

    @abstractmethod
    def expansion_coefficient(self, at: FluidState) -> float:
        """In 1/°F."""

    def phases(self, wet: FluidState) -> Phases:
        vapour, liquid = (self.saturated(wet.pressure, quality) for quality in (1, 0))
        return Phases(wet.quality or 0.0, vapour.point.density, liquid.point.density, self.ideal_k(vapour))

    def surface_tension(self, boiling: FluidState) -> float | None:
        """In N/m; None where the library has no data."""
        return None

    def extrapolated(self, psia: float, degr: float) -> FluidState | None:
        """A gas that is hotter than its data, where that is sound. It may check a rating, but not make one."""
        return None

    def nearest_hot_gas(self, psia: float, degr: float) -> FluidState:
        """For the ideal-gas k and the Z of a gas that is hotter than its data. Both change slowly there."""
        return self.state_at(psia, self.hottest * RANKINE_PER_KELVIN)

    def glide(self, psia: float) -> float:
        """In °R, from the bubble point to the dew point of a blend that is taken as one fluid."""
        return 0.0

    def latent_heat(self, psia: float) -> float:
        """In Btu/lb."""
        return (self.saturated(psia, 1).enthalpy - self.saturated(psia, 0).enthalpy) / JKG_PER_BTULB

    def origins(self, degr: float | None) -> list[tuple[str, str]]:
        """Each property and where it comes from, unless one reference equation gives them all."""
        return []

    def accuracy(self) -> str:
        """The model's known error, in a sentence."""
        return ""

    def uncertainties(self, at: FluidState) -> list[Uncertainty]:
        return []


class BoilingStep(NamedTuple):
    share: float  # of the mass, boiled off so far
    vapour: FluidState  # a mixture of its own
    latent_heat: float  # Btu/lb
    liquid: Callable[[], RealFluid]  # that is left


class RealMixture(RealFluid):
    identities: Sequence[ChemicalIdentity]
    mole_fractions: Sequence[float]
    mass_fractions: Sequence[float]

    @abstractmethod
    def boil_off(self, psia: float, start: float, end: float) -> list[BoilingStep]:
        """The vapour that leaves the boiling liquid, between these fractions of its mass."""
