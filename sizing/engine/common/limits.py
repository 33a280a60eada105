"""When one figure counts as above another."""

ROUNDING = 1e-4  # a limit is not broken by less than this fraction: unit conversions round
TOLERATED_RATIO = 1.03  # how far two estimates of one flow may differ before that counts


def exceeds(value: float, limit: float) -> bool:
    return value > limit + ROUNDING * abs(limit)


def fits(required: float, available: float) -> bool:
    """For a load against a capacity, where no rounding is forgiven."""
    return required <= available * (1 + 1e-9)
