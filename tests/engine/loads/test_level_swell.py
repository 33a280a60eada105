"""Level swell: its equations, each row of its verdict, and its sizes against an independent model over time."""

import math
import random

import pytest
from CoolProp.CoolProp import PropsSI

from sizing.engine.equations import swell
from sizing.engine.record.figures import Chart, SwellSketch
from tests.engine.loads.boiling_vessel import ATMOSPHERE, PSI, peak_pressure, riser

VESSEL = {"vessel": "vertical", "heads": "flat", "vessel_diameter": "1.6 m", "vessel_length": "2.5 m"}
STILL = VESSEL | {"units": "metric", "service": "gas", "fluid": "Toluene", "load": "boil_up", "mawp": "4 barg"}
STILL |= {"heat_input": "800 kW", "foaming": False, "liquid_level": "70 %"}
FIRE = STILL | {"load": "fire_wetted", "application": "fire", "heat_input": None}
VAPOUR_ALONE = {"liquid_level": None, "heating": "wall"}
AREA = math.pi / 4 * 1.6**2
REGIMES = {"wall": {"heating": "wall"}, "bottom": {}, "viscous": {"viscosity": "300 cP"}, "foaming": {"foaming": True}}


def disc(mm2):
    return {"mnfa": f"{mm2} mm2", "inlet_length": "0 m", "outlet_length": "0 m"}


def figure_of(answer, kind, title=""):
    drawn = (each.draw() for each in answer.result.drawings)
    return next(each for each in drawn if isinstance(each, kind) and title in getattr(each, "title", ""))


def excess(answer, peak):
    """Of the peak over the relieving pressure, as a fraction of the gauge pressure."""
    return (peak - ATMOSPHERE) / (1e5 * answer["relieving_pressure"] - ATMOSPHERE) - 1


def over_time(fluid, regime, level, **device):
    mass = level * 2.5 * AREA * PropsSI("D", "T", 293.15, "Q", 0, fluid)
    return peak_pressure(fluid, regime, volume=2.5 * AREA, height=2.5, mass=mass, **device)


@pytest.mark.parametrize("regime", ["wall", "bottom", "viscous"])
@pytest.mark.parametrize("void", [0.05, 0.5, 0.9])
def test_the_void_fraction_solves_its_equation(regime, void):
    assert swell.mean_void(regime, PSI[regime](void)) == pytest.approx(void)


def test_the_quality_at_the_vent_solves_its_equation():
    # With a constant flow of 10 kg/s: the top's void is 0.2, and 0.25 × 0.2 m/s × 10 kg/m³ × 2 m² disengage.
    wettest = 2 / (2 + 0.8 * 700)
    x = swell.vent_quality("bottom", 0.2, lambda _x: 10.0, u=0.2, ax=2, rho_l=700, rho_g=10)
    assert x == pytest.approx(wettest + (1 - wettest) / 10)
    assert swell.vent_quality("bottom", 0.2, lambda _x: 1.0, u=0.2, ax=2, rho_l=700, rho_g=10) == 1


@pytest.mark.parametrize("regime", ["bottom", "viscous", "foaming"])
@pytest.mark.parametrize("method", ["kd", "valve"])
def test_the_required_area_is_the_factor_times_the_vapours(regime, method, solved):
    answer, alone = solved(STILL | REGIMES[regime], method=method), solved(STILL | VAPOUR_ALONE, method=method)
    assert answer["swell_factor"] > 1.2
    assert answer["required_area"] == pytest.approx(answer["swell_factor"] * alone["required_area"])


def test_a_smaller_disc_fails_unless_the_wall_is_heated(solved):
    for regime, grade in (("bottom", "fail"), ("wall", "doubtful")):
        case = STILL | REGIMES[regime] | {"liquid_level": "80 %"}
        needed = solved(case)["swell_factor"] * solved(STILL | VAPOUR_ALONE)["required_area"]
        assert solved(case | disc(0.98 * needed)).result.grade == grade
        assert solved(case | disc(1.01 * needed)).result.grade == "clear"
        assert solved(case)["flow_area"] >= needed


def test_a_small_factor_leaves_the_size_and_says_that_liquid_may_leave(solved):
    case = FIRE | {"liquid_level": "90 %", "wetted_area": "14 m2"}
    alone = solved(case, liquid_level=None)["required_area"]
    answer = solved(case | disc(1.01 * alone))
    assert 1 < answer["swell_factor"] <= 1.2
    assert (answer["required_area"], answer.result.grade, answer.levels["level_swell"]) == (alone, "clear", "note")


@pytest.mark.parametrize(
    ("case", "asked"),
    [
        (FIRE, None),
        (FIRE | {"liquid_level": None}, None),
        (STILL | VAPOUR_ALONE, None),
        (FIRE | {"foaming": None}, "foaming"),
        (FIRE | {"foaming": True, "liquid_level": None}, "liquid_level"),
        (FIRE | {"viscosity": "101 cP", "liquid_level": None}, "liquid_level"),
        (STILL | {"liquid_level": None}, "liquid_level"),
        (STILL | {"vessel": None}, "vessel"),
        (STILL | {"vessel_length": None}, "vessel_length"),
    ],
)
def test_what_is_not_stated_is_asked_for_unless_the_liquid_is_ordinary(case, asked, solved):
    result = solved(case | disc(4000)).result
    assert [each.field for each in result.checks if each.level != "note"] == ([asked] if asked else [])


def test_a_charge_stands_for_a_level_and_the_larger_counts(solved):
    charge = f"{0.7 * 2.5 * AREA * PropsSI('D', 'T', 293.15, 'Q', 0, 'Toluene')} kg"
    for level in (None, "10 %"):
        assert solved(STILL, liquid_level=level, charge=charge)["hot_fill"] == pytest.approx(86.529, rel=1e-3)
    foam = solved(STILL, foaming=True, vessel=None, liquid_level=None, charge=charge, vessel_volume=f"{2.5 * AREA} m3")
    assert foam["swell_factor"] == pytest.approx(solved(STILL, foaming=True)["swell_factor"], rel=1e-3)


@pytest.mark.parametrize(("operating", "kelvin"), [(None, 293.15), ("0 barg", 231.04), ("12 barg", 293.15)])
def test_a_liquefied_gas_starts_no_hotter_than_it_boils_in_operation(operating, kelvin, solved):
    answer = solved(FIRE, fluid="Propane", mawp="17 barg", operating_pressure=operating)
    assert answer.step("T_c") == pytest.approx(kelvin, abs=0.05)


@pytest.mark.parametrize(("field", "value"), [("liquid_level", "2.6 m"), ("liquid_level", "101 %"), ("charge", "5 t")])
def test_more_than_the_vessel_holds_is_refused(field, value, solved):
    assert list(solved(STILL | {field: value}).errors) == [field]


def test_an_unnamed_liquid_is_asked_for_its_properties(solved):
    case = STILL | {"fluid": None, "molar_mass": 92.14, "k": 1.056, "z": 0.85, "temperature": "182.4 degC"}
    case |= {"latent_heat": "306.9 kJ/kg"}
    toluene = {"density": "695 kg/m3", "specific_heat": "2.3 kJ/kg/K", "expansion_coefficient": "0.00152 1/K"}
    for name, value in toluene.items():
        assert [each.field for each in solved(case).result.checks if each.code == "swell_unchecked"] == [name]
        case |= {name: value}
    answer = solved(case)
    assert answer["hot_fill"] == pytest.approx(86.5, rel=0.02)
    assert "The liquid's surface tension is not known, so 0.01 N/m is used." in answer.result.assumptions


@pytest.mark.parametrize("fluid", ["Styrene", "Acetic acid", "R407C"])
def test_every_kind_of_known_fluid_has_its_properties(fluid, solved):
    assert solved(STILL, fluid=fluid, mawp="15 barg")["hot_fill"] > 70


def test_a_mixture_that_swells_only_at_first_is_sized_for_that(solved):
    case = STILL | {"fluid": None, "composition": "acetone 80; ethylene glycol 20", "composition_basis": "mole"}
    at_first = solved(case, boil_off_to="1 %")
    assert at_first["swell_factor"] > 2
    assert solved(case)["required_area"] >= 0.999 * at_first["required_area"]


def test_a_load_factor_swells_the_liquid_as_more_heat_does(solved):
    assert solved(STILL, load_factor=1.5)["required_area"] == pytest.approx(
        solved(STILL, heat_input="1200 kW")["required_area"]
    )


def test_a_riser_that_passes_the_vapour_can_fail_on_the_two_phases(solved):
    case = STILL | {"method": "kr", "size": "8 in", "kr": 1, "total_k": 3, "mawp": "0.5 barg", "at_disc": "vapour"}
    case |= {"foaming": True, "heat_input": "100 kW", "total_rise": "40 m"}
    heat = 99 / solved(case).result.duties[0].utilisation
    tall, level = (solved(case, heat_input=f"{heat} kW", total_rise=rise) for rise in ("40 m", "0 m"))
    assert [each.is_short for each in tall.result.duties] == [False, True]
    assert (tall.status, level.status) == ("fail", "pass")
    assert figure_of(tall, SwellSketch).swollen.broken


@pytest.mark.parametrize("valve", [{"valve_area": "6000 mm2", "valve_kd": 0.85}, {"valve_capacity": "15000 SCFM"}])
def test_a_valve_that_is_certified_for_vapour_is_rated_for_the_two_phases(valve, solved):
    vapour, two_phases = solved(STILL | valve, method="valve", set_pressure="4 barg").result.duties
    assert 0.9 * vapour.utilisation < two_phases.utilisation < vapour.utilisation


def test_a_tight_valve_and_a_viscous_line_are_not_clear(solved):
    case = STILL | {"method": "valve", "valve_kd": 0.85}
    area = solved(case, valve_area="6000 mm2")["required_area"]
    assert "swell_valve_coefficient" in solved(case, valve_area=f"{1.02 * area} mm2").levels
    assert "swell_valve_coefficient" not in solved(case, valve_area=f"{1.2 * area} mm2").levels
    assert solved(STILL, method="kr", total_k=4, viscosity="300 cP").levels["viscous_swell"] == "warning"


@pytest.mark.parametrize(("regime", "grade"), [("bottom", "fail"), ("wall", "doubtful")])
def test_several_devices_share_the_swell(regime, grade, solved):
    case = STILL | REGIMES[regime] | {"liquid_level": "85 %", "application": "primary"}
    needed = solved(case)["swell_factor"] * solved(STILL | VAPOUR_ALONE)["required_area"]
    for part, expected in ((0.48, grade), (0.52, "clear")):
        assert solved(case, devices=[{"tag": tag} | disc(part * needed) for tag in "AB"]).result.grade == expected


@pytest.mark.parametrize("case", [STILL, FIRE | {"foaming": True}])
def test_the_plot_gives_what_another_level_would(case, solved):
    curve = figure_of(solved(case), Chart, "against the fill").curves[0]
    for level, area in list(zip(curve.x, curve.y, strict=True))[4::4]:
        assert area == pytest.approx(solved(case, liquid_level=f"{level} %")["required_area"], rel=0.01)


def test_the_advised_level_is_low_enough(solved):
    (said,) = (each.message for each in solved(STILL).result.checks if each.code == "level_swell")
    level = float(said.split("at most ")[1].split()[0])
    assert solved(STILL, liquid_level=f"{level} %")["swell_factor"] <= 1.2
    assert solved(STILL, liquid_level=f"{level + 5} %")["swell_factor"] > 1.2


def test_the_drawing_has_the_three_levels(solved):
    answer = solved(STILL, liquid_level="30 %")
    sketch, hot = figure_of(answer, SwellSketch), answer["hot_fill"] / 100
    levels = [each.value / sketch.height for each in (sketch.cold, sketch.hot, sketch.swollen)]
    assert levels == pytest.approx([0.3, hot, hot / (1 - answer.step("alpha"))])


@pytest.mark.parametrize("seed", range(16))
def test_the_area_to_order_keeps_the_peak_within_3_per_cent(seed, solved):
    chance, regime = random.Random(seed), [*REGIMES][seed % 4]
    fluid, level = chance.choice(["Toluene", "Water", "Methanol", "n-Hexane"]), chance.uniform(0.8, 0.95)
    barg, kw, is_a_valve = chance.uniform(1, 6), chance.uniform(1000, 2000), seed >= 8
    case = STILL | REGIMES[regime] | {"fluid": fluid, "mawp": f"{barg} barg", "heat_input": f"{kw} kW"}
    case |= {"set_pressure" if is_a_valve else "burst_pressure": f"{barg * chance.choice([1, 0.6])} barg"}
    answer = solved(case, method="valve" if is_a_valve else "kd", liquid_level=f"{100 * level} %")
    duty, gauge = answer.result.duties[0], 1e5 * answer["set_pressure" if is_a_valve else "burst_max"]
    area = duty.least_area * 0.0254**2 * (duty.swell_flow or duty.flow) / duty.flow

    def opened(pascal):
        return 0.975 * area * min(max((pascal - ATMOSPHERE) / gauge - 1, 0) / 0.1, 1) if is_a_valve else 0.62 * area

    peak = over_time(fluid, regime, level, heat=lambda _kelvin: 1000 * kw, opening=gauge + ATMOSPHERE, area=opened)
    assert -0.15 < excess(answer, peak) < 0.03


def test_a_disc_that_opens_early_gets_a_warning_where_the_factor_is_not_enough(solved):
    case = STILL | {"fluid": "Water", "mawp": "4 barg", "burst_pressure": "2 barg", "liquid_level": "85 %"}
    case |= {"heat_input": "3 MW", "properties": "computed"}
    answer = solved(case | disc(mm2 := 1.001 * solved(case).result.duties[0].least_area * 645.16))
    peak = over_time(
        "Water", "bottom", 0.85, heat=lambda _kelvin: 3e6, opening=2.1e5 + ATMOSPHERE, area=lambda _p: 0.62e-6 * mm2
    )
    assert excess(answer, peak) > 0.03
    assert answer.levels["swell_while_rising"] == "warning"


def test_a_riser_that_just_passes_keeps_the_peak_within_3_per_cent(solved):
    case = STILL | {"method": "kr", "size": "8 in", "kr": 1, "total_k": 3, "total_rise": "30 m", "mawp": "1 barg"}
    case |= {"foaming": True, "at_disc": "vapour"}
    kw = 799 / solved(case)["utilisation"]  # Foam's factor does not depend on the heat.
    answer, area = solved(case, heat_input=f"{kw} kW"), 0.9 * math.pi / 4 * 0.2027**2
    opening = 1e5 * answer["burst_max"] + ATMOSPHERE
    peak = over_time(
        "Toluene",
        "foaming",
        0.7,
        heat=lambda _kelvin: 1000 * kw,
        opening=opening,
        area=lambda _p: area,
        vent=riser(2, 30),
    )
    assert answer.status == "pass"
    assert -0.1 < excess(answer, peak) < 0.03
