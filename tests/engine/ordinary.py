"""Seeded ordinary duties of every load, each on a device that is stated as fully as an engineer would state it."""

import math
import random
from functools import cache

from sizing.engine import solve

METHODS = ("kd", "kr", "combination", "valve")
SIZES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 30, 36)
GASES = ("Air", "Nitrogen", "Methane", "Hydrogen", "Oxygen", "Argon", "CO2", "Ethylene", "Helium")
LIQUIDS = ("Water", "Methanol", "Ethanol", "Toluene", "Benzene", "n-Heptane", "n-Octane")
ENTRANCE, DISC = {"type": "entrance"}, {"type": "disc"}


def _number(chance, low, high, unit):
    return f"{chance.uniform(low, high):.2f} {unit}"


def _given(chance, service, **fluid):
    return {
        "service": service,
        "mawp": _number(chance, 2, 40, "barg"),
        "flow": _number(chance, 200, 2e4, "kg/h"),
    } | fluid


def _gas(chance):
    return _given(chance, "gas", fluid=chance.choice(GASES), temperature=_number(chance, 30, 200, "degC"))


def _entered_gas(chance):
    return _given(
        chance, "gas", molar_mass=chance.randint(16, 40), k=1.25, temperature=_number(chance, 30, 200, "degC")
    )


def _liquid(chance):
    return _given(chance, "liquid", fluid=chance.choice(LIQUIDS), temperature=_number(chance, 10, 60, "degC"))


def _steam(chance):
    return _given(chance, "steam", temperature=chance.choice([None, _number(chance, 300, 450, "degC")]))


def _flashing(chance):
    case = _given(chance, "two_phase", fluid=chance.choice(["Water", "Propane"]), properties="computed", quality=0.1)
    return case | {"mawp": _number(chance, 5, 20, "barg")}


def _boiling(chance):
    fluid = chance.choice(["Propane", "n-Butane", "n-Hexane", "Toluene", "Ammonia", "Methanol"])
    return {"service": "gas", "fluid": fluid, "mawp": _number(chance, 3, 15, "barg"), "foaming": False}


def _pool_fire(chance):
    case = _boiling(chance) | {"load": "fire_wetted", "application": "fire"}
    if chance.random() < 0.5:
        return case | {"wetted_area": _number(chance, 5, 100, "m2")}
    return case | {"vessel": "horizontal", "vessel_diameter": "2 m", "vessel_length": _number(chance, 3, 12, "m")}


def _boil_up(chance):
    case = _boiling(chance) | {"load": "boil_up", "heat_input": _number(chance, 50, 1500, "kW")}
    return case | {"vessel": "vertical", "vessel_diameter": "2 m", "vessel_length": "4 m", "liquid_level": "50 %"}


def _gas_fire(chance):
    barg = chance.uniform(5, 40)
    case = {"service": "gas", "load": "fire_gas", "application": "fire", "fluid": chance.choice(GASES[:3])}
    case |= {"mawp": f"{barg:.2f} barg", "operating_pressure": _number(chance, 0.55 * barg, 0.8 * barg, "barg")}
    return case | {"operating_temperature": "25 degC", "exposed_area": _number(chance, 10, 150, "m2")}


def _dense_fire(chance):
    case = {
        "service": "gas",
        "load": "fire_dense",
        "application": "fire",
        "fluid": chance.choice(["n-Butane", "Propane"]),
    }
    case |= {"mawp": _number(chance, 45, 70, "barg"), "operating_temperature": "40 degC", "properties": "real"}
    return case | {"wetted_area": _number(chance, 5, 40, "m2")}


def _thermal(chance):
    return _liquid(chance) | {"load": "thermal", "flow": None, "heat_input": _number(chance, 50, 2000, "kW")}


def _inflow(chance, load, **opening):
    barg, is_gas = chance.uniform(4, 15), chance.random() < 0.5
    case = {"service": "gas" if is_gas else "liquid", "fluid": chance.choice(GASES[:3] if is_gas else LIQUIDS)}
    case |= {"mawp": f"{barg:.2f} barg", "source_pressure": _number(chance, 1.5 * barg, 3 * barg, "barg")}
    case |= {} if is_gas else {"operating_temperature": "35 degC"}
    return case | {"load": load, "source_temperature": _number(chance, 15, 50, "degC")} | opening


def _orifice(chance):
    return _inflow(chance, "orifice", source_bore=_number(chance, 3, 15, "mm"))


def _control_valve(chance):
    return _inflow(chance, "control_valve", flow_coefficient=_number(chance, 1, 15, "Cv"))


def _supply_line(chance):
    line = {"source_bore": _number(chance, 10, 25, "mm"), "source_length": _number(chance, 20, 200, "m")}
    return _inflow(chance, "supply_line", **line)


def _tube_rupture(chance):
    case = _inflow(chance, "tube_rupture", source_bore=_number(chance, 6, 12, "mm"), operating_temperature="35 degC")
    return case | chance.choice([{"liquid_full": False}, {"liquid_full": True, "low_side_fluid": "Water"}])


def _reactor(chance):
    case = {"service": "two_phase", "load": "runaway", "mawp": "6 barg", "phi": 1.05, "viscosity": "1 cP"}
    return case | {"vessel_volume": "1 m3", "charge": _number(chance, 200, 600, "kg"), "density": "800 kg/m3"}


def _tempered(chance):
    rows = "1.5 bara 350 K 0.01 K/s; 4 bara 379 K 0.05 K/s; 9 bara 406 K 0.2 K/s"
    return _reactor(chance) | {"reaction": "vapour", "calorimetry": rows, "specific_heat": "2600 J/kg/K"}


def _gassy(chance):
    case = _reactor(chance) | {"reaction": "gassy", "temperature": "450 K", "sample_mass": "10 g"}
    rate = _number(chance, 0.1, 0.6, "bar/min")
    return case | {"pressure_rise_rate": rate, "test_volume": "350 mL", "test_temperature": "300 K"}


def _hybrid(chance):
    case = _gassy(chance) | {"reaction": "hybrid", "self_heat_rate": "2 K/min", "specific_heat": "2100 J/kg/K"}
    return case | {"latent_heat": "300 kJ/kg", "vapour_density": "12 kg/m3"}


DUTIES = (
    _gas, _entered_gas, _liquid, _steam, _flashing, _pool_fire, _boil_up, _gas_fire, _dense_fire, _thermal, _orifice,
    _supply_line,
    _control_valve, _tube_rupture, _tempered, _gassy, _hybrid,
)  # fmt: skip


def _size_above(least):
    return next(size for size in SIZES if size > least)


def fully_stated(chance, case, method):
    """The size is selected first, and then stated with its nameplate and with lines that suit it."""
    case = {name: value for name, value in case.items() if value is not None} | {"method": method}
    if method == "kd":
        size = _size_above(solve(case).values["size"].value)
        return (
            case
            | {
                "size": f"{size} in",
                "mnfa": f"{0.7 * size**2:.2f} in2",
                "inlet_length": "6 in",
                "outlet_length": "0 in",
            }
            | _type(case)
        )
    if method == "kr":
        tail = [{"type": "elbow_90"}, {"type": "pipe", "length": _number(chance, 1, 20, "m")}, {"type": "exit"}]
        case |= {"kr": 0.99, "kr_kind": "krgl", "piping": [ENTRANCE, DISC, *tail]} | _type(case)
        if case["service"] == "two_phase":  # No field can answer this.
            case["confirmed"] = [{"check": "kr_two_phase", "note": "The larger of the KRG and the KRL is used."}]
        return case
    values = solve(case).values
    flange = _size_above(math.sqrt(4 * values["flow_area"].value))
    # The outlet is wide enough for the flow to reach it below the speed of sound.
    outlet = _size_above(max(flange, math.sqrt(values["flow_area"].value * values["relieving_pressure"].value / 8)))
    case |= {"valve_inlet_size": f"{flange} in", "valve_outlet_size": f"{outlet} in", "outlet_length": "3 m"}
    case |= {"valve_type": chance.choice(["conventional", "bellows"]), "piping": [ENTRANCE]}
    if method == "valve":
        return case
    size = _size_above(1.5 * flange)
    disc = {"size": f"{size} in", "mnfa": f"{0.7 * size**2:.2f} in2", "disc_type": "forward_scored", "telltale": True}
    return case | disc | {"kr": 0.5, "piping": [ENTRANCE, DISC]}


def _type(case):
    return {"disc_type": "forward_scored"} if "operating_pressure" in case else {}


@cache
def ordinary_sweep(rounds=6):
    chance = random.Random(11)
    cases = [
        fully_stated(chance, duty(chance), method) for _round in range(rounds) for duty in DUTIES for method in METHODS
    ]
    return [(case, solve(case)) for case in cases]
