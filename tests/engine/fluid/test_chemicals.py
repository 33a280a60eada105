"""The further chemicals in a case."""

import subprocess
import sys

import pytest

from sizing.engine.fluid.names import find_substance

FIRE = {"service": "gas", "load": "fire_wetted", "application": "fire", "wetted_area": "20 m2", "mawp": "3 barg"}
LIQUID = {"service": "liquid", "mawp": "10 barg", "flow": "45 m3/h", "size": "1 in", "units": "metric"}


def test_every_way_of_naming_it_finds_it():
    names = ("Isopropanol", "IPA", "propan-2-ol", "67-63-0", "CAS 67-63-0", "异丙醇", "Isopropanol (IPA)", "hot IPA")
    assert {find_substance(name).name for name in names} == {"Isopropanol"}
    assert [find_substance(name) for name in ("67630", "IPA (water)", "IPA 70 %", "DEA", "TEA")] == [None] * 5


@pytest.mark.parametrize(("name", "offered"), [("xylene", "p-Xylene"), ("butanol", "2-Butanol"), ("C4H8O", "Butyral")])
def test_a_name_of_several_chemicals_asks_which(name, offered, solved):
    assert offered in solved(FIRE, fluid=name).errors["fluid"]


def test_the_result_says_what_was_read_and_where_each_property_is_from(solved):
    answer = solved(FIRE, fluid="MEK")
    titles = [table.title for table in answer.result.tables]
    assert "Data on Methyl ethyl ketone (C4H8O, CAS 78-93-3)" in titles
    assert "Perry" in dict(answer.table("property_sources"))["Latent heat"]
    assert "CoolProp" not in " ".join(answer.result.references)
    assert "Estimated" in dict(solved(FIRE, fluid="NMP").table("property_sources"))["Ideal-gas specific heat and k"]


def test_a_liquid_has_its_handbook_properties(solved):
    """Ethylene glycol at 25 °C, in the CRC Handbook: 1,110 kg/m³ and 16.1 cP."""
    answer = solved(LIQUID, fluid="MEG", temperature="25 degC")
    assert 16.0185 * answer.step("rho") == pytest.approx(1110, rel=0.01)
    assert answer.step("mu") == pytest.approx(16.1, rel=0.08)


@pytest.mark.parametrize(("fluid", "temperature"), [("IPA", "160 degC"), ("acetic acid", "215 degC")])
def test_a_flashing_liquid_fails_the_real_fluid_check(fluid, temperature, solved):
    assert solved(LIQUID, fluid=fluid, temperature="30 degC").status == "pass"
    assert solved(LIQUID, fluid=fluid, temperature=temperature).levels["second_opinion_short"] == "fail"


@pytest.mark.parametrize(
    "fluid",
    [
        {"fluid": "acetic acid", "temperature": "230 degC", "mawp": "13 barg"},
        {
            "composition": "methane 19; hexane 81",
            "composition_basis": "mole",
            "temperature": "30 degC",
            "mawp": "42 barg",
        },
    ],
)
def test_a_liquid_whose_flash_is_refused_is_still_held_to_its_vapour_pressure_in_a_line(fluid, solved):
    answer = solved(LIQUID | fluid, method="kr", total_k=3, flow="9 kg/s")
    assert answer["capacity"] > 9 and answer.levels["second_opinion_short"] == "fail"


def test_a_label_adds_nothing_to_typed_properties_but_checks_them(solved):
    typed = LIQUID | {"specific_gravity": 1.26, "temperature": "20 degC", "flow": "50 m3/h"}
    unknown, named = solved(typed, fluid="Stream 12"), solved(typed, fluid="glycerol")
    assert named["capacity"] == unknown["capacity"]
    assert (unknown.status, named.levels["second_opinion_short"]) == ("pass", "fail")


def test_a_table_gas_keeps_its_numbers_and_gains_a_real_fluid_check(solved):
    answer = solved(service="gas", fluid="Acetylene", mawp="10 barg", temperature="20 degC", flow="1 kg/s")
    assert (answer.step("M"), answer.step("k")) == (26.04, 1.26)
    assert "second_opinion_capacity" in answer


def test_an_associating_acid_takes_the_handbooks_latent_heat_and_does_not_flash(solved):
    """23.7 kJ/mol at its boiling point; the slope of its vapour pressure would give 38."""
    answer = solved(FIRE, fluid="acetic acid", relieving_pressure="1.1 bara")
    assert 2.326 * answer.step("lambda_v") == pytest.approx(23_700 / 60.05, rel=0.03)
    flashing = solved(LIQUID, fluid="acetic acid", service="two_phase", quality=0, properties="real")
    assert "cluster" in flashing.errors["fluid"]
    by_volume = solved(LIQUID, fluid="HF", service="gas", temperature="130 degC", flow="10 Am3/h")
    assert "associate" in next(check.message for check in by_volume.result.checks if check.code == "vapour_associates")


@pytest.mark.parametrize(("fluid", "asked"), [("styrene", True), ("glycerol", True), ("IPA", False)])
def test_a_fire_asks_whether_a_monomer_or_a_very_hot_organic_reacts(fluid, asked, solved):
    assert ("may_react" in solved(FIRE, fluid=fluid).levels) == asked
    assert "may_react" not in solved(FIRE, fluid=fluid, reacting=False).levels


def test_a_polar_chemical_above_its_critical_point_is_uncertain(solved):
    case = {"service": "gas", "mawp": "60 barg", "temperature": "280 degC", "flow": "1 kg/s"}
    ample = solved(case, fluid="IPA", size="1 in")
    tight = solved(case, fluid="IPA", size="1 in", flow=f"{0.95 * ample['capacity']:.4f} kg/s")
    assert [each.levels["model_uncertain"] for each in (ample, tight)] == ["note", "warning"]
    assert "model_uncertain" not in solved(case, fluid="1-hexene").levels


def test_a_coolprop_or_table_case_does_not_load_thermo():
    script = """import sys; from sizing.engine import solve
case = {"service": "gas", "mawp": "10 barg", "temperature": "150 degC", "flow": "1 kg/s"}
print({solve(case | {"fluid": name}).status for name in ("Propane", "Natural gas", "7727-37-9")})
print({"thermo", "chemicals", "pandas"} & sys.modules.keys())"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert printed.split() == ["{'pass'}", "set()"]
