from math import acos, pi, sqrt

import pytest

FIRE = {"service": "gas", "load": "fire_wetted", "application": "fire", "fluid": "Propane", "mawp": "200 psig"}
DRUM = FIRE | {"vessel_diameter": "10 ft", "vessel_length": "30 ft"}
ELLIPSOIDAL_HEAD = 1.084 * 10**2  # the handbook area of a 2:1 head


@pytest.mark.parametrize(
    ("geometry", "area"),
    [
        ({"vessel": "horizontal", "liquid_level": "5 ft"}, pi * 150 + ELLIPSOIDAL_HEAD),
        ({"vessel": "horizontal", "heads": "hemispherical", "liquid_level": "2 ft"}, 300 * acos(0.6) + pi * 20),
        ({"vessel": "horizontal", "heads": "flat", "vessel_elevation": "20 ft"}, pi * 150 + pi * 25),
        ({"vessel": "horizontal", "heads": "torispherical"}, pi * 300 + 2 * 0.9306 * 100),
        (
            {"vessel": "vertical", "vessel_elevation": "5 ft", "liquid_level": "28 ft"},
            pi * 10 * 17.5 + ELLIPSOIDAL_HEAD,
        ),
        ({"vessel": "vertical", "heads": "hemispherical", "liquid_level": "3 ft"}, pi * 30),
        ({"vessel": "sphere", "vessel_diameter": "60 ft", "vessel_elevation": "5 ft"}, pi * 60 * 30),
        ({"vessel": "sphere", "vessel_diameter": "60 ft", "liquid_level": "10 ft"}, pi * 60 * 10),
        ({"vessel": "sphere", "vessel_diameter": "20 ft", "vessel_elevation": "10 ft"}, pi * 20 * 15),
    ],
)
def test_wetted_area(geometry, area, solved):
    assert solved(DRUM, **geometry)["wetted_area"] == pytest.approx(area, rel=1e-3)


def test_a_known_fluid_gives_latent_heat_and_temperature(solved):
    answer = solved(
        FIRE, service="steam", fluid=None, relieving_pressure="200 psia", wetted_area="500 ft2", environment_factor=0.3
    )
    assert answer["required_flow"] == pytest.approx(34_500 * 0.3 * 500**0.82 / 843.3, rel=1e-3)  # steam tables
    assert answer.step("T") - 459.67 == pytest.approx(381.8, abs=0.1)
    assert (answer.origin("latent_heat"), answer.origin("temperature")) == ("computed", "computed")


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"liquid_level": "11 ft"}, "liquid_level"), ({"liquid_level": "0 ft"}, "liquid_level"),
        ({"vessel_elevation": "26 ft"}, "vessel_elevation"), ({"vessel": None}, "wetted_area"),
        ({"vessel_length": None}, "vessel_length"), ({"service": "liquid"}, "load"), ({"mawp": "600 psig"}, "mawp"),
        ({"fluid": "Natural gas", "temperature": "100 degF"}, "latent_heat"),
    ],
)  # fmt: skip
def test_bad_fire_cases(change, field, solved):
    assert list(solved(DRUM | {"vessel": "horizontal"} | change).errors) == [field]


def test_a_gas_filled_vessel_whose_wall_fails_first(solved):
    case = FIRE | {"load": "fire_gas", "fluid": "Air", "exposed_area": "200 ft2", "operating_temperature": "125 degF"}
    assert "wall fails" in solved(case, operating_pressure="50 psig").errors["wall_temperature"]
    assert list(solved(case, operating_pressure="300 psig").errors) == ["operating_pressure"]


def test_thermal_expansion_of_a_known_liquid(solved):
    case = {
        "service": "liquid",
        "load": "thermal",
        "fluid": "Water",
        "heat_input": "100 kW",
        "mawp": "10 barg",
        "units": "metric",
    }
    answer = solved(case, temperature="20 degC")
    assert answer["required_flow"] == pytest.approx(2.07e-4 * 1e5 / 4182 / 998.2 * 3600, rel=0.015)  # handbook values
    assert list(solved(case, temperature="2 degC").errors) == ["expansion_coefficient"]


def test_the_reaction_force_is_the_momentum_and_pressure_of_a_sonic_jet(air):
    answer = air(size="3 in", units="metric")
    flow, area, throat = answer["capacity"] * 0.45359237 / 3600, 7.393 * 0.0254**2, 310.93 / 1.2
    speed = sqrt(1.4 * 287.0 * throat)
    pressure = flow / (area * speed) * 287.0 * throat
    assert answer["reaction_force"] == pytest.approx((flow * speed + area * (pressure - 101_353)) / 1000, rel=2e-3)
    assert "reaction_force" not in air(discharge="header")


def test_every_basis_stands_beside_the_chosen_one(air):
    rows = air(application="fire").table("bases")
    assert [(row[1], row[2]) for row in rows[:3]] == [("135.7 psia", "1.467 in²")] * 3
    assert rows[3][1] == "124.7 psia"
    assert float(rows[3][3].removesuffix(" %")) == pytest.approx(100 * (135.7 / 124.7 - 1), abs=0.15)


@pytest.mark.parametrize(
    "case",
    [
        {"service": "gas", "fluid": "Methane", "temperature": "300 K", "back_pressure": "9 barg"},
        {"service": "liquid", "density": "900 kg/m3", "viscosity": "500 cP"},
        {"service": "steam"},
        {"service": "steam", "temperature": "400 degC"},
    ],
)
@pytest.mark.parametrize("basis", ["api520_10", "iso4126"])
def test_the_bases_describe_the_same_physics(case, basis, solved):
    case = case | {"mawp": "10 barg", "flow": "20 t/h"}
    assert solved(case, basis=basis)["required_area"] == pytest.approx(solved(case)["required_area"], rel=0.04)


def test_iso_has_no_three_psi_floor(air):
    assert air(basis="iso4126", mawp="20 psig")["relieving_pressure"] == pytest.approx(36.7)


def test_the_tenth_edition_leaves_thin_liquids_uncorrected(solved):
    oil = {"service": "liquid", "basis": "api520_10", "mawp": "100 psig", "specific_gravity": 1, "flow": "20 gpm"}
    assert solved(oil, viscosity="100 cP")["required_area"] == pytest.approx(20 / (38 * 0.62 * sqrt(110)))
    thick = solved(oil, viscosity="101 cP")
    assert thick.step("K_v") == pytest.approx((1 + 170 / thick.step("Re")) ** -0.5)


def test_the_tenth_editions_superheat_table_is_not_trusted_near_saturation(solved):
    answer = solved(service="steam", basis="api520_10", mawp="15 psig", temperature="400 degF", flow="5000 lb/h")
    assert answer.step("K_table") == 1
    assert answer.step("K_SH") == pytest.approx(0.98, abs=0.008)  # TB8102, Table 3


def test_a_flow_typed_beside_a_computed_load_is_not_dropped_quietly(solved):
    assert solved(FIRE, wetted_area="500 ft2", flow="1e6 lb/h").levels["field_ignored"] == "warning"
