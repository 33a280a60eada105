"""The area that a load needs at other burst pressures: the same case, rated again at each."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from sizing.engine.common import pipes, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA, GAUGE
from sizing.engine.equations import pressure
from sizing.engine.fields.case import Case
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.real.states import StateError
from sizing.engine.record.figures import Chart, Curve, Level, Mark
from sizing.engine.sequels import BurstSweep
from sizing.engine.worksheet import Worksheet

_POINTS = 9
_LOWEST_SHARE = 0.05  # of the highest: towards no burst pressure at all, nothing flows


def size_against_burst(work: Worksheet, sweep: BurstSweep, rate: Callable[[Worksheet], None]) -> Callable[[], Chart]:
    def chart() -> Chart:
        case, chosen = work.stated, sweep.band.specified
        across, up = GAUGE.unit_in(case.system), AREA.unit_in(case.system)
        low, high, note = _span(case, sweep)
        areas = {chosen: area} if (area := _area(work)) else {}
        for step in range(_POINTS if low < high and (case.method != "combination" or case.under_a_valve) else 0):
            burst = low + (high - low) * step / (_POINTS - 1)
            with suppress(CaseError, StateError, ArithmeticError):
                rate(other := Worksheet(_bursting_at(work, burst)))
                areas |= {burst: area} if (area := _area(other)) else {}
        x = [GAUGE.from_base(burst, across) for burst in sorted(areas)]
        y = [AREA.from_base(areas[burst], up) for burst in sorted(areas)]
        if case.method == "kr":
            note += " " + _("Each area is at the resistance of the present line.")
        return Chart(
            _("Size needed against burst pressure"),
            _("Specified burst pressure, {unit}").format(unit=across),
            _("Area needed, {unit}").format(unit=units.printed(up)),
            [Curve("", x, y, chosen=True)] if len(areas) > 1 else [],
            marks=[Mark(GAUGE.from_base(chosen, across), AREA.from_base(areas[chosen], up), _("Specified"))]
            if chosen in areas and len(areas) > 1
            else [],
            levels=[Level(label, AREA.from_base(each, up), "") for label, each in _sizes(work).items()],
            logarithmic=frozenset({"left"}),
            note=note,
        )

    return chart


def _span(case: Case, sweep: BurstSweep) -> tuple[float, float, str]:
    """What the MAWP, the operating pressure and the load's data allow, and which of them sets the low end."""
    band, mawp = sweep.band, case.mawp or 0
    share, floor = pressure.overpressure(case.application, mawp, iso=case.basis == "iso4126")
    allowed = float(pressure.accumulated(mawp, share=share, floor=floor))
    high = min(
        sweep.highest, band.highest_to_specify(pressure.ALLOWANCES[case.application].burst_limit * mawp, allowed)
    )
    low = max(sweep.lowest, _LOWEST_SHARE * high)
    if case.operating_pressure is None:
        return low, high, _("Type the operating pressure to see how low it may be.")
    operable = band.lowest_to_specify(case.operating_pressure, band.ratio or 0.95)
    if operable >= low:
        return operable, high, _("From the lowest that the operating pressure allows.")
    return low, high, _("The operating pressure allows a lower one than is shown.")


def _bursting_at(work: Worksheet, burst: float) -> Case:
    """A valve's set pressure follows. The size stays, and no fluid is named: there is no search, and no flash."""
    case = work.stated
    size = work.values["size"].value if case.method == "kr" else case.size
    cleared = dict.fromkeys(("set_pressure", "fluid", "composition"))
    typed = {name: value for name, value in case.entered.items() if name not in cleared}
    return replace(case, burst_pressure=burst, size=size, entered=typed, **cleared)  # type: ignore[arg-type]


def _area(work: Worksheet) -> float | None:
    if needed := work.values.get("required_area"):
        return AREA.to_base(float(needed.value), needed.unit)
    if share := work.values.get("utilisation"):
        return float(share.value) * pipes.standard_area(float(work.values["size"].value))
    return None


def _sizes(work: Worksheet) -> dict[str, float]:
    if work.stated.method == "combination":
        return dict(ORIFICES)
    listed = {disc.size: disc.mnfa for disc in work.stated.disc_sizes or () if work.stated.method == "kd"}
    return {work.show_size(size): listed.get(size) or pipes.standard_area(size) for size in listed or pipes.DISC_SIZES}
