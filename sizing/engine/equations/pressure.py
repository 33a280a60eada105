"""Accumulation limits (TB8102) and the burst band (PV-2005). Pressures in psig."""

from dataclasses import dataclass

from sizing.engine.equations import Numbers, larger

LOW_BURST = 40.0  # up to this marking, the tolerance is a fixed 2 psi
_LOW_BURST_ROUNDED = LOW_BURST * (1 + 1e-4)  # 40 psig entered in other units is still 40


@dataclass(frozen=True)
class Allowance:
    share: float  # the accumulation, as a fraction of the MAWP
    floor: float  # psi
    burst_limit: float  # highest marked burst pressure, as a fraction of the MAWP
    paragraph: str


ALLOWANCES = {
    "primary": Allowance(0.10, 3, 1.00, "UG-125(c)"),
    "secondary": Allowance(0.16, 4, 1.05, "UG-125(c)(1)"),
    "fire": Allowance(0.21, 0, 1.10, "UG-125(c)(2)"),
    "fire_storage": Allowance(0.20, 0, 1.00, "UG-125(c)(3)"),
}
TANK_BELOW = 15.0  # a lower MAWP is outside Section VIII


def is_tank(mawp: float) -> bool:
    """Whether a MAWP in psig is below the scope of ASME Section VIII."""
    return mawp < TANK_BELOW * (1 - 1e-4)


def overpressure(application: str, mawp: float, *, iso: bool, api2000: bool = False) -> tuple[float, float]:
    """The accumulation as a fraction of the MAWP in psig, and its minimum in psi (TB8102; ISO 4126; API 2000)."""
    if api2000:
        return 0, 0
    if iso or is_tank(mawp):
        return 0.20 if application.startswith("fire") and not iso else 0.10, 0
    return ALLOWANCES[application].share, ALLOWANCES[application].floor


def accumulated(pressure: Numbers, *, share: float, floor: float) -> Numbers:
    """A pressure in psig plus its accumulation, which is the fraction `share` of it and at least `floor` psi (TB8102).

    >>> float(accumulated(20, share=0.10, floor=3))
    23.0
    """
    return pressure + larger(share * pressure, floor)


def is_low_burst(marked: Numbers) -> Numbers:
    """Whether a marked burst pressure in psig has the fixed tolerance of 2 psi (PV-2005)."""
    return marked <= _LOW_BURST_ROUNDED


def burst_tolerance(marked: Numbers) -> Numbers:
    """The ASME burst tolerance in psi, from the marked burst pressure in psig (PV-2005).

    >>> burst_tolerance(20.0), burst_tolerance(100.0)
    (2.0, 5.0)
    """
    return larger(0.05 * marked, 2.0)
