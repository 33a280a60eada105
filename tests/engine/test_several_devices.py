"""Equipment with a list of devices. Capacities are checked against the API 520 gas equation, worked out here."""

import math
import random

import pytest

from sizing.engine import solve
from sizing.engine.inputs.devices import rows_of, with_rows
from sizing.engine.study.device import solve_device
from tests.engine.ordinary import DUTIES, METHODS, fully_stated

AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "60 degF", "flow": "30000 lb/h"}
AREAS = {"D": 0.11, "H": 0.785, "J": 1.287, "K": 1.838, "L": 2.853, "M": 3.6}
SHORT = {"inlet_length": "0 in", "outlet_length": "0 in"}


def valve(tag, orifice="J", at=100, **more):
    return {"tag": tag, "method": "valve", "orifice": orifice, "set_pressure": f"{at} psig", **more}


def disc(tag, at=100, **more):
    return {"tag": tag, "size": "2 in", "mnfa": "3 in2", "burst_pressure": f"{at} psig", **SHORT, **more}


def air_flow(kd_times_area, psig):
    return 356 * kd_times_area * (psig + 14.7) * math.sqrt(28.97 / 519.67)


def valves_pass(letters, psig):
    return pytest.approx(air_flow(0.975 * sum(AREAS[each] for each in letters), psig), rel=2e-3)


def test_the_verdict_names_the_size_that_was_selected_for_each_device():
    assert valves_pass("JJ", 116).expected < 30000 < valves_pass("KK", 116).expected
    verdict = solve(AIR | {"devices": [valve("A", ""), valve("B", "")]}).verdict
    assert verdict.startswith("A (K orifice), B (K orifice): ")


def counted(found):
    return [each.tag for each in found.result.devices if each.counts]


@pytest.mark.parametrize(
    ("changes", "second", "psig", "letters"),
    [
        ({}, 105, 116, "JL"),
        ({}, 106, 110, "J"),
        ({"application": "fire"}, 110, 121, "JL"),
        ({"application": "fire"}, 111, 121, "J"),
        ({"application": "fire_storage"}, 105, 120, "J"),
        ({"application": "primary"}, 100, 110, "JL"),
        ({"application": "primary"}, 105, 110, "J"),
        ({"application": "secondary"}, 106, 110, "J"),
        ({"relieving_pressure": "113 psig"}, 102, 113, "JL"),
    ],
)
def test_the_accumulation_follows_from_the_devices_that_count(solved, changes, second, psig, letters):
    found = solved(AIR | changes, devices=[valve("A"), valve("B", "L", second)])
    assert found["relieving_pressure"] == pytest.approx(psig + 14.7, abs=0.01)
    assert found["capacity"] == valves_pass(letters, psig)
    assert ("device_not_counted" in found.levels) == (letters == "J")
    assert not {"other_device", "set_needs_second_device", "set_above_mawp"} & found.levels.keys()


def test_an_entered_relieving_pressure_does_not_keep_an_accumulation_that_is_not_earned(solved):
    found = solved(AIR, flow="1000 lb/h", relieving_pressure="113 psig", devices=[valve("A"), valve("B", at=105)])
    assert counted(found) == ["A"]
    assert found.levels["relieving_pressure_high"] == "fail"


def test_iso_keeps_its_ten_per_cent(solved):
    found = solved(AIR, basis="iso4126", devices=[valve("A"), valve("B"), valve("C", at=105)])
    assert (found["relieving_pressure"], counted(found)) == (pytest.approx(124.7, abs=0.01), ["A", "B"])


@pytest.mark.parametrize("devices", [[valve("A")], [valve("A"), valve("B", at=110)]])
def test_a_fire_load_takes_the_accumulation_of_a_fire(solved, devices):
    fire = {"service": "gas", "fluid": "Propane", "mawp": "100 psig", "load": "fire_wetted", "wetted_area": "20 m2"}
    assert solved(fire, devices=devices)["relieving_pressure"] == pytest.approx(135.7, abs=0.01)


@pytest.mark.parametrize(
    "devices",
    [
        [valve("A", at=103), valve("B", at=105)],
        [valve("A", at=120), valve("B", at=130)],
        [disc("A", burst_tolerance="25 %"), valve("B", at=105), valve("C", at=105)],
        [valve("A", at=105), valve("B", at=105), valve("S", spare_for="A")],
        [valve("A"), valve("B", at=105), valve("S", at=105, spare_for="A")],
    ],
)
def test_one_device_that_counts_must_be_at_or_below_the_mawp(solved, devices):
    found = solved(AIR, flow="100 lb/h", application="secondary", devices=devices)
    assert found.levels["none_at_mawp"] == "fail"


def test_a_cause_changes_no_figure_because_a_signed_sheet_does_not_carry_it():
    case = AIR | {"devices": [valve("A"), valve("B", "L", 110)]}
    assert solve_device([case], causes=["fire"]).results[0].values["capacity"].value == valves_pass("J", 110)


def test_a_list_of_one_earns_no_second_devices_limits(solved):
    found = solved(AIR, application="secondary", devices=[valve("A", "L")])
    assert (found["capacity"], found.levels["one_device_counts"]) == (valves_pass("L", 110), "note")
    assert solved(AIR, application="secondary", devices=[valve("A", "M", 105)]).levels["set_above_mawp"] == "fail"
    assert solved(AIR, application="fire", devices=[valve("A", "M", 105)]).levels["none_at_mawp"] == "fail"


@pytest.mark.parametrize("application", [None, "fire"])
@pytest.mark.parametrize(("at", "is_asked"), [(100, True), (96, False)])
def test_a_superimposed_back_pressure_can_leave_no_valve_at_the_mawp(solved, application, at, is_asked):
    devices = [valve(tag, "K", at, valve_type="conventional") for tag in "AB"]
    found = solved(AIR, application=application, superimposed_back_pressure="4 psig", devices=devices)
    assert ("spring_compensated" in found.levels) == is_asked


def test_a_disc_counts_only_if_it_bursts_within_the_relieving_pressure(solved):
    def with_disc(**more):
        return solved(AIR, devices=[valve("A"), disc("D", **more)])

    assert with_disc(at=105)["capacity"] == pytest.approx(air_flow(0.975 * 1.287 + 0.62 * 3, 116), rel=2e-3)
    assert counted(with_disc(at=105, burst_tolerance="12 %")) == ["A"]
    assert counted(with_disc(at=100, superimposed_back_pressure="6 psig")) == ["A"]


def test_the_head_of_liquid_below_a_disc_can_keep_it_from_counting(solved):
    water = {"service": "liquid", "fluid": "Water", "mawp": "100 psig", "temperature": "68 degF", "flow": "50 gpm"}

    def under(feet):  # 105 psig at the disc, and 0.433 psi for each foot, against 116 psig
        riser = {"type": "pipe", "length": f"{feet} ft", "rise": f"{feet} ft"}
        line = [{"type": "entrance"}, riser, {"type": "disc"}, {"type": "exit"}]
        in_line = {"tag": "D", "method": "kr", "size": "2 in", "kr": 1, "burst_pressure": "100 psig", "piping": line}
        return counted(solved(water, devices=[valve("A"), in_line]))

    assert (under(24), under(27)) == (["A", "D"], ["A"])


def test_a_disc_that_is_not_counted_must_still_stay_closed(solved):
    back_up = disc("D", 125, operating_ratio=0.7)
    assert solved(AIR, flow="9000 lb/h", operating_pressure="80 psig", devices=[valve("A"), back_up]).status == "pass"
    found = solved(AIR, flow="9000 lb/h", operating_pressure="89 psig", devices=[valve("A"), back_up])
    assert found.levels["operating_pressure_high"] == "fail"


def test_a_disc_that_may_burst_before_every_valve_opens_is_a_warning(solved):
    assert solved(AIR, devices=[valve("A"), disc("D", 105)]).levels["disc_before_valve"] == "warning"
    assert "disc_before_valve" not in solved(AIR, devices=[valve("A", at=95), disc("D", 105)]).levels


def test_the_equipment_must_pass_with_a_spare_in_service(solved):
    def with_spare(orifice):
        return solved(AIR, devices=[valve("A", "L"), valve("B"), valve("S", orifice, spare_for="a")])

    assert with_spare("K").status == "pass"
    assert with_spare("H").status == "fail"
    assert "With S in service" in with_spare("H").result.verdict


def test_two_spares_can_be_in_service_together(solved):
    on_duty = [valve("A", "K"), valve("B", "K")]  # 39,340 lb/h; 33,440 with one spare and 27,540 with both
    assert solved(AIR, devices=[*on_duty, valve("S", spare_for="A")]).status == "pass"
    assert solved(AIR, devices=[*on_duty, valve("S", spare_for="A"), valve("T", spare_for="B")]).status == "fail"


def test_each_device_has_its_own_back_pressure_factor_and_lines(solved):
    found = solved(AIR, devices=[valve("A", "L", valve_type="bellows", kb=0.5), valve("B", "L")])
    assert found["capacity"] == pytest.approx(air_flow(0.975 * 2.853 * 1.5, 116), rel=2e-3)
    starving = [{"type": "entrance"}, {"type": "pipe", "length": "200 ft"}]
    both = [valve("A", "L"), valve("B", "L")]
    assert solved(AIR, flow="55000 lb/h", devices=both).status == "pass"
    assert (
        solved(AIR, flow="55000 lb/h", devices=[both[0], both[1] | {"size": "2 in", "piping": starving}]).status
        == "fail"
    )


def test_the_real_fluid_check_of_each_device_adds_up_too(solved):
    too_heavy = AIR | {"z": 0.7, "flow": "30000 lb/h"}  # 27,540 lb/h in truth, and 32,920 with this Z
    found = solved(too_heavy, devices=[valve("A"), valve("B")])
    assert found["capacity"] > 30000
    assert found.levels["second_opinion_short"] == "fail"
    assert found["utilisation"] == pytest.approx(30000 / 27540, rel=0.02)


def test_advice_names_a_size_with_which_the_equipment_passes(solved):
    short = solved(AIR, flow="47000 lb/h", devices=[valve("A"), valve("B", "L")])
    (failed,) = (each.message for each in short.result.checks if each.level == "fail")
    assert failed.endswith("The devices cover this flow if A has orifice K.")
    assert solved(AIR, flow="47000 lb/h", devices=[valve("A", "K"), valve("B", "L")]).status == "pass"


def test_open_sizes_are_selected_once_for_all_scenarios():
    devices = [valve("A", None), valve("B", None, 110), valve("C", "D")]
    cases = [AIR | {"flow": "9000 lb/h"}, AIR | {"flow": "38000 lb/h", "application": "fire"}]
    for result in solve_device([each | {"devices": devices} for each in cases]).results:
        assert [each.values["orifice"].value for each in result.by_device.values()] == ["K", "K", "D"]


def test_a_runaway_is_sized_from_the_later_opening(solved):
    reactor = {"service": "two_phase", "load": "runaway", "reaction": "vapour", "mawp": "5 barg", "charge": "5000 kg"}
    reactor |= {"vessel_volume": "8 m3", "density": "800 kg/m3", "specific_heat": "2.4 kJ/kg/K", "phi": 1}
    reactor |= {"calorimetry": "3 bara 440 K 0.1 K/s; 5 bara 465 K 0.3 K/s; 8 bara 490 K 0.7 K/s"}
    early, late = ({"size": "6 in", "burst_pressure": at} for at in ("3 barg", "4.5 barg"))
    both = solved(reactor, devices=[{"tag": "A", **early}, {"tag": "B", **late}])
    alone = solved(reactor | late, application="secondary")
    assert both["utilisation"] == pytest.approx(alone["utilisation"] / 2)


@pytest.mark.parametrize(
    ("changes", "field", "device"),
    [
        ({"devices": [valve("A"), valve("a")]}, "tag", 1),
        ({"devices": [valve("A"), valve("")]}, "tag", 1),
        ({"devices": [valve("A"), valve("S", spare_for="B")]}, "spare_for", 1),
        ({"devices": [valve("A", spare_for="A")]}, "spare_for", 0),
        ({"devices": [valve("A"), valve("S", spare_for="A"), valve("T", spare_for="S")]}, "spare_for", 2),
        ({"devices": [valve("A"), valve("B", "Z")]}, "orifice", 1),
        ({"devices": [valve("A"), valve("B", mawp="200 psig")]}, "mawp", 1),
        ({"devices": [valve("A"), valve("B", colour="red")]}, "colour", 1),
        ({"devices": [valve("A"), {"tag": "B", "method": "burst"}]}, "method", 1),
        ({"devices": [valve("A", None), {"tag": "D"}]}, "size", 1),
        ({"devices": [valve("A"), valve("B", back_pressure="200 psig")]}, "back_pressure", 1),
        ({"devices": [valve("A"), valve("B")], "kb": 0.7}, "kb", None),
        ({"devices": [valve("A"), valve("B")], "flow": "much"}, "flow", None),
        ({"devices": [valve(str(n)) for n in range(9)]}, "devices", None),
        ({"devices": []}, "devices", None),
        ({"devices": "A and B"}, "devices", None),
    ],
)
def test_bad_input_is_refused_at_its_field(changes, field, device):
    assert [(each.field, each.device) for each in solve(AIR | changes).errors] == [(field, device)]


def test_an_input_is_ignored_only_if_no_device_has_a_use_for_it(solved):
    assert "field_ignored" in solved(AIR, at_disc="vapour", devices=[valve("A"), valve("B")]).levels
    assert "field_ignored" not in solved(AIR, at_disc="vapour", devices=[valve("A", at=90), disc("D")]).levels
    checks = solved(AIR, devices=[valve("A"), valve("B", mnfa="1 in2")]).result.checks
    assert [(each.field, each.device) for each in checks if each.code == "field_ignored"] == [("mnfa", "B")]


@pytest.fixture(params=range(2 * len(DUTIES)))
def case(request):
    chance = random.Random(request.param)
    duty = DUTIES[request.param % len(DUTIES)](chance)
    return {"application": "primary"} | fully_stated(chance, duty, chance.choice(METHODS))


def _rated_once(case):
    """With the hardware that it selects, so that every device of a list has the same."""
    values, row = solve(case).values, rows_of(case)[0]
    return row | (
        {"orifice": values["orifice"].value} if "orifice" in values else {"size": f"{values['size'].value} in"}
    )


def test_one_device_in_a_list_equals_the_flat_case(case):
    flat, listed = solve(case), solve(with_rows(case, [rows_of(case)[0] | {"tag": "A"}]))
    assert (listed.grade, listed.verdict, listed.values) == (flat.grade, flat.verdict, flat.values)


def test_a_spare_adds_nothing_and_a_twin_adds_as_much_again(case):
    row = _rated_once(case)
    flat = solve(with_rows(case, [row]))
    spared = solve(with_rows(case, [row | {"tag": "A"}, row | {"tag": "S", "spare_for": "A"}]))
    twins = solve(with_rows(case, [row | {"tag": "A"}, row | {"tag": "B"}]))
    assert spared.grade == flat.grade
    assert spared.values["utilisation"].value == pytest.approx(flat.values["utilisation"].value)
    assert twins.values["utilisation"].value == pytest.approx(flat.values["utilisation"].value / 2)


@pytest.mark.parametrize("seed", range(25))
def test_the_order_of_the_devices_changes_nothing(seed):
    chance = random.Random(seed)
    pressures = [chance.choice([95, 100, 100, 105, 110, 130]) for _ in range(chance.randint(2, 6))]
    devices = [
        disc(str(n), at) if chance.random() < 0.3 else valve(str(n), chance.choice([None, *AREAS]), at)
        for n, at in enumerate(pressures)
    ]
    devices += [valve("S", chance.choice([*AREAS]), spare_for="0")] * (chance.random() < 0.4)
    case = AIR | chance.choice([{}, {"application": "fire"}])
    first, second = (solve(case | {"devices": chance.sample(devices, len(devices))}) for _ in range(2))
    assert first.status != "invalid"
    assert first.grade == second.grade
    assert first.values["capacity"].value == pytest.approx(second.values["capacity"].value)
    assert {tag: each.hardware for tag, each in first.by_device.items()} == {
        tag: each.hardware for tag, each in second.by_device.items()
    }


@pytest.mark.parametrize(("flow", "capacity"), [(20000, 32920), (30000, 27540)])
def test_the_bar_adds_up_to_the_capacity_that_governs(flow, capacity):
    result = solve(AIR | {"z": 0.7, "flow": f"{flow} lb/h", "devices": [valve("A"), valve("B")]})
    assert sum(each.value for each in result.figures[0].parts) == pytest.approx(capacity, rel=0.02)
