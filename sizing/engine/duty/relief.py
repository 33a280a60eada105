"""What every sizing method starts from: pressures, the fluid at the inlet, and the flow to be relieved."""

from dataclasses import dataclass

from sizing.engine.disc import disc_types
from sizing.engine.disc.band import burst_band, marked_band
from sizing.engine.duty import pressures
from sizing.engine.equations.burst_band import Band
from sizing.engine.errors import CaseError
from sizing.engine.fluid import flows
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.inlet import Inlet, inlet_of
from sizing.engine.fluid.substance import identify
from sizing.engine.loads import load_of
from sizing.engine.real import nozzle
from sizing.engine.text import _
from sizing.engine.worksheet import Worksheet


@dataclass(frozen=True)
class Relief(Inlet):
    p1: float
    p2: float
    band: Band
    required: float | None  # lb/h

    def expansion(self, work: Worksheet) -> nozzle.Expansion:
        key = (self.condition.state, self.p2)
        if key not in work.expansions:
            work.expansions[key] = nozzle.expand(*key)
        expansion: nozzle.Expansion = work.expansions[key]
        return expansion


def relief_of(work: Worksheet) -> Relief:
    case = work.case
    if case.reacting:
        raise CaseError(
            "reacting", _("A reacting system needs calorimetry and the DIERS methods. It cannot be sized here.")
        )
    flows.check_flow_unit(work, case.service or "")
    load = load_of(work)
    substance = identify(work)
    p1 = pressures.relieving_pressure(work)
    p2 = pressures.back_pressure(work, p1)
    band, opening = _disc(work, p1)
    inlet = inlet_of(work, load.condition(work, Condition(substance, p1, opening)))
    if (required := load.flow(work, inlet)) is not None:
        work.values["required_flow"] = inlet.unit.value(required)
    work.assumptions.append(_("Steady flow from a vessel at rest, with no chemical reaction."))
    return Relief(**vars(inlet), p1=p1, p2=p2, band=band, required=required)


def _disc(work: Worksheet, p1: float) -> tuple[Band, float]:
    case = work.case
    if case.method == "combination" and not case.under_a_valve:
        work.need("burst_pressure", _("A disc at the outlet needs its own burst pressure."))
        band, opens_at = marked_band(work), case.set_pressure or work.need("mawp")
    else:
        band = burst_band(work, relieving=p1)
        opens_at = band.specified + band.superimposed
    disc_types.check_type(work)
    return band, min(opens_at + case.atmospheric_pressure, p1)
