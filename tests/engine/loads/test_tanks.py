"""Below 15 psig, and with a maker's own tolerance."""

import pytest

TANK = {"service": "gas", "fluid": "Air", "temperature": "20 degC", "mawp": "5 psig", "flow": "1000 lb/h"}
FIRE = TANK | {"fluid": "Hexane", "temperature": None, "flow": None, "load": "fire_wetted", "application": "fire"}
FIRE |= {"burst_tolerance": "10 %", "drainage": True, "units": "metric"}


@pytest.mark.parametrize(
    ("application", "psig"), [("primary", 5.5), ("secondary", 5.5), ("fire", 6), ("fire_storage", 6)]
)
def test_a_tanks_allowance_has_no_floor(application, psig, solved):
    assert solved(TANK, application=application)["relieving_pressure"] == pytest.approx(14.7 + psig)


def test_a_typed_relieving_pressure_is_used_up_to_a_vessels_allowance(solved):
    graded = {psig: solved(TANK, relieving_pressure=f"{psig} psig").result.grade for psig in (5.5, 7, 8.1)}
    assert graded == {5.5: "provisional", 7: "doubtful", 8.1: "fail"}


def test_the_burst_pressure_that_is_proposed_leaves_room_for_the_tolerance(solved):
    assert (solved(TANK)["burst_pressure"], solved(TANK).status) == (pytest.approx(3.5), "pass")
    assert solved(TANK, burst_tolerance="±25 %")["burst_pressure"] == pytest.approx(5.5 / 1.25)
    assert solved(TANK, burst_tolerance="+/-0.25 psi")["burst_pressure"] == pytest.approx(5)
    assert solved(TANK, mawp="1 psig").levels["tolerance_assumed"] == "warning"
    assert list(solved(TANK, mawp="1 psig", burst_pressure="1 psig").errors) == ["burst_tolerance"]


def test_a_makers_tolerance_runs_through_the_band(solved):
    band = solved(method="burst", burst_pressure="10 psig", burst_tolerance="1.5 psi", disc_type="reverse")
    assert [band[name] for name in ("burst_min", "burst_max", "max_operating_pressure", "min_mawp")] == pytest.approx(
        [8.5, 11.5, 0.9 * 8.5, 11.5 / 1.1]
    )
    assert list(solved(method="burst", burst_pressure="10 psig", burst_tolerance="100 %").errors) == ["burst_tolerance"]


@pytest.mark.parametrize(
    ("m2", "mawp", "watts"),
    [
        (10, "5 psig", 631_500),
        (50, "5 psig", 224_200 * 50**0.566),
        (200, "5 psig", 630_400 * 200**0.338),
        (400, "5 psig", 43_200 * 400**0.82),
        (261, "6 kPag", 21_000 * (261 * 10.7639) ** 0.82 / 3.41214),  # the vessel's rule gives more than 4,129,700
    ],
)
def test_a_tank_takes_the_larger_heat(m2, mawp, watts, solved):
    assert 1000 * solved(FIRE, wetted_area=f"{m2} m2", mawp=mawp)["heat_input"] == pytest.approx(watts, rel=1e-3)


def test_flames_reach_higher_on_a_tank(solved):
    tall = FIRE | {"vessel": "vertical", "heads": "flat", "vessel_diameter": "2 m", "vessel_length": "12 m"}
    tank, vessel = solved(tall)["wetted_area"], solved(tall, mawp="15 psig")["wetted_area"]
    assert tank - vessel == pytest.approx(3.14159 * 2 * (9.144 - 7.62), rel=1e-3)
    assert solved(tall, vessel_elevation="8 m").status == "pass"
