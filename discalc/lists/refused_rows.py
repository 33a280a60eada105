"""A refused row may be the one that governs, so it stays on its device until it is mended or dismissed.

It is saved as a draft scenario that holds the cause of the refusal. Every page, document and export already gives a
device with such a scenario no verdict, and deleting the scenario dismisses the row.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from discalc.lists.plans import DevicePlan, ScenarioPlan
from discalc.projects import editing
from discalc.projects.names import NAME_LENGTH, name_key
from sizing.engine.fields.vessel import LONGEST_REFUSAL

FIELD = "refused_row"
_MARK = re.compile(r" ?\[\?\d*\]$")  # suffix of a scenario whose row's own name is taken or missing


@dataclass(frozen=True)
class RefusedRow:
    name: str  # of its scenario, if it has one
    inputs: Mapping[str, Any]  # the scenario's
    reason: str
    cause: str = ""
    has_tag: bool = True


def is_refused(scenario: ScenarioPlan) -> bool:
    return FIELD in scenario.inputs


def release(plan: DevicePlan, own_names: Collection[str], all_names: Collection[str]) -> list[ScenarioPlan]:
    """Remove the refused rows that a list gives again. The names are keys: of this device's rows, and of all rows."""
    live = {name_key(each.name) for each in plan.scenarios}

    def is_listed(scenario: ScenarioPlan) -> bool:
        name = name_key(_MARK.sub("", scenario.name))
        # A row that had no tag may now belong to another device.
        return not name or name in own_names or (name not in live and name in all_names)

    released = [each for each in plan.scenarios if is_refused(each) and _MARK.search(each.name) and is_listed(each)]
    plan.scenarios = [each for each in plan.scenarios if each not in released]
    return released


def hold(plan: DevicePlan, rows: Sequence[RefusedRow], released: list[ScenarioPlan]) -> None:
    """Save refused rows as scenarios. A row that is refused again keeps its place, and is removed from `released`."""
    filled: set[str] = set()
    for row in rows[: editing.MAX_SCENARIOS]:
        reason = " ".join(row.reason.split())
        refusal = {FIELD: reason if len(reason) <= LONGEST_REFUSAL else reason[: LONGEST_REFUSAL - 1] + "…"}
        name = _name_for(row, plan, filled)
        filled.add(name_key(name))
        if scenario := plan.scenario(name):
            scenario.inputs |= refusal
        elif len(plan.scenarios) >= editing.MAX_SCENARIOS:
            plan.scenarios[-1].inputs |= refusal
        else:
            earlier = next((each for each in released if each.name == name), None)
            released[:] = [each for each in released if each is not earlier]
            # Otherwise the reason for dismissing the cause would be lost.
            cause = "" if row.cause in plan.dismissed else row.cause
            plan.scenarios.append(ScenarioPlan(name, cause, {**row.inputs, **refusal}, earlier.pk if earlier else None))
    plan.scenarios.sort(key=lambda each: (each.pk is None, each.pk or 0))


def _name_for(row: RefusedRow, plan: DevicePlan, filled: set[str]) -> str:
    """A scenario that the device has stays as it is, so that dismissing the row loses nothing."""
    namesake = plan.scenario(row.name)
    is_free = name_key(row.name) not in filled and (namesake is None or is_refused(namesake))
    if row.has_tag and is_free and name_key(row.name) and len(row.name) <= NAME_LENGTH:
        return row.name
    names = (f"{row.name[: NAME_LENGTH - 10]} [?{number if number > 1 else ''}]".strip() for number in count(1))
    return next(name for name in names if not plan.scenario(name))
