"""The forces on a vent line, against exact solutions and balances that are written out here."""

import math

import pytest
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq, minimize_scalar

from sizing.engine.equations import forces
from sizing.presentation import parts, pictures

approx = pytest.approx
AREA, ATMOSPHERE, RELIEVING = math.pi / 4 * 0.10226**2, 101_353, 1_201_353
AIR = {"units": "metric", "service": "gas", "fluid": "Air", "temperature": "20 degC", "mawp": "10 barg", "size": "4 in"}
WATER = AIR | {"service": "liquid", "fluid": "Water"}
PARTS = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "5 m"}, {"type": "elbow_90"}]
PARTS += [{"type": "pipe", "length": "15 m"}, {"type": "elbow_45"}, {"type": "pipe", "length": "2 m"}, {"type": "exit"}]
LINE = {"method": "kr", "kr": 1, "piping": PARTS}
VALVE = {"method": "valve", "size": None, "orifice": "L", "valve_outlet_size": "4 in"}


def column(found, index):
    return {row[0]: float(row[index].split()[0].replace(",", "")) for row in found.table("forces") if row[index] != "–"}


def test_the_shock_solver_gives_the_exact_solution_of_sods_problem():
    """Pressures of 1 and 0.1, and densities of 1 and 0.125. Toro's table 4.3 gives the states behind the shock."""
    wave = forces.shock(1, 0.1, k=1.4, sound=math.sqrt(0.125 / 0.1), from_a_vessel=False)
    speed = wave.speed * math.sqrt(1.4 * 0.1 / 0.125)
    assert (wave.pressure, speed) == approx((0.30313, 0.92745), rel=1e-4)
    assert wave.momentum == approx(0.30313 + 0.26557 * 0.92745**2, rel=1e-4)


def test_a_vessel_drives_a_stronger_shock_than_a_tube_and_a_weak_one_twice_as_strong():
    tube, vessel = (forces.shock(1.0001, 1, k=1.4, sound=1, from_a_vessel=each).pressure - 1 for each in (False, True))
    assert (tube, vessel) == approx((0.5e-4, 1e-4), rel=1e-3)


@pytest.mark.parametrize(("fluid", "times"), [("Air", 1.30), ("Helium", 2.3), ("Hydrogen", 2.9), ("Water", 2)])
def test_the_first_wave_at_the_highest_burst_pressure(solved, fluid, times):
    found = solved(WATER if fluid == "Water" else AIR, fluid=fluid)
    assert 1000 * found["opening_force"] == approx(times * 10.5e5 * AREA, rel=0.01)


def test_a_liquid_that_may_flash_late_has_the_thrust_of_a_cold_one(solved):
    boiling = WATER | {"service": "two_phase", "properties": "real", "temperature": None, "quality": 0}
    for case in (WATER, boiling):
        assert 1000 * solved(case)["highest_reaction_force"] == approx(2 * 11e5 * AREA, rel=1e-3)


def test_a_slight_pressure_gives_the_thrust_of_an_incompressible_jet(solved):
    found = solved(
        AIR, mawp="20 mbarg", relieving_pressure="20 mbarg", burst_pressure="15 mbarg", burst_tolerance="10 %"
    )
    assert 1000 * found["highest_reaction_force"] == approx(2 * 2000 * AREA, rel=0.01)


def test_a_dense_gas_has_the_thrust_of_its_real_expansion(solved):
    h, s = (PropsSI(what, "P", 221.01e5, "T", 323.15, "CO2") for what in "HS")

    def flux(pascal):
        density, enthalpy = (PropsSI(what, "P", pascal, "S", s, "CO2") for what in "DH")
        return density * math.sqrt(2 * (h - enthalpy))

    throat = minimize_scalar(lambda pascal: -flux(pascal), bounds=(60e5, 200e5), method="bounded").x
    thrust = (throat + flux(throat) ** 2 / PropsSI("D", "P", throat, "S", s, "CO2") - ATMOSPHERE) * AREA
    found = solved(AIR, fluid="CO2", mawp="200 barg", temperature="50 degC")
    assert 1000 * found["highest_reaction_force"] == approx(thrust, rel=0.01)


def test_a_line_of_gas_has_fannos_forces(solved):
    found = solved(AIR | LINE, fluid=None, molar_mass=28.97, k=1.4, kr_model="fanno")
    losses = [float(row[5]) for row in found.table("line")[:-1]]

    def mach(friction):
        def to_choke(m):
            return (1 - m * m) / (1.4 * m * m) + 2.4 / 2.8 * math.log(2.4 * m * m / (2 + 0.4 * m * m))

        return brentq(lambda m: to_choke(m) - friction, 0.01, 1) if friction else 1

    inlet = mach(sum(losses))
    sonic = RELIEVING * (1 + 0.2 * inlet**2) ** -3 * inlet / math.sqrt(1.2)

    def along(row):
        m = mach(sum(losses[row:]))
        return (sonic / m * math.sqrt(1.2 / (1 + 0.2 * m * m)) * (1 + 1.4 * m * m) - ATMOSPHERE) * AREA / 1000

    steady = [along(7), math.sqrt(2) * along(3), 2 * math.sin(math.pi / 8) * along(5)]
    assert list(column(found, -2).values())[:3] == approx(steady, rel=5e-3)
    assert (found["highest_reaction_force"], found["bend_force"]) == approx(steady[:2], rel=5e-3)
    assert list(column(found, -1).values()) == approx([2 * each for each in column(found, -2).values()], rel=1e-3)
    assert [row[0][-4:] for row in found.table("forces")[3:]] == [" 1–3", "eg 5", " 7–8"]


def test_a_closed_line_has_forces_on_its_bends_and_no_thrust(solved):
    closed = solved(AIR | LINE, discharge="header")
    assert "highest_reaction_force" not in closed
    assert closed["bend_force"] == approx(solved(AIR | LINE)["bend_force"])


def test_a_valve_pushes_with_its_rated_flow_over_nine_tenths_whatever_disc_is_under_it(solved):
    alone, liquid = solved(AIR | VALVE), solved(WATER | VALVE)
    kgs, speed = alone["capacity"] / 3600 / 0.9, math.sqrt(2.8 / 2.4 * 287 * 293.15)
    assert 1000 * alone["highest_reaction_force"] == approx(kgs * speed * 2.4 / 1.4 - ATMOSPHERE * AREA, rel=5e-3)
    assert solved(AIR | VALVE, method="combination")["highest_reaction_force"] == alone["highest_reaction_force"]
    assert liquid["highest_reaction_force"] == approx(liquid["reaction_force"] / 0.81, rel=1e-3)
    assert "opening_force" not in alone


def test_the_sound_power_is_that_of_the_highest_flow_with_a_note_where_it_is_high(solved):
    loud, quiet = solved(AIR), solved(AIR, size="1 in")
    kgs = loud["capacity"] / 3600 / 0.62
    level = 10 * math.log10(kgs**2 * (1 - ATMOSPHERE / RELIEVING) ** 3.6 * (293.15 / 28.97) ** 1.2) + 126.1
    assert loud["sound_power"] == approx(level, abs=0.05)
    assert (loud.levels["sound_power_high"], "sound_power_high" in quiet.levels) == ("note", False)


def test_the_displaced_liquid_of_a_tube_rupture_counts(solved):
    tube = AIR | {"load": "tube_rupture", "source_pressure": "40 barg", "source_temperature": "20 degC"}
    tube |= {"temperature": None, "source_bore": "5 mm", "liquid_full": True, "low_side_fluid": "Water"}
    assert column(solved(tube), -2)["Thrust at the open end"] == approx(2 * 11e5 * AREA / 1000, rel=1e-3)


def test_the_page_leads_with_the_highest_thrust_and_a_shared_sketch_has_the_highest_forces(solved):
    air, hydrogen = solved(AIR | LINE, mawp="12 barg"), solved(AIR | LINE, fluid="Hydrogen")
    assert "Highest reaction force" in parts.key_values(air.result)
    shared = "".join(pictures.shared_out([air.result.figures, hydrogen.result.figures])[0])
    for force in (air["highest_reaction_force"], air["bend_force"], hydrogen["opening_force"]):
        assert f">{force:.3g}<" in shared
