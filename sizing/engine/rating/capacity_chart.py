"""The chart of capacity against relieving pressure, for the selected size and its neighbours."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from sizing.engine.common import units
from sizing.engine.common.text import _
from sizing.engine.common.units import GAUGE
from sizing.engine.equations import Numbers
from sizing.engine.loads.duty import Duty
from sizing.engine.record.figures import Chart, Curve

T = TypeVar("T")
_SPAN = np.linspace(0.4, 1.3, 7)  # of the pressure difference that is rated


def neighbours(options: Sequence[T], chosen: T) -> list[T]:
    at = options.index(chosen)
    return list(options[max(at - 1, 0) : at + 2])


def capacity_chart(duty: Duty, labels: Sequence[str], chosen: int, capacities: Callable[[Numbers], Numbers]) -> Chart:
    """`capacities` gives, for an array of relieving pressures, one row of lb/h for each label."""
    unit = GAUGE.unit_in(duty.scenario.system)
    pressures = duty.p2 + (duty.p1 - duty.p2) * _SPAN

    def gauge(psia: Numbers) -> Numbers:
        return GAUGE.from_base(psia - duty.equipment.atmospheric_pressure, unit)

    x = gauge(pressures).tolist()
    rows = zip(labels, np.asarray(capacities(pressures)) / duty.unit.lbh, strict=True)
    return Chart(
        _("Rated capacity against relieving pressure"),
        _("Relieving pressure, {unit}").format(unit=unit),
        _("Capacity, {unit}").format(unit=units.printed(duty.unit.name)),
        [Curve(label, x, row.tolist(), chosen=index == chosen) for index, (label, row) in enumerate(rows)],
        None if duty.required is None else (gauge(duty.p1), duty.required / duty.unit.lbh),
        _("Required flow"),
    )
