"""The vessel over time, for one scenario: its values, its checks, its plots and its catch tank."""

from collections.abc import Mapping, Sequence
from functools import partial
from operator import attrgetter

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import N_, _, named
from sizing.engine.common.units import ABSOLUTE, MASS, MASS_FLOW, TIME, Dimension
from sizing.engine.loads import si
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.rating import Rating
from sizing.engine.real.states import PA_PER_PSI, StateError
from sizing.engine.record.checks import confirm, note, warn
from sizing.engine.record.statements import Assumption, Calculation, Reported, step
from sizing.engine.simulation import checks, plots, starting
from sizing.engine.simulation.catch_tank import catch_tank
from sizing.engine.simulation.integration import History, Sample, VesselModel, integrate
from sizing.engine.simulation.vents import Vent

_SOURCE = sources.Source(
    N_("Simulation"),
    (
        N_(
            "Simulation: discalc's numerical solution of the vessel's balances of mass and energy. Its manual "
            "describes the method and compares it with measurements."
        ),
    ),
)


def vessel_over_time(duty: Duty, ratings: Mapping[str, Rating]) -> Calculation[None]:
    """`ratings` are those of the devices that count, by tag. Any fault is a check, so the steady result stays."""
    if reason := starting.why_not_simulated(duty, ratings.values()):
        yield note("not_simulated", _not_simulated(reason))
        return
    try:
        vents = _vents(duty, ratings)
        model: VesselModel = yield from (starting.tempered_runaway if _reacts(duty) else starting.pure_fluid)(
            duty, vents
        )
    except CaseError as refusal:
        check = partial(confirm, "simulation_input") if refusal.missing else partial(warn, "simulation_refused")
        yield check(_not_simulated(refusal.message), refusal.field)
        return
    except StateError as refusal:
        yield warn("simulation_refused", _not_simulated(str(refusal)), "simulate")
        return
    openings = [0.0 if starting.is_a_blowdown(duty) else each.opens_at for each in vents]
    history = integrate(model, openings, duty.scenario.duration)
    if not history.samples:
        yield warn(
            "simulation_refused", _not_simulated(_("The fluid's data do not cover its first state.")), "simulate"
        )
        return
    yield from _vent_steps(duty, vents)
    peak = history.highest("pressure") if checks.has_peaked(history, vents) else None
    yield from checks.check_history(duty, history, peak)
    is_whole = checks.covers_the_discharge(history)
    yield from _results(duty, history, model, peak, is_whole=is_whole)
    if shape := duty.scenario.catch_tank:
        yield from catch_tank(duty, shape, model, history if is_whole and peak else None)
    yield from plots.drawings(duty, history, vents, peak)
    yield plots.table(history, duty.scenario.system)


def _not_simulated(reason: str) -> str:
    return _("The vessel is not simulated. {reason}").format(reason=reason)


def _reacts(duty: Duty) -> bool:
    return duty.scenario.load == "runaway"


def _vents(duty: Duty, ratings: Mapping[str, Rating]) -> list[Vent]:
    """In the order in which they open."""
    vents = sorted((Vent.of(*each) for each in ratings.items()), key=attrgetter("opens_at"))
    if not vents:
        raise CaseError("simulate", _("No device counts in this scenario."))
    if starting.is_a_blowdown(duty):
        return [each.held_open() for each in vents]
    if _reacts(duty):  # Its load has found the latest opening, with any liquid head.
        return [each.delayed_by(duty.p1 * PA_PER_PSI - vents[-1].opens_at) for each in vents]
    heads = ((each, each.rating.head) for each in vents)
    delayed = (each.delayed_by(head.head * PA_PER_PSI) if head and head.is_located else each for each, head in heads)
    return sorted(delayed, key=attrgetter("opens_at"))


def _vent_steps(duty: Duty, vents: Sequence[Vent]) -> Calculation[None]:
    yield from step(_("Duration"), "t_max", duty.scenario.duration, TIME, given="duration")
    for number, vent in enumerate(vents, 1):
        if not starting.is_a_blowdown(duty):
            what = named(vent.tag, _("Opening pressure in the simulation"))
            detail = _("The highest pressure at which this device may begin to open.")
            yield from si.derived(what, f"p_open{number}", vent.opens_at, ABSOLUTE, detail=detail)
    yield Assumption(
        _(
            "In the simulation, a device passes its flow area times its coefficients times the equilibrium flux. A "
            "line passes 0.9 of its homogeneous equilibrium (HEM) pipe flow."
        )
    )
    if any(each.lift for each in vents):
        yield Assumption(
            _(
                "A valve's lift rises in a straight line from its set pressure to full overpressure. Its coefficient "
                "and line losses are those of the steady rating. Chatter and blowdown are not modelled."
            )
        )
    if duty.equipment.listed_devices > len(vents):
        yield Assumption(_("Spares, and devices that do not count in this scenario, stay closed in the simulation."))


def _results(
    duty: Duty, history: History, model: VesselModel, peak: Sample | None, *, is_whole: bool
) -> Calculation[None]:
    first, last = history.samples[0].moment, history.last.moment
    if history.openings and not (starting.is_a_blowdown(duty) or _reacts(duty)):
        yield Reported(
            "time_to_open",
            (yield from step(_("Time to open"), "t_open", history.openings[0].time, TIME, _SOURCE)),
            TIME,
        )
    if peak:
        yield from _result(
            "simulated_peak_pressure", _("Simulated peak pressure"), "p_peak", peak.moment.pressure, ABSOLUTE
        )
        yield from _result("peak_flow", _("Peak flow"), "W_peak", history.highest("flow").moment.flow, MASS_FLOW)
    if is_whole:
        vented = max(first.mass + model.inflow * history.last.time - last.mass, 0) if history.openings else 0.0
        yield from step(_("Time at the end"), "t_end", history.last.time, TIME, _SOURCE)
        yield from _result("final_pressure", _("Final pressure"), "p_end", last.pressure, ABSOLUTE)
        yield from _result("vented_mass", _("Vented mass"), "m_vented", vented, MASS)
        yield from _result("liquid_caught", _("Liquid caught"), "m_caught", min(max(last.caught, 0), vented), MASS)


def _result(name: str, what: str, symbol: str, value: float, dimension: Dimension) -> Calculation[None]:
    yield from si.derived(what, symbol, value, dimension, _SOURCE)
    yield Reported(name, si.to_base(value, dimension), dimension)
