"""A flow area with its coefficients: shared by a disc alone and by a valve."""

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import fits
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA, VOLUME_FLOW
from sizing.engine.equations import Numbers, liquid
from sizing.engine.loads.duty import Duty
from sizing.engine.model.rated_duty import RatedDuty, RealCapacity, is_clearly_lower, real_governs
from sizing.engine.rating.capacity_chart import capacity_chart, neighbours
from sizing.engine.rating.rating import Rating, record_of
from sizing.engine.rating.real_flux import RealFlux, lowest_real_flux
from sizing.engine.rating.throats import throat_for
from sizing.engine.rating.throats.real import expansion_chart
from sizing.engine.rating.throats.throat import Throat
from sizing.engine.record.figures import Chart
from sizing.engine.record.statements import Calculation, Drawing, step

_THIN_IN_TENTH_EDITION = 100.0  # cP


@dataclass(frozen=True)
class FlowArea:
    label: str
    area: float


@dataclass(frozen=True)
class Nozzle:
    """A throat with its coefficients, such as {"K_d": 0.62}. Flows in lb/h, areas in in²."""

    duty: Duty
    throat: Throat
    coefficients: Mapping[str, float]
    real: RealFlux | None = None

    @property
    def edition(self) -> int:
        return 10 if self.duty.equipment.basis == "api520_10" else 7

    @property
    def is_viscous(self) -> bool:
        viscosity = self.duty.viscosity
        return viscosity is not None and (self.edition == 7 or viscosity > _THIN_IN_TENTH_EDITION)

    @property
    def real_fluid_flux(self) -> float | None:
        """Where the device's size rests on it, and not on the code's equation."""
        if self.real and is_clearly_lower(self.real.flux, self.throat.flux, self.duty.scenario.service):
            return self.real.flux
        return self.throat.flux if self.throat.source is sources.ANNEX_B else None

    def reynolds(self, flow: Numbers, area: Numbers) -> Numbers:
        gpm, gravity = flow / (liquid.FT3H_PER_GPM * self.duty.density), self.duty.density / liquid.WATER_DENSITY
        return liquid.reynolds(gpm, area, specific_gravity=gravity, viscosity=self.duty.viscosity)

    def required_area(self, flow: float, tried: float) -> float:
        """Viscosity makes this depend on the area being tried."""
        kv = liquid.viscosity_factor(self.reynolds(flow, tried), edition=self.edition) if self.is_viscous else 1
        return float(flow / (math.prod(self.coefficients.values()) * self.throat.flux * kv))

    def capacity_at(self, area: Numbers, flux: Numbers) -> Numbers:
        inviscid = math.prod(self.coefficients.values()) * flux * area
        if not self.is_viscous:
            return inviscid
        return inviscid * liquid.rated_viscosity_factor(self.reynolds(inviscid, area), edition=self.edition)

    def capacity(self, area: float) -> float:
        """NaN for a liquid that is too viscous to rate."""
        return float(self.capacity_at(area, self.throat.flux))

    def real_capacity(self, real: RealFlux, area: float) -> float:
        thicker = (real.viscosity or 0) > (self.duty.viscosity or 0)
        nozzle = replace(self, duty=replace(self.duty, viscosity=real.viscosity)) if thicker else self
        capacity = float(nozzle.capacity_at(area, real.flux)) if real.flux else 0.0
        return 0.0 if math.isnan(capacity) else capacity

    def covers_duty(self, area: float) -> bool:
        if (flow := self.duty.required) is None:
            return True
        if not fits(self.required_area(flow, area), area):
            return False
        phase = self.duty.scenario.service
        return not (self.real and real_governs(self.capacity(area), self.real_capacity(self.real, area), flow, phase))

    def area_needed(self, flow: float, tried: float) -> float:
        """To pass by the code's equation and by the real-fluid check."""
        area = self.required_area(flow, tried)
        if self.real is None or self.covers_duty(area):
            return area
        return tried * flow / real if (real := self.real_capacity(self.real, tried)) else area


@dataclass(frozen=True)
class NozzleRating(Rating):
    """Of a device whose capacity is that of one flow area."""

    @property
    @abstractmethod
    def nozzle(self) -> Nozzle: ...

    @property
    @abstractmethod
    def area(self) -> float: ...


def nozzle_of(duty: Duty, coefficients: Mapping[str, float]) -> Calculation[Nozzle]:
    throat = yield from throat_for(duty)
    real = yield from lowest_real_flux(duty)
    is_its_own_check = (
        real and real.expansion and throat.source is sources.ANNEX_B and duty.condition.ratio_to_worst == 1
    )
    return Nozzle(duty, throat, coefficients, None if is_its_own_check else real)


def rate_area(nozzle: Nozzle, opening: FlowArea, what: str, origin: sources.Source) -> Calculation[RatedDuty]:
    """`what` describes the area, and `origin` says where its value is from."""
    duty, notation, area = nozzle.duty, nozzle.throat.notation, opening.area
    yield from step(what, "A", area / notation.in2, notation.area_unit, origin, also=(area, AREA))
    needed = None if duty.required is None else (yield from _required_area(nozzle, duty.required, area))
    record, capacity = (
        replace(record_of(duty, opening.label), flow_area=area, required_area=needed, mass_flux=nozzle.real_fluid_flux),
        nozzle.capacity(area),
    )
    # Far below its range the 7th edition's Kv has no solution, or one that contradicts the sizing.
    if math.isnan(capacity) or (needed is not None and not fits(needed, area) and capacity > (duty.required or 0)):
        if needed is None:
            raise CaseError("viscosity", too_viscous())
        return replace(record, obstacle="viscosity")
    if nozzle.is_viscous:
        yield from _viscosity_steps(nozzle, capacity, area, "Re_r", "K_vr", _("Reynolds number at the rated flow"))
    formula = nozzle.throat.capacity_formula.format(K=_product(nozzle, "K_vr"))
    equation, also = (
        f"{notation.flow_symbol.partition('_')[0]}_r = {formula}",
        duty.unit.also(capacity, notation.flow_unit),
    )
    yield from step(
        _("Rated capacity"), equation, capacity / notation.lbh, notation.flow_unit, nozzle.throat.source, also=also
    )
    real = nozzle.real
    if real and real.expansion and duty.mixture is None:
        yield Drawing(partial(expansion_chart, duty, real.expansion), supports_the_steps=True)
    return replace(
        record, capacity=capacity, real=RealCapacity(real.label, nozzle.real_capacity(real, area)) if real else None
    )


def too_viscous() -> str:
    return _(
        "The flow is too slow and viscous for the Kv correlation. Choose API 520's 10th edition as the code basis, or "
        "use the KR method."
    )


def capacity_drawing(nozzle: Nozzle, chosen: FlowArea, options: Callable[[], Sequence[FlowArea]]) -> Calculation[None]:
    if (flux_at := nozzle.throat.flux_at) is None:
        return

    def chart() -> Chart:
        shown = neighbours(options(), chosen)
        areas, labels = np.array([[each.area] for each in shown]), [each.label for each in shown]
        return capacity_chart(
            nozzle.duty, labels, shown.index(chosen), lambda p1: nozzle.capacity_at(areas, flux_at(p1))
        )

    yield Drawing(chart, leads=True)


def _product(nozzle: Nozzle, kv: str) -> str:
    return " * ".join([*nozzle.coefficients, *([kv] if nozzle.is_viscous else [])])


def _required_area(nozzle: Nozzle, flow: float, tried: float) -> Calculation[float]:
    notation = nozzle.throat.notation
    if notation.flow_symbol != "W":
        formula = "W / 2.20462" if notation.flow_unit == "kg/h" else "W / (8.0208 * rho)"
        yield from step(
            _("Required flow"), f"{notation.flow_symbol} = {formula}", flow / notation.lbh, notation.flow_unit
        )
    if nozzle.is_viscous:
        yield from _viscosity_steps(nozzle, flow, tried, "Re", "K_v", _("Reynolds number at the required flow"))
    area, source = nozzle.required_area(flow, tried), nozzle.throat.source
    equation = "A_req = " + nozzle.throat.area_formula.format(K=_product(nozzle, "K_v"))
    yield from step(_("Required area"), equation, area / notation.in2, notation.area_unit, source, also=(area, AREA))
    return area


def _viscosity_steps(nozzle: Nozzle, flow: float, area: float, re: str, kv: str, what: str) -> Calculation[None]:
    source = sources.API_10 if nozzle.edition == 10 else sources.API_7
    q, gpm = re.replace("Re", "q"), flow / (liquid.FT3H_PER_GPM * nozzle.duty.density)
    if re == "Re":
        yield from step(_("Required flow, as a volume"), "q = W / (8.0208 * rho)", gpm, VOLUME_FLOW)
    else:
        detail = _("Found by iteration, because the rated capacity depends on the viscosity correction.")
        yield from step(_("Rated flow, as a volume"), q, gpm, VOLUME_FLOW, detail=detail)
    root = "sqrt(A)" if nozzle.throat.notation.in2 == 1 else "sqrt(A / 645.16)"
    equation = f"{re} = 2800 * {q} * SG / (mu * {root})"
    reynolds = yield from step(what, equation, nozzle.reynolds(flow, area), "", source)
    formula = f"min(1 / (0.9935 + 2.878 / {re}**0.5 + 342.75 / {re}**1.5), 1)"
    if nozzle.edition == 10:
        formula = f"1 / sqrt(1 + 170 / {re})"
    factor = liquid.viscosity_factor(reynolds, edition=nozzle.edition)
    yield from step(_("Viscosity correction"), f"{kv} = {formula}", factor, "", source)
