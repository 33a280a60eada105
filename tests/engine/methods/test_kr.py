import math
import random
from itertools import pairwise

import pytest
from fluids import fittings
from fluids.friction import Colebrook
from scipy.integrate import solve_ivp

from sizing.engine.common.pipes import DISC_SIZES
from sizing.engine.inputs.rewrite import carried_to_kr
from sizing.engine.rating.line import liquid as kr_liquid

ENTRANCE, DISC, EXIT = {"type": "entrance"}, {"type": "disc", "k": 1.0}, {"type": "exit"}
GAS = {
    "method": "kr",
    "service": "gas",
    "molar_mass": 20,
    "k": 1.4,
    "mawp": "100 psig",
    "temperature": "200 degF",
    "size": "3 in",
}
WATER = {
    "method": "kr",
    "service": "liquid",
    "density": "62.3 lb/ft3",
    "viscosity": "1 cP",
    "mawp": "100 psig",
    "size": "2 in",
}
GAS_DENSITY = 124.7 * 20 / (10.7316 * 659.67)


def pipe(feet, **more):
    return {"type": "pipe", "length": f"{feet} ft", **more}


def ks(answer):
    return [float(row[4]) for row in answer.table("line")]


def test_each_part_has_its_crane_resistance(solved):
    named = ["entrance_projecting", "elbow_90", "elbow_90_long", "elbow_45", "tee_run", "tee_branch"]
    valves = ["gate_valve", "ball_valve", "globe_valve", "check_valve"]
    parts = [
        {"type": "entrance_rounded", "radius_ratio": 0.1},
        *({"type": name} for name in named + valves),
        {"type": "disc"},
    ]
    d, f = 3.068 * 0.0254, 0.018
    theirs = [
        fittings.K_gate_valve_Crane(d, d, 0, f), fittings.K_ball_valve_Crane(d, d, 0, f),
        fittings.K_globe_valve_Crane(d, d, f), fittings.K_swing_check_valve_Crane(d, f),
    ]  # fmt: skip
    answer = solved(GAS, piping=parts, friction_factor=f)
    assert ks(answer) == pytest.approx([0.09, 0.78, 0.54, 0.252, 0.288, 0.36, 1.08, *theirs, 2.4])
    assert answer.levels["kr_assumed"] == "warning"


def test_friction_is_computed_near_cranes_table(solved):
    assert ks(solved(GAS, size="2 in", piping=[ENTRANCE, DISC, pipe(40), EXIT]))[2] == pytest.approx(4.41, rel=0.005)


def test_a_kr_refers_to_the_std_bore(solved):
    answer = solved(GAS, schedule="80", piping=[ENTRANCE, DISC, EXIT])
    assert answer["total_k"] == pytest.approx(1.5 + (2.9 / 3.068) ** 4)


def test_a_wider_tail_pipe_is_referred_to_the_line_and_chokes_where_it_is_narrow(solved):
    wide = {"size": "6 in"}
    answer = solved(
        GAS, friction_factor=0.018, piping=[ENTRANCE, DISC, {"type": "expander", **wide}, pipe(10, **wide), EXIT | wide]
    )
    beta = 3.068 / 6.065
    assert answer["total_k"] == pytest.approx(1.5 + (1 - beta**2) ** 2 + (0.018 * 120 / 6.065 + 1) * beta**4)
    assert answer["capacity"] == pytest.approx(solved(GAS, total_k=2.5)["capacity"])
    assert "section_chokes" in answer.levels


def test_a_narrow_outlet_cannot_pass_more_than_it_chokes_at(solved):
    narrow = {"size": "1 in"}
    answer = solved(GAS, piping=[ENTRANCE, DISC, {"type": "reducer", **narrow}, EXIT | narrow])
    ideal_nozzle = 356 * 0.864 * 124.7 * math.sqrt(20 / 659.67)
    assert answer["capacity"] < 0.9 * 0.8 * ideal_nozzle


@pytest.mark.parametrize("k", [1.0, 1.1, 1.4])
@pytest.mark.parametrize("back", [14.7, 100])
def test_fanno_flow_against_integrating_the_pipe(k, back, solved):
    answer = solved(GAS, total_k=5, kr_model="fanno", k=k, back_pressure=f"{back} psia")
    k, mach = max(k, 1.00001), answer.step("Ma_1")

    def friction_per_mach(m, _length):
        return 2 * (1 - m**2) / (k * m**3 * (1 + (k - 1) / 2 * m**2))

    leaving = answer.step("Ma_2")
    assert solve_ivp(friction_per_mach, (mach, leaving), [0], rtol=1e-8).y[0, -1] == pytest.approx(4, rel=1e-3)
    cooling = [1 / (1 + (k - 1) / 2 * m**2) for m in (mach, leaving)]
    flux = (
        GAS_DENSITY
        * cooling[0] ** (1 / (k - 1))
        * mach
        * math.sqrt(k * 32.174 * 144 * 124.7 / GAS_DENSITY * cooling[0])
    )
    assert answer["capacity"] == pytest.approx(0.9 * 3600 * flux * math.pi / 4 * (3.068 / 12) ** 2, rel=1e-3)
    exit_pressure = 124.7 * cooling[0] ** (k / (k - 1)) * mach / leaving * math.sqrt(cooling[1] / cooling[0])
    assert exit_pressure == pytest.approx(back, rel=1e-4) if leaving < 1 else exit_pressure > back


def test_the_real_fluid_check_is_fanno_flow_at_the_real_k(solved):
    assert solved(GAS, total_k=10)["second_opinion_ratio"] == pytest.approx(1, abs=0.02)
    heavy = solved(GAS, total_k=4.04, k=1.05)
    assert heavy["capacity"] == solved(GAS, total_k=4.04)["capacity"]
    fanno = solved(GAS, total_k=4.04, k=1.05, kr_model="fanno")["capacity"]
    assert heavy["second_opinion_capacity"] == pytest.approx(fanno, rel=5e-5)
    assert solved(GAS, piping=[ENTRANCE, DISC], k=1.05).levels["second_opinion_lower"] == "warning"


def test_the_range_of_the_table(solved):
    assert list(solved(GAS, total_k=1.1).errors) == ["total_k"]
    assert solved(GAS, total_k=1.1, kr_model="fanno").status == "pass"
    long = solved(GAS, total_k=150)
    assert long["capacity"] == solved(GAS, total_k=150, kr_model="fanno")["capacity"]
    assert "fanno_takes_over" in long.levels


def test_steam_is_a_gas_of_its_own_molar_mass(solved):
    steam = solved(GAS, service="steam", molar_mass=None, k=None, temperature="500 degF", total_k=4.04)
    assert steam["capacity"] == pytest.approx(28_700 * math.sqrt(18.02 / 20 * 660 / 960), rel=0.005)


@pytest.mark.parametrize("model", ["crane", "fit", "fanno"])
def test_more_resistance_never_gives_more_gas_flow(model, solved):
    chance = random.Random(4)
    for back in ("14.7 psia", "55 psia", "110 psia"):
        resistances = sorted([100, 100.1, *(1.2 * 200 ** chance.random() for _ in range(40))])
        flows = [solved(GAS, kr_model=model, total_k=k, back_pressure=back)["capacity"] for k in resistances]
        assert flows == sorted(flows, reverse=True)


@pytest.mark.parametrize("model", ["crane", "fit", "fanno"])
@pytest.mark.parametrize("resistance", [1.3, 4.04, 30])
def test_capacity_falls_without_a_jump_through_the_sonic_point(model, resistance, solved):
    flows = [
        solved(GAS, kr_model=model, total_k=resistance, back_pressure=f"{back} psia")["capacity"]
        for back in range(1, 95)
    ]
    assert flows[0] == pytest.approx(flows[5]) and flows[-1] < 0.98 * flows[0]
    assert all(-1e-9 <= 1 - after / before < 0.016 for before, after in pairwise(flows))


def test_more_pipe_never_gives_more_liquid_flow_in_any_regime(solved):
    for viscosity in (1, 60, 150, 3000):
        lines = ([ENTRANCE, DISC, {"type": "elbow_90"}, pipe(round(1.5**n, 2)), EXIT] for n in range(18))
        flows = [solved(WATER, viscosity=f"{viscosity} cP", piping=line)["capacity"] for line in lines]
        assert all(after <= before * (1 + 1e-9) for before, after in pairwise(flows))


@pytest.mark.parametrize("viscosity", [1, 50, 120, 2000])
def test_a_liquid_line_balances_its_energy(viscosity, solved):
    typed = {"type": "other", "k": 0.5}
    answer = solved(WATER, viscosity=f"{viscosity} cP", piping=[typed, DISC, pipe(100, rise="30 ft"), EXIT])
    d, density = 2.067 * 0.0254, 62.3 * 16.01846
    speed = answer["capacity"] / 0.9 * 6.30902e-5 / (math.pi / 4 * d**2)
    re = density * speed * d / (viscosity / 1000)
    f = 64 / re if re < 2000 else Colebrook(re, 0.0018 / 2.067)
    used = density * (9.80665 * 30 * 0.3048 + (3.5 + f * 30.48 / d) * speed**2 / 2)
    assert used == pytest.approx(110 * 6894.757, rel=1e-3)


def test_slow_flow_raises_named_fittings_but_not_a_typed_k(solved):
    answer = solved(
        WATER, viscosity="2000 cP", piping=[DISC, pipe(60), {"type": "elbow_90"}, {"type": "elbow_90", "k": 0.5}, EXIT]
    )
    assert ks(answer)[2:4] == pytest.approx([800 / answer.step("Re") + 0.14 * (1 + 4 / 2**0.3), 0.5], rel=1e-3)
    assert answer.levels["not_turbulent"] == "warning"


def test_a_typed_friction_factor_cannot_hide_laminar_flow(solved):
    line = {"viscosity": "2000 cP", "piping": [DISC, pipe(60), EXIT]}
    assert solved(WATER, friction_factor=0.019, **line)["capacity"] == pytest.approx(solved(WATER, **line)["capacity"])


@pytest.mark.parametrize("line", [[pipe(300, rise="260 ft")], [pipe(300, rise="260 ft"), pipe(300, rise="-260 ft")]])
def test_a_pressure_that_cannot_lift_the_column_fails_with_no_capacity(line, solved):
    answer = solved(WATER, flow="10 gpm", piping=[ENTRANCE, DISC, *line, EXIT])
    assert (answer.levels["cannot_lift"], "capacity" in answer) == ("fail", False)


@pytest.mark.parametrize(
    ("case", "flow"), [(GAS, "30000 lb/h"), (GAS | {"kr_model": "fanno"}, "900 lb/h"), (WATER, "900 gpm")]
)
def test_the_smallest_passing_line_and_the_pressure_that_the_flow_reaches(case, flow, solved):
    case = case | {"flow": flow, "size": None, "piping": [ENTRANCE, DISC, pipe(40), EXIT]}
    picked = solved(case)
    smaller = max(size for size in DISC_SIZES if size < picked["size"])
    assert (picked.status, solved(case, size=f"{smaller} in").status) == ("pass", "fail")
    there = solved(case, size=f"{picked['size']} in", relieving_pressure=f"{picked['pressure_at_required_flow']} psig")
    assert there["utilisation"] == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize(
    ("case", "kind", "contact", "status"),
    [
        (GAS, "krg", None, "pass"),
        (GAS, "krl", None, "fail"),
        (WATER, "krg", None, "fail"),
        (WATER, "krgl", None, "pass"),
        (WATER, "krg", "vapour", "pass"),
        (GAS, "krg", "liquid", "fail"),
    ],
)
def test_the_kind_of_kr_must_suit_what_lies_against_the_disc(case, kind, contact, status, solved):
    assert solved(case, kr=1, kr_kind=kind, at_disc=contact, piping=[ENTRANCE, {"type": "disc"}, EXIT]).status == status


@pytest.mark.parametrize(
    ("line", "code"),
    [([DISC, EXIT], "entrance_missing"), ([ENTRANCE, EXIT], "disc_missing"), ([ENTRANCE, DISC], "exit_missing"),
     ([ENTRANCE, EXIT, DISC], "line_order"), ([ENTRANCE, DISC, EXIT | {"size": "4 in"}], "bore_changes")],
)  # fmt: skip
def test_a_line_that_lacks_something_is_flagged(line, code, solved):
    assert code not in solved(GAS, piping=[ENTRANCE, DISC, EXIT]).levels
    assert solved(GAS, piping=line).levels[code] == "warning"


@pytest.mark.parametrize(
    ("part", "advice"),
    [
        (pipe(1, rise="2 ft"), "more than its length"),
        (pipe(1, bore="0 in"), "Bore: Enter"),
        ({"type": "pipe"}, "Length: Fill"),
        ({"type": "other"}, "K: Fill"),
        ({"type": "elbo_90"}, "Did you mean “Elbow 90°, standard”"),
        ({"type": "pipe", "length": "1 ft", "rises": "1 ft"}, "“rise”"),
        ({"type": "reducer", "size": "4 in"}, "must be smaller"),
        ({"k": 1}, "Part: Fill"),
        (pipe(1, schedule="20"), "not made"),
    ],
)
def test_a_bad_part_is_named_at_its_row(part, advice, solved):
    (error,) = solved(GAS, piping=[ENTRANCE, part, DISC, EXIT]).result.errors
    assert (error.field, error.row) == ("piping", 1)
    assert advice in error.message


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"piping": []}, "piping"),
        ({}, "piping"),
        ({"piping": "pipe"}, "piping"),
        ({"piping": [DISC] * 201}, "piping"),
        ({"piping": [DISC], "total_k": 3}, "total_k"),
        ({"total_k": 3, "bore": "0 in"}, "bore"),
        ({"total_k": 3, "bore": "9 in"}, "bore"),
        ({"total_k": 3, "service": "two_phase"}, "specific_volume"),
    ],
)
def test_a_line_that_cannot_be_calculated(change, field, solved):
    assert list(solved(GAS, **change).errors) == [field]


def test_two_hundred_parts_are_taken(solved):
    assert solved(GAS, piping=[{"type": "other", "k": 0.05}] * 200)["total_k"] == pytest.approx(10)


def test_an_iteration_that_does_not_converge_gives_no_number(solved, monkeypatch):
    monkeypatch.setattr(kr_liquid, "_ITERATIONS", 1)
    assert "does not converge" in solved(WATER, piping=[ENTRANCE, DISC, pipe(60), EXIT]).errors["piping"]


def test_a_kd_case_carries_over_with_its_lengths():
    assert carried_to_kr({"mawp": "1 barg", "inlet_length": "0 ft", "outlet_length": "20 ft"}) == {
        "mawp": "1 barg", "method": "kr", "piping": [ENTRANCE, {"type": "disc"}, pipe(20), EXIT],
    }  # fmt: skip


def test_a_liquid_chokes_where_it_would_boil_ahead_of_a_wider_pipe(solved):
    wide = {"size": "4 in"}
    line = [ENTRANCE, DISC, {"type": "expander", "angle": "15°", **wide}, pipe(5, **wide), EXIT | wide]
    answer = solved(WATER, mawp="500 psig", saturation_pressure="0.36 psia", piping=line)
    speed = math.sqrt(2 * 32.174 * 144 * (564.7 - 0.36) / 62.3 / 2.5)
    assert answer["capacity"] == pytest.approx(0.9 * speed * 3.3556 / 144 * 448.83, rel=1e-3)


@pytest.mark.parametrize("model", ["crane", "fanno"])
def test_the_bore_referred_to_does_not_raise_the_capacity(model, solved):
    wide, narrow = {"size": "4 in"}, {"size": "2 in"}
    line = [ENTRANCE | wide, DISC | wide, {"type": "reducer", **narrow}, pipe(2, **narrow), EXIT | narrow]
    on_wide, on_narrow = (
        solved(GAS, kr_model=model, back_pressure="80 psig", piping=line, **size) for size in (wide, narrow)
    )
    assert on_wide["capacity"] == pytest.approx(on_narrow["capacity"])


def test_a_disc_row_with_its_own_size_sets_the_lines(solved):
    line = [part | {"size": "3 in"} for part in (ENTRANCE, DISC, EXIT)]
    answer = solved(GAS, size=None, flow="100 lb/h", piping=line)
    assert (answer["size"], answer["total_k"]) == (3, 2.5)
