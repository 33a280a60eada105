"""Gas or steam through a line."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from fluids.numerics import brenth

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import DENSITY, MASS_FLOW
from sizing.engine.equations import fanno, piping
from sizing.engine.equations.piping import HIGHEST_K, LOWEST_K
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.line.resistance import Line
from sizing.engine.rating.line.steps import SectionLimit, line_steps, narrow_section_steps
from sizing.engine.rating.line.trace import Trace
from sizing.engine.record.checks import note
from sizing.engine.record.statements import Assumption, Calculation, step

_LIMITS = {"crane": piping.sonic_limits_from_table, "fit": piping.sonic_limits_from_fit}


@dataclass(frozen=True)
class NarrowSection:
    """A line of one bore that bounds the flow of a line of several."""

    row: int
    bore: float
    k: float  # referred to that bore, with an exit
    back_pressure: float


@dataclass(frozen=True)
class GasLine:
    line: Line
    duty: Duty
    gas: GasProperties

    @cached_property
    def total_k(self) -> float:
        return self.line.total_k()

    @cached_property
    def sections(self) -> list[NarrowSection]:
        """Each narrower stretch chokes as if the line ended there. And as Y is read at a K that depends on the
        bore referred to, the whole line is also rated on its narrowest."""
        line, rows = self.line, self.line.ends_of_stretches()
        bores = [element.bore for element in line.elements]
        pairs = zip(line.elements, line.losses(), strict=True)
        upstream = list(accumulate(0 if element.part.type == "exit" else loss.referred for element, loss in pairs))
        found = [
            NarrowSection(row, bores[row], upstream[row] * (bores[row] / line.bore) ** 4 + 1, 0)
            for row in rows
            if bores[row] < max(line.bore, *bores)
        ]
        if rows and bores[row := min(rows, key=bores.__getitem__)] < line.bore:
            found.append(NarrowSection(row, bores[row], self.total_k * (bores[row] / line.bore) ** 4, self.duty.p2))
        return found

    def flow(self, p1: float, model: str = "") -> float:
        """Calculated, in lb/h: that of the whole line, unless a narrower section chokes first."""
        model = model or self._checked_model()
        whole = self._through(model, self.line.bore, self.total_k, p1, self.duty.p2, self.line.has_exit)
        return min([whole, *(self._limit(model, section, p1) for section in self.sections)])

    def pressure_for(self, flow: float) -> float:
        p2 = self.duty.p2

        def excess(log_drop: float) -> float:
            return math.log(self.flow(p2 + math.exp(log_drop)) / flow)

        least = math.log(1e-6 * self.duty.p1)
        return p2 if excess(least) >= 0 else p2 + math.exp(brenth(excess, least, 60.0, xtol=1e-10))

    def _checked_model(self) -> str:
        model, field = self.line.given.kr_model, "piping" if self.line.elements else "total_k"
        if model != "fanno" and self.total_k < LOWEST_K:
            message = _(
                "The total K is {k}, but Crane's table and the API 520 curve fit start at 1.2. Check whether a part "
                "is missing, or choose “Fanno flow” as the flow model."
            )
            raise CaseError(field, message.format(k=figure(self.total_k)))
        return model

    def _limit(self, model: str, section: NarrowSection, p1: float) -> float:
        k = section.k if model == "fanno" else max(section.k, LOWEST_K)
        return self._through(model, section.bore, k, p1, section.back_pressure, 1)

    def _through(self, model: str, bore: float, k: float, p1: float, p2: float, exit_loss: float) -> float:
        density, ceiling = self.gas.density(p1), math.inf
        if model != "fanno":
            listed = min(k, HIGHEST_K)
            ceiling = float(piping.gas_flow(bore, listed, p1, p2, density=density, sonic=_LIMITS[model](listed)))
            if k <= HIGHEST_K:
                return ceiling
        # Past the table's end Fanno flow starts a little higher: a longer line must not pass more.
        mach = fanno.solve(k - exit_loss, p2 / p1, self.gas.k).inlet_mach
        return min(fanno.flow(bore, mach, p1=p1, density=density, k=self.gas.k), ceiling)

    def calculation(self, trace: Trace | None) -> Calculation[float]:
        model, duty = self._checked_model(), self.duty
        yield from line_steps(self.line, trace=trace)
        yield from step(_("Density"), "rho = P_1 * M / (10.7316 * Z * T)", self.gas.density(duty.p1), DENSITY)
        whole = self._through(model, self.line.bore, self.total_k, duty.p1, duty.p2, self.line.has_exit)
        if model != "fanno" and self.total_k <= HIGHEST_K:
            yield from self._darcy_steps(model, whole)
        else:
            yield from self._fanno_steps(whole)
            if model != "fanno":
                yield note(
                    "fanno_takes_over",
                    _("The total K is above 100, where Crane's table ends. Fanno flow is used instead."),
                )
        limits = []
        for section in self.sections:
            detail = _("By the same equations, for choked flow in a line of that bore with K = {k}.")
            if section.back_pressure:
                detail = _("By the same equations, for the whole line referred to that bore, with K = {k}.")
            limit = self._limit(model, section, duty.p1)
            limits.append(SectionLimit(section.row, section.bore, limit, detail.format(k=figure(section.k))))
        yield Assumption(_("The flow is adiabatic and fully turbulent. The static head of the gas is neglected."))
        return (yield from narrow_section_steps(duty, whole, limits))

    def _darcy_steps(self, model: str, flow: float) -> Calculation[None]:
        k, duty = self.total_k, self.duty
        sonic_x, sonic_y = _LIMITS[model](k)
        ratio, factor, source = "x_s", "Y_s", sources.CRANE_SONIC
        detail = _("Interpolated linearly in Crane's table, for k = 1.4.")
        if model == "fit":
            ratio = "x_s = 0.1107 * ln(K_T) + 0.5352" if k <= 10 else "x_s = 0.0609 * ln(K_T) + 0.6513"
            factor = "Y_s = 0.0434 * ln(K_T) + 0.5889" if k <= 20 else "Y_s"
            source, detail = sources.annex_e("E.1–E.4"), ""
        yield from step(_("Pressure drop ratio at which the line chokes"), ratio, sonic_x, "", source, detail=detail)
        yield from step(_("Expansion factor when choked"), factor, sonic_y, "", source)
        x = 1 - duty.p2 / duty.p1
        detail = _("The flow is sonic.") if x >= sonic_x else _("The flow is subsonic.")
        yield from step(_("Pressure drop ratio available"), "x = (P_1 - P_2) / P_1", x, detail=detail)
        drive = "Y_s * d**2 * sqrt(x_s * P_1 * rho / K_T)"
        if x < sonic_x:
            y = piping.subsonic_expansion_factor(x, sonic_x=sonic_x, sonic_y=sonic_y)
            yield from step(_("Expansion factor"), "Y = 1 - (1 - Y_s) / x_s * x", y, "", sources.annex_e("E.5"))
            if y * math.sqrt(x) <= sonic_y * math.sqrt(sonic_x):
                drive = "Y * d**2 * sqrt(x * P_1 * rho / K_T)"
            else:
                yield note(
                    "held_to_sonic",
                    _(
                        "The API 520 curve fit (equation E.5) gives more than the sonic flow here, so the sonic flow "
                        "is used."
                    ),
                )
        source = sources.annex_e("E.6")
        yield from step(_("Calculated flow"), f"W_c = 1891 * {drive}", flow, "lb/h", source, also=duty.unit.also(flow))

    def _fanno_steps(self, flow: float) -> Calculation[None]:
        duty, k = self.duty, self.gas.k
        equation = "K_f = max(K_T - 1, 0)" if self.line.has_exit else "K_f = K_T"
        friction = yield from step(
            _("Friction of the line, without its exit"), equation, max(self.total_k - self.line.has_exit, 0)
        )
        solution = fanno.solve(friction, duty.p2 / duty.p1, k)
        detail = _("The flow is sonic.") if solution.exit_mach >= 1 else _("The flow is subsonic.")
        yield from step(_("Mach number at the exit"), "Ma_2", solution.exit_mach, "", sources.FANNO, detail=detail)
        relation = "F(Ma) = (1 − Ma²)/(k Ma²) + (k + 1)/(2k) ln((k + 1) Ma²/(2 + (k − 1) Ma²))"
        detail = _("The root of {equation}.").format(equation=f"F(Ma₁) − F(Ma₂) = Kf; {relation}")
        yield from step(_("Mach number at the inlet"), "Ma_1", solution.inlet_mach, "", sources.FANNO, detail=detail)
        expansion = "(1 + (k - 1) / 2 * Ma_1**2)**((k + 1) / (2 * (k - 1)))" if k > 1.0005 else "2.71828**(Ma_1**2 / 2)"
        free = fanno.flow(self.line.bore, solution.inlet_mach, p1=duty.p1, density=self.gas.density(duty.p1), k=k)
        equation = f"W_c = 1336.5 * d**2 * Ma_1 * sqrt(k * P_1 * rho) / {expansion}"
        yield from step(_("Calculated flow"), equation, free, "lb/h", sources.FANNO, also=duty.unit.also(free))
        if flow < free:
            yield from step(_("Calculated flow, limited to the flow at K = 100"), "W_c", flow, MASS_FLOW, sources.OURS)
