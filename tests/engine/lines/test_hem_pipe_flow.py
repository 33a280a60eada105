"""HEM pipe flow against closed-form solutions, against a fine-step reference, and in its general properties."""

import math
import random

import pytest
from scipy.optimize import brentq

from benchmarks.reference_pipe_flow import fine_flux
from sizing.engine.pipe_flow import hem
from sizing.engine.pipe_flow.hem import Segment
from sizing.engine.pipe_flow.media import IdealGas, IncompressibleLiquid, OmegaLaw
from sizing.engine.pipe_flow.surface import Surface
from sizing.engine.real.coolprop_fluid import coolprop_fluid
from sizing.engine.real.nozzle import expand
from sizing.engine.real.states import PA_PER_PSI

AIR_OUTSIDE = 101_325


def flow(medium, segments, back=AIR_OUTSIDE):
    return hem.flow_through(medium, lambda _flow: segments, back, hem.first_guess(medium, segments, back))


def real(name, bara, given):
    fluid, psia = coolprop_fluid(name), bara * 1e5 / PA_PER_PSI
    return fluid.saturated(psia, given[1]) if given[0] == "Q" else fluid.state_at(psia, 1.8 * given[1])


@pytest.mark.parametrize("k", [1.05, 1.4, 1.67])
@pytest.mark.parametrize(("inlet", "outlet"), [(0.7, 1), (0.3, 1), (0.05, 1), (0.2, 0.5), (0.02, 0.021)])
def test_an_ideal_gas_gives_fanno_flow(k, inlet, outlet):
    def to_choke(m):
        return (1 - m**2) / (k * m**2) + (k + 1) / (2 * k) * math.log((k + 1) * m**2 / (2 + (k - 1) * m**2))

    cooled = [1 / (1 + (k - 1) / 2 * m**2) for m in (inlet, outlet)]
    leaving = 1e6 * cooled[0] ** (k / (k - 1)) * inlet / outlet * math.sqrt(cooled[1] / cooled[0])
    flux = inlet * math.sqrt(k * 1e6 / 0.1) * cooled[0] ** ((k + 1) / (2 * (k - 1)))
    gas, pipe = IdealGas(1e6, 0.1, k), [Segment(1, to_choke(inlet) - to_choke(outlet))]
    back = leaving / 2 if outlet == 1 else leaving
    assert flow(gas, pipe, back) == pytest.approx(flux, rel=1e-4)
    end = hem.passage(gas, pipe, flux, back).ends[-1]
    assert (end.pressure, end.choked) == (pytest.approx(leaving, rel=5e-4), outlet == 1)


@pytest.mark.parametrize("rise", [-20, 0, 30])
def test_a_liquid_gives_bernoullis_equation_through_changes_of_bore(rise):
    line = [Segment(2, 1.5), Segment(1, 3, rise), Segment(4, 2), Segment(5, 0, widening=0.02)]
    heads = 1.5 / 2**2 + 3 + (1 - 1 / 4) ** 2 + (2 + 0.02) / 4**2 + 1 / 5**2
    expected = math.sqrt(2 * 1000 * (1e6 - 4e5 - 1000 * 9.80665 * rise) / heads)
    assert flow(IncompressibleLiquid(1e6, 1e-3), line, 4e5) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("w", [0.3, 5, 60])
@pytest.mark.parametrize("friction", [0.5, 10, 200])
def test_the_omega_law_gives_the_omega_pipe_equation(w, friction):
    def entering(e):
        return math.sqrt(-2 * (w * math.log(e) + (w - 1) * (1 - e))) / (w * (1 / e - 1) + 1)

    def taken(e1):
        g = entering(e1)
        e2 = min(g * math.sqrt(w), e1)
        growth = ((1 - w) * e2 + w) / ((1 - w) * e1 + w)
        return 2 / g**2 * ((e1 - e2) / (1 - w) + w / (1 - w) ** 2 * math.log(growth)) - 2 * math.log(growth * e1 / e2)

    flux = entering(brentq(lambda e1: taken(e1) - friction, 0.4, 1 - 1e-7)) * math.sqrt(1e6 / 0.002)
    assert flow(OmegaLaw(1e6, 0.002, w), [Segment(1, friction)], 1e3) == pytest.approx(flux, rel=2e-4)


def test_a_subcooled_liquid_chokes_at_the_kink_where_it_starts_to_flash():
    law, pipe = OmegaLaw(1e6, 1e-3, 40, 6e5), [Segment(1, 3)]
    assert flow(law, pipe) == pytest.approx(math.sqrt(2 * 1000 * 4e5 / 4), rel=2e-4)


@pytest.mark.parametrize(
    ("name", "bara", "given", "friction"),
    [("Water", 10, ("Q", 1), 10), ("Water", 48, ("T", 520), 2), ("n-Propane", 38, ("Q", 0), 10)],
)
def test_the_surface_of_a_real_fluid_agrees_with_a_fine_step_reference(name, bara, given, friction):
    ours = flow(Surface(real(name, bara, given)), [Segment(1, friction)])
    assert ours == pytest.approx(fine_flux(name, bara * 1e5, given, friction, ours, AIR_OUTSIDE), rel=2e-3)


REAL = [
    ("Water", 10, ("T", 443)), ("Water", 6, ("T", 293)), ("Water", 20, ("Q", 0.05)), ("n-Propane", 20, ("Q", 0)),
    ("Ethylene", 150, ("T", 300)), ("Ethylene", 70, ("T", 305)), ("Hydrogen", 700, ("T", 300)),
]  # fmt: skip
MEDIA = {
    **{f"{name} {bara}": lambda state=(name, bara, given): Surface(real(*state)) for name, bara, given in REAL},
    "ideal": lambda: IdealGas(8e5, 0.1, 1.3),
    "liquid": lambda: IncompressibleLiquid(8e5, 1e-3, 3e4),
    "omega": lambda: OmegaLaw(8e5, 2e-3, 8),
    "subcooled": lambda: OmegaLaw(8e5, 1e-3, 20, 7.5e5),
}


def lines(seed):
    chance = random.Random(seed)
    for _line in range(12):
        count = chance.randint(1, 5)
        areas = (chance.choice([1, 1, 2, 5]) for _part in range(count))
        line = [Segment(area, 10 ** chance.uniform(-1, 1.5), chance.choice([0, 0, 4, -3])) for area in areas]
        yield line, chance.randrange(count)


@pytest.mark.parametrize("name", MEDIA)
def test_more_resistance_or_rise_never_gives_more_flow(name):
    medium = MEDIA[name]()
    for line, row in lines(1):
        for worse in ({"friction": 1.3 * line[row].friction}, {"rise": line[row].rise + 3}):
            changed = [*line[:row], line[row]._replace(**worse), *line[row + 1 :]]
            assert 0 < flow(medium, changed) <= 1.0005 * flow(medium, line)


@pytest.mark.parametrize("name", MEDIA)
def test_splitting_a_pipe_in_two_changes_nothing(name):
    medium = MEDIA[name]()
    for line, row in lines(2):
        area, friction, rise, _widening = line[row]
        pieces = [Segment(area, share * friction, share * rise) for share in (0.3, 0.7)]
        split = hem.passage(medium, [*line[:row], *pieces, *line[row + 1 :]], flow(medium, line), AIR_OUTSIDE)
        assert split.vessel == pytest.approx(medium.pressure, rel=5e-4)


@pytest.mark.parametrize("state", REAL, ids=lambda state: f"{state[0]} {state[1]}")
def test_no_line_passes_more_than_its_ideal_nozzle(state):
    medium, nozzle = Surface(real(*state)), expand(real(*state), 0.2 * state[1] * 1e5 / PA_PER_PSI).flux
    assert hem.nozzle_flux(medium, 0.2 * medium.pressure) == pytest.approx(nozzle, rel=2e-3)
    for line, _row in lines(3):
        level = [each._replace(rise=0) for each in line]
        assert flow(medium, level, 0.2 * medium.pressure) < nozzle * min(each.area for each in line)
