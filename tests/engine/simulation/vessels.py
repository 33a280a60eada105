"""Cases that the tests of the simulation and the validation page share, and a seeded sweep.

`python -m tests.engine.simulation.vessels 600` runs a larger sweep than the suite does.
"""

import math
import random
import sys
from functools import cache

from sizing.engine import solve
from tests.engine import ordinary

SHORT = {"inlet_length": "0 m", "outlet_length": "0 m"}
STILL = SHORT | {
    "units": "metric", "service": "gas", "fluid": "Toluene", "load": "boil_up", "heat_input": "800 kW",
    "mawp": "4 barg", "burst_pressure": "4 barg", "heating": "bottom", "foaming": False, "vessel": "vertical",
    "heads": "flat", "vessel_diameter": "1.6 m", "vessel_length": "2.5 m", "liquid_level": "70 %",
    "operating_temperature": "20 degC", "mnfa": "8200 mm2", "simulate": True,
}  # fmt: skip
ARGON = SHORT | {
    "units": "metric", "service": "gas", "fluid": "Argon", "temperature": "300 K", "mawp": "6.5 barg",
    "operating_pressure": "5 bara", "disc_type": "reverse", "vessel_volume": "1 m3", "mnfa": "161.29 mm2",
    "simulate": True, "duration": "10 s",
}  # fmt: skip
RECEIVER = SHORT | {
    "units": "metric", "service": "gas", "fluid": "Nitrogen", "load": "orifice", "source_bore": "8 mm",
    "source_pressure": "30 barg", "source_temperature": "300 K", "mawp": "10 barg", "operating_pressure": "4 barg",
    "operating_temperature": "300 K", "vessel_volume": "2 m3", "simulate": True, "duration": "600 s",
}  # fmt: skip
STYRENE = SHORT | {
    "units": "metric", "service": "two_phase", "load": "runaway", "reaction": "vapour", "mawp": "4.1 barg",
    "burst_pressure": "3.3204 barg", "vessel_volume": "13.16 m3", "charge": "9500 kg", "specific_heat": "2470 J/kg/K",
    "density": "722 kg/m3", "latent_heat": "310.6 kJ/kg", "vapour_density": "11.69 kg/m3", "phi": 1,
    "viscosity": "1 cP", "mnfa": "0.16 m2", "simulate": True,
    "calorimetry": "0.7317 bara 400 K 0.02615 K/s; 1.922 bara 440 K 0.1246 K/s; 4.5 bara 482.5 K 0.493 K/s; "
    "5.4 bara 492.7 K 0.662 K/s; 8.493 bara 520 K 1.376 K/s",
}  # fmt: skip
# Test, bara and K at the start, the hole in mm, and the measured kg lost and bara after 20 s.
SINTEF = ((71, 122.6, 298.35, 8.0, 17.9, 32.3), (72, 118.9, 298.05, 6.5, 13.2, 39.9))


def sintef(bara, kelvin, hole):
    """The vessel holds 58.5 L, and is 1 m high."""
    return solve({
        "units": "metric", "service": "liquid", "fluid": "Carbon dioxide", "properties": "computed",
        "temperature": f"{kelvin} K", "operating_pressure": f"{bara} bara", "mawp": "150 barg", "vessel": "vertical",
        "heads": "flat", "vessel_diameter": "0.2729 m", "vessel_length": "1 m", "kd": 1,
        "mnfa": f"{math.pi / 4 * hole**2:.3f} mm2", "simulate": True, "duration": "20 s",
    })  # fmt: skip


def _shape(chance):
    return {
        "vessel": chance.choice(["vertical", "horizontal"]),
        "vessel_diameter": f"{chance.uniform(0.8, 3):.2f} m",
        "vessel_length": f"{chance.uniform(1.5, 8):.2f} m",
    }


def _heated(chance):
    case = _shape(chance) | {"service": "gas", "mawp": f"{chance.uniform(3, 12):.2f} barg"}
    case |= {"fluid": chance.choice(["Toluene", "n-Hexane", "n-Pentane", "Methanol", "Water", "Benzene"])}
    case |= {"liquid_level": f"{chance.uniform(20, 92):.0f} %", "foaming": chance.random() < 0.25}
    if chance.random() < 0.4:
        return case | {"load": "fire_wetted", "application": "fire"}
    heat = f"{chance.uniform(150, 2500):.0f} kW"
    return case | {"load": "boil_up", "heat_input": heat, "heating": chance.choice(["wall", "bottom"])}


def _fed(chance):
    case = ordinary._orifice(chance) | _shape(chance)
    return case | {"operating_pressure": "1 barg", "operating_temperature": case["source_temperature"]}


def _tempered(chance):
    burst, times = f"{chance.uniform(1, 3.9):.2f} barg", chance.uniform(0.3, 1)
    case = {name: value for name, value in STYRENE.items() if name not in {"mnfa", *SHORT}}
    return case | {"charge": f"{9000 * times:.0f} kg", "burst_pressure": burst, "units": "us"}


def barely_clear(chance):
    """A disc alone or a valve has the least area that is clear, to within 4 %. None if the device is not clear."""
    duty = chance.choice([_heated, _heated, _heated, _fed, _tempered])(chance)
    method = chance.choice(["kd", "kd", "kd", "kr"] + ["valve", "combination"] * ("burst_pressure" not in duty))
    try:
        case = ordinary.fully_stated(chance, duty, method)
    except (KeyError, StopIteration):  # No device is large enough.
        return None
    if (result := solve(case)).grade != "clear":
        return None
    if method != "kr":
        area, stated = 1.001 * result.values["required_area"].value, result.values["flow_area"].value
        while area < stated:
            if solve(tight := case | {"mnfa" if method == "kd" else "valve_area": f"{area:.5g} in2"}).grade == "clear":
                return tight
            area *= 1.04
    return case


def keeps_its_size_by_rule(case):
    """A clean liquid that is heated through the wall and swells a little is sized for vapour alone."""
    result = solve(case)
    swells = any(check.code == "level_swell" for check in result.checks)
    is_clean = case.get("foaming") is False and case.get("heating", "wall") == "wall"
    return swells and is_clean and result.values["swell_factor"].value <= 1.2


@cache
def sweep(count=16):
    """Each clear case, with its simulated peak over its allowed pressure, both gauge."""
    chance, found = random.Random(26), []
    while len(found) < count:
        if case := barely_clear(chance):
            values = solve(case | {"simulate": True, "duration": "100 h"}).values
            peak, allowed = (values[name].value - 14.7 for name in ("simulated_peak_pressure", "relieving_pressure"))
            found.append((case, peak / allowed))
    return found


def section():
    """Of the validation page."""
    rows, highest = "", max(ratio for _case, ratio in sweep())
    for test, bara, kelvin, hole, *measured in SINTEF:
        values = sintef(bara, kelvin, hole).values
        ours = (values["vented_mass"].value, values["final_pressure"].value)
        pairs = (
            f"{known} | {each:.1f} | {100 * (each / known - 1):+.0f} %"
            for known, each in zip(measured, ours, strict=True)
        )
        rows += f"| {test} | {bara} bara, {kelvin} K | {hole} mm | {' | '.join(pairs)} |\n"
    return f"""## The vessel over time against measurement

SINTEF's tests 71 and 72 vented dense carbon dioxide from the top of a 58.5 L vessel that is 1 m high (Høydalsvik et
al. 2026, Zenodo record 19589510, CC BY 4.0). The figures are second-hand, from the extract in HydDown. Nothing is
fitted, and the discharge coefficient is 1. The figures are those after 20 s.

| Test | Start | Hole | Mass lost, kg | Simulated | Difference | Pressure, bara | Simulated | Difference |
|---|---|---|--:|--:|--:|--:|--:|--:|
{rows}
**The simulated pressure is about a fifth too low**, perhaps because the model has no wall to give heat. No measured
fire or runaway was found, so those simulations are checked only against independent calculations.

`tests/engine/simulation/vessels.py` draws {len(sweep())} heated, fed and reacting vessels whose devices are `clear`,
most of them barely so. The highest simulated peak is {100 * highest:.0f} % of the allowed gauge pressure. The test
allows 103 %. Of 1,600 such vessels (`python -m tests.engine.simulation.vessels 1600`), 8 peak higher, and their
simulation warns:

- Three reach up to 106.4 %. They are heated through the wall with a swell factor of at most 1.2, so the size for
  vapour alone stands.
- Five boil water below 4.5 barg with no margin, and reach up to 103.6 %. Their real-fluid capacity is just under 3 %
  below the code's.
"""


if __name__ == "__main__":
    results = sorted(sweep(int(sys.argv[1])), key=lambda each: -each[1])
    print(sum(ratio > 1.03 for _case, ratio in results), "of", len(results), "peak over 3 % above the allowed")
    for case, ratio in results[:8]:
        print(f"{ratio:.3f}:", case)
