"""An input that is overridden, left over or mistyped never passes in silence."""

import pytest

NITROGEN = {"service": "gas", "fluid": "N2", "mawp": "10 barg", "temperature": "40 degC", "flow": "5000 kg/h"}
LIQUID = {"service": "liquid", "mawp": "10 barg", "flow": "50 m3/h"}
FIRE = {"service": "gas", "fluid": "n-Hexane", "mawp": "5 barg", "load": "fire_wetted", "wetted_area": "38 m2"}
THERMAL = LIQUID | {"fluid": "Water", "temperature": "60 degC", "flow": None, "load": "thermal", "heat_input": "50 kW"}


def line(*middle):
    return NITROGEN | {"method": "kr", "piping": [{"type": "entrance"}, *middle, {"type": "exit"}]}


def disc(k=None):
    return {"type": "disc", "k": k}


@pytest.mark.parametrize(
    "case",
    [
        line(disc(1.1)) | {"kr": 3.5},
        line(disc(1.1)) | {"disc_sizes": [{"size": "3 in", "kr": 3.5}]},
        NITROGEN | {"method": "kr", "total_k": 2, "kr": 3.5},
        NITROGEN | {"method": "combination", "size": "3 in", "piping": [disc(1.1)], "kr": 3.5},
    ],
)
def test_a_typed_k_below_the_certified_kr_fails_and_the_kr_is_not_listed_as_used(case, solved):
    answer = solved(case)
    assert answer.levels["kr_undercut"] == "fail"
    assert "kr" not in {each.name for each in answer.result.inputs}


@pytest.mark.parametrize(
    ("discs", "total", "listed"), [([disc(3.5)], 5, True), ([disc(4)], 5.5, False), ([disc(), disc(1)], 6, True)]
)
def test_a_typed_k_that_does_not_undercut_the_kr_stands(discs, total, listed, solved):
    answer = solved(line(*discs), kr=3.5)
    assert (answer.status, answer["total_k"]) == ("pass", pytest.approx(total))
    assert ("kr" in {each.name for each in answer.result.inputs}) == listed


@pytest.mark.parametrize("case", [NITROGEN, line(disc()), {"method": "burst", "mawp": "10 barg"}])
def test_a_set_pressure_without_a_valve_warns_unless_the_burst_pressure_is_given(case, solved):
    assert solved(case, set_pressure="14 barg").levels["field_ignored"] == "warning"
    assert "field_ignored" not in solved(case, set_pressure="10 barg", burst_pressure="10 barg").levels


@pytest.mark.parametrize(
    ("pipe", "said"),
    [(None, {"field_ignored"}), ("15 m", {"field_ignored"}), ("21 m", set()), ("30 m", {"field_unused"})],
)
def test_a_line_with_less_pipe_than_the_stated_lengths_warns(pipe, said, solved):
    case = line(disc(), *([{"type": "pipe", "length": pipe}] if pipe else []))
    codes = solved(case, inlet_length="1 m", outlet_length="20 m").levels.keys()
    assert codes & {"field_ignored", "field_unused"} == said


# Handbook values: hexane boils with 335 kJ/kg at 1 atm, and less above; water at 60 °C has 983 kg/m³,
# 5.2e-4 /K and 4.18 kJ/kg/K. TB8102 gives natural gas M 19 and k 1.27.
@pytest.mark.parametrize(
    ("case", "field", "far", "fine"),
    [
        (NITROGEN | {"fluid": "Natural gas"}, "molar_mass", 58, 18),
        (NITROGEN | {"fluid": "Natural gas"}, "specific_gravity", 0.88, 0.65),
        (NITROGEN | {"fluid": "Natural gas"}, "k", 1.66, 1.0),
        (NITROGEN | {"flow": "4000 Nm3/h"}, "molar_mass", 2, 28),
        (LIQUID | {"fluid": "Water"}, "specific_gravity", 0.7, 1),
        (LIQUID | {"fluid": "Water", "temperature": "60 degC"}, "density", "1800 kg/m3", "983 kg/m3"),
        (FIRE, "latent_heat", "2066 kJ/kg", "115 kJ/kg"),
        (THERMAL, "expansion_coefficient", "0.0002 1/K", "0.001 1/K"),
        (THERMAL, "specific_heat", "8 kJ/kg/K", "2 kJ/kg/K"),
    ],
)
def test_a_typed_property_far_from_the_named_fluids_warns_at_its_field(case, field, far, fine, solved):
    def warned(typed):
        answer = solved(case | {field: typed})
        assert not answer.errors
        return [check.field for check in answer.result.checks if check.code == "property_differs"]

    assert (warned(far), warned(fine)) == ([field], [])


def test_a_mixture_under_a_name_of_its_own_has_nothing_to_differ_from(solved):
    assert "property_differs" not in solved(NITROGEN, fluid="Flare gas", molar_mass=58, k=1.1).levels


@pytest.mark.parametrize(
    ("case", "field", "doubtful", "plain"),
    [
        (NITROGEN, "back_pressure", "1.500 kPag", "1.034 barg"),
        (NITROGEN, "burst_pressure", "5.000 psig", "5.000 barg"),
        (NITROGEN, "outlet_length", "1.500 mm", "1.500 m"),
        (NITROGEN, "mnfa", "1.313 mm2", "1.313 in2"),
        (LIQUID | {"specific_gravity": 0.88}, "viscosity", "5.000 cP", "5.0000 cP"),
        (FIRE, "wetted_area", "1.200 ft2", "38.190 m2"),
        (THERMAL, "heat_input", "1.500 kW", "1.5 kW"),
    ],
)
def test_a_point_that_may_mark_thousands_warns_where_thousands_are_likely(case, field, doubtful, plain, solved):
    assert solved(case | {field: doubtful}).levels["number_ambiguous"] == "warning"
    assert "number_ambiguous" not in solved(case | {field: plain}).levels


def test_an_environment_factor_below_the_table_warns(solved):
    assert solved(FIRE, environment_factor=0.003).levels["environment_factor_low"] == "warning"
    assert "environment_factor_low" not in solved(FIRE, environment_factor=0.026).levels


def test_a_density_that_no_liquid_has_is_refused_and_liquid_hydrogens_is_not(solved):
    assert "No liquid" in solved(LIQUID, density="0.88 kg/m3").errors["density"]
    assert "No liquid" in solved(LIQUID, specific_gravity=0.02).errors["specific_gravity"]
    subcooled = {"service": "two_phase", "density_90": "0.3 kg/m3", "saturation_pressure": "7 bara", "flow": "9 t/h"}
    assert "No liquid" in solved(LIQUID | subcooled, density="0.5 kg/m3").errors["density"]
    assert not solved(LIQUID, density="71 kg/m3").errors


def test_a_liquefied_gas_of_unknown_vapour_pressure_warns(solved):
    lpg = LIQUID | {"fluid": "LPG", "specific_gravity": 0.51}
    assert solved(lpg).levels["flashing_unchecked"] == "warning"
    assert solved(lpg, saturation_pressure="8 bara").levels.keys() & {"flashing_unchecked", "liquid_flashes"} == {
        "liquid_flashes"
    }
    assert (solved(lpg).result.grade, solved(lpg, specific_gravity=0.75).result.grade) == ("doubtful", "provisional")
