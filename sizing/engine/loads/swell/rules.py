"""What level swell does to the load of a fire or a boil-up."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure
from sizing.engine.equations.liquid import WATER_DENSITY
from sizing.engine.equations.swell import VISCOUS_ABOVE, Regime
from sizing.engine.fluid.properties import centipoise
from sizing.engine.fluid.uncertainty import uncertain
from sizing.engine.loads import si
from sizing.engine.loads.contents_at_opening import MAY_SWELL_TO_FULL
from sizing.engine.loads.load import Demand, PossibleLoad, Setting
from sizing.engine.loads.swell.factor import BoilOff, Swell, swell_of
from sizing.engine.loads.swell.figures import OtherLevels, sketch
from sizing.engine.loads.swell.two_phases import two_phase_load
from sizing.engine.loads.swell.vessel import regime_of
from sizing.engine.loads.wetted_area import filled_fraction
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import JKG_PER_BTULB, BoilingStep
from sizing.engine.record.checks import Check, confirm, note, warn
from sizing.engine.record.statements import AreaChart, Assumption, Calculation, Drawing, Reported, run, step

_TOLERATED = 1.2  # the swell factor up to which the size for vapour alone stands
_OF_THE_LIQUID = {"density", "specific_heat", "expansion_coefficient"}


def with_swell(
    scenario: Scenario,
    setting: Setting,
    heat: Callable[[Scenario], float],
    latent: float,
    stage: BoilingStep | None,
    demand: Demand,
) -> Calculation[Demand]:
    """`demand` is that of the vapour alone, `latent` its latent heat in Btu/lb, and `stage` that of a mixture."""
    assert demand.flow is not None
    # A kinematic viscosity is converted at the density of water, which few boiling liquids exceed.
    viscosity = centipoise(scenario.viscosity, WATER_DENSITY) if scenario.viscosity else 0.0
    regime = regime_of(scenario, viscosity)
    if scenario.foaming is None:
        message = _(
            "The liquid is taken as clean. A foaming liquid leaves with its vapour, and can need ten times the area. "
            "Choose Yes or No under “Foaming liquid”."
        )
        yield confirm("foaming_unstated", message, "foaming")
    load = BoilOff(demand.inlet, si.of(demand.flow, units.MASS_FLOW), latent * JKG_PER_BTULB, stage)
    try:
        swell = yield from swell_of(scenario, setting, load, regime)
    except CaseError as refusal:
        if not refusal.missing:
            raise
        yield _not_calculated(scenario, regime, refusal)
        yield Assumption(_("Only vapour is relieved. The liquid does not foam or swell into the device."))
        return demand
    yield Reported("swell_factor", swell.factor)
    yield Assumption(_("The device is at the top of the vessel, and the heat input stays constant while it relieves."))
    levels, is_sized_for = OtherLevels(scenario, swell, heat), swell.factor > _TOLERATED and regime != "wall"
    drawings = _drawings(levels, swell.factor if is_sized_for else 1.0)
    yield from drawings
    if not swell.reaches_the_top:
        return demand
    if swell.factor <= _TOLERATED:
        return (yield from _within_the_tolerance(scenario, setting, demand, swell))
    further = (yield from two_phase_load(scenario, demand, swell)) if setting.opening.has_lines else None
    needs = _(
        "The liquid swells to the top of the vessel and leaves with the vapour, which needs {factor} times the area."
    )
    needs, advice = needs.format(factor=figure(swell.factor, 3)), _advice(levels)
    demand = replace(demand, swell_factor=swell.factor)
    if not is_sized_for:
        yield note("level_swell", f"{needs} {_('A selected size covers that.')} {advice}".strip())
        message = _(
            "The device is too small for that. Industry usually sizes a clean liquid that is heated through the wall "
            "for vapour alone, but the pressure may exceed its limit."
        )
        warning = warn("swell_not_covered", f"{needs} {message}", "liquid_level")
        return replace(demand, possible=(*demand.possible, PossibleLoad(warning, swell.factor, further=further)))
    flow = yield from step(
        _("Relief load with level swell, as vapour"),
        "W = F_s * W",
        swell.factor * demand.flow,
        units.MASS_FLOW,
        sources.OURS,
    )
    included = _("The required flow is the vapour's times that factor.")
    yield note("level_swell", f"{needs} {included} {advice}".strip())
    if further and viscosity > VISCOUS_ABOVE:
        message = _(
            "The two-phase equations are for a liquid of low viscosity. A line or a valve passes less of this liquid."
        )
        yield uncertain("viscous_swell", message, "viscosity")
    return replace(demand, flow=flow, includes_swell=True, further=further and replace(further, drawings=drawings))


def _not_calculated(scenario: Scenario, regime: Regime, missing: CaseError) -> Check:
    message = _("Level swell is not calculated, so the size is for vapour alone.")
    is_nearly_full = missing.field in _OF_THE_LIQUID and (filled_fraction(scenario) or 1) >= MAY_SWELL_TO_FULL
    if regime == "wall" and not is_nearly_full:
        return note(
            "swell_unchecked", f"{message} {_('That is usual for a clean liquid that is heated through the wall.')}"
        )
    risk = _("This liquid may swell into the device, which then needs several times the area.")
    return confirm("swell_unchecked", f"{message} {risk} {missing.message}", missing.field)


def _within_the_tolerance(scenario: Scenario, setting: Setting, demand: Demand, swell: Swell) -> Calculation[Demand]:
    message = _(
        "The liquid swells to the top of the vessel, so some may leave through the device. The swell factor is not "
        "above 1.2, so the size for vapour alone is used."
    )
    yield note("level_swell", message)
    if not setting.opening.has_lines:
        return demand
    message = _(
        "Liquid leaves with the vapour, and the lines cannot pass the two phases. Reduce their rise, widen them, or "
        "lower the liquid level."
    )
    further = run(two_phase_load(scenario, demand, swell, _TOLERATED)).value
    possible = PossibleLoad(warn("swell_not_covered", message, "liquid_level"), further=further)
    return replace(demand, possible=(*demand.possible, possible))


def _advice(levels: OtherLevels) -> str:
    if (level := levels.highest_within(_TOLERATED)) is None:
        return ""
    message = _("With a cold level of at most {level} % of the height, the size for vapour alone is enough.")
    return message.format(level=figure(level, 3))


def _drawings(levels: OtherLevels, factor_included: float) -> tuple[Drawing | AreaChart, ...]:
    """A fire in which the liquid stays well down has pictures enough."""
    swell = levels.swell
    is_quiet = levels.scenario.load == "fire_wetted" and not swell.reaches_the_top
    chart = AreaChart(partial(levels.chart, factor_included), swell.factor > _TOLERATED, supports_the_steps=is_quiet)
    if swell.size.shape is None:
        return (chart,)
    return Drawing(partial(sketch, swell), chart.leads, supports_the_steps=is_quiet), chart
