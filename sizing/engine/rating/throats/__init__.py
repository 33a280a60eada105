"""What a unit of flow area passes, for each service and basis."""

from sizing.engine.loads.duty import Duty
from sizing.engine.rating.throats import gas, liquid, real, steam, two_phase
from sizing.engine.rating.throats.throat import Throat
from sizing.engine.record.statements import Calculation


def throat_for(duty: Duty) -> Calculation[Throat]:
    if duty.scenario.properties == "real" or (duty.scenario.service == "steam" and duty.equipment.basis == "iso4126"):
        return (yield from real.throat(duty))
    if duty.mixture:
        return (yield from two_phase.throat(duty, duty.mixture))
    if duty.gas:
        return (yield from (steam.throat if duty.scenario.service == "steam" else gas.throat)(duty, duty.gas))
    return (yield from liquid.throat(duty))
