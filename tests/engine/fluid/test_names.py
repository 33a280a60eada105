"""Everyday names reach their fluid, and no other."""

import pytest

from sizing.engine.fluid.names import find_substance, respelling
from sizing.engine.study.solver import solve

LIQUID = {"service": "liquid", "mawp": "20 barg", "flow": "50 m3/h"}
EVERYDAY = {
    "Chlorine": "liquid chlorine; Chlorine, liquefied; dry chlorine gas; Cl2(l); 液态氯; 干氯气",
    "Ammonia": "anhydrous ammonia; ammonia (anhydrous); liquid anhydrous ammonia; NH3 vapour; 无水氨; 液氨",
    "Nitrogen": "LN2; LIN; liquid N2; high-pressure nitrogen gas; 高压氮气",
    "Oxygen": "LOX; liquid oxygen; 液态氧",
    "Argon": "LAR; LAr",
    "Hydrogen": "LH2; compressed hydrogen; 液氢",
    "Water": "hot water; boiler feedwater; HP BFW; DI water; steam condensate; saturated steam; 热水; 锅炉给水",
    "HydrogenChloride": "anhydrous HCl; HCl gas",
    "Ethanol": "absolute ethanol; ethanol 100 %; 无水乙醇",
    "HeavyWater": "heavy water; hot heavy water",
}
OTHER_FLUIDS = (
    "aqueous ammonia; ammonia water; ammonia solution; ammonia 25 %; sea water; sour water; produced water; "
    "natural gas liquids; natural gas liquid; liquefied natural gas; LNG; wet chlorine; chlorine water; water gas; "
    "condensate; gas condensate; hot HCl; liquid hydrochloric acid; dry ice; LP gas; hot gas; liquid; ethanol 96 %; "
    "saturated air; hot oil; gas oil; 氨水; 海水; 液化天然气; 液化气; 干气; 湿氯气; 水煤气; 凝析油"
)


@pytest.mark.parametrize("liquid", [False, True])
@pytest.mark.parametrize("fluid", EVERYDAY)
def test_an_everyday_name_reaches_its_fluid(fluid, liquid):
    names = EVERYDAY[fluid].split("; ")
    found = {name: getattr(find_substance(name, liquid=liquid), "coolprop_name", None) for name in names}
    assert found == dict.fromkeys(names, fluid)


@pytest.mark.parametrize("liquid", [False, True])
def test_a_name_that_only_mentions_a_fluid_is_not_that_fluid(liquid):
    assert [name for name in OTHER_FLUIDS.split("; ") if find_substance(name, liquid=liquid)] == []


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("Nitrogn", "Nitrogen"), ("toulene", "Toluene"), ("amonia", "Ammonia"), ("flourine", "Fluorine")],
)
def test_a_slip_of_the_pen_is_respelt(typed, meant):
    assert respelling(typed) == meant


def test_another_chemical_is_never_suggested():
    names = "acetal; phosphine; propynal; butyne; fluorene; benzine; nitric acid; sulfur trioxide; R134; propne; 丙醛"
    assert [name for name in names.split("; ") if respelling(name)] == []


def test_a_name_that_was_read_as_a_fluid_is_shown_as_such():
    result = solve(LIQUID | {"fluid": "DI water"})
    assert "“DI water” was read as pure Water (H2O, CAS 7732-18-5)" in " ".join(
        check.message for check in result.checks
    )


@pytest.mark.parametrize("name", ["hot water", "BFW", "saturated propane", "蒸汽冷凝水"])
def test_a_liquid_called_hot_is_not_taken_at_room_temperature(name):
    assert [error.field for error in solve(LIQUID | {"fluid": name}).errors] == ["temperature"]
    assert solve(LIQUID | {"fluid": name, "specific_gravity": 0.9}).grade in {"doubtful", "fail"}


FIRE = {"service": "gas", "load": "fire_wetted", "application": "fire", "mawp": "6 barg", "wetted_area": "15 m2"}
GAS = {"service": "gas", "mawp": "6 barg", "temperature": "200 degC", "flow": "1 kg/s"}


@pytest.mark.parametrize(
    ("name", "formula"),
    [("C2=", "C2H4"), ("C3=", "C3H6"), ("C₃⁼", "C3H6"), ("liquid C3＝", "C3H6"), ("i-C4=", "C4H8"), ("C3", "C3H8")],
)
def test_an_equals_sign_makes_the_olefin(name, formula):
    assert find_substance(name).identity.formula == formula


@pytest.mark.parametrize("name", ["C3+", "C2-", "iC4's", "C3==", "C1=", "N2/O", "H2/S", "<C3", "methane+", "nC5="])
def test_a_sign_is_part_of_the_name(name):
    assert "The character" in solve(GAS | {"fluid": name}).errors[0].message


@pytest.mark.parametrize(("name", "is_noted"), [("propane*", True), ("pro-pane", True), ("PROPANE", False)])
def test_no_character_is_dropped_without_a_note(name, is_noted):
    assert any(check.code == "fluid_read_as" for check in solve(GAS | {"fluid": name}).checks) == is_noted


@pytest.mark.parametrize(
    "name",
    ["hydrochloric acid", "Hydrochloric acid (HCl)", "盐酸", "hydrofluoric acid", "MEA", "酒精", "carbolic acid"],
)
def test_the_name_of_a_solution_is_asked_about(name):
    for case in (FIRE, GAS, LIQUID):
        assert "solution in water" in solve(case | {"fluid": name}).errors[0].message
    assert not solve(LIQUID | {"fluid": name, "specific_gravity": 1.1}).errors


@pytest.mark.parametrize("name", ["HCl", "HF", "HBr"])
def test_an_acids_formula_is_the_dry_gas_only_where_no_liquid_is_meant(name):
    for case in (FIRE, LIQUID):
        assert "solution in water" in solve(case | {"fluid": name}).errors[0].message
    assert not solve(GAS | {"fluid": name}).errors
    assert not solve(FIRE | {"fluid": f"anhydrous {name}"}).errors


def test_steam_with_another_fluid_is_not_steam():
    steam = {"service": "steam", "mawp": "6 barg", "flow": "1 kg/s"}
    assert [error.field for error in solve(steam | {"fluid": "steam + ammonia"}).errors] == ["fluid"]
    assert not solve(steam | {"fluid": "steam/condensate header"}).errors
