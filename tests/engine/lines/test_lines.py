"""A disc in a line: HEM pipe flow as a model and as the real-fluid check, and what may be wrong with a line."""

import math
import re

import pytest

from sizing.engine.common.pipes import DISC_SIZES
from sizing.engine.pipe_flow import hem
from sizing.engine.record.figures import LineSketch
from sizing.presentation import line_sketch

ENTRANCE, DISC, EXIT, WIDE = {"type": "entrance"}, {"type": "disc"}, {"type": "exit"}, {"size": "4 in"}
AREA = math.pi / 4 * 2.067**2
LINE = {"method": "kr", "mawp": "150 psig", "size": "2 in", "kr": 1, "kr_kind": "krgl"}
AIR = LINE | {"service": "gas", "fluid": "Air", "temperature": "100 degF", "flow": "9000 lb/h"}
WATER = LINE | {"service": "liquid", "fluid": "Water", "temperature": "68 degF", "flow": "200 gpm"}
HOT = WATER | {"temperature": "365 degF", "properties": "computed", "flow": "400 gpm"}
PROPANE = LINE | {"service": "two_phase", "fluid": "Propane", "properties": "real", "quality": 0, "flow": "10000 lb/h"}
TYPED = LINE | {"service": "liquid", "density": "55 lb/ft3", "viscosity": "0.3 cP", "flow": "300 gpm"}
OMEGA = LINE | {"service": "two_phase", "specific_volume": "0.002 m3/kg", "specific_volume_90": "0.003 m3/kg"}


def pipe(feet, rise=0, **more):
    return {"type": "pipe", "length": f"{feet} ft", "rise": f"{rise} ft", **more}


def line(*middle):
    return [ENTRANCE, DISC, *(middle or [pipe(30)]), EXIT]


WIDENING = [ENTRANCE, DISC, pipe(3), {"type": "expander", **WIDE}, pipe(30, 15, **WIDE), EXIT | WIDE]


def said(answer, code):
    return next(check.message for check in answer.result.checks if check.code == code)


def sketch_of(answer):
    return next(each for each in answer.result.figures if isinstance(each, LineSketch))


@pytest.mark.parametrize("model", [None, "equilibrium"])
@pytest.mark.parametrize(
    "case",
    [AIR, WATER, HOT | {"temperature": "300 degF", "flow": "200 gpm"}, TYPED | {"saturation_pressure": "2 psia"},
     LINE | {"service": "steam", "flow": "5000 lb/h"}, AIR | {"properties": "real"}],
)  # fmt: skip
def test_a_sound_line_is_clear(case, model, solved):
    answer = solved(case, kr_model=model, piping=line(pipe(30, 10), {"type": "elbow_90"}))
    assert answer.result.grade == "clear", answer.levels


@pytest.mark.parametrize(("case", "code"), [(AIR | {"kr": None}, "kr_assumed"), (PROPANE, "kr_two_phase")])
def test_an_uncertified_kr_is_to_confirm(case, code, solved):
    answer = solved(case, piping=line())
    assert (answer.result.grade, answer.levels[code]) == ("provisional", "warning")


def test_flashing_water_fails_and_a_picked_size_passes_on_both_figures(solved):
    limited, picked = solved(HOT, piping=line()), solved(HOT, piping=line(), size=None)
    assert limited["second_opinion_capacity"] < 400 < limited["capacity"]
    assert (limited.status, picked.status) == ("fail", "pass")
    assert picked["size"] > 2 and picked["second_opinion_capacity"] > 400
    assert picked["pressure_at_required_flow"] > 50  # by Bernoulli's equation it would be under 30 psig


def test_a_typed_vapour_pressure_ends_bernoullis_equation_there(solved):
    answer = solved(TYPED, total_k=6, saturation_pressure="160 psia")
    speed = math.sqrt(2 * 32.174 * 144 * (179.7 - 160) / 55 / 6)
    assert answer["second_opinion_capacity"] == pytest.approx(0.9 * speed * AREA / 144 * 448.83, rel=1e-3)
    assert (answer.status, answer["exit_pressure"]) == ("fail", pytest.approx(160))


def test_an_actual_volume_becomes_mass_at_the_real_density(solved):
    dense = AIR | {"fluid": "Ethylene", "mawp": "900 psig", "temperature": "90 degF", "total_k": 8, "flow": "260 ACFM"}
    answer, real = solved(dense), solved(dense, properties="real", kr_model="equilibrium")
    assert answer["second_opinion_capacity"] == pytest.approx(real["capacity"], rel=1e-6)
    assert (answer["capacity"] > 260, answer.status) == (True, "fail")


@pytest.mark.parametrize("case", [PROPANE, OMEGA, AIR | {"kr_model": "equilibrium"}])
def test_hem_pipe_flow_picks_the_smallest_line_and_finds_the_vessels_pressure(case, solved):
    case = case | {"size": None, "flow": "90000 lb/h", "piping": line(pipe(40, 10))}
    picked = solved(case)
    smaller = max(size for size in DISC_SIZES if size < picked["size"])
    assert (picked.status, solved(case, size=f"{smaller} in").status) == ("pass", "fail")
    there = solved(case, size=f"{picked['size']} in", relieving_pressure=f"{picked['pressure_at_required_flow']} psig")
    assert there["utilisation"] == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("model", ["crane", "equilibrium"])
def test_no_line_passes_more_than_an_ideal_nozzle_of_the_mnfa(model, solved):
    answer = solved(AIR, kr_model=model, mnfa="0.5 in2", piping=line())
    nozzle = 356.06 * 0.5 * 179.7 * math.sqrt(28.97 / 559.67)
    assert answer["capacity" if model == "equilibrium" else "second_opinion_capacity"] == pytest.approx(
        0.9 * nozzle, rel=0.01
    )
    assert answer.status == "fail" and "MNFA" in said(answer, "line_limit")
    assert float(answer.table("line")[0][7]) > 170  # the pressure is lost at the disc, not before it


def test_the_table_and_the_sketch_show_where_the_line_is_tight(solved):
    answer = solved(PROPANE, flow="200000 lb/h", piping=WIDENING)
    pressures, speeds, qualities = ([float(row[n]) for row in answer.table("line")] for n in (7, 8, 9))
    assert pressures == sorted(pressures, reverse=True) and qualities == sorted(qualities)
    assert pressures[-1] == pytest.approx(answer["exit_pressure"], rel=1e-3)
    assert speeds[-1] == pytest.approx(answer.step("u_x"), rel=5e-3)
    assert [place for place, _pressure in sketch_of(answer).profile.chokes] == [3, 6]
    assert re.match(r"Row 2 \(Rupture disc\).* is choked after row 3", said(answer, "line_limit"))


def test_the_sketch_marks_where_flashing_starts(solved):
    answer = solved(HOT, properties="real", kr_model="equilibrium", piping=line(pipe(200, 30)))
    place, pressure = sketch_of(answer).profile.second_phase
    assert 2 < place < 3 and pressure == pytest.approx(163, rel=0.03)  # water boils at 163 psia at 365 °F
    assert all(label in line_sketch.draw(sketch_of(answer)) for label in ("Flashing starts", "Choke point"))
    assert sketch_of(solved(WATER, piping=line())).profile.second_phase is None


@pytest.mark.parametrize(
    ("case", "symbol", "within"),
    [(OMEGA, "K_check", 1e-3), (PROPANE, "K_check", 0.06), (AIR, "Ma_1", 1e-3), (WATER, "z_h", 1e-3),
     (HOT | {"properties": "real", "temperature": "340 degF"}, "z_h", 2e-3)],
)  # fmt: skip
def test_the_hand_check_comes_close(case, symbol, within, solved):
    answer = solved(case, kr_model="equilibrium", piping=line())
    assert answer.step("r_h") == pytest.approx(1, abs=within)
    assert answer.step(symbol) == pytest.approx(answer.step("K_h"), rel=2e-3) or symbol != "K_check"


def test_the_reaction_of_a_liquid_is_its_momentum(solved):
    short = {"method": "kd", "mnfa": "3 in2", "kr": None}
    for answer, share in ((solved(WATER, piping=line(), kr_model="equilibrium"), 0.9), (solved(WATER | short), 1)):
        cubic_feet = answer["capacity"] / share / 448.83
        assert answer["reaction_force"] == pytest.approx(62.32 * cubic_feet**2 / (AREA / 144) / 32.174, rel=2e-3)
        assert answer.levels["reaction_caution"] == "note"


def test_the_reaction_of_two_phases_has_the_exit_pressure_in_it(solved):
    answer = solved(OMEGA, piping=line(), units="metric", flow="1 kg/s")
    area, top, w = AREA * 0.0254**2, 179.7 * 6894.757, 4.5
    flux = answer["capacity"] / 0.9 / area
    choke = flux * math.sqrt(w * top * 0.002)
    force = flux**2 * area * 0.002 * (w * (top / choke - 1) + 1) + (choke - 101_353) * area
    assert answer["reaction_force"] == pytest.approx(force / 1000, rel=1e-3)


def test_a_fluid_that_freezes_is_refused_or_gets_a_warning(solved):
    cold = {"fluid": "Carbon dioxide", "piping": line(pipe(900))}
    assert "freezes" in solved(PROPANE | cold).errors["fluid"]
    liquid = solved(HOT | cold, temperature="-45 degF", flow="5 gpm")
    assert liquid.result.grade == "doubtful" and "freezes" in said(liquid, "second_opinion_unavailable")
    assert solved(AIR | cold, flow="500 lb/h").result.grade == "clear"


def test_no_flow_is_credited_below_the_triple_point(solved):
    case = {
        "method": "kr", "service": "liquid", "fluid": "Carbon dioxide", "temperature": "221.8 K", "total_k": 30,
        "size": "2 in", "mawp": "544086.6 Pag",
    }  # fmt: skip
    # A scan of CoolProp's states down to the triple point gives 21,203 kg/h.
    assert solved(case, flow="21629 kg/h").result.status == "fail"
    assert solved(case, flow="15000 kg/h").result.grade == "doubtful"


@pytest.mark.parametrize("middle", [[pipe(500, 500)], [pipe(500, 500), pipe(500, -500)]])
def test_a_pressure_that_cannot_lift_the_fluid_fails(middle, solved):
    answer = solved(WATER, kr_model="equilibrium", piping=line(*middle))
    assert (answer.levels["cannot_lift"], "capacity" in answer) == ("fail", False)


def test_hem_pipe_flow_that_does_not_converge_gives_no_number(solved, monkeypatch):
    monkeypatch.setattr(hem, "_STEPS", 1)
    assert "does not converge" in solved(PROPANE, piping=line()).errors["piping"]


def test_a_siphon_holds_only_down_to_the_vapour_pressure(solved):
    over = [ENTRANCE, DISC, pipe(60, 60, k=8), pipe(60, -60, k=0.5), EXIT]
    speed = math.sqrt(2 * 32.174 * (144 * (47.7 - 0.34) / 62.32 - 60) / 10.5)
    for model in ("crane", "equilibrium"):
        answer = solved(WATER, mawp="30 psig", kr_model=model, piping=over)
        assert answer["capacity"] == pytest.approx(0.9 * speed * AREA / 144 * 448.83, rel=5e-3)


def test_a_column_below_the_disc_adds_to_the_pressure_at_opening(solved):
    high = WATER | {"piping": [ENTRANCE, pipe(40, 40), DISC, EXIT]}
    assert solved(high).step("P_open") == pytest.approx(157.5 + 40 * 62.32 / 144, rel=1e-3)
    assert solved(high).levels["liquid_head"] == "fail"
    assert solved(high, burst_pressure="135 psig").result.grade == "clear"
    assert solved(high, at_disc="vapour").result.grade == "clear"
    assert solved(WATER, total_k=8, total_rise="40 ft").result.grade == "provisional"


def test_two_phases_below_the_disc_ask_what_fills_the_pipe(solved):
    high = OMEGA | {"flow": "1000 lb/h", "piping": [ENTRANCE, pipe(60, 60), DISC, EXIT]}
    levels = [solved(high, at_disc=contact).levels.get("liquid_head") for contact in (None, "liquid", "vapour")]
    assert levels == ["warning", "fail", None]


def test_a_total_rise_must_agree_with_the_parts(solved):
    assert solved(WATER, piping=line(pipe(30, 20)), total_rise="20 ft").result.grade == "clear"
    assert list(solved(WATER, piping=line(), total_rise="20 ft").errors) == ["total_rise"]
    assert solved(AIR, piping=line(), total_rise="20 ft").result.grade == "clear"


@pytest.mark.parametrize(("flow", "grade"), [("100 gpm", "clear"), ("250 gpm", "doubtful")])
def test_a_fall_is_a_warning_only_if_the_flow_needs_it(flow, grade, solved):
    assert solved(WATER, mawp="20 psig", flow=flow, piping=line(pipe(50, -50))).result.grade == grade


@pytest.mark.parametrize(("typed", "grade"), [(0.019, "clear"), (0.017, "clear"), (0.005, "doubtful")])
def test_fannings_factor_is_a_doubt(typed, grade, solved):
    assert solved(AIR, piping=line(), friction_factor=typed).result.grade == grade


@pytest.mark.parametrize(("telltale", "grade"), [(True, "clear"), (None, "provisional"), (False, "fail")])
def test_the_space_between_two_discs_is_monitored(telltale, grade, solved):
    assert solved(AIR, piping=line(pipe(1), DISC), telltale=telltale).result.grade == grade


def test_a_mixture_flashes_along_a_line_like_its_main_component(solved):
    nearly = {"composition": "propane 99.9; n-butane 0.1", "composition_basis": "mole", "fluid": None}
    pure, mixed = (solved(PROPANE | change, piping=WIDENING)["capacity"] for change in ({}, nearly))
    assert mixed == pytest.approx(pure, rel=0.03)
