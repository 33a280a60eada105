"""Relief loads, a file each."""

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.loads import boil_up, breathing, dense_fire, gas_fire, given, pool_fire, runaway, thermal, vacuum
from sizing.engine.loads.inflow import control_valve, orifice, supply_line, tube_rupture
from sizing.engine.loads.load import Load
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import note, warn
from sizing.engine.record.statements import Calculation

LOADS = {
    "given": given.LOAD,
    "fire_wetted": pool_fire.LOAD,
    "fire_gas": gas_fire.LOAD,
    "thermal": thermal.LOAD,
    "fire_dense": dense_fire.LOAD,
    "boil_up": boil_up.LOAD,
    "runaway": runaway.LOAD,
    "tube_rupture": tube_rupture.LOAD,
    "control_valve": control_valve.LOAD,
    "orifice": orifice.LOAD,
    "supply_line": supply_line.LOAD,
    "inbreathing": breathing.INBREATHING,
    "outbreathing": breathing.OUTBREATHING,
    "condensation": vacuum.CONDENSATION,
    "draining": vacuum.DRAINING,
}


def load_of(scenario: Scenario) -> Calculation[Load]:
    load = given.AIR_IN if scenario.load == "given" and scenario.is_in_vacuum else LOADS[scenario.load]
    if scenario.direction and (scenario.direction == "vacuum") != scenario.is_in_vacuum:
        raise CaseError("direction", _("This relief load acts in the other direction. Clear this field."))
    if scenario.reacting and not load.reacts:
        message = _("A reacting system is sized from its test data. Choose a runaway reaction as the load.")
        raise CaseError("reacting", message)
    if load.reacts and scenario.reacting is False:
        raise CaseError(
            "reacting",
            _(
                "You chose a runaway as the relief load, so “Reacting system” cannot be No. Choose Yes, or clear this "
                "field."
            ),
        )
    if scenario.service not in load.services:
        raise CaseError("load", _(load.otherwise))
    if (
        load.is_fire
        and not scenario.application.startswith("fire")
        and scenario.equipment.basis not in {"iso4126", "api2000"}
    ):
        yield note(
            "fire_allowance_unused",
            _("A fire allows a higher accumulation. To use it, choose “External fire” as the application."),
        )
    is_no_fire = scenario.cause not in {"", "fire"} or (load.is_never_a_fire and scenario.equipment.basis != "iso4126")
    if is_no_fire and scenario.application.startswith("fire") and not scenario.is_in_vacuum:
        message = _(
            "This scenario uses the higher accumulation of a fire, but its cause is not a fire. Change the application."
        )
        yield warn("fire_allowance", message, "application")
    return load
