"""The march as a second opinion on a line."""

from contextlib import suppress
from dataclasses import dataclass, replace

from sizing.engine.common.text import _, figure
from sizing.engine.duty.relief import Relief
from sizing.engine.rating.line.equilibrium import EquilibriumLine
from sizing.engine.rating.line.fluid import own_medium, real_medium
from sizing.engine.rating.line.media import IncompressibleLiquid, Medium
from sizing.engine.rating.line.resistance import Line
from sizing.engine.rating.second_opinion import boils_by, checked_state, worth_of_real_mass
from sizing.engine.real.states import PA_PER_PSI, RANKINE_PER_KELVIN, FluidState, StateError
from sizing.engine.worksheet import Worksheet

_JUST_BELOW = 0.995  # of the triple point's pressure, so that the line is still seen to freeze


@dataclass(frozen=True)
class View:
    """One account of the fluid."""

    label: str
    relief: Relief
    medium: Medium
    worth: float = 1.0  # converts its flow so that the unit of the case's load gives the real amount
    always_shown: bool = True  # else only where it is the lower figure
    freezes_at: float = 0.0  # psia: the triple point of a liquid that flashes


@dataclass(frozen=True)
class LineOpinion:
    view: View
    marched: EquilibriumLine

    @property
    def flow(self) -> float:
        return self.marched.flow * self.view.worth


def views_of(work: Worksheet, relief: Relief, *, marched: bool) -> list[View]:
    """Those that could differ from the first figure, which is the march's own if `marched`. Checks the phase too."""
    state, views = checked_state(work, relief, relief.p2), []
    medium = real_medium(work, relief, state) if state else None
    if state and medium:
        worth, viscosity = worth_of_real_mass(work, relief, state), relief.viscosity
        if work.case.service == "liquid":
            viscosity = max(viscosity or 0, state.fluid.viscosity(state) or 0) or None
        if not (marched and medium is own_medium(work, relief) and (worth, viscosity) == (1, relief.viscosity)):
            real = replace(relief, viscosity=viscosity)
            views.append(View(_("Real fluid"), real, medium, worth, freezes_at=_freezing_pressure(state)))
    boils = relief.vapour_pressure
    if boils > relief.p2 and not (state and medium and boils_by(state, boils)):
        own = own_medium(work, relief)
        if not (marched and isinstance(own, IncompressibleLiquid)):
            liquid = IncompressibleLiquid(own.pressure, own.volume_at_rest, boils * PA_PER_PSI)
            views.append(View(_("Liquid down to its vapour pressure"), relief, liquid))
    if views or marched:
        return views
    if relief.gas:
        label = _("Fanno flow at k = {k}").format(k=figure(relief.gas.k))
        return [View(label, relief, own_medium(work, relief), always_shown=work.case.kr_model != "fanno")]
    return [View(_("Equilibrium march"), relief, own_medium(work, relief), always_shown=False)]


def lowest_opinion(views: list[View], line: Line) -> LineOpinion | None:
    opinions = (LineOpinion(view, _marched(view, line)) for view in views)
    return min(opinions, key=lambda opinion: opinion.flow, default=None)


def _marched(view: View, line: Line) -> EquilibriumLine:
    """No flow is credited to the pressures at which a flashing liquid would be solid."""
    marched, edge = EquilibriumLine(line, view.relief, view.medium), _JUST_BELOW * view.freezes_at
    if view.relief.p2 < edge and marched.trace and marched.trace.leaves_its_data:
        return replace(marched, relief=replace(view.relief, p2=edge))
    return marched


def _freezing_pressure(state: FluidState) -> float:
    fluid = state.fluid
    with suppress(StateError):
        if state.phase != "gas" and fluid.pure and fluid.coldest:
            return fluid.vapour_pressure(fluid.coldest * RANKINE_PER_KELVIN + 1e-6)
    return 0.0
