import pytest

from tests.engine.ordinary import ordinary_sweep
from tests.engine.sweeps import hostile_sweep

pytestmark = pytest.mark.xdist_group("sweeps")


def test_no_device_passes_that_the_real_fluid_shows_too_small():
    counts, wrong = hostile_sweep()
    assert wrong == []
    # With fewer, the sweep proves little.
    assert min(counts["passes"], counts["limited"], counts["of the wrong phase"]) > 50


def test_ordinary_duties_are_clear():
    results = ordinary_sweep()
    others = [(case, result.verdict) for case, result in results if result.grade != "clear"]
    assert len(others) <= 0.05 * len(results), others[:5]
