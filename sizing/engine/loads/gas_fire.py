"""A fire around a vessel that holds only gas (API 521)."""

from contextlib import suppress

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import GAUGE, MASS_FLOW, SURFACE, TEMPERATURE
from sizing.engine.equations import loads
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads.load import NEEDS_VAPOUR, Load, steady
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.checks import warn
from sizing.engine.record.statements import Assumption, Calculation, Harmless, Supplied, step

_NEAR_THE_WALL = 180.0  # °R: 100 K


def _condition(scenario: Scenario, vessel: Condition) -> Calculation[Condition]:
    """The temperature at which a fire has brought the enclosed gas to its relieving pressure."""
    relieving = vessel.p1
    normal = scenario.equipment.need("operating_pressure") + scenario.equipment.atmospheric_pressure
    if not 0 < normal < relieving:
        message = _("The operating pressure must lie between a full vacuum and the relieving pressure, {relieving}.")
        raise CaseError(
            "operating_pressure",
            message.format(relieving=scenario.show(relieving - scenario.equipment.atmospheric_pressure, GAUGE)),
        )
    yield from step(_("Operating pressure"), "P_n", normal, units.ABSOLUTE)
    start = yield from step(_("Operating temperature"), "T_n", scenario.need("operating_temperature"), TEMPERATURE)
    _require_a_gas(vessel, normal, start)
    heated = yield from step(
        _("Relieving temperature"), "T = T_n * P_1 / P_n", start * relieving / normal, TEMPERATURE, sources.API_521
    )
    if heated >= scenario.wall_temperature:
        message = _(
            "The gas would reach its relieving pressure only at {heated}, above the wall's limit: the wall fails "
            "first. A relief device cannot protect this vessel from fire; depressure, cool or insulate it."
        )
        raise CaseError("wall_temperature", message.format(heated=scenario.show(heated, TEMPERATURE)))
    if heated > scenario.wall_temperature - _NEAR_THE_WALL:
        message = _(
            "The gas reaches its relieving pressure only at {heated}, within 100 K of the wall's limit. The load "
            "vanishes there while the wall fails: depressure, cool or insulate the vessel."
        )
        yield warn("gas_near_wall_limit", message.format(heated=scenario.show(heated, TEMPERATURE)), "wall_temperature")
    if abs((scenario.inapplicable("temperature") or 0) / heated - 1) <= 0.05:
        yield Harmless("temperature")
    yield Supplied("temperature", heated, "computed")
    return vessel.at(heated)


def _require_a_gas(vessel: Condition, psia: float, degr: float) -> None:
    with suppress(StateError):  # The real-fluid check says so if there are no data.
        # One degree warmer, a saturated vapour whose temperature was rounded down is a gas.
        if vessel.real and vessel.real.state_at(psia, degr + 1).phase != "gas":
            message = _(
                "{fluid} is liquid in operation, so the vessel is not gas-filled. Choose a pool fire as the load."
            )
            raise CaseError("operating_temperature", message.format(fluid=_(vessel.real.name)))


def _flow(scenario: Scenario, inlet: Inlet) -> Calculation[float]:
    gas, relieving = inlet.gas, inlet.condition.p1
    assert gas is not None
    area = yield from step(_("Exposed area"), "A_e", scenario.need("exposed_area"), SURFACE)
    wall = yield from step(_("Wall temperature"), "T_w", scenario.wall_temperature, TEMPERATURE)
    flow = loads.gas_fire_flow(area, p1=relieving, t1=gas.t, wall=wall, m=gas.m)
    equation = "W = 0.1406 * sqrt(M * P_1) * (A_e * (T_w - T)**1.25 / T**1.1506)"
    yield Assumption(_("The vessel is bare and dry, and its wall does not fail before the device opens."))
    return (yield from step(_("Relief load"), equation, flow, MASS_FLOW, sources.API_521))


LOAD = Load(steady(_flow, _condition), services=("gas",), otherwise=NEEDS_VAPOUR, is_fire=True)
