"""What a unit of flow area passes, for each service and basis."""

from sizing.engine.duty.relief import Relief
from sizing.engine.rating.throats import gas, liquid, real, steam, two_phase
from sizing.engine.rating.throats.throat import Throat
from sizing.engine.worksheet import Worksheet


def throat_for(work: Worksheet, relief: Relief) -> Throat:
    case = work.case
    if case.properties == "real" or (case.service == "steam" and work.basis == "iso4126"):
        return real.throat(work, relief)
    if relief.mixture:
        return two_phase.throat(work, relief, relief.mixture)
    if relief.gas:
        return (steam.throat if case.service == "steam" else gas.throat)(work, relief, relief.gas)
    return liquid.throat(work, relief)
