import math
import random
from functools import partial

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.integrate import solve_ivp

from sizing.engine.record.figures import Chart

TEMPERED = "tempered runaway, disc at 3 of 6 barg"
HYBRID = {"reaction": "hybrid", "specific_heat": "2 kJ/kg/K", "self_heat_rate": "60 K/min"}
HYBRID |= {"latent_heat": "400 kJ/kg", "vapour_density": "10 kg/m3"}


@pytest.fixture
def tempered(varied):
    return partial(varied, TEMPERED)


@pytest.fixture
def gassy(varied):
    return partial(varied, "gassy runaway")


def rows(*readings):
    return [{"pressure": f"{p} bara", "temperature": f"{t} K", "self_heat_rate": f"{r} K/s"} for p, t, r in readings]


def vent(mass, start, *, volume, c, rate, h_over_v, flow):
    """The highest temperature of a homogeneous vessel, from its mass and energy balances."""

    def change(_time, state):
        m, t = state
        return -flow(m, t), rate(t) - flow(m, t) * volume / m * h_over_v(t) / (m * c)

    def turns(time, state):
        return change(time, state)[1]

    turns.terminal = True
    course = solve_ivp(change, (0, 2 * mass / flow(mass, start)), (mass, start), events=turns, rtol=1e-7)
    assert course.status == 1
    return course.y[1, -1]


def reactors(count):
    """Each with a vapour pressure and a rate that are exact exponentials, so that two rows describe them."""
    draw = random.Random(13)
    for _ in range(count):
        slope, activation, rate = draw.uniform(3500, 5500), draw.uniform(6000, 14000), 10 ** draw.uniform(-2, 0)
        fill, c = draw.uniform(0.3, 1), draw.uniform(1800, 4200)

        def pascal(t, slope=slope):
            return 1e5 * math.exp(slope * (1 / 350 - 1 / t))

        def heating(t, activation=activation, rate=rate):
            return rate * math.exp(activation * (1 / 400 - 1 / t))

        case = {
            "charge": f"{4000 * fill:.2f} kg",
            "specific_heat": f"{c:.2f} J/kg/K",
            "burst_pressure": f"{draw.uniform(1, 6):.2f} barg",
            "calorimetry": rows(*((f"{pascal(t) / 1e5:.6f}", t, f"{heating(t):.6e}") for t in (350, 480))),
        }
        yield case, 4000 * fill, c, slope, pascal, heating


@pytest.mark.parametrize("reactor", list(reactors(8)))
def test_leungs_flow_turns_the_vessel_round_at_the_peak(reactor, tempered):
    case, mass, c, *_curves = reactor
    answer = tempered(**case)
    highest = vent(
        mass,
        answer.step("T_o"),
        volume=5,
        c=c,
        rate=lambda _t: answer.step("q") / c,
        h_over_v=lambda _t: answer.step("H"),
        flow=lambda _m, _t: answer["required_flow"] / 3600,
    )
    assert highest - answer.step("T_o") == pytest.approx(answer.step("dT"), rel=1e-3)


@pytest.mark.parametrize("reactor", list(reactors(12)))
def test_the_required_area_holds_the_peak_when_nothing_is_taken_as_constant(reactor, tempered):
    case, mass, c, slope, pascal, heating = reactor
    answer = tempered(**case)

    def h_over_v(t):
        return pascal(t) * slope / t

    def flow(m, t):
        p, v = pascal(t), 5 / m
        w = max(1 - m / 4000, 0) + c * t * p / (v * h_over_v(t) ** 2)
        e = np.linspace(1.0135e5 / p, 0.9999, 400)
        flux = np.sqrt(-2 * (w * np.log(e) + (w - 1) * (1 - e)) * p / v) / (w * (1 / e - 1) + 1)
        return 0.62 * answer["required_area"] / 1e6 * flux.max()

    highest = vent(mass, answer.step("T_o"), volume=5, c=c, rate=heating, h_over_v=h_over_v, flow=flow)
    assert pascal(highest) / 1e5 <= 1.005 * answer["peak_pressure"]


@pytest.mark.parametrize(
    ("changes", "opening", "peak"),
    [
        ({}, 4.1635, 6.2453),
        ({"range_plus": "10 %"}, 4.4785, 6.7178),
        ({"superimposed_back_pressure": "0.5 barg"}, 4.6635, 6.9953),
        ({"relieving_pressure": "5 bara"}, 4.1635, 5),
        ({"calorimetry": rows((3, 369.5, 0.09), (4.5, 382, 0.2))}, 4.1635, 4.5),
        ({"method": "combination", "set_pressure": "3.5 barg"}, 4.5135, 6.7703),
    ],
)
def test_the_device_opens_at_its_latest_and_the_peak_is_the_lowest_limit(changes, opening, peak, tempered):
    answer = tempered(**changes)
    assert (answer["opening_pressure"], answer["peak_pressure"]) == pytest.approx((opening, peak), rel=1e-4)
    assert answer["relieving_pressure"] >= peak


def test_a_valve_has_its_overpressure_at_the_peak(tempered):
    assert "valve_not_fully_open" not in tempered(method="combination").levels
    assert "valve_not_fully_open" in tempered(method="combination", relieving_pressure="3.2 barg").levels


def test_a_fast_stretch_between_opening_and_peak_is_not_averaged_away(tempered):
    ends = [(4, 378, 0.2), (4.2, 379.6, 0.2), (6, 391.5, 0.2), (7, 396.8, 0.2)]
    humped = tempered(calorimetry=rows(*ends[:2], (5, 385.3, 2.0), *ends[2:]))
    assert humped["required_flow"] > 4 * tempered(calorimetry=rows(*ends))["required_flow"]


def test_two_noisy_rows_at_the_opening_do_not_shrink_the_vent(tempered):
    smooth = [(3, 369.5, 0.09), (4.1, 379.2, 0.18), (4.2, 379.95, 0.19), (6, 391.5, 0.42), (12, 416, 1.9)]
    noisy = [*smooth[:2], (4.2, 379.3, 0.19), *smooth[3:]]
    assert tempered(calorimetry=rows(*noisy))["required_area"] == pytest.approx(
        tempered(calorimetry=rows(*smooth))["required_area"], rel=0.05
    )


def test_typed_properties_count_only_if_they_raise_the_load(tempered):
    tested = tempered()["required_flow"]
    assert tempered(latent_heat="2000 kJ/kg", vapour_density="9 kg/m3")["required_flow"] == tested
    assert tempered(latent_heat="300 kJ/kg", vapour_density="9 kg/m3").step("H") == pytest.approx(
        300e3 / (1 / 9 - 1 / 800)
    )


def test_outside_heat_adds_to_the_reactions(tempered):
    alone, heated = tempered(), tempered(heat_input="600 kW")
    at_full_charge = 600e3 / 3000 / alone.step("q")  # For each kilogram that is left, it grows as the vessel empties.
    assert 1 + at_full_charge < heated["required_flow"] / alone["required_flow"] < 1 + 2 * at_full_charge
    assert "fire_heat_unstated" in tempered(application="fire").levels


def test_a_named_solvent_has_its_real_fluid_check(tempered):
    disc = {"size": "6 in", "mnfa": "20 in2"}
    assert tempered(**disc).status == "pass"
    assert tempered(**disc, fluid="Methanol").levels["second_opinion_short"] == "fail"
    assert tempered(**disc, fluid="Water").levels["pad_gas"] == "warning"  # the test boils far below water
    assert tempered(**disc, fluid="Propane").levels["not_the_solvent"] == "note"


def test_a_hybrid_adds_its_vapour_and_its_flashing(gassy):
    answer, h_over_v = gassy(**HYBRID), 400e3 / (1 / 10 - 1 / 900)
    assert answer["required_flow"] / 3600 == pytest.approx((1.5 + 2000 * 2000 * 1 / h_over_v) * 2000 / 3, rel=1e-4)
    assert answer.step("omega") == pytest.approx(1 - 2000 / 2700 + 2000 * 450 * 7e5 / (1.5e-3 * h_over_v**2))


def test_a_full_gassy_vessel_vents_as_a_liquid(gassy):
    assert gassy(charge="2710 kg").step("G") == pytest.approx(math.sqrt(2 * 2710 / 3 * (7e5 - 101353)), rel=1e-4)


@pytest.mark.parametrize("system", [TEMPERED, "gassy runaway"])
def test_thermal_inertia_decides_the_grade(system, varied, stated):
    grades = [varied(system, **stated, phi=phi, viscosity="1 cP").result.grade for phi in (1.1, None, 1.2)]
    assert grades == ["clear", "provisional", "fail"]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"charge": "3 kg"}, "charge_small"),
        ({"viscosity": "5000 cP"}, "viscous_runaway"),
        ({"pressure_rise_rate": "5 bar/min"}, "field_ignored"),
        ({"flow": "900 t/h"}, "field_ignored"),
        ({"back_pressure": "0.5 barg"}, "back_pressure_may_stand"),
    ],
)
def test_what_speaks_against_a_runaways_vent_is_a_doubt(changes, code, tempered, line):
    assert code in {check.code for check in tempered(**line, **changes).result.checks if check.is_doubt}


@pytest.mark.parametrize(
    ("changes", "field", "row"),
    [
        ({"calorimetry": None}, "calorimetry", None),
        ({"calorimetry": rows((4, 378, 0.2))}, "calorimetry", None),
        ({"calorimetry": rows((5, 385, 0.2), (6, 391, 0.4))}, "calorimetry", None),
        ({"calorimetry": rows((3, 369, 0.1), (12, 416, 2), (6, 391, 0.4))}, "calorimetry", 2),
        ({"calorimetry": rows((3, 369, 0.1), (3, 391, 0.4), (12, 416, 2))}, "calorimetry", 1),
        ({"calorimetry": "3 bara; 369 K; 0.1 K/s\n6 bara; 391 K; 0.4"}, "calorimetry", 1),
        ({"calorimetry": "P (bar)\tT (K)\tdT/dt (K/s)\n3\t369\t0.1"}, "calorimetry", 0),
        ({"charge": "4050 kg"}, "charge", None),
        ({"latent_heat": "300 kJ/kg"}, "vapour_density", None),
        ({"back_pressure": "4 barg"}, "back_pressure", None),
        ({"service": "gas"}, "load", None),
        ({"reaction": None}, "reaction", None),
    ],
)
def test_bad_input_is_refused_at_its_field_and_row(changes, field, row, tempered):
    assert [(error.field, error.row) for error in tempered(**changes).result.errors] == [(field, row)]


def test_a_reacting_system_is_pointed_to_its_load(air, tempered):
    assert "runaway" in air(reacting=True).errors["reacting"]
    assert tempered(reacting=True).status == "pass"


def chart(answer, title):
    return next(each for each in answer.result.figures if isinstance(each, Chart) and each.title.startswith(title))


def test_the_plot_runs_from_the_lowest_burst_that_operation_allows_to_the_mawp(tempered):
    curve = chart(tempered(operating_pressure="2.7 barg", operating_ratio=0.9, burst_pressure="4 barg"), "Size").curves[
        0
    ]
    assert (curve.x[0], curve.x[-1]) == pytest.approx((3, 6))
    assert (curve.y[0], curve.y[-1]) == pytest.approx((19.423 * 645.16, 61.976 * 645.16), rel=0.02)


def test_a_line_and_a_valve_have_the_plot_too(tempered, line):
    for device in (line, {"method": "combination", "set_pressure": "3 barg"}):
        areas = chart(tempered(**device), "Size").curves[0].y
        assert areas[-1] > 3 * min(areas)


def test_the_test_is_plotted_with_its_opening_and_peak(tempered):
    marks = {mark.label: mark.y for mark in chart(tempered(), "Pressure").marks if mark.label}
    assert marks == pytest.approx({"Opening": 4.1635, "Peak": 6.2453}, rel=1e-4)


def test_a_hybrid_boils_off_the_heat_from_outside_too(gassy):
    more = gassy(**HYBRID, heat_input="720 kW")["required_flow"] - gassy(**HYBRID)["required_flow"]
    assert more / 3600 == pytest.approx(720e3 / (400e3 / (1 / 10 - 1 / 900)) * 2000 / 3, rel=1e-4)


@pytest.mark.parametrize("changes", [{}, HYBRID])
def test_a_runaway_that_makes_gas_asks_about_its_fire(changes, gassy):
    assert gassy(**changes, application="fire").levels["fire_heat_unstated"] == "warning"


@pytest.mark.parametrize("slip", [{"latent_heat": "2100 kJ/kg"}, {"vapour_density": "90 kg/m3"}])
def test_a_hybrids_entered_properties_are_compared_with_its_solvent(slip, gassy):
    toluene = HYBRID | {"fluid": "Toluene", "latent_heat": "314 kJ/kg"}
    assert "property_differs" not in gassy(**toluene).levels
    assert gassy(**toluene | slip).levels["property_differs"] == "warning"


def test_a_little_pad_gas_is_asked_about_if_the_device_is_too_small_without_it(solved):
    def reactor(pad):
        rows = [(PropsSI("P", "T", kelvin, "Q", 0, "Methanol") + pad, kelvin) for kelvin in range(340, 430, 8)]
        text = "; ".join(
            f"{pascal / 1e5:.4f} bara {kelvin} K {1.07 ** (kelvin - 340):.4f} K/min" for pascal, kelvin in rows
        )
        case = {"service": "two_phase", "load": "runaway", "reaction": "vapour", "fluid": "Methanol", "mawp": "8 barg"}
        case |= {"vessel_volume": "5 m3", "charge": "2800 kg", "density": "720 kg/m3", "burst_pressure": "4 barg"}
        return case | {"specific_heat": "2.9 kJ/kg/K", "calorimetry": text, "size": "12 in"}

    needed = solved(reactor(0))["required_area"]
    assert solved(reactor(1e5), mnfa=f"{0.95 * needed} in2").levels["pad_gas"] == "warning"
    assert "pad_gas" not in solved(reactor(1e5), mnfa=f"{1.3 * needed} in2").levels
    assert solved(reactor(0), specific_heat="0.7 kJ/kg/K").levels["specific_heat_low"] == "warning"
