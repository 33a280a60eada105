"""The real-fluid check of a line, by HEM pipe flow."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from sizing.engine.common.text import _, figure
from sizing.engine.loads.duty import Duty
from sizing.engine.pipe_flow.media import IncompressibleLiquid, Medium
from sizing.engine.rating.line.equilibrium import EquilibriumLine
from sizing.engine.rating.line.fluid import own_medium, real_medium
from sizing.engine.rating.line.resistance import Line
from sizing.engine.rating.real_flux import boils_by, worth_of_real_mass
from sizing.engine.real.states import PA_PER_PSI, RANKINE_PER_KELVIN, FluidState, StateError

_JUST_BELOW = 0.995  # of the triple point's pressure, so that the line is still seen to freeze


@dataclass(frozen=True)
class FluidAccount:
    """One account of the fluid."""

    label: str
    duty: Duty
    medium: Medium
    worth: float = 1.0  # converts its flow so that the unit of the case's load gives the real amount
    always_shown: bool = True  # else only where it is the lower figure
    freezes_at: float = 0.0  # psia: the triple point of a liquid that flashes


@dataclass(frozen=True)
class CheckedLine:
    account: FluidAccount
    hem_line: EquilibriumLine

    @property
    def flow(self) -> float:
        return self.hem_line.flow * self.account.worth


def accounts_of(duty: Duty, kr_model: str, *, by_hem: bool) -> list[FluidAccount]:
    """Those that could differ from the first figure, which is by HEM pipe flow if `by_hem`."""
    state, accounts = duty.phase.value.state, []
    medium = real_medium(duty, state) if state else None
    if state and medium:
        worth, viscosity = worth_of_real_mass(duty, state), duty.viscosity
        if duty.scenario.service == "liquid":
            viscosity = max(viscosity or 0, state.fluid.viscosity(state) or 0) or None
        if not (by_hem and medium is own_medium(duty) and (worth, viscosity) == (1, duty.viscosity)):
            real = replace(duty, viscosity=viscosity)
            accounts.append(FluidAccount(_("Real fluid"), real, medium, worth, freezes_at=_freezing_pressure(state)))
    boils = duty.vapour_pressure
    if boils > duty.p2 and not (state and medium and boils_by(state, boils)):
        own = own_medium(duty)
        if not (by_hem and isinstance(own, IncompressibleLiquid)):
            liquid = IncompressibleLiquid(own.pressure, own.volume_at_rest, boils * PA_PER_PSI)
            accounts.append(FluidAccount(_("Liquid, choked at its vapour pressure"), duty, liquid))
    if accounts or by_hem:
        return accounts
    if duty.gas:
        label = _("Fanno flow at k = {k}").format(k=figure(duty.gas.k))
        return [FluidAccount(label, duty, own_medium(duty), always_shown=kr_model != "fanno")]
    return [FluidAccount(_("Homogeneous equilibrium (HEM)"), duty, own_medium(duty), always_shown=False)]


def lowest_flow(accounts: Sequence[FluidAccount], line: Line) -> CheckedLine | None:
    checked = (CheckedLine(account, _hem_line(account, line)) for account in accounts)
    return min(checked, key=lambda each: each.flow, default=None)


def _hem_line(account: FluidAccount, line: Line) -> EquilibriumLine:
    """No flow is credited to the pressures at which a flashing liquid would be solid."""
    hem_line, edge = EquilibriumLine(line, account.duty, account.medium), _JUST_BELOW * account.freezes_at
    if account.duty.p2 < edge and hem_line.trace and hem_line.trace.leaves_its_data:
        return replace(hem_line, duty=replace(account.duty, p2=edge))
    return hem_line


def _freezing_pressure(state: FluidState) -> float:
    fluid = state.fluid
    with suppress(StateError):
        if state.phase != "gas" and fluid.pure and fluid.coldest:
            return fluid.vapour_pressure(fluid.coldest * RANKINE_PER_KELVIN + 1e-6)
    return 0.0
