"""An open vent: a line with no disc, in isothermal flow in either direction."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

from sizing.engine.common import pipes, sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import DENSITY, DIAMETER, MASS_FLOW
from sizing.engine.equations import gas, tank
from sizing.engine.fields.disc import DiscSize
from sizing.engine.fields.line import Part
from sizing.engine.fluid.properties import ROOM_TEMPERATURE
from sizing.engine.loads import si
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device, Piping
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty, RealCapacity
from sizing.engine.rating.disc_in_line import RATED_FRACTION
from sizing.engine.rating.line.resistance import CONES, GAS_VISCOSITY, Element, Line, line_in
from sizing.engine.rating.line.steps import entered_parts, line_steps
from sizing.engine.rating.rating import Rater, Rating, UnbuildableError, record_of
from sizing.engine.rating.vent import VentRating, chart_of
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.checks import note
from sizing.engine.record.statements import Assumption, Calculation, Drawing, step

_BACKWARDS = {"exit": "entrance", "reducer": "expander", "expander": "reducer"}


@dataclass(frozen=True)
class OpenVentRating(VentRating):
    line: Line  # in the direction of the flow

    @cached_property
    def bore(self) -> float:
        """The narrowest, on which the gas is fastest. The whole line is rated on it."""
        return min((each.bore for each in self.line.elements), default=self.line.bore)

    @cached_property
    def resistance(self) -> float:
        return self._on_its_bore(self.line.total_k())

    def capacity_at(self, difference: float) -> float:
        return RATED_FRACTION * self._flow(difference, self.resistance)

    @cached_property
    def real(self) -> RealCapacity | None:
        """With the friction of its Reynolds number, which is low in a vent, and the real fluid's density and weight."""
        duty, state, label = self.duty, self.duty.phase.value.state, _("Real friction and density")
        if self.weight:
            label = _("Real friction and density, with the weight of the vapour in the vent")
        if (difference := duty.difference - self.weight) <= 0:
            return RealCapacity(label, 0.0)
        flow = self._flow(difference, self.resistance)
        lighter = min(state.density / duty.density, 1) if state else 1.0
        for _round in range(5 if self.line.elements else 1):
            resistance = max(self._on_its_bore(self.line.total_k(flow, GAS_VISCOSITY)), self.resistance)
            flow = self._flow(difference, resistance) * lighter**0.5
        is_lower = RATED_FRACTION * flow < 0.99 * self.capacity_at(duty.difference)
        return RealCapacity(label, RATED_FRACTION * flow) if is_lower else None

    @cached_property
    def weight(self) -> float:
        """Against the air outside. No credit is taken for a draught."""
        if self.duty.scenario.is_in_vacuum:
            return 0.0
        density = (self.duty.vapour or self.duty.phase.value.state or self.duty).density
        air = gas.density(self.duty.equipment.atmospheric_pressure, t=ROOM_TEMPERATURE, m=gas.AIR_MOLAR_MASS, z=1)
        return max(float(density - air) * self.line.heights[-1] / 144, 0.0)

    def calculation(self) -> Calculation[RatedDuty]:
        duty, bore, k = self.duty, "d", "K_T"
        yield from line_steps(self.line)
        if self.bore != self.line.bore or self.resistance != self.line.total_k():
            bore, k = "d_n", "K_n"
            yield from step(_("Narrowest bore"), bore, self.bore, DIAMETER, sources.LINE)
            yield from step(_("Total resistance at that bore"), "K_n = max(K_T * (d_n / d)**4, 1)", self.resistance)
        yield from step(_("Density"), "rho = P_1 * M / (10.7316 * Z * T)", self._density(duty.p1), DENSITY)
        if (ratio := duty.p2 / duty.p1) > (choked := tank.isothermal_choke_ratio(self.resistance)):
            yield from step(_("Pressure drop ratio available"), "x = (P_1 - P_2) / P_1", 1 - ratio)
        else:
            detail = _("The root of {equation}.").format(equation="1 = (1 − x)² (1 + K − 2 ln(1 − x))")
            yield from step(_("Pressure drop ratio at which the line chokes"), "x", 1 - choked, detail=detail)
        flow = self._flow(duty.difference, self.resistance)
        equation = f"W_c = 1336.5 * {bore}**2 * sqrt(rho * P_1 * x * (2 - x) / ({k} - 2 * ln(1 - x)))"
        yield from step(_("Calculated flow"), equation, flow, "lb/h", sources.DERIVED, also=duty.unit.also(flow))
        capacity = RATED_FRACTION * flow
        yield from step(
            _("Rated capacity"), "W_r = 0.90 * W_c", capacity, "lb/h", sources.OURS, also=duty.unit.also(capacity)
        )
        yield Assumption(_("The flow is isothermal. The vent is clean, and any screen or flame arrester is in its K."))
        yield Drawing(partial(chart_of, self), leads=True)
        label = _("{size} vent").format(size=self.device.show_size(self.line.disc.size))
        return replace(record_of(duty, label), capacity=capacity, real=self.real)

    def _on_its_bore(self, total_k: float) -> float:
        """No credit is taken for a cone that recovers the velocity head: the gas would choke before it."""
        return max(total_k * (self.bore / self.line.bore) ** 4, 1.0)

    def _density(self, psia: float) -> float:
        assert self.duty.gas is not None
        return self.duty.gas.density(psia)

    def _flow(self, difference: float, resistance: float) -> float:
        duty = self.duty
        p1 = duty.p1 if duty.scenario.is_in_vacuum else duty.p2 + difference
        density, p2 = si.of(self._density(p1), DENSITY), p1 - difference
        flux = tank.isothermal_flux(p1 * PA_PER_PSI, p2 * PA_PER_PSI, density=density, k=resistance)
        return si.to_base(flux * pipes.circle_area(si.of(self.bore, DIAMETER)), MASS_FLOW)


def open_vent(device: Device, duty: Duty) -> Calculation[Rater]:
    parts = yield from entered_parts(device.lines)
    if parts and not any(part.type.startswith("entrance") for part in parts):
        yield note("entrance_missing", _("The line has no entrance, so a sharp one is added."))
    if parts and not any(part.type == "exit" for part in parts):
        yield note("exit_missing", _("The line has no exit, so one is added."))
    if parts and duty.scenario.is_in_vacuum:
        yield Assumption(_("Air flows through the line in reverse, so its table of parts begins at the open end."))

    def rate(hardware: Hardware) -> Rating:
        assert hardware.disc is not None
        try:
            line = _with_both_ends(line_in(device, hardware.disc, parts))
        except CaseError as refusal:
            raise UnbuildableError(refusal.field, refusal.message, row=refusal.row) from refusal
        return OpenVentRating(device, hardware, duty, _reversed(line) if duty.scenario.is_in_vacuum else line)

    return rate


def vent_sizes(given: Piping) -> list[DiscSize]:
    """An entered size or bore leaves no choice."""
    if given.size and given.bore and given.bore > (outside := pipes.outside_diameter(given.size)):
        message = _("A {size} pipe has an outside diameter of only {outside}. Check the bore and the size.")
        raise CaseError("bore", message.format(size=given.show_size(given.size), outside=given.show(outside, DIAMETER)))
    size, bore = given.size, given.bore
    if bore and not size:
        size = min(pipes.NOMINAL_SIZES, key=lambda each: abs(pipes.bores()[each] - bore))
    return [DiscSize(size=each) for each in ([size] if size else pipes.DISC_SIZES)]


def _with_both_ends(line: Line) -> Line:
    def end(kind: str, beside: Element, bore: float) -> Element:
        return Element(Part(type=kind), beside.size, bore, bore, bore)

    elements = [*line.elements]
    if elements and not line.has("entrance"):
        first = elements[0]
        elements.insert(0, end("entrance", first, first.upstream_bore if first.part.type in CONES else first.bore))
    if elements and not line.has("exit"):
        elements.append(end("exit", elements[-1], elements[-1].bore))
    return replace(line, elements=elements)


def _reversed(line: Line) -> Line:
    """Air enters at the open end and leaves into the tank. An entered K at the tank is kept if it is higher."""
    elements = []
    for each in line.elements[::-1]:
        part = replace(each.part, type=_BACKWARDS.get(each.part.type, each.part.type), rise=-each.part.rise)
        if each.part.type.startswith("entrance"):
            part = Part(type="exit", k=part.k if (part.k or 0) > 1 else None)
        if part.type in CONES:
            each, part = replace(each, bore=each.upstream_bore, upstream_bore=each.bore), replace(part, size=None)
        elements.append(replace(each, part=part))
    return replace(line, elements=elements)
