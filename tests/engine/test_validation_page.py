"""docs/validation.md is made from the cases with known answers. Run this file to write it anew."""

import json
import re
from pathlib import Path

import pytest

from sizing.engine import solve
from sizing.engine.common.text import figure
from tests.engine.ordinary import ordinary_sweep
from tests.engine.real import against_coolprop
from tests.engine.sweeps import hostile_sweep

pytestmark = pytest.mark.xdist_group("sweeps")

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "validation.md"
SECTIONS = {
    "valves": "A valve alone",
    "kd": "Disc alone",
    "systems": "Lines, valves, certified capacity and burst pressure",
    "beyond": "Real fluids, two-phase flow, loads and other bases",
    "loads": "Runaway reactions, inflow, boil-up and dense fire",
    "fluids": "Further chemicals and mixtures",
    "lines": "Real fluids and two-phase flow in a line",
    "verdicts": "Verdicts and grades",
    "assumptions": "Facts that are left out, and sound cases",
    "typing": "Units and values as people type them",
}
INTRODUCTION = """# Validation

Every case in `tests/cases/` with its known answer and ours. The tests fail if this page is out of date; to write it
anew, run `python -m tests.engine.test_validation_page`.

A source marked "second-hand" or "as quoted" was not read in the original. "Independent calculation" means that the
answer was worked out from the [rules](methods.md) apart from this program, and "rule" that it follows from them.

The tests also compare 700 seeded gas, steam and liquid cases with the `fluids` library (within 0.2 %, apart from
the differences that `tests/engine/test_against_fluids.py` explains), compare the flux of every CoolProp fluid with a
plain scan, and redo each printed step of a result's working from its printed formula.
"""


def rows(entry):
    result, lead = solve(entry["case"]), f"| {entry['name']} | {entry['source']} |"
    for name, known in entry.get("expect", {}).items():
        printed, ours = known.get("value"), result.values[name].value
        if "between" in known:
            low, high = (figure(each, 6) for each in known["between"])
            yield f"{lead} `{name}` {known['unit']} | {low} to {high} | {figure(ours, 5)} | |"
        elif isinstance(printed, str):
            yield f"{lead} `{name}` | {printed} | {ours} | |"
        else:
            difference = round(100 * (ours / printed - 1), 2) + 0
            yield f"{lead} `{name}` {known['unit']} | {figure(printed, 6)} | {figure(ours, 5)} | {difference:+.2f} % |"
        lead = "| | |"
    if "expect" not in entry:
        key = "grade" if "grade" in entry else "status"
        known = entry.get(key, ["pass", "fail"])
        right = known if isinstance(known, str) else " or ".join(known)
        yield f"{lead} {key} | {right} | {getattr(result, key)} | |"


def sweeps():
    counts, wrong = hostile_sweep()
    ordinary = [result.grade for _case, result in ordinary_sweep()]
    return f"""## Sweeps of the verdict

`tests/engine/sweeps.py` draws seeded duties over CoolProp's pure fluids, from vapour to dense and flashing, in every
method that rates a flow and in units of mass, standard and actual volume. Each load lies within 30 % of the real
capacity, which a plain scan of CoolProp's own flash gives; it shares no code with the engine. A pass is wrong if the
phase is, or if the real capacity is below the load and over 3 % below the code's.

| Cases | In the wrong phase | Failed by the second opinion alone | Passes | Wrong passes |
|--:|--:|--:|--:|--:|
| {counts["cases"]:,} | {counts["of the wrong phase"]} | {counts["vetoed"]} | {counts["passes"]} | {len(wrong)} |

Of {len(ordinary)} ordinary, fully stated duties, {ordinary.count("clear")} are `clear`.
`tests/engine/ordinary.py` draws them for every load, on a disc alone, a disc in a line, a disc under a valve and a
valve alone.
"""


def marviken():
    entries = [
        each for each in json.loads((ROOT / "tests" / "cases" / "lines.json").read_text()) if "Marviken" in each["name"]
    ]
    lines = []
    for entry in entries:
        measured = float(re.search(r"([\d,]+) kg/s measured", entry["source"])[1].replace(",", ""))
        rated = solve(entry["case"]).values["capacity"].value
        ours = " | ".join(f"{figure(flow)} | {100 * (flow / measured - 1):+.0f} %" for flow in (rated / 0.9, rated))
        lines.append(f"| {entry['name']} | {figure(measured, 5)} | {ours} |\n")
    return f"""## The march against measurement

Water from a vessel through a short 500 mm nozzle, in the Marviken full-scale critical flow tests (NUREG/CR-2671). The
two points are second-hand: the report itself was not read. Flows are in kg/s.

| Point | Measured | Calculated | Difference | Rated | Difference |
|---|--:|--:|--:|--:|--:|
{"".join(lines)}
They show that the choke of flashing water is about right. Two points give no error band, and they say nothing of
another fluid, friction in a long pipe, a disc's KR in two-phase flow or a choke at an enlargement. A short line can
pass far more than equilibrium allows, which is safe for the capacity but not for the reaction force or the header.
"""


def page():
    lines = [INTRODUCTION, sweeps(), marviken()]
    for name, title in SECTIONS.items():
        lines += [f"## {title}\n", "| Case | Source | Value | Known | Ours | Difference |", "|---|---|---|--:|--:|--:|"]
        lines += [
            row for entry in json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text()) for row in rows(entry)
        ]
        lines.append("")
    return "\n".join([*lines, *against_coolprop.section()])


def test_the_validation_page_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == page()


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
