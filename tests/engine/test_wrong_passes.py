"""Devices that are too small or open too late in a way that no one rule shows, each beside its sound twin."""

import pytest

from sizing.engine.study.device import solve_device

SHORT = {"size": "2 in", "mnfa": "3 in2", "inlet_length": "6 in", "outlet_length": "0 in"}
AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "8000 lb/h"}
INLET = [{"type": "entrance"}, {"type": "disc"}]
VALVE = AIR | {"method": "combination", "disc_type": "reverse", "telltale": True, "valve_inlet_size": "2 in"}
VALVE |= {"size": "4 in", "mnfa": "12 in2", "kr": 0.5, "kr_kind": "krgl", "piping": INLET, "valve_type": "conventional"}
VALVE |= {"valve_outlet_size": "3 in", "outlet_length": "1 ft"}
LINE = AIR | {"method": "kr", "size": "2 in", "kr": 1, "kr_kind": "krgl"}
RATED = {"method": "certified", "slope": "27.1 SCFM/psia", "set_pressure": "100 psig", "flow": "3000 SCFM"}
ON_WATER = RATED | {"medium": "water", "slope": None, "flow_factor": 30, "flow": "300 gpm"}
STEAM = SHORT | {"service": "steam", "mawp": "100 psig", "flow": "11900 lb/h"}
BURST = {"method": "burst", "mawp": "30 psig", "service": "liquid"}
RUNAWAY = {"service": "two_phase", "load": "runaway", "mawp": "6 barg", "phi": 1.05, "viscosity": "1 cP"}
GASSY = RUNAWAY | SHORT | {"reaction": "gassy", "size": "6 in", "mnfa": "28 in2", "vessel_volume": "3 m3"}
GASSY |= {"charge": "2000 kg", "density": "900 kg/m3", "temperature": "450 K", "pressure_rise_rate": "0.6 bar/min"}
GASSY |= {"sample_mass": "10 g", "test_volume": "350 mL", "test_temperature": "300 K"}
RUPTURE = SHORT | {"service": "liquid", "load": "tube_rupture", "mawp": "10 barg", "source_pressure": "50 bara"}
RUPTURE |= {"source_bore": "15 mm", "liquid_full": False, "density": "850 kg/m3", "viscosity": "0.3 cP"}
RUPTURE |= {"temperature": "300 K", "saturation_pressure": "0.05 bara", "operating_temperature": "310 K"}
TWO_PHASE = SHORT | {"service": "two_phase", "mawp": "150 psig", "flow": "150000 lb/h"}
TWO_PHASE |= {"specific_volume": "0.002 m3/kg", "specific_volume_90": "0.0021 m3/kg"}
TAIL = VALVE | {"orifice": "J", "valve_outlet_size": "4 in", "outlet_length": "60 ft", "flow": "11000 lb/h"}
BELLOWS = ON_WATER | {"valve_type": "bellows", "flow": "200 gpm"}
BOILING = SHORT | {"service": "two_phase", "fluid": "Propane", "properties": "real", "mawp": "10 barg", "quality": 0}
TYPED_GAS = SHORT | {"service": "gas", "temperature": "20 degC"}
ETHYLENE = TYPED_GAS | {"molar_mass": 28.05, "k": 1.24, "mawp": "50 barg", "flow": "335 Am3/h"}
HYDROGEN = TYPED_GAS | {"molar_mass": 2.016, "k": 1.41, "z": 1, "mawp": "700 barg", "flow": "1000 kg/h"}


def pipe(length, **more):
    return {"type": "pipe", "length": length, **more}


@pytest.mark.parametrize(
    ("sound", "change", "grade"),
    [
        (GASSY, {"latent_heat": "400 kJ/kg"}, "doubtful"),
        (GASSY, {"fluid": "Acetone"}, "fail"),  # 18.8 bar of vapour pressure, relieving at 7.6
        (STEAM, {"fluid": "superheated steam"}, "invalid"),
        (STEAM | {"fluid": "desuperheated steam"}, {"fluid": "过热蒸汽"}, "invalid"),
        (ON_WATER | {"fluid": "water"}, {"fluid": "boiler feed water"}, "invalid"),
        (RATED | {"fluid": "instrument air"}, {"fluid": "liquid air"}, "invalid"),
        # CoolProp's data end at 620 K, where 972 Am³/h pass.
        (
            SHORT | AIR | {"fluid": "Methanol", "mawp": "20 barg", "temperature": "622 K"},
            {"mawp": "70 barg", "flow": "1035 Am3/h"},
            "fail",
        ),
        (TWO_PHASE, {"composition": "propane 50; n-butane 50", "composition_basis": "mole"}, "fail"),
        (VALVE, {"superimposed_back_pressure": "30 psig", "kb": 0.95}, "provisional"),
        (TAIL, {"outlet_length": "170 ft"}, "fail"),
        (TAIL, {"roughness": "0.00006 in", "outlet_length": "170 ft"}, "fail"),  # Colebrook's 0.0119, not 0.0086
        (
            RATED | {"valve_type": "bellows", "back_pressure": "25 psig"},
            {"back_pressure": "60 psig", "kb": 0.95},
            "fail",
        ),
        (RATED | {"mawp": "100 psig"}, {"relieving_pressure": "200 psig"}, "fail"),
        (BURST | {"piping": INLET}, {"piping": [pipe("20 ft", rise="20 ft"), {"type": "disc"}]}, "doubtful"),
        (BURST, {"piping": [{"type": "disc"}, {"type": "disc"}], "telltale": False}, "doubtful"),
        (VALVE, {"valve_outlet_size": "1 in"}, "fail"),
        (VALVE, dict.fromkeys(("size", "mnfa", "kr", "piping", "valve_inlet_size")) | {"bore": "10 mm"}, "invalid"),
        (BELLOWS | {"back_pressure": "15 psig"}, {"back_pressure": "29 psig"}, "doubtful"),
        (BELLOWS | {"back_pressure": "29 psig", "kb": 0.88}, {"kb": 0.98}, "doubtful"),
        (BOILING | {"temperature": "34 degC", "flow": "30000 kg/h"}, {"temperature": "80 degC"}, "invalid"),
        (ETHYLENE | {"density": "61 kg/m3"}, {"density": "131 kg/m3"}, "doubtful"),
        (ETHYLENE | {"density": "1.25 kg/m3"}, {"density": None, "specific_volume": "0.0076 m3/kg"}, "doubtful"),
        (HYDROGEN | {"density": "0.09 kg/m3"}, {"density": "42 kg/m3"}, "doubtful"),
        (VALVE | {"valve_outlet_rating": "5 psig"}, {"back_pressure": "8 psig"}, "fail"),
        (RUPTURE | {"source_temperature": "300 K"}, {"source_temperature": "500 K"}, "doubtful"),
        (RUPTURE, {"application": "fire"}, "doubtful"),
        (LINE | {"total_k": 2}, {"kr": None}, "provisional"),
        (
            LINE | {"piping": [*INLET, pipe("9 ft", k=1), {"type": "exit"}]},
            {"piping": [*INLET, pipe("400 ft", k=0.02), {"type": "exit"}]},
            "doubtful",
        ),
    ],
)
def test_it_is_not_clear_and_its_twin_is(sound, change, grade, solved):
    assert solved(sound).result.grade == "clear", solved(sound).result.verdict
    assert solved(sound | change).result.grade == grade


def test_liquid_below_the_disc_delays_a_runaways_opening(solved):
    rows = (("1.5 bara", "350 K", "0.02 K/s"), ("6 bara", "391.5 K", "0.42 K/s"))
    reactor = RUNAWAY | {"method": "kr", "reaction": "vapour", "burst_pressure": "1 barg", "vessel_volume": "5 m3"}
    reactor |= {"charge": "3000 kg", "specific_heat": "2600 J/kg/K", "density": "800 kg/m3"}
    reactor |= {
        "calorimetry": [dict(zip(("pressure", "temperature", "self_heat_rate"), row, strict=True)) for row in rows]
    }
    reactor |= {"piping": [INLET[0], pipe("10 m", rise="10 m"), INLET[1], {"type": "exit"}]}
    full, empty = (solved(reactor, at_disc=contact)["opening_pressure"] for contact in ("liquid", "vapour"))
    assert full - empty == pytest.approx(800 * 9.80665 * 10 / 6894.76, rel=1e-3)


def test_a_subcooled_inlet_needs_the_liquids_coefficient():
    valve = VALVE | {"valve_area": "1.453 in2", "valve_kd": 0.84}
    water = valve | {"service": "two_phase", "properties": "real", "fluid": "Water", "temperature": "68 degF"}
    assert [error.field for error in solve_device([valve, water]).results[1].errors] == ["valve_kd_liquid"]


@pytest.mark.parametrize(("typed", "meant"), [("Freon 22", "R22"), ("refrigerant 134a", "R134a"), ("HFC-32", "R32")])
def test_a_refrigerants_trade_name_reaches_it(typed, meant, solved):
    assert solved(AIR, fluid=typed)["capacity"] == solved(AIR, fluid=meant)["capacity"]


def test_a_trickle_through_an_ample_device_is_no_alarm(solved):
    water = {"service": "liquid", "fluid": "Water", "temperature": "68 degF", "mawp": "100 psig"}
    disc = {"size": "0.5 in", "mnfa": "0.25 in2", "inlet_length": "0 in", "outlet_length": "0 in"}
    assert solved(water | disc, load="thermal", heat_input="10 kW").result.grade == "clear"
    oil = (
        LINE | water | {"fluid": None, "specific_gravity": 0.9, "viscosity": "250 cP", "saturation_pressure": "1 psia"}
    )
    oil |= {"piping": [*INLET, pipe("20 ft"), {"type": "exit"}]}
    assert [solved(oil, flow=flow).result.grade for flow in ("5 gpm", "300 gpm")] == ["clear", "doubtful"]
