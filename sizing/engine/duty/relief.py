"""What every sizing method starts from: pressures, the fluid at the inlet, and the flow to be relieved."""

import math
from dataclasses import dataclass
from itertools import accumulate

from sizing.engine.common.text import _
from sizing.engine.disc import disc_types
from sizing.engine.disc.band import Ceiling, burst_band, marked_band
from sizing.engine.disc.surroundings import check_temperature
from sizing.engine.equations.burst_band import Band
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads import load
from sizing.engine.loads.duty import duties_of, event_of
from sizing.engine.report.result import Value
from sizing.engine.sequels import BurstSweep, Reserve, Stage
from sizing.engine.worksheet import Worksheet


@dataclass(frozen=True)
class Relief(Inlet):
    p1: float  # the psia at which the device is rated: the relieving pressure, unless the load says otherwise
    p2: float
    allowed: float  # the psia that the vessel may reach
    relieving: float  # the same, unless a lower one is typed
    peak: float  # the psia that it does reach
    band: Band
    required: float | None  # lb/h


def relief_of(work: Worksheet) -> Relief:
    case = work.case
    event = work.run(event_of(work.scenario, case.superimposed_back_pressure))
    ceiling = Ceiling(**vars(event.accumulation))
    band, opening, latest = _disc(work, ceiling)
    parts = work.stated.piping or ()
    discs = [row for row, part in enumerate(parts) if part.type == "disc" and case.method == "kr"]
    heights = accumulate(part.rise for part in parts[: discs[-1] if discs else None])
    height = max(0.0, work.stated.total_rise or 0.0, *heights) if case.has_line else 0
    delays = case.superimposed_back_pressure is None and not case.shields_a_valve
    first, *others = duties_of(event, load.Opening(opening, latest, height, delays))
    duty = work.run(first)
    work.sequels += [Reserve(each.factor, each.warning) for each in duty.upper_bounds]
    if duty.openings_covered:
        ends = (band.highest_to_specify(math.inf, each - case.atmospheric_pressure) for each in duty.openings_covered)
        work.sequels.append(BurstSweep(band, *ends))
    for further in filter(None, (each.value.further for each in others)):
        fields = {name: getattr(further.scenario, name) for name in ("service", "flow", *further.fields)}
        work.sequels.append(Stage(further.name, fields, further.fields, further.capacity_name))
    check_temperature(work, duty.condition.temperature)
    if duty.required is not None:
        work.values["required_flow"] = Value(duty.required / duty.unit.lbh, duty.unit.name)
    inlet = {name: getattr(duty, name) for name in Inlet.__dataclass_fields__}
    return Relief(**inlet, p1=duty.p1, p2=duty.p2, **vars(ceiling), peak=duty.peak, band=band, required=duty.required)


def _disc(work: Worksheet, ceiling: Ceiling) -> tuple[Band, float, float]:
    """The band, and the vessel's psia when the device opens: nominally, and at the latest."""
    case = work.case
    if case.method == "combination" and not case.under_a_valve:
        work.need("burst_pressure", _("A disc at the outlet needs its own burst pressure."))
        band, opens_at = marked_band(work), case.set_pressure or work.need("mawp")
        latest = opens_at
    else:
        band = burst_band(work, ceiling)
        opens_at = band.specified + band.superimposed
        latest = max(band.burst_max + band.burden, (case.under_a_valve and work.stated.set_pressure) or 0)
    disc_types.check_type(work)
    return band, min(opens_at + case.atmospheric_pressure, ceiling.relieving), latest + case.atmospheric_pressure
