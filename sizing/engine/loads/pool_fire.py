"""A pool fire under a vessel that holds liquid (API 521)."""

from sizing.engine.common.text import _
from sizing.engine.fluid.condition import Condition
from sizing.engine.loads.boiling import boiled_by
from sizing.engine.loads.fire_heat import fire_heat
from sizing.engine.loads.load import NEEDS_VAPOUR, Demand, Load, Setting
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.checks import note
from sizing.engine.record.statements import Calculation


def _heat(scenario: Scenario, _vapour: Condition) -> Calculation[float]:
    return fire_heat(scenario)


def _demand(scenario: Scenario, setting: Setting) -> Calculation[Demand]:
    real, boiling = setting.vessel.real, boiled_by(_heat, "Q_fire")
    if not (real and real.quick and setting.vessel.p1 >= real.critical_pressure):
        return (yield from boiling(scenario, setting))
    advice = _(
        "The relieving pressure is above the critical pressure, so this fluid cannot boil. Choose “Fire, above the "
        "critical pressure” as the relief load."
    )
    yield note("cannot_boil", advice)
    try:
        return (yield from boiling(scenario, setting))
    except StateError as refusal:
        raise StateError(refusal.cause, f"{refusal} {advice}") from refusal


LOAD = Load(_demand, services=("gas", "steam"), otherwise=NEEDS_VAPOUR, is_fire=True)
