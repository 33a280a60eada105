"""Reading a composition, and refusing a bad one at its row."""

import pytest

from sizing.engine.fields.mixture import COMPOSITION

GAS = {"service": "gas", "mawp": "10 barg", "temperature": "150 degC", "flow": "1 kg/s", "composition_basis": "mole"}
FLASHING = GAS | {"service": "two_phase", "temperature": None, "quality": 0, "properties": "real", "mawp": "4 barg"}


@pytest.mark.parametrize(
    "text",
    [
        "methane 85; ethane 10 %; N2 5",
        "methane 85, ethane 10, N2 5",
        "85 % methane, 10 % ethane, 5 % nitrogen",
        "methane (85%), ethane (10%), N2 (5%)",
        "C1,0.85\nC2,0.10\nN2,0.05",
        "methane;85,0\nethane;10,0\nN2;5,0\nSumme;100,0",
        "Stream 12\r\nComponent\tMole Fraction\r\nMethane\t0,850\r\nEthane\t0,100\r\nN2\t0,050\r\nTotal\t1,000\r\n",
        "Stoff\tAnteil\nmethane\t85,000\nethane\t10,000\nN2\t5,000\n\t100,000",
        "Comp Mole Frac (Methane)\t8.5e-001\nComp Mole Frac (Ethane)\t0.1\nNitrogen\t0.05\nHypo-1*\t0.0000",
        "Component\tMethane\tEthane\tN2\nMole %\t85\t10\t5",
        "Methane\nEthane\nN2\n85\n10\n5",
        "甲烷85%，乙烷10%，氮气5%",
    ],
)
def test_text_is_read_as_its_author_meant(text, solved):
    answer = solved(GAS, composition=text)
    assert [(row[0], row[3]) for row in answer.table("composition")] == [
        ("Methane", "85"),
        ("Ethane", "10"),
        ("Nitrogen", "5"),
    ]
    assert "number_ambiguous" not in answer.levels


def test_a_comma_in_a_name_and_a_lone_column():
    assert COMPOSITION.rows_of("butane 49,5, 1,3-butadiene 50,5")[1] == {"fluid": "1,3-butadiene", "fraction": "50,5"}
    assert COMPOSITION.rows_of("0,8\n0,1\n0,1\n1,0") == [{"fraction": each} for each in ("0,8", "0,1", "0,1")]
    assert COMPOSITION.rows_of("Methane\nEthane") == [{"fluid": "Methane"}, {"fluid": "Ethane"}]


@pytest.mark.parametrize(
    ("case", "text", "row", "said"),
    [
        (GAS, "methane 80; unobtainium 20", 1, "not in the tables"),
        (GAS, "methane 80; toulene 20", 1, "Did you mean “Toluene”"),
        (GAS, "toluene 80; xylene 20", 1, "m-Xylene"),
        (GAS, "methane 50; CH4 50", 1, "also in row 1"),
        (GAS, "natural gas 90; H2 10", 0, "not a single chemical"),
        (GAS, "methane; ethane 100", 0, "Fill this in"),
        (GAS, "methane 105; ethane -5", 0, "from 0 to 100"),
        (GAS, "Methane\t80\t70\nEthane\t20\t30", 0, "not one fraction"),
        (GAS, "ethanol 40 vol%; water 60 vol%", None, "mole or mass fractions"),
        (GAS, "Component\tVol %\npropane\t60\nbutane\t40", None, "by volume"),
        (FLASHING, "Component\tVol %\nmethane\t90\nethane\t10", None, "by volume"),
        (GAS, "Comp Volume Frac (Methane)\t0.9\nComp Volume Frac (Ethane)\t0.1", None, "liquid volumes"),
        (GAS, "\tH2\tN2\nparts\t50\t50", None, "“parts” is not understood"),
        (GAS, "ethanol 40 % w/v; water 60", 0, "mole or mass fraction"),
        (GAS, "C2=40; C3=60", None, "olefin or the paraffin"),
        (GAS, "H2= 10; C3= 90", None, "olefin or the paraffin"),
        (GAS, "5% C3+, 95% methane", 0, "character “+”"),
        (GAS, "methane 99.9; H2S 50 ppm", 1, "mole or mass fraction"),
        (GAS, "methane 70; ethane 20", None, "add up to 90, not 100"),
        (GAS, "methane 0.5 %; ethane 0.5 %", None, "add up to 1, not 100"),
        (GAS, "methane 0; ethane 0", None, "add up to 0"),
        (GAS, "methane 1;" * 31, 30, "limit is 30"),
        (GAS, "x" * 5000, None, "Shorten"),
        (GAS, "water 90; acetic acid 10", 1, "cluster"),
        (GAS, "water 90; HF 10", 1, "cluster"),
        (GAS | {"service": "steam"}, "water 90; ethanol 10", None, "only for water"),
        (FLASHING, "water 90; NaOH 10", 1, "electrolyte"),
        (FLASHING, "water 90; hydrochloric acid 10", 1, "electrolyte"),
        (FLASHING, "water 90; ammonia 10", 1, "UNIFAC has no parameters for Ammonia"),
        (FLASHING, "DMSO 50; acrylonitrile 50", 1, "no parameters for Dimethyl sulfoxide, Acrylonitrile"),
        (FLASHING, "water 95; n-hexane 5", None, "two liquids"),
        (FLASHING | {"mawp": "36 barg"}, "propane 60; butane 40", None, "too near its critical point"),
        (FLASHING, "hydrogen 30; heptane 70", None, "No stable state"),
    ],
)
def test_a_bad_composition_is_refused_at_its_row(case, text, row, said, solved):
    error = solved(case, composition=text).result.errors[0]
    assert (error.field, error.row) == ("composition", row)
    assert said in error.message


@pytest.mark.parametrize("text", ["Component\twt %\nmethane\t80\nethane\t20", "methane 80 wt%; ethane 20 wt%"])
def test_a_basis_that_the_text_contradicts_is_refused(text, solved):
    assert list(solved(GAS, composition=text).errors) == ["composition_basis"]
    assert solved(GAS, composition=text, composition_basis="mass").status == "pass"


def under(heading):
    return f"Component\t{heading}\nH2\t50\nN2\t50"


@pytest.mark.parametrize(
    "text",
    [
        *map(under, ["% m/m", "kg/h", "lb/hr", "t/h", "%wt", "Gew.-%", "MASSFRAC", "g/kg", "质量分数"]),
        "H2 50 % m/m; N2 50 % m/m",
        "\tH2\tN2\nkg/h\t50\t50",
        "Name\tValue\n\tkg/h\nH2\t50\nN2\t50",
    ],
)
def test_every_way_to_say_mass_is_read(text, solved):
    assert list(solved(GAS, composition=text).errors) == ["composition_basis"]
    by_mass = solved(GAS, composition=text, composition_basis="mass")
    assert by_mass.step("M") == pytest.approx(1 / (0.5 / 2.016 + 0.5 / 28.013), rel=1e-3)


@pytest.mark.parametrize("heading", ["kmol/h", "kg mol/h", "lbmol/hr", "Nm³/h", "Vol %", "体积分数", "Mole % (dry)"])
def test_every_way_to_say_moles_is_read(heading, solved):
    assert solved(GAS, composition=under(heading)).step("M") == pytest.approx((2.016 + 28.013) / 2, rel=1e-3)
    assert list(solved(GAS, composition=under(heading), composition_basis="mass").errors) == ["composition_basis"]


@pytest.mark.parametrize("basis", ["mole", "mass"])
@pytest.mark.parametrize("heading", ["Liq Vol %", "LV%", "m3/h", "% w/v", "mg/L", "M%", "% poids", "Volume Flow"])
def test_a_heading_of_liquid_volumes_or_unknown_words_is_asked_about(heading, basis, solved):
    assert heading in solved(GAS, composition=under(heading), composition_basis=basis).errors["composition"]


def test_rows_keep_a_heading_of_volumes(solved):
    rows = COMPOSITION.rows_of("Component\tVol %\npropane\t60\nbutane\t40")
    assert "by volume" in solved(GAS, composition=rows).errors["composition"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        *((text, ["Propylene", "n-Propane"]) for text in ("C3= 60; C3 40", "C3=,0.6\nC3,0.4", "60% C3=, 40% C3")),
        ("C2=\t60\niC4=\t40", ["Ethylene", "IsoButene"]),
        ("C1=60; C2=40", ["Methane", "Ethane"]),
        ("C2 = 60; C1 = 40", ["Ethane", "Methane"]),
    ],
)
def test_an_equals_sign_marks_an_olefin_or_parts_a_name_from_its_fraction(text, names, solved):
    answer = solved(GAS, composition=text)
    assert [row[0] for row in answer.table("composition")] == names
    assert answer.levels["fluid_read_as"] == "note"


def test_a_total_within_one_per_cent_is_scaled(solved):
    answer = solved(GAS, composition="methane 49.6; ethane 49.6")
    assert answer.levels["composition_scaled"] == "note"
    assert answer.step("M") == pytest.approx((16.043 + 30.069) / 2, rel=1e-4)


@pytest.mark.parametrize("name", ["Propane", "H2", "氢气", "natural gas", "dry nitrogen", "Helium"])
def test_a_known_fluid_that_is_not_the_largest_component_is_a_warning(name, solved):
    answer = solved(GAS, fluid=name, composition="air 60; helium 40")
    assert answer.step("M") == pytest.approx(0.6 * 28.96 + 0.4 * 4.003, rel=1e-3)
    assert answer.levels["fluid_differs_from_composition"] == "warning"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("LPG feed", "propane 60; butane 40"),
        ("C3", "propane 60; butane 40"),
        ("butane", "propane 50; butane 50"),
        ("natural gas", "methane 90; ethane 10"),
        ("air", "N2 79; O2 21"),
    ],
)
def test_a_label_or_the_largest_component_may_name_a_composition(name, text, solved):
    assert (
        not {"fluid_differs_from_composition", "field_ignored"}
        & solved(GAS, fluid=name, composition=text).levels.keys()
    )


def test_a_composition_of_one_fluid_is_that_fluid(solved):
    assert solved(GAS, composition="propane 100")["capacity"] == solved(GAS, fluid="propane")["capacity"]
