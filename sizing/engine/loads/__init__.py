"""Relief loads, a file each."""

from sizing.engine.errors import CaseError
from sizing.engine.loads import gas_fire, given, pool_fire, thermal
from sizing.engine.loads.load import Load
from sizing.engine.text import _
from sizing.engine.worksheet import Worksheet

LOADS = {
    "given": given.LOAD,
    "fire_wetted": pool_fire.LOAD,
    "fire_gas": gas_fire.LOAD,
    "thermal": thermal.LOAD,
}


def load_of(work: Worksheet) -> Load:
    case, load = work.case, LOADS[work.case.load]
    if case.service not in load.services:
        raise CaseError("load", _(load.otherwise))
    if load.is_fire and not case.application.startswith("fire") and work.basis != "iso4126":
        work.note("fire_allowance_unused", _("A fire case may take the larger allowance of the fire application."))
    return load
