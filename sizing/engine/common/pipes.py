"""Nominal sizes and their bores (ASME B36.10 and B36.19, from the `fluids` library)."""

import math
from functools import cache

from fluids.piping import schedule_lookup

DISC_SIZES = (0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 24.0, 30.0, 36.0)
SCHEDULES = ("STD", "XS", "XXS", *map(str, (5, 10, 20, 30, 40, 60, 80, 100, 120, 140, 160)), "5S", "10S", "40S", "80S")
_SMALL_DN = {0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1: 25, 1.25: 32, 1.5: 40, 2: 50, 2.5: 65, 3: 80, 3.5: 90}
NOMINAL_SIZES = tuple(float(size) for size in schedule_lookup["STD"][0] if size >= 0.25)
_FRACTIONS = {0.25: "1/4", 0.375: "3/8", 0.5: "1/2", 0.75: "3/4"}


def dn(size: float) -> int:
    return _SMALL_DN.get(size) or round(25 * size)


@cache
def size_name(size: float, system: str = "us") -> str:
    """
    >>> size_name(1.5), size_name(3, "metric")
    ('1-1/2 in', 'DN80')
    """
    if system == "metric":
        return f"DN{dn(size)}"
    whole, part = divmod(size, 1)
    return "-".join(filter(None, (f"{whole:.0f}" if whole else "", _FRACTIONS.get(part)))) + " in"


@cache
def bores(schedule: str = "STD") -> dict[float, float]:
    """Inside diameter (in) by nominal size.

    `fluids` holds the standard's rounded millimetres; rounding back gives the inch figures that the sources use.

    >>> bores()[3], bores()[2], bores("80")[0.5]
    (3.068, 2.067, 0.546)
    """
    sizes, _inside, _outside, walls = schedule_lookup[schedule]
    return {
        size: round(outside_diameter(size) - 2 * round(wall / 25.4, 3), 3)
        for size, wall in zip(sizes, walls, strict=True)
        if size in NOMINAL_SIZES
    }


def outside_diameter(size: float) -> float:
    if size >= 14:
        return size
    sizes, _inside, outside, _walls = schedule_lookup["STD"]
    steps_per_inch = 16 if size >= 2 else 200
    return float(round(outside[sizes.index(size)] / 25.4 * steps_per_inch) / steps_per_inch)


def circle_area(diameter: float) -> float:
    return math.pi / 4 * diameter**2


@cache
def standard_area(size: float) -> float:
    return circle_area(bores()[size])
