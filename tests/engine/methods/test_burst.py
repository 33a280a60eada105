import random

import pytest

DUTY = {"method": "burst", "mawp": "150 psig", "operating_pressure": "110 psig"}


def test_the_tolerance_is_judged_at_each_end_by_itself(solved):
    answer = solved(
        method="burst", burst_pressure="40 psig", range_plus="10 %", range_minus="4 psi", operating_ratio=0.9
    )
    assert [answer[name] for name in ("burst_min", "burst_max", "max_operating_pressure")] == pytest.approx(
        [34, 46.2, 30.6]
    )


@pytest.mark.parametrize(
    ("disc_type", "ratio"),
    [
        ("forward_solid", 70),
        ("forward_scored", 85),
        ("composite", 80),
        ("composite_flat", 50),
        ("reverse", 90),
        ("graphite", 80),
    ],
)
def test_default_operating_ratios(disc_type, ratio, solved):
    assert solved(method="burst", burst_pressure="100 psig", disc_type=disc_type)[
        "max_operating_pressure"
    ] == pytest.approx(ratio)


def test_what_to_specify(solved):
    answer = solved(method="burst", mawp="408 psig", range_plus="8 %", superimposed_back_pressure="300 psig")
    assert (answer["burst_pressure"], answer["max_specified_burst"]) == pytest.approx((100, 100))
    assert answer.result.verdict.startswith("Specify 100 psig")


def test_the_ends_of_the_advised_window_pass_and_beyond_them_fails(solved):
    chance = random.Random(5)
    for _ in range(150):
        operating, behind = chance.uniform(5, 80), chance.choice([0, 3])
        duty = {
            "method": "burst", "mawp": f"{3 * operating + 9} psig", "operating_pressure": f"{operating} psig",
            "operating_ratio": chance.uniform(0.5, 0.95), "superimposed_back_pressure": f"{behind} psig",
            "range_plus": chance.choice(["8 %", "1 psi"]), "range_minus": chance.choice(["4 %", "2 psi"]),
        }  # fmt: skip
        advice = solved(duty)
        low, high = advice["min_specified_burst"], advice["max_specified_burst"]
        statuses = [solved(duty, burst_pressure=f"{burst} psig").status for burst in (low - 0.2, low, high, high + 0.2)]
        assert statuses == ["fail", "pass", "pass", "fail"]


def test_the_six_types_say_which_fit_and_why(solved):
    rows = solved(DUTY, under_valve=True, vacuum=True).table("disc_types")
    assert [row[-1] for row in rows] == [
        "No. It fragments, so it may not be fitted under a valve",
        "Yes, for an operating pressure up to 127.5 psig",
        "Yes, for an operating pressure up to 120 psig, in a non-fragmenting design, with a support",
        "No. Its operating ratio is too low for this MAWP",
        "Yes, for an operating pressure up to 135 psig",
        "No. It fragments, so it may not be fitted under a valve",
    ]


def test_a_duty_that_no_burst_pressure_suits(solved):
    assert solved(DUTY, disc_type="forward_solid").levels["no_burst_fits"] == "fail"


def test_operation_is_never_passed_unchecked(solved):
    assert solved(DUTY).levels["operating_ratio_unknown"] == "warning"
    assert solved(DUTY, operating_pressure="145 psig").status == "fail"


def test_a_vacuum_behind_the_disc_earns_no_credit(solved):
    answer = solved(method="burst", mawp="100 psig", superimposed_back_pressure="-10 psig", operating_ratio=0.9)
    assert (answer["max_specified_burst"], answer["max_operating_pressure"]) == pytest.approx((100, 80))


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"mawp": None}, "burst_pressure"),
        ({"range_minus": "100 %"}, "range_minus"),
        ({"range_plus": "8"}, "range_plus"),
        ({"superimposed_back_pressure": "150 psig"}, "superimposed_back_pressure"),
        ({"operating_ratio": 90}, "operating_ratio"),
    ],
)
def test_bad_bands(change, field, solved):
    assert list(solved(DUTY, **change).errors) == [field]


def test_typing_the_advice_as_it_is_shown_passes(solved):
    duty = {"method": "burst", "mawp": "110 psig", "range_plus": "8 %"}  # at most 101.852
    advice = solved(duty, burst_pressure="110 psig").result.checks[0].message
    assert solved(duty, burst_pressure=advice.split("at most ")[1].rstrip(".")).status == "pass"


def test_no_ratio_lets_operation_reach_the_burst_band(solved):
    answer = solved(method="burst", mawp="100 psig", operating_ratio=0.98, operating_pressure="97 psig")
    assert (answer.levels["operating_pressure_high"], answer.levels["ratio_above_any"]) == ("fail", "warning")


def test_a_range_as_catalogues_print_it(solved):
    answer = solved(method="burst", burst_pressure="20 psig", range_plus=0, range_minus="-10 %")
    assert (answer["marked_min"], answer["marked_max"]) == (18, 20)


def test_a_plain_back_pressure_is_not_dropped_quietly(solved):
    assert solved(DUTY, back_pressure="30 psig").levels["field_ignored"] == "warning"
