"""Forces on a vent line (derived). A momentum is P + ρu², in the unit of the pressures, which are absolute."""

import math
from typing import NamedTuple

from fluids.numerics import brenth

AIR_K = 1.4


class Wave(NamedTuple):
    """Behind a shock that runs into gas at rest."""

    pressure: float
    speed: float
    momentum: float


def jet_momentum(p0: float, back: float, k: float) -> float:
    """In the throat of an ideal nozzle, from an ideal gas at rest.

    >>> round(jet_momentum(1, 0, 1.4), 3)
    1.268
    """
    throat = max(p0 * (2 / (k + 1)) ** (k / (k - 1)), back)
    return float(throat * (1 + 2 * k / (k - 1) * ((p0 / throat) ** ((k - 1) / k) - 1)))


def shock(p0: float, ahead: float, *, k: float, sound: float, from_a_vessel: bool = True) -> Wave:
    """A gas at p0 bursts into air at the pressure `ahead`. Speeds, as `sound` of the gas, are over the air's.

    A large vessel feeds the pipe steadily until the inlet chokes. A shock tube's gas expands unsteadily throughout.

    >>> [round(each, 3) for each in shock(1, 0.1, k=1.4, sound=1.25**0.5, from_a_vessel=False)]  # Sod's problem
    [0.303, 0.876, 0.532]
    """
    power, sonic = (k - 1) / (2 * k), math.sqrt(2 / (k + 1))

    def of_the_gas(pressure: float) -> float:
        cooled = (pressure / p0) ** power  # its speed of sound, over that at rest
        if not from_a_vessel:
            return float(2 * sound * (1 - cooled) / (k - 1))
        if cooled >= sonic:
            return sound * math.sqrt(2 * max(1 - cooled**2, 0) / (k - 1))
        return float(sound * (sonic + 2 * (sonic - cooled) / (k - 1)))

    def of_the_air(pressure: float) -> float:
        ratio = pressure / ahead
        return (ratio - 1) * math.sqrt(2 / (AIR_K * ((AIR_K + 1) * ratio + AIR_K - 1)))

    pressure = float(brenth(lambda at: of_the_gas(at) - of_the_air(at), ahead, p0, xtol=1e-7 * (p0 - ahead)))
    ratio, speed = pressure / ahead, of_the_air(pressure)
    denser = ((AIR_K + 1) * ratio + AIR_K - 1) / ((AIR_K - 1) * ratio + AIR_K + 1)
    return Wave(pressure, speed, pressure + AIR_K * ahead * denser * speed**2)


def bend_factor(degrees: float) -> float:
    """The resultant on a bend, over the force along each of its two legs."""
    return 2 * math.sin(math.radians(degrees) / 2)


def sound_power(kgs: float, drop_ratio: float, *, kelvin: float, molar_mass: float) -> float:
    """In dB, from the pressure drop over the upstream pressure (Carucci and Mueller, second-hand).

    >>> round(sound_power(53_482 / 3600, 98 / 99, kelvin=410, molar_mass=21.75), 1)  # the Energy Institute's example
    164.7
    """
    return 10 * math.log10(kgs**2 * drop_ratio**3.6 * (kelvin / molar_mass) ** 1.2) + 126.1
