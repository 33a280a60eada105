"""The vessel over time: its panel, a blowdown side by side with HydDown, and its error against fine steps."""

import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any

from CoolProp import CoolProp

from benchmarks.measuring import Figure, in_turns, milliseconds
from benchmarks.reference_vessel import BACK, FineRun, fine_run
from benchmarks.server import Visitor, serving, unpacked
from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve

# With the two of its dependencies that it imports and discalc lacks.
_HYDDOWN = ("hyddown==0.50.0", "cerberus>=1.3,<2", "ht>=1,<2")
_PANELS = ("A still over time, with its catch tank", "A runaway over time, with its catch tank", "Blowdown of nitrogen")
_LINE = {"method": "kr", "total_k": "6", "size": None, "mnfa": None}
_AREA = math.pi / 4 * 0.00635**2
_VOLUME = math.pi / 4 * 0.273**2 * 1.524
_BLOWDOWN = {
    "units": "metric", "service": "gas", "fluid": "Nitrogen", "temperature": "288 K", "mawp": "170 barg",
    "operating_pressure": "150 bara", "vessel_volume": f"{_VOLUME} m3", "kd": 0.8, "mnfa": f"{_AREA} m2",
    "simulate": True, "duration": "30 s",
}  # fmt: skip
_FOR_HYDDOWN = {
    "vessel": {"length": 1.524, "diameter": 0.273},
    "initial": {"temperature": 288.0, "pressure": 150e5, "fluid": "N2"},
    "calculation": {"type": "isentropic", "time_step": 0.05, "end_time": 30.0},
    "valve": {
        "flow": "discharge",
        "type": "orifice",
        "diameter": 0.00635,
        "discharge_coef": 0.8,
        "back_pressure": BACK,
    },
}
_STILL = {
    "units": "metric", "service": "gas", "fluid": "Toluene", "load": "boil_up", "heat_input": "800 kW",
    "mawp": "4 barg", "burst_pressure": "4 barg", "vessel": "vertical", "heads": "flat", "vessel_diameter": "1.6 m",
    "vessel_length": "2.5 m", "liquid_level": "70 %", "mnfa": "3200 mm2", "simulate": True, "duration": "1600 s",
}  # fmt: skip


def vessel() -> Iterator[Figure]:
    yield from _panels()
    yield _against_hyddown()
    yield _against_fine_steps()


def _fresh_panel(visitor: Visitor, case: dict[str, Any], chance: random.Random) -> bytes:
    mawp = float(case["mawp"].split()[0]) * chance.uniform(1, 1.1)
    return visitor.panel(case | {"mawp": f"{mawp:.2f} barg"})


def _panels() -> Iterator[Figure]:
    chance, cases = random.Random(6), {each.title: each.case for each in EXAMPLES if each.title in _PANELS}
    cases["The still through a line"] = cases[_PANELS[0]] | _LINE
    cases["The still with a further chemical"] = cases[_PANELS[0]] | {"fluid": "Ethyl acetate"}
    with serving() as site:
        visitor = Visitor(site)
        for title, case in cases.items():
            panel = partial(_fresh_panel, visitor, case, chance)
            if "Simulated peak pressure" not in unpacked(panel()):
                raise RuntimeError(f"The panel of “{title}” lacks its simulation.")
            in_turns(3, panel)
            full, bare = in_turns(30, panel, lambda: visitor.fetch("/healthz"))
            detail = f"{milliseconds(full)} against {milliseconds(bare)}"
            yield Figure(f"{title}, against a bare view", full / bare, "times", detail, at_most=150)


@contextmanager
def _hyddown() -> Iterator[Any]:
    """Installed into a temporary folder, so that the project's environment stays as it is."""
    with tempfile.TemporaryDirectory(prefix="discalc-hyddown-") as folder:
        options = ["--quiet", "--disable-pip-version-check", "--no-deps", "--ignore-requires-python"]
        subprocess.run([sys.executable, "-m", "pip", "install", *options, "--target", folder, *_HYDDOWN], check=True)
        sys.path.append(folder)
        try:
            yield import_module("hyddown").HydDown
        finally:
            sys.path.remove(folder)


def _against_hyddown() -> Figure:
    """Ours is the whole case, from its text. HydDown's is its run alone, without reading and checking its input."""
    rounds = 20
    with _hyddown() as peer:
        runs = [peer(_FOR_HYDDOWN) for _round in range(rounds + 1)]
        waiting = iter(runs)
        ours, theirs = in_turns(rounds, lambda: solve(_BLOWDOWN), lambda: next(waiting).run())
    final = solve(_BLOWDOWN).values["final_pressure"].value
    detail = (
        f"{milliseconds(ours)} against {milliseconds(theirs)}; "
        f"{final:.1f} bara at the end against {runs[0].P[-1] / 1e5:.1f}, which is by an ideal gas's flux"
    )
    return Figure("A blowdown against HydDown", theirs / ours, "times faster", detail, at_least=1)


def _error(case: dict[str, Any], fine: FineRun) -> float:
    values = solve(case).values
    names = {"simulated_peak_pressure": 1e5, "final_pressure": 1e5, "peak_flow": 1 / 3600, "vented_mass": 1}
    return max(
        abs(float(values[name].value) * to_si / known - 1)
        for (name, to_si), known in zip(names.items(), fine, strict=True)
    )


def _against_fine_steps() -> Figure:
    gas = CoolProp.AbstractState("HEOS", "Nitrogen")
    gas.update(CoolProp.PT_INPUTS, 150e5, 288)
    blowdown = _error(_BLOWDOWN, fine_run(gas, _VOLUME, 0.8 * _AREA, 30, steps=600))

    section, toluene = math.pi / 4 * 1.6**2, CoolProp.AbstractState("HEOS", "Toluene")
    liquid, vapour = (CoolProp.PropsSI("D", "T", 293.15, "Q", side, "Toluene") for side in (0, 1))
    toluene.update(CoolProp.DmassT_INPUTS, density := 0.7 * liquid + 0.3 * vapour, 293.15)
    cold = toluene.umass()
    toluene.update(CoolProp.DmassP_INPUTS, density, 4.2e5 + BACK)
    venting = 1600 - density * 2.5 * section * (toluene.umass() - cold) / 800e3
    still = _error(
        _STILL, fine_run(toluene, 2.5 * section, 0.62 * 3200e-6, venting, steps=800, heat=800e3, section=section)
    )
    detail = f"{100 * blowdown:.3f} % for the blowdown, and {100 * still:.3f} % for a still that swells"
    return Figure("A simulation against fine steps", 100 * max(blowdown, still), "%", detail, at_most=0.5)
