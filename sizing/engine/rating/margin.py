"""Capacity set against the load: the verdict, and the chart of both."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from sizing.engine.common import units
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import GAUGE
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import Numbers
from sizing.engine.model.flow_unit import FlowUnit
from sizing.engine.record.figures import Chart, Curve
from sizing.engine.record.grades import ONLY_RATED
from sizing.engine.report.result import Value
from sizing.engine.worksheet import Worksheet

T = TypeVar("T")


def write_margin(work: Worksheet, device: str, capacity: float, required: float | None, unit: FlowUnit) -> None:
    work.values["capacity"] = Value(float(capacity / unit.lbh), unit.name)
    if required is None:
        work.verdict = _("{device}: {capacity} rated").format(device=device, capacity=unit.show(capacity))
        work.confirm(ONLY_RATED, _("There is no required flow, so the device is only rated. Type the flow."), "flow")
        return
    short = required > capacity * (1 + 1e-9)
    # A shortfall must be visible in the figures, however slight.
    digits = next(n for n in range(4, 12) if not short or unit.show(capacity, n) != unit.show(required, n))
    work.verdict = _("{device}: {capacity} rated, {required} required").format(
        device=device, capacity=unit.show(capacity, digits), required=figure(required / unit.lbh, digits)
    )
    write_share(work, capacity, required)
    if short:
        message = _(
            "The capacity is {shortfall} % short of the required flow. Choose a larger size, or share the load "
            "between devices."
        )
        work.fail("capacity_short", message.format(shortfall=figure(100 * (1 - capacity / required), 2)))


def write_share(work: Worksheet, capacity: float, required: float) -> None:
    if capacity > 0:
        work.report("utilisation", required / capacity)
    work.values["margin"] = Value(100 * (capacity / required - 1), "%")


def neighbours(options: Sequence[T], chosen: int) -> list[T]:
    return list(options[max(chosen - 1, 0) : chosen + 2])


def capacity_chart(
    work: Worksheet, relief: Relief, labels: Sequence[str], chosen: int, capacities: Callable[[Numbers], Numbers]
) -> Chart:
    """`capacities` gives, for an array of relieving pressures, one row of lb/h for each label."""
    case, unit = work.case, GAUGE.unit_in(work.case.system)
    pressures = relief.p2 + (relief.p1 - relief.p2) * np.linspace(0.4, 1.3, 10)

    def gauge(psia: Numbers) -> Numbers:
        return GAUGE.from_base(psia - case.atmospheric_pressure, unit)

    x = gauge(pressures).tolist()
    rows = zip(labels, np.asarray(capacities(pressures)) / relief.unit.lbh, strict=True)
    return Chart(
        _("Rated capacity against relieving pressure"),
        _("Relieving pressure, {unit}").format(unit=unit),
        _("Capacity, {unit}").format(unit=units.printed(relief.unit.name)),
        [Curve(label, x, row.tolist(), chosen=index == chosen) for index, (label, row) in enumerate(rows)],
        None if relief.required is None else (gauge(relief.p1), relief.required / relief.unit.lbh),
        _("Required"),
    )
