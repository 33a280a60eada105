"""Air as the fluid of a duty: a tank's breathing is stated as air, and air is what flows into a vacuum."""

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import N_, _, quoted
from sizing.engine.common.units import AIR_FLOW, MASS_FLOW, TEMPERATURE
from sizing.engine.equations.gas import AIR_MOLAR_MASS, MOLAR_VOLUME
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.flows import flow_unit
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.names import Substance, find_substance
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.fluid.substance import identify
from sizing.engine.loads import si
from sizing.engine.loads.load import Setting
from sizing.engine.model.flow_unit import FlowUnit
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import note
from sizing.engine.record.statements import Assumption, Calculation, Harmless, Supplied, step

NEEDS_GAS = N_("This load is a flow of air. Choose gas as the service.")
AMBIENT = 554.67  # °R: 35 °C
_HOTTEST_AMBIENT = 599.68  # °R: 60 °C
_K = 1.4
_LBH_PER_SCFM = 60 * AIR_MOLAR_MASS / MOLAR_VOLUME
_OF_THE_CONTENTS = ("fluid", "composition", "composition_basis", "molar_mass", "specific_gravity", "k", "z")


def air_unit(system: str) -> FlowUnit:
    name = AIR_FLOW.unit_in(system)
    return FlowUnit(name, air_mass(AIR_FLOW.to_base(1, name)))


def air_mass(scfm: float) -> float:
    """In lb/h."""
    return scfm * _LBH_PER_SCFM


def contents_of(scenario: Scenario) -> Calculation[Substance | None]:
    """A tank often holds what no table has. Its breathing is then that of an unknown liquid."""
    if not scenario.breathes:
        return (yield from identify(scenario)) if scenario.load == "condensation" else None
    try:
        return (yield from identify(scenario))
    except CaseError as refusal:
        if refusal.field != "fluid":
            raise
    if not scenario.saturation_pressure:
        message = _("There are no data on {typed}, so it counts as volatile. You can enter its saturation pressure.")
        yield note("volatility_unknown", message.format(typed=quoted(scenario.fluid)))
    return None


def air_inlet(scenario: Scenario, setting: Setting, otherwise: float | None = None) -> Calculation[Inlet]:
    """At the entered temperature, or else at this one."""
    temperature, p1 = scenario.temperature or otherwise or AMBIENT, setting.vessel.p1
    if scenario.temperature is None:
        yield Supplied("temperature", temperature, "default")
    yield from step(_("Air temperature"), "T", temperature, TEMPERATURE, given="temperature")
    for what, symbol, value in (
        (_("Molar mass"), "M", AIR_MOLAR_MASS),
        (_("Ideal-gas specific heat ratio"), "k", _K),
        (_("Compressibility"), "Z", 1.0),
    ):
        yield from step(what, symbol, value, detail=_("The value for air."), if_used=True)
    yield from map(Harmless, _OF_THE_CONTENTS)
    if scenario.is_in_vacuum:
        yield Assumption(_("The gas that flows in is air from the atmosphere."))
    gas = GasProperties(temperature, AIR_MOLAR_MASS, _K, 1.0)
    density, unit = gas.density(p1), air_unit(scenario.system)
    if scenario.flow is not None:
        unit = flow_unit(scenario, density=density, molar_mass=gas.m)
    condition = Condition(find_substance("Air"), p1, p1, temperature)
    return Inlet(condition, density, None, 0.0, gas, None, unit)


def air_load(normal_flow: float, inlet: Inlet) -> Calculation[float]:
    """From the Nm³/h that are printed as V_a, in lb/h."""
    flow = air_mass(AIR_FLOW.to_base(normal_flow, "Nm3/h"))
    detail = _("One Nm³ of air is 1.2925 kg.")
    return (
        yield from step(
            _("Relief load"), "W = 2.8495 * V_a", flow, MASS_FLOW, also=inlet.unit.also(flow), detail=detail
        )
    )


def ambient_air(scenario: Scenario, setting: Setting) -> Calculation[Inlet]:
    """That replaces a volume. Hot air would understate its mass."""
    if (scenario.temperature or 0) > _HOTTEST_AMBIENT:
        message = _("For this load, enter the temperature of the air outside. It cannot be above {limit}.")
        raise CaseError("temperature", message.format(limit=scenario.show(_HOTTEST_AMBIENT, TEMPERATURE)))
    return air_inlet(scenario, setting)


def air_that_replaces(volume_flow: float, inlet: Inlet, setting: Setting) -> Calculation[float]:
    """From the m³/s that are printed as V_v, in lb/h."""
    assert inlet.gas is not None
    density = yield from step(
        _("Density of air at the design vacuum"),
        "rho_a = P_2 * M / (10.7316 * T)",
        inlet.gas.density(setting.back_pressure),
        "lb/ft3",
    )
    kgs = volume_flow * density * 16.01846
    yield from step(_("Air that replaces this volume"), "W_kg = 16.0185 * rho_a * V_v", kgs, "kg/s", sources.DERIVED)
    flow = si.to_base(kgs, MASS_FLOW)
    return (yield from step(_("Relief load"), "W = 7936.64 * W_kg", flow, MASS_FLOW, also=inlet.unit.also(flow)))
