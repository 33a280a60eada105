"""A second opinion set beside the code's figure. The code's figure stays, but the second can fail the device."""

from sizing.engine.common.text import _, figure
from sizing.engine.model.flow_unit import FlowUnit
from sizing.engine.rating.margin import write_share
from sizing.engine.record.statements import Table
from sizing.engine.report.result import Value
from sizing.engine.worksheet import Worksheet

_VETO_BELOW = 0.97  # of the code's figure


def vetoes(capacity: float, other: float, required: float | None) -> bool:
    """`other` is the second opinion on `capacity`."""
    return required is not None and other < required * (1 - 1e-9) and other < _VETO_BELOW * capacity


def write_opinion(
    work: Worksheet, label: str, capacity: float, other: float, required: float | None, unit: FlowUnit
) -> None:
    """All three flows in what `unit` converts from. Call it after the margin is written."""
    work.values["second_opinion_capacity"] = Value(float(other / unit.lbh), unit.name)
    ratio = capacity / other if other > 0 else None
    if ratio is not None:
        work.report("second_opinion_ratio", ratio)
    row = (unit.show(capacity), unit.show(other), "–" if ratio is None else f"{ratio:.3f}")
    header = (_("Code equation"), label, _("Ratio"))
    work.tables.insert(0, Table("second_opinion", _("Second opinion on the rated capacity"), header, (row,)))
    if other >= _VETO_BELOW * capacity:
        return
    shown = {"other": unit.show(other), "shortfall": figure(100 * (1 - other / capacity), 2), "label": label}
    lower = _("The second opinion, {other}, is {shortfall} % below the code equation.").format(**shown)
    if required is None:
        work.warn("second_opinion_lower", lower + " " + _("Do not load the device beyond it."))
    elif not vetoes(capacity, other, required):
        work.note("second_opinion_lower", lower + " " + _("It still covers the required flow."))
    else:
        work.fail("second_opinion_short", lower + " " + _("It is short of the required flow: choose a larger size."))
        work.verdict = _("{verdict}; by the second opinion only {other}").format(verdict=work.verdict, **shown)
        write_share(work, other, required)  # so that this scenario governs, and no list shows a margin on it
