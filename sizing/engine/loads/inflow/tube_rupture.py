"""One tube of an exchanger breaks right through, and both its ends flow (API 521)."""

import math

from sizing.engine.common import sources
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import GAUGE, PRESSURE_DIFFERENCE
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads.inflow.orifice import through_bores
from sizing.engine.loads.inflow.source import Upstream, from_a_source
from sizing.engine.loads.inflow.vessel import into_the_vessel
from sizing.engine.loads.load import Demand, Load
from sizing.engine.model.equipment import Equipment
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import note, warn
from sizing.engine.record.statements import Assumption, Calculation, Citation

_SURGE_ABOVE = 70e5  # Pa
_HIGHEST_TEST_RATIO = 2  # over the MAWP


def _flow(scenario: Scenario, source: Upstream, inlet: Inlet) -> Calculation[Demand]:
    demand = yield from through_bores(scenario, source, inlet, 2)
    yield Citation(sources.API_521)
    yield Assumption(_("One tube breaks completely, and fluid flows from both ends."))
    yield Assumption(_("The pressure surge of the first milliseconds is not calculated."))
    yield from _check_test_pressure(scenario)
    if scenario.liquid_full and source.pressure - source.vessel_pressure > _SURGE_ABOVE:
        message = _(
            "The pressure difference between the two sides is over {limit}. In a liquid-full shell, the pressure "
            "surge can then be faster than any device opens. A dynamic study is needed."
        ).format(limit=scenario.show(PRESSURE_DIFFERENCE.to_base(70, "bar"), PRESSURE_DIFFERENCE))
        yield warn("surge_study", message, "liquid_full")
    return demand


def is_test_pressure_unlikely(equipment: Equipment) -> bool:
    return exceeds(equipment.test_pressure or 0, _HIGHEST_TEST_RATIO * (equipment.mawp or math.inf))


def is_within_test_pressure(scenario: Scenario) -> bool:
    """The scenario need not be complete."""
    if (
        scenario.equipment.test_pressure is None
        or scenario.source_pressure is None
        or is_test_pressure_unlikely(scenario.equipment)
    ):
        return False
    return not exceeds(
        scenario.source_pressure - scenario.equipment.atmospheric_pressure, scenario.equipment.test_pressure
    )


def _check_test_pressure(scenario: Scenario) -> Calculation[None]:
    if is_test_pressure_unlikely(scenario.equipment):
        message = _(
            "The test pressure is more than twice the MAWP, so it cannot be used to dismiss this cause. Check both "
            "pressures."
        )
        yield warn("test_pressure_high", message, "test_pressure")
    if is_within_test_pressure(scenario):
        message = _(
            "The source pressure of {source} is not above the low side's test pressure of {tested}. API 521 allows "
            "this cause to be dismissed if the source pressure is the high side's design pressure, and if the low "
            "side's piping can also withstand it."
        )
        source, tested = (
            scenario.show_gauge(scenario.need("source_pressure")),
            scenario.show(scenario.equipment.need("test_pressure"), GAUGE),
        )
        yield note("within_test_pressure", message.format(source=source, tested=tested))


LOAD = Load(from_a_source(into_the_vessel(_flow)), is_never_a_fire=True)
