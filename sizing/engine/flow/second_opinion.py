"""A second opinion from the real fluid. It adds checks and a table, and never changes the code's result."""

import math

from sizing.engine import sources
from sizing.engine.duty.relief import Relief
from sizing.engine.flow.rating import Nozzle
from sizing.engine.flow.throats.real import expansion_chart
from sizing.engine.flow.throats.throat import LBH_IN2_PER_KGS_M2
from sizing.engine.flow.veto import TOLERATED_RATIO, write_opinion
from sizing.engine.fluid.condition import wrong_phase
from sizing.engine.real import states
from sizing.engine.real.nozzle import Expansion
from sizing.engine.text import _, figure
from sizing.engine.units import ABSOLUTE, ACTUAL_FLOW, DENSITY, VOLUME_FLOW
from sizing.engine.worksheet import Worksheet

_FAR_FROM_IDEAL = 1500.0  # psia
# At 20 °C, every CoolProp liquid that is lighter boils in the open. Isopentane, which does not, has 620 kg/m³.
_LIQUEFIED_GAS_BELOW = 615 / states.KGM3_PER_LBFT3


def compare_with_real_fluid(work: Worksheet, nozzle: Nozzle, capacity: float | None) -> None:
    relief = nozzle.relief
    expansion = examine_fluid(work, relief)
    if expansion is None or capacity is None or nozzle.throat.source is sources.ANNEX_B:
        return
    real = capacity * expansion.flux * LBH_IN2_PER_KGS_M2 / nozzle.throat.flux
    work.cite(sources.ANNEX_B)
    write_opinion(work, _("Real fluid"), capacity, real, relief.required, relief.unit)
    if relief.mixture is None:
        work.drawings.append(lambda: expansion_chart(work, relief, expansion))


def examine_fluid(work: Worksheet, relief: Relief) -> Expansion | None:
    """Warn of a phase or a change of phase that the method does not expect; say so if that cannot be told."""
    if work.case.service == "liquid":
        _check_flashing(work, relief)
    if not relief.condition.real:
        _say_unavailable(work, relief, _("CoolProp has no data for this fluid."))
        return None
    try:
        state = relief.condition.state
        if complaint := wrong_phase(work, state):
            work.warn("wrong_phase", complaint)
            return None
        if work.case.method == "kr":
            _check_density(work, relief, state)
        if state.phase == "dense" and relief.gas:
            message = _(
                "{fluid} is above its critical pressure and below its critical temperature: more liquid than gas."
            )
            work.warn("dense_phase", message.format(fluid=_(state.fluid.name)))
        expansion = relief.expansion(work)
    except states.StateError as refusal:
        if relief.condition.temperature is None and relief.condition.quality is None:
            _say_unavailable(work, relief, str(refusal))
        else:  # a known fluid outside its data is rarely an ideal one
            work.warn("second_opinion_unavailable", _("There is no real-fluid check. {reason}").format(reason=refusal))
        return None
    if work.case.service == "gas" and expansion.throat.quality is not None:
        message = _("{fluid} changes phase on its way to the throat, where {share} % of it is liquid.")
        share = figure(math.ceil(1000 * (1 - expansion.throat.quality)) / 10, 3)
        work.warn("vapour_condenses", message.format(fluid=_(state.fluid.name), share=share))
    return expansion


def _say_unavailable(work: Worksheet, relief: Relief, reason: str) -> None:
    work.note("second_opinion_unavailable", _("There is no real-fluid check. {reason}").format(reason=reason))
    if work.case.service == "gas" and work.case.z is None and relief.p1 > _FAR_FROM_IDEAL:
        work.warn("z_assumed", _("At this pressure Z can be well above 1, which lowers the capacity. Type its value."))


def _check_density(work: Worksheet, relief: Relief, state: states.State) -> None:
    """A line has no real-fluid flux to compare with, but its flow goes with the root of the density."""
    used = relief.gas.density(relief.p1) if relief.gas else relief.density
    ratio = math.sqrt(used / state.density)
    if work.case.flow and work.case.flow.dimension in {VOLUME_FLOW, ACTUAL_FLOW}:
        ratio = max(ratio, 1 / ratio)  # a volume flow gains from too low a density
    if ratio > TOLERATED_RATIO:
        message = _(
            "The density used is {used}, but the real fluid's is {real}, so the capacity may be {excess} % too "
            "high. Choose computed properties, and clear any typed ones."
        )
        shown = {"used": work.show(used, DENSITY), "real": work.show(state.density, DENSITY)}
        work.warn("density_not_real", message.format(excess=figure(100 * (ratio - 1), 2), **shown))


def _check_flashing(work: Worksheet, relief: Relief) -> None:
    if not relief.vapour_pressure and relief.density < _LIQUEFIED_GAS_BELOW:
        message = _("So light a liquid is likely to flash. Type its saturation pressure to have that checked.")
        work.warn("flashing_unchecked", message)
    if relief.vapour_pressure <= relief.p2:
        return
    message = _("The liquid will flash: its vapour pressure, {boils}, is above the back pressure.")
    if relief.condition.temperature is None and work.case.saturation_pressure is None:
        message = _(
            "At 20 °C (68 °F) the liquid would flash: its vapour pressure, {boils}, is above the back pressure."
        )
    message = message.format(boils=work.show(relief.vapour_pressure, ABSOLUTE))
    if work.case.properties == "real" and work.case.method != "kr":
        work.note("liquid_flashes", message)
    else:
        work.warn("liquid_flashes", message + " " + _("Liquid equations overstate such a flow; size it as two-phase."))
