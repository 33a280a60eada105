"""A breather valve, rated from its maker's curve."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import AIR_FLOW, ATMOSPHERE, MASS_FLOW, PRESSURE_DIFFERENCE
from sizing.engine.equations import tank
from sizing.engine.equations.gas import AIR_MOLAR_MASS
from sizing.engine.fields.tank import CurveRow
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.loads import si
from sizing.engine.loads.air import air_mass, air_unit
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Breather, Device
from sizing.engine.model.rated_duty import RatedDuty, RealCapacity, is_clearly_lower
from sizing.engine.rating.rating import Rater, record_of
from sizing.engine.rating.vent import VentRating, chart_of, vent_chart
from sizing.engine.record.figures import Chart
from sizing.engine.record.statements import Assumption, Calculation, Drawing, Reported, step

_NORMAL = air_unit("metric")
_AS_TESTED = GasProperties(t=491.67, m=AIR_MOLAR_MASS, k=1.4, z=1.0)


@dataclass(frozen=True)
class FlowCurve:
    """Pairs of a pressure difference in psi and a flow of air in lb/h."""

    points: Sequence[tuple[float, float]] = ()

    @classmethod
    def of(cls, breather: Breather, *, inwards: bool) -> "FlowCurve":
        field = "vacuum_curve" if inwards else "pressure_curve"
        rows: Sequence[CurveRow] = getattr(breather, field) or ()
        points = [
            (row.pressure, row.flow.value if row.flow.dimension is MASS_FLOW else air_mass(row.flow.value))
            for row in rows
        ]
        for row, (before, after) in enumerate(pairwise(points), 1):
            if after[0] <= before[0] or after[1] < before[1]:
                message = _("The curve must rise. Enter a higher pressure than in the row before, and no lower flow.")
                raise CaseError(field, message, row=row)
        if points and points[-1][1] <= (points[0][1] if points[1:] else 0):
            raise CaseError(field, _("The flow does not rise along this curve. Check the flows."), row=len(points) - 1)
        if points and points[0][1] and not points[0][0]:
            raise CaseError(field, _("Nothing flows without a pressure difference. Check this row."), row=0)
        return cls(points)

    @property
    def opening(self) -> float:
        """The difference at which it starts to pass air."""
        return max((psi for psi, flow in self.points if not flow), default=self.points[0][0])

    def row_below(self, difference: float) -> int:
        """-1 below the first. A difference of two absolute pressures may miss a row by its rounding."""
        return sum(psi <= difference * (1 + 1e-7) for psi, _flow in self.points) - 1

    def flow_at(self, difference: float) -> float:
        if (row := self.row_below(difference)) < 0:
            return 0.0
        if row == len(self.points) - 1:
            return self.points[row][1]
        (low, least), (high, most) = self.points[row : row + 2]
        return least + (most - least) * max(difference - low, 0) / (high - low)


@dataclass(frozen=True)
class BreatherRating(VentRating):
    curve: FlowCurve

    @cached_property
    def per_air(self) -> float:
        """The mass of the duty's gas that passes in place of a unit mass of air."""
        if self.duty.scenario.moves_air or (gas := self.duty.gas) is None:
            return 1.0
        return 1 / (_NORMAL.lbh * tank.air_equivalent(si.of(1, MASS_FLOW), kelvin=gas.t / 1.8 * max(gas.z, 1), m=gas.m))

    @property
    def bends(self) -> list[float]:
        return [psi for psi, _flow in self.curve.points]

    def capacity_at(self, difference: float) -> float:
        return self.per_air * self.curve.flow_at(difference)

    @cached_property
    def real(self) -> RealCapacity | None:
        """As a nozzle, against air at 0 °C at sea level. That counts k, warm air and the altitude.

        API 2000 states breathing as the air that a curve is to be read for, so it needs no such check.
        """
        duty, scenario, gas, difference = self.duty, self.duty.scenario, self.duty.gas, self.duty.difference
        if scenario.breathes or gas is None or not self.curve.flow_at(difference):
            return None
        is_as_tested = scenario.is_in_vacuum and scenario.load == "given" and scenario.temperature is None
        state, gas = duty.phase.value.state, replace(gas, t=_AS_TESTED.t) if is_as_tested else gas
        p1 = ATMOSPHERE if scenario.is_in_vacuum else ATMOSPHERE + difference
        ratio = gas.flux_against(duty.p2)(duty.p1) / _AS_TESTED.flux_against(max(p1 - difference, 0))(p1)
        flow = float(
            self.curve.flow_at(difference) * ratio * (min(state.density / duty.density, 1) if state else 1) ** 0.5
        )
        return (
            RealCapacity(_("The gas as it is"), flow) if is_clearly_lower(flow, self.capacity_at(difference)) else None
        )

    def calculation(self) -> Calculation[RatedDuty]:
        duty, capacity = self.duty, self.capacity_at(self.duty.difference)
        yield from self._read_the_curve()
        equation, source = "W_r = 2.8495 * V_r", sources.NONE
        if duty.gas and not duty.scenario.moves_air:
            equation, source = "W_r = 7936.64 * V_r / (907 * sqrt(T * max(Z, 1) / (1.8 * M)))", sources.API_2000_VENTING
            if duty.required:
                yield Reported("air_flow", duty.required / self.per_air / air_mass(1), AIR_FLOW)
        yield from step(_("Rated capacity"), equation, capacity, "lb/h", source, also=duty.unit.also(capacity))
        yield Assumption(_("The curve is that of the whole installed device, with any flame arrester or pipe."))
        if self.device.breather:
            yield Drawing(partial(chart_of, self), leads=True)
            yield from self._other_side(self.device.breather)
        return replace(record_of(duty, _("Breather valve")), capacity=capacity, real=self.real)

    def _read_the_curve(self) -> Calculation[float]:
        """In Nm³/h of air."""
        points, difference, what = self.curve.points, self.duty.difference, _("Flow of air, from the maker's curve")
        row, flow = self.curve.row_below(difference), self.curve.flow_at(difference) / _NORMAL.lbh
        equation = "dP = P_vac" if self.duty.scenario.is_in_vacuum else "dP = P_1 - P_2"
        yield from step(_("Pressure difference"), equation, difference, PRESSURE_DIFFERENCE)
        if row < 0:
            return (yield from step(what, "V_r", flow, "Nm3/h", detail=_("Below the first row, the valve is closed.")))
        if row == len(points) - 1:
            detail = _("The flow of the last row. The curve is not extended beyond it.")
            return (yield from step(what, "V_r", flow, "Nm3/h", detail=detail))
        for n, (psi, lbh) in enumerate(points[row : row + 2], 1):
            number = {"number": row + n}
            yield from step(
                _("Pressure in row {number}").format(**number), f"dP_{n}", psi, PRESSURE_DIFFERENCE, sources.INPUT
            )
            yield from step(
                _("Flow in row {number}").format(**number), f"V_{n}", lbh / _NORMAL.lbh, "Nm3/h", sources.INPUT
            )
        return (yield from step(what, "V_r = V_1 + (V_2 - V_1) * (dP - dP_1) / (dP_2 - dP_1)", flow, "Nm3/h"))

    def _other_side(self, breather: Breather) -> Calculation[None]:
        inwards = not self.duty.scenario.is_in_vacuum
        if (curve := FlowCurve.of(breather, inwards=inwards)).points:
            yield Drawing(partial(_chart_without_a_load, self.duty, curve, inwards=inwards))


def _chart_without_a_load(duty: Duty, curve: FlowCurve, *, inwards: bool) -> Chart:
    scenario = duty.scenario.unaudited.assuming(relieving_pressure=None)
    design = scenario.equipment.design_vacuum if inwards else scenario.equipment.mawp
    bends = [psi for psi, _flow in curve.points]
    return vent_chart(scenario, {"": curve.flow_at}, bends, air_unit(scenario.system), design, inwards=inwards)


def breather_valve(device: Device, duty: Duty, *, acts: bool = True) -> Calculation[Rater]:
    """A device that cannot act is rated as one that has no curve."""
    curve = (
        FlowCurve.of(device.breather, inwards=duty.scenario.is_in_vacuum) if acts and device.breather else FlowCurve()
    )
    yield from ()
    return lambda hardware: BreatherRating(device, hardware, duty, curve)
