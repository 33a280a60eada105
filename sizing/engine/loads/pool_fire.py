"""A pool fire under a vessel that holds liquid (API 521)."""

from sizing.engine.common.text import _
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads.boiling import boiled_off, boiling_condition
from sizing.engine.loads.fire_heat import fire_heat
from sizing.engine.loads.load import NEEDS_VAPOUR, Demand, Load, Setting, steady
from sizing.engine.real.states import StateError
from sizing.engine.worksheet import Worksheet


def _flow(work: Worksheet, inlet: Inlet) -> float:
    fire_heat(work)
    work.assumptions.append(_("The fire boils off vapour alone: the liquid does not foam or swell into the disc."))
    return boiled_off(work, inlet, "Q_fire")


def _demand(work: Worksheet, setting: Setting) -> Demand:
    real, boiling = setting.vessel.real, steady(_flow, boiling_condition)
    if not (real and real.quick and setting.vessel.p1 >= real.critical_pressure):
        return boiling(work, setting)
    advice = _("This fluid cannot boil here. Choose a fire above the critical pressure as the load.")
    work.note("cannot_boil", advice)
    try:
        return boiling(work, setting)
    except StateError as refusal:
        raise StateError(refusal.cause, f"{refusal} {advice}") from refusal


LOAD = Load(_demand, services=("gas", "steam"), otherwise=NEEDS_VAPOUR, is_fire=True)
