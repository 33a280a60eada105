"""Solve a verified sheet's cases again, to see whether today's engine agrees with it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine import __version__
from sizing.engine.common import work
from sizing.engine.study.device import solve_device
from sizing.presentation.badge import Badge
from sizing.presentation.header_report import HeaderReport
from sizing.presentation.parts import value_label

from .content import Flag, StoredResult
from .figures import NOTHING, quantity_text
from .header import differing_pressures
from .reassessing import flag_on
from .record import Record
from .scenarios import StoredScenario, device_badge, list_scenarios

TOLERANCE = 1e-6  # Relative: far below the printed digits, and above the noise between machines.


@dataclass(frozen=True)
class ValueDifference:
    scenario: str
    name: str
    then: str
    now: str
    # A difference in the real-fluid check, whose model a release may improve without changing the rating.
    advisory: bool = False


@dataclass(frozen=True)
class Recalculation:
    program_version: str
    scenarios: list[StoredScenario]  # As the sheet records them.
    differences: list[ValueDifference]
    flag: Flag | None
    header: HeaderReport | None = None

    @property
    def badge(self) -> Badge:
        """As on the sheet."""
        return self.header.badge if self.header else device_badge(self.scenarios)

    @property
    def contradicts(self) -> bool:
        return any(not difference.advisory for difference in self.differences)


@work.unlimited()
def recalculate(record: Record) -> Recalculation:
    if record.header:
        pressures = [ValueDifference(*each) for each in differing_pressures(record.header)]
        return Recalculation(__version__, [], pressures, None, HeaderReport(record.header))
    scenarios = list_scenarios(record.cases, record.results, None)
    results = solve_device(record.cases).results
    differences = [
        difference
        for scenario, result in zip(scenarios, results, strict=True)
        for difference in _differences(scenario, result.as_dict())
    ]
    return Recalculation(__version__, scenarios, differences, flag_on(scenarios))


def _differences(scenario: StoredScenario, today: StoredResult) -> Iterator[ValueDifference]:
    if today["status"] != scenario.status:
        yield ValueDifference(scenario.name, _("Verdict"), scenario.badge.word, Badge.of_stored(today).word)
    # A value that only today's engine reports contradicts nothing on the sheet.
    for name, then in scenario.stored["values"].items():
        now = today["values"].get(name)
        if now is None or now["unit"] != then["unit"] or not _same(then["value"], now["value"]):
            texts = _text(then), _text(now) if now else NOTHING
            yield ValueDifference(scenario.name, value_label(name), *texts, advisory=name.startswith("second_opinion"))


def _same(then: float | str, now: float | str) -> bool:
    if isinstance(then, str) or isinstance(now, str):
        return then == now
    return math.isclose(then, now, rel_tol=TOLERANCE, abs_tol=1e-12)


def _text(value: dict[str, Any]) -> str:
    return quantity_text(value["value"], value["unit"], digits=7)
