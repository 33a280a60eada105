"""The size of a sweep, which tries one assertion on many samples: a fifth, or all if FULL_SWEEPS is set.

`.ci/run` sets it. The samples are the same in every run, so a failure can be repeated.
"""

import math
import os

ONE_IN = 1 if os.environ.get("FULL_SWEEPS") else 5


def how_many(in_full):
    return math.ceil(in_full / ONE_IN)


def some_of(samples):
    """Evenly spread, from the first."""
    return list(samples)[::ONE_IN]
