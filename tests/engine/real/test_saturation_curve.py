import pytest

from sizing.engine.fluid.names import find_substance
from sizing.engine.real.states import PA_PER_PSI


@pytest.mark.parametrize("name", ["Acetonitrile", "Styrene", "Isopropanol"])
@pytest.mark.parametrize("bara", [0.02, 1, 7.3, 25])
def test_an_interpolated_flash_gives_the_state_of_the_equations(name, bara):
    fluid = find_substance(name).real
    exact = fluid.saturated(bara * 1e5 / PA_PER_PSI, 0.3).point
    flashed = fluid.at_enthalpy(bara * 1e5, exact.enthalpy)
    held = fluid.at_density(exact.density, exact.enthalpy - exact.pressure / exact.density, exact)
    for found in (flashed, held):
        for each in ("pressure", "density", "temperature", "quality"):
            assert getattr(found, each) == pytest.approx(getattr(exact, each), rel=1e-5)
