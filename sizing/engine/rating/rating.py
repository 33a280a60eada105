"""Sizing and rating a flow area: shared by a disc alone and by a valve."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import AREA, VOLUME_FLOW, printed
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import Numbers, liquid
from sizing.engine.rating.margin import capacity_chart, neighbours, write_margin
from sizing.engine.rating.second_opinion import Opinion, nozzle_opinion
from sizing.engine.rating.throats import throat_for
from sizing.engine.rating.throats.real import expansion_chart
from sizing.engine.rating.throats.throat import Throat
from sizing.engine.rating.veto import vetoes, write_opinion
from sizing.engine.worksheet import Worksheet

_THIN_IN_TENTH_EDITION = 100.0  # cP


@dataclass(frozen=True)
class Opening:
    label: str
    area: float


@dataclass(frozen=True)
class Nozzle:
    """A throat with its coefficients, such as {"K_d": 0.62}."""

    relief: Relief
    throat: Throat
    coefficients: Mapping[str, float]
    edition: int
    opinion: Opinion | None = None

    @classmethod
    def of(cls, work: Worksheet, relief: Relief, throat: Throat, coefficients: Mapping[str, float]) -> "Nozzle":
        return cls(relief, throat, coefficients, 10 if work.basis == "api520_10" else 7)

    @classmethod
    def with_its_opinion(cls, work: Worksheet, relief: Relief, coefficients: Mapping[str, float]) -> "Nozzle":
        nozzle = cls.of(work, relief, throat_for(work, relief), coefficients)
        opinion = nozzle_opinion(work, relief, relief.p2)
        is_its_own = opinion and opinion.expansion and nozzle.throat.source is sources.ANNEX_B
        return nozzle if is_its_own else replace(nozzle, opinion=opinion)

    @property
    def is_viscous(self) -> bool:
        viscosity = self.relief.viscosity
        return viscosity is not None and (self.edition == 7 or viscosity > _THIN_IN_TENTH_EDITION)

    def reynolds(self, flow: Numbers, area: Numbers) -> Numbers:
        gpm, gravity = flow / (liquid.FT3H_PER_GPM * self.relief.density), self.relief.density / liquid.WATER_DENSITY
        return liquid.reynolds(gpm, area, specific_gravity=gravity, viscosity=self.relief.viscosity)

    def required_area(self, flow: float, tried: float) -> float:
        """Viscosity makes this depend on the area being tried."""
        kv = liquid.viscosity_factor(self.reynolds(flow, tried), edition=self.edition) if self.is_viscous else 1
        return float(flow / (math.prod(self.coefficients.values()) * self.throat.flux * kv))

    def capacity(self, area: Numbers, flux: Numbers) -> Numbers:
        inviscid = math.prod(self.coefficients.values()) * flux * area
        if not self.is_viscous:
            return inviscid
        return inviscid * liquid.rated_viscosity_factor(self.reynolds(inviscid, area), edition=self.edition)

    def second_capacity(self, opinion: Opinion, area: float) -> float:
        thicker = (opinion.viscosity or 0) > (self.relief.viscosity or 0)
        nozzle = replace(self, relief=replace(self.relief, viscosity=opinion.viscosity)) if thicker else self
        return float(np.nan_to_num(nozzle.capacity(area, opinion.flux))) if opinion.flux else 0.0

    def passes(self, area: float) -> bool:
        """By the code equation and by the second opinion."""
        if (flow := self.relief.required) is None:
            return True
        if not fits(self.required_area(flow, area), area):
            return False
        return not self.opinion or not vetoes(
            float(self.capacity(area, self.throat.flux)), self.second_capacity(self.opinion, area), flow
        )

    def smallest_passing(self, openings: Sequence[Opening]) -> int:
        """The index of the first that passes; if none does, of the last."""
        return next((index for index, each in enumerate(openings) if self.passes(each.area)), len(openings) - 1)

    def area_needed(self, flow: float, tried: float) -> float:
        """What an opening must have to pass on both figures."""
        area = self.required_area(flow, tried)
        if self.opinion is None or self.passes(area):
            return area
        return tried * flow / second if (second := self.second_capacity(self.opinion, tried)) else area


def fits(required: float, available: float) -> bool:
    return required <= available * (1 + 1e-9)


def rate(work: Worksheet, nozzle: Nozzle, opening: Opening, what: str) -> float | None:
    """Write the required area and the capacity of `opening`, which `what` describes. Returns the capacity."""
    relief, notation = nozzle.relief, nozzle.throat.notation
    in_notation = opening.area / notation.in2
    work.step(what, "A", in_notation, notation.area_unit, also=_also(work, nozzle, opening.area))
    work.report("flow_area", opening.area, AREA)
    needed = None if relief.required is None else _write_area(work, nozzle, relief.required, opening.area)
    capacity = float(nozzle.capacity(opening.area, nozzle.throat.flux))
    too_small = needed is not None and not fits(needed, opening.area)
    # Far below its range the 7th edition's Kv has no solution, or one that contradicts the sizing.
    if math.isnan(capacity) or (too_small and capacity > (relief.required or 0)):
        message = _(
            "This flow is too slow and viscous for the Kv correlation. Use API 520's 10th edition, or the KR method."
        )
        if needed is None:
            raise CaseError("viscosity", message)
        work.fail("too_viscous", message)
        work.report("utilisation", needed / opening.area)
        work.verdict = _("{device}: no capacity can be shown for so viscous a liquid").format(device=opening.label)
        return None
    if nozzle.is_viscous:
        _write_viscosity(work, nozzle, capacity, opening.area, "Re_r", "K_vr", _("Reynolds number at the rated flow"))
    formula = nozzle.throat.capacity_formula.format(K=_product(nozzle, "K_vr"))
    work.step(
        _("Rated capacity"),
        f"{notation.flow_symbol.partition('_')[0]}_r = {formula}",
        capacity / notation.lbh,
        notation.flow_unit,
        nozzle.throat.source,
        also=relief.unit.also(capacity, notation.flow_unit),
    )
    write_margin(work, opening.label, capacity, relief.required, relief.unit)
    if opinion := nozzle.opinion:
        other = nozzle.second_capacity(opinion, opening.area)
        write_opinion(work, opinion.label, capacity, other, relief.required, relief.unit)
        if (expansion := opinion.expansion) and relief.mixture is None:
            work.drawings.append(lambda: expansion_chart(work, relief, expansion))
    return capacity


def draw_capacity(work: Worksheet, nozzle: Nozzle, openings: Sequence[Opening], chosen: int) -> None:
    if (flux_at := nozzle.throat.flux_at) is None:
        return
    shown = neighbours(openings, chosen)
    areas = np.array([[each.area] for each in shown])
    labels = [each.label for each in shown]
    work.drawings.insert(
        0,
        lambda: capacity_chart(
            work, nozzle.relief, labels, shown.index(openings[chosen]), lambda p1: nozzle.capacity(areas, flux_at(p1))
        ),
    )


def _product(nozzle: Nozzle, kv: str) -> str:
    return " * ".join([*nozzle.coefficients, *([kv] if nozzle.is_viscous else [])])


def _also(work: Worksheet, nozzle: Nozzle, area: float) -> str:
    return "" if AREA.unit_in(work.case.system) == nozzle.throat.notation.area_unit else work.show(area, AREA)


def _write_area(work: Worksheet, nozzle: Nozzle, flow: float, tried: float) -> float:
    notation = nozzle.throat.notation
    if notation.flow_symbol != "W":
        formula = "W / 2.20462" if notation.flow_unit == "kg/h" else "W / (8.0208 * rho)"
        work.step(_("Required flow"), f"{notation.flow_symbol} = {formula}", flow / notation.lbh, notation.flow_unit)
    if nozzle.is_viscous:
        _write_viscosity(work, nozzle, flow, tried, "Re", "K_v", _("Reynolds number at the required flow"))
    area = nozzle.required_area(flow, tried)
    equation = "A_req = " + nozzle.throat.area_formula.format(K=_product(nozzle, "K_v"))
    source = nozzle.throat.source
    work.step(
        _("Required area"), equation, area / notation.in2, notation.area_unit, source, also=_also(work, nozzle, area)
    )
    work.report("required_area", area, AREA)
    return area


def _write_viscosity(work: Worksheet, nozzle: Nozzle, flow: float, area: float, re: str, kv: str, what: str) -> None:
    source = sources.API_10 if nozzle.edition == 10 else sources.API_7
    work.let("q", flow / (liquid.FT3H_PER_GPM * nozzle.relief.density), VOLUME_FLOW)
    root = "sqrt(A)" if nozzle.throat.notation.in2 == 1 else "sqrt(A / 645.16)"
    detail = _("q is that flow in {unit}.") if re == "Re" else _("q is that flow in {unit}, found by iteration.")
    detail = detail.format(unit=printed(VOLUME_FLOW.unit_in(work.case.system)))
    reynolds = work.step(
        what, f"{re} = 2800 * q * SG / (mu * {root})", nozzle.reynolds(flow, area), "", source, detail=detail
    )
    formula = f"min(1 / (0.9935 + 2.878 / {re}**0.5 + 342.75 / {re}**1.5), 1)"
    if nozzle.edition == 10:
        formula = f"1 / sqrt(1 + 170 / {re})"
    factor = liquid.viscosity_factor(reynolds, edition=nozzle.edition)
    work.step(_("Viscosity correction"), f"{kv} = {formula}", factor, "", source)
    if reynolds < liquid.LOWEST_REYNOLDS:
        message = _(
            "At a Reynolds number of {re} the viscosity correction is below its range (80). Check with the KR method."
        )
        # A trickle through a disc that is ample for it is slow too. The rated flow tells whether the disc is in range.
        is_ample = re == "Re" and nozzle.required_area(flow, area) < area / 4
        (work.note if is_ample else work.warn)("low_reynolds", message.format(re=figure(reynolds, 2)))
