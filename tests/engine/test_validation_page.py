"""docs/validation.md is made from the cases with known answers. Run this file to write it anew."""

import json
import re
from pathlib import Path

import pytest

from sizing.engine import solve
from sizing.engine.common.text import figure
from tests.engine.ordinary import ordinary_sweep
from tests.engine.real import against_coolprop
from tests.engine.simulation import vessels
from tests.engine.sweeps import hostile_sweep

pytestmark = pytest.mark.xdist_group("sweeps")

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "validation.md"
SECTIONS = {
    "valves": "A valve alone",
    "equipment": "Several devices, and installed hardware",
    "headers": "A discharge header",
    "tanks": "Tanks and vacuum",
    "kd": "Disc alone",
    "systems": "Lines, valves, certified capacity and burst pressure",
    "beyond": "Real fluids, two-phase flow, loads and other bases",
    "loads": "Runaway reactions, inflow, boil-up and dense fire",
    "inflows": "Jackets, supply lines, two-phase sources and other ways to state a load",
    "vessels": "Level swell, and the vessel over time",
    "fluids": "Further chemicals and mixtures",
    "lines": "Real fluids and two-phase flow in a line",
    "verdicts": "Verdicts and grades",
    "assumptions": "Facts that are left out, and sound cases",
    "typing": "Units and values as people enter them",
}
OUR_OWN = ("independent calculation", "rule")
INTRODUCTION = """# Validation

This page compares discalc with known answers. It is generated from `tests/cases/`, which holds each case's inputs, by
`python -m tests.engine.test_validation_page`.

The tests also compare 700 gas, steam and liquid cases with the `fluids` library. They agree within 0.2 %, apart from
the differences that `tests/engine/test_against_fluids.py` explains. Every printed calculation step is recalculated
from its printed formula.
"""


def entries_of(name):
    return json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text())


def difference(known, ours):
    """In per cent. None for a letter, or for an answer that is only known to lie in a range."""
    is_number = isinstance(known.get("value"), int | float)
    return round(100 * (ours / known["value"] - 1), 2) + 0 if is_number else None


def compared(entry):
    result = solve(entry["case"])
    return [(name, known, result.values[name].value) for name, known in entry.get("expect", {}).items()]


def published_rows(entry):
    lead = f"| {entry['name']} |"
    for name, known, ours in compared(entry):
        if (off := difference(known, ours)) is not None:
            figures = f"{figure(known['value'], 6)} | {figure(ours, 5)} | {off:+.2f} %"
        elif "between" in known:
            figures = f"{' to '.join(figure(each, 6) for each in known['between'])} | {figure(ours, 5)} |"
        else:
            figures = f"{known['value']} | {ours} |"
        yield f"{lead} `{name}` {known.get('unit', '')} | {figures} |\n"
        lead = "| |"


def published():
    by_source = {}
    for entry in (entry for name in SECTIONS for entry in entries_of(name)):
        if "expect" in entry and not entry["source"].startswith(OUR_OWN) and "Marviken" not in entry["name"]:
            by_source.setdefault(entry["source"], []).extend(published_rows(entry))
    rows = "".join(f"| **{source}** |\n{''.join(rows)}" for source, rows in by_source.items())
    return f"""## Published examples

A source that is marked "second-hand" or "as quoted" was not read in the original.

| Source and case | Value | Published | discalc | Difference |
|---|---|--:|--:|--:|
{rows}"""


def has_its_known_verdict(entry):
    key = "grade" if "grade" in entry else "status"
    known = entry.get(key, ["pass", "fail"])
    return getattr(solve(entry["case"]), key) in ([known] if isinstance(known, str) else known)


def independent():
    rows = ""
    for name, title in SECTIONS.items():
        ours = [entry for entry in entries_of(name) if entry["source"].startswith(OUR_OWN)]
        found = [(difference(known, value), entry["name"]) for entry in ours for _, known, value in compared(entry)]
        off, case = max((each for each in found if each[0] is not None), key=lambda each: abs(each[0]), default=(0, ""))
        verdicts = [has_its_known_verdict(entry) for entry in ours if "expect" not in entry]
        largest = f"{off:+.2f} % ({case})" if off else "Below 0.01 %"
        rows += f"| {title} | {sum(verdicts)} of {len(verdicts)} | {len(ours) - len(verdicts)} | {largest} |\n"
    return f"""## Independent calculations

These answers were worked out from the manual's methods, apart from this program. Some cases have a known verdict, and
others have known figures.

| Subject | Right verdicts | Cases with figures | Largest difference |
|---|--:|--:|---|
{rows}"""


def sweeps():
    counts, wrong = hostile_sweep()
    ordinary = [result.grade for _case, result in ordinary_sweep()]
    return f"""## Random tests of the verdict

`tests/engine/sweeps.py` draws duties over CoolProp's pure fluids, from vapour to dense and flashing, for every method
that rates a flow. Each load is within 30 % of the real capacity, which is found with none of discalc's code. A pass is
wrong if the phase is wrong, or if the real capacity is below the load and more than 3 % below the code's.

| Cases | In the wrong phase | Failed only by the real-fluid check | Passes | Wrong passes |
|--:|--:|--:|--:|--:|
| {counts["cases"]:,} | {counts["of the wrong phase"]} | {counts["limited"]} | {counts["passes"]} | {len(wrong)} |

Of {len(ordinary)} ordinary, fully stated duties, {ordinary.count("clear")} are `clear`.
`tests/engine/ordinary.py` draws them for every load, on a disc alone, a disc in a line, a disc under a valve and a
valve alone.
"""


def marviken():
    entries = [each for each in entries_of("lines") if "Marviken" in each["name"]]
    lines = []
    for entry in entries:
        measured = float(re.search(r"([\d,]+) kg/s measured", entry["source"])[1].replace(",", ""))
        rated = solve(entry["case"]).values["capacity"].value
        ours = " | ".join(f"{figure(flow)} | {100 * (flow / measured - 1):+.0f} %" for flow in (rated / 0.9, rated))
        lines.append(f"| {entry['name']} | {figure(measured, 5)} | {ours} |\n")
    return f"""## HEM pipe flow against measurement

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
    return "\n".join(
        [INTRODUCTION, published(), independent(), sweeps(), marviken(), vessels.section(), *against_coolprop.section()]
    )


def test_the_validation_page_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == page()


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
