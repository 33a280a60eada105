"""What every sizing method starts from: pressures, the fluid at the inlet, and the flow to be relieved."""

from dataclasses import dataclass

from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE
from sizing.engine.disc import disc_types
from sizing.engine.disc.band import Ceiling, burst_band, marked_band
from sizing.engine.disc.surroundings import check_temperature
from sizing.engine.duty import pressures
from sizing.engine.equations.burst_band import Band
from sizing.engine.fluid import flows
from sizing.engine.fluid.condition import Condition, expansion_of
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.substance import identify
from sizing.engine.loads import load_of
from sizing.engine.loads.load import Setting
from sizing.engine.real import nozzle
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

    def expansion(self, work: Worksheet) -> nozzle.Expansion:
        return expansion_of(work, self.condition.state, self.p2)


def relief_of(work: Worksheet) -> Relief:
    case = work.case
    flows.check_flow_unit(work, case.service or "")
    load = load_of(work)
    substance = identify(work)
    ceiling = pressures.ceiling(work)
    p1 = (
        ceiling.relieving if case.relieving_pressure else work.supply("relieving_pressure", ceiling.allowed, "computed")
    )
    work.report("relieving_pressure", p1, ABSOLUTE)
    p2 = pressures.back_pressure(work, p1)
    band, opening, latest = _disc(work, ceiling)
    demand = load.demand(work, Setting(Condition(substance, p1, opening), p2, band, latest))
    inlet = demand.inlet
    check_temperature(work, inlet.condition.temperature)
    if demand.flow is not None:
        work.values["required_flow"] = inlet.unit.value(demand.flow)
    if not load.reacts:
        work.assumptions.append(_("Steady flow from a vessel at rest, with no chemical reaction."))
    return Relief(
        **vars(inlet),
        p1=inlet.condition.p1,
        p2=p2,
        allowed=ceiling.allowed,
        relieving=p1,
        peak=demand.peak or p1,
        band=band,
        required=demand.flow,
    )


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
