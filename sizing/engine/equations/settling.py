"""A gravity separator, by API 521's method (second-hand). SI units."""

import math

from fluids.drag import v_terminal

GRAVITY = 9.80665
DROP = 300e-6  # m
HORIZONTAL_LENGTH = 3  # diameters
DEEPEST_POOL = 4  # diameters, in a vertical tank


def drag_coefficient(*, rho_l: float, rho_g: float, mu: float) -> float:
    """Of a drop at its terminal velocity, on the standard curve for a sphere. mu is the vapour's, in Pa s.

    >>> drizzle = {"rho_l": 998, "rho_g": 1.2}
    >>> 1.1 < terminal_velocity(drag_coefficient(mu=1.8e-5, **drizzle), **drizzle) < 1.2
    True
    """
    return 4 * GRAVITY * DROP * (rho_l - rho_g) / (3 * rho_g * float(v_terminal(DROP, rho_l, rho_g, mu)) ** 2)


def terminal_velocity(drag: float, *, rho_l: float, rho_g: float) -> float:
    return math.sqrt(4 * GRAVITY * DROP * (rho_l - rho_g) / (3 * rho_g * drag))


def vertical_diameter(vapour: float, liquid: float, *, u: float) -> float:
    """For the vapour's m³/s and the liquid's m³. With little vapour the liquid decides, or it would be a pipe."""
    return max(math.sqrt(4 * vapour / (math.pi * u)), math.cbrt(4 * liquid / (math.pi * DEEPEST_POOL)))


def horizontal_diameter(vapour: float, liquid: float, *, u: float) -> float:
    """Up to half full, the vapour space's area over its height is at least pi D / 4, so any level will do."""
    section = math.pi * HORIZONTAL_LENGTH / 4
    return max(math.sqrt(vapour / (section * u)), math.cbrt(2 * liquid / section))
