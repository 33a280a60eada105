"""A relief valve in one duty. The valve sets the capacity, and a disc under it derates that."""

from dataclasses import dataclass, replace
from functools import cached_property

from sizing.engine.common import pipes, sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds, fits
from sizing.engine.common.text import N_, _
from sizing.engine.common.units import GAUGE
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device, Valve
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.pipe_flow import hem
from sizing.engine.rating.discs import mnfa_against_bore
from sizing.engine.rating.line.head import LiquidHead, head_steps, liquid_head
from sizing.engine.rating.line.resistance import require_parts_if_laminar
from sizing.engine.rating.line.trace import Trace
from sizing.engine.rating.listing import listed_flow_area
from sizing.engine.rating.nozzle import FlowArea, Nozzle, NozzleRating, capacity_drawing, nozzle_of, rate_area
from sizing.engine.rating.rating import Rater, Rating
from sizing.engine.rating.reaction import reaction_force, reaction_force_at
from sizing.engine.rating.valve.coefficients import combination_factor, discharge_coefficient
from sizing.engine.rating.valve.forces import valve_forces
from sizing.engine.rating.valve.inlet_line import inlet_loss_steps
from sizing.engine.rating.valve.installed import InstalledValve, lines_of
from sizing.engine.rating.valve.outlet_line import built_up_steps
from sizing.engine.record.statements import Calculation, Harmless, Reported, Unused, step


@dataclass(frozen=True)
class ValveRating(NozzleRating):
    valve: Valve
    installed: InstalledValve

    @property
    def nozzle(self) -> Nozzle:
        return self.installed.nozzle

    @property
    def area(self) -> float:
        return self.installed.area

    @property
    def covers_duty(self) -> bool:
        return self.installed.bare.covers_duty(self.area)

    @property
    def suits_its_lines(self) -> bool:
        required = self.duty.required
        flanges = filter(None, (self.valve.valve_inlet_size, self.valve.valve_outlet_size))
        if not self.nozzle.covers_duty(self.area) or any(
            exceeds(self.area, pipes.standard_area(each)) for each in flanges
        ):
            return False
        return required is None or (left := self.installed.capacity_left) is None or fits(required, left)

    @cached_property
    def head(self) -> LiquidHead | None:
        inlet, band = self.installed.lines.inlet, self.hardware.band
        opens_at = max(self.installed.set_pressure, band.burst_max if band else 0)
        return liquid_head(self.duty, inlet.line, opens_at) if inlet else None

    @cached_property
    def outlet_trace(self) -> Trace | None:
        outlet, (flow, real_flow) = self.installed.lines.outlet, self.installed.flows
        return outlet.trace(real_flow) if outlet and flow > 0 and real_flow else None

    @property
    def outlet_disc_opens_at(self) -> float:
        """In psig, at the valve's outlet."""
        assert self.hardware.band is not None
        return self.hardware.band.marked_max + max(self.duty.p2 - self.duty.equipment.atmospheric_pressure, 0)

    @property
    def operating_limit(self) -> float:
        """In psig. Above it, a valve that no disc shields may leak."""
        return self.valve.operating_ratio * self.installed.set_pressure

    def calculation(self) -> Calculation[RatedDuty]:
        if self.device.disc is None:
            yield from self._operating_steps()
        rated = yield from self._capacity()
        yield from head_steps(self.duty, self.head)
        if self.installed.flows[0] > 0:
            rated = yield from self._lines(rated)
            forces = yield from valve_forces(self.device, self.valve, self.hardware, self.installed)
            rated = replace(rated, forces=forces)
        if self.device.outlet_disc:
            equation = "P_out = P_hi + max(P_2 - P_atm, 0)"
            yield from step(
                _("Maximum marked burst pressure plus downstream pressure"), equation, self.outlet_disc_opens_at, GAUGE
            )
        return rated

    def _operating_steps(self) -> Calculation[None]:
        if "valve_capacity" not in self.valve.entered:  # whose rating has printed it
            yield from step(
                _("Set pressure"), "P_set", self.installed.set_pressure, GAUGE, sources.SELECTED, given="set_pressure"
            )
        equation = f"P_op = {self.valve.operating_ratio} * P_set"
        yield from step(_("Highest operating pressure"), equation, self.operating_limit, GAUGE, sources.OURS)
        yield Reported("max_operating_pressure", self.operating_limit, GAUGE)

    def _capacity(self) -> Calculation[RatedDuty]:
        if letter := self.hardware.orifice:
            origin = sources.API_526
            chosen, what = _orifice(letter), _("Effective area of the orifice")
        elif self.valve.is_listed:
            origin = sources.Source(N_("equal to KA"))
            chosen, what = FlowArea(_("Certified valve"), self.area), _("Flow area times the discharge coefficient")
        else:
            origin = sources.INPUT
            chosen, what = FlowArea(_("Valve"), self.area), _("Valve flow area")
        has_no_loss = self.nozzle is self.installed.bare
        if not has_no_loss:
            detail = _(
                "The valve's flow with the static head and the built-up back pressure, divided by its flow without "
                "them."
            )
            yield from step(
                _("Correction for the lines"), "K_p", self.installed.line_factor, "", hem.SOURCE, detail=detail
            )
        rated = yield from rate_area(self.nozzle, chosen, what, origin)
        if has_no_loss:  # the lines' factor holds for one pressure and one size only
            yield from capacity_drawing(self.nozzle, chosen, lambda: [*map(_orifice, ORIFICES)] if letter else [chosen])
        return rated

    def _lines(self, rated: RatedDuty) -> Calculation[RatedDuty]:
        duty, lines, trace, (flow, real_flow) = self.duty, self.installed.lines, self.outlet_trace, self.installed.flows
        given, flange = self.device.lines, self.valve.valve_outlet_size
        loss, inlet_flows = None, self.installed.inlet_flows
        if lines.inlet:
            loss = yield from inlet_loss_steps(lines.inlet, *inlet_flows, is_required=inlet_flows[0] < flow)
            require_parts_if_laminar(lines.inlet.line, flow, duty.viscosity)
        built_up = (yield from built_up_steps(lines.outlet, real_flow, trace)) if lines.outlet and trace else None
        if trace and (not duty.gas or given.outlet_piping or given.outlet_length):
            force = yield from reaction_force_at(self.device, duty, trace)
        else:
            area = (
                pipes.circle_area(lines.outlet.line.exit_bore)
                if lines.outlet
                else flange and pipes.standard_area(flange)
            )
            force = yield from reaction_force(self.device, duty, flow if duty.gas else real_flow or flow, area)
        left = self.installed.capacity_left
        return replace(
            rated, inlet_loss=loss, built_up_back_pressure=built_up, reaction_force=force, capacity_between_lines=left
        )


def relief_valve(device: Device, valve: Valve, fixed: Hardware, duty: Duty) -> Calculation[Rater]:
    """`fixed` has the set pressure and any disc. Only the orifice may differ from one rating to the next."""
    set_pressure, coefficients = fixed.set_pressure, {}
    assert set_pressure is not None
    if device.disc and fixed.disc:
        yield from mnfa_against_bore(device.disc, fixed.disc)
    yield from (Harmless("valve_kd"), Harmless("valve_kd_liquid"))  # one may be for the other phase
    if (listed := (yield from _listed_area(device, valve, duty, set_pressure))) is None:
        coefficients["K_d"] = yield from discharge_coefficient(valve, duty)
    coefficients["K_b"] = yield from step(_("Back pressure factor"), "K_b", duty.scenario.kb, given="kb")
    if disc := device.inlet_disc:
        coefficients["K_c"] = yield from combination_factor((fixed.disc or disc).kc)
    nozzle = yield from nozzle_of(duty, coefficients)
    lines = yield from lines_of(device, valve, fixed.disc, duty)

    def rate(hardware: Hardware) -> Rating:
        area = ORIFICES[hardware.orifice] if hardware.orifice else listed or valve.need("valve_area")
        return ValveRating(device, hardware, duty, valve, InstalledValve(lines, nozzle, area, set_pressure))

    return rate


def _listed_area(device: Device, valve: Valve, duty: Duty, set_pressure: float) -> Calculation[float | None]:
    if (listed := (yield from listed_flow_area(device, valve, duty.scenario, set_pressure))) is None:
        return None
    (field, medium, area), service = listed, duty.scenario.service
    if (service == "two_phase" and not duty.is_swell) or (medium == "water") != (service == "liquid"):
        raise CaseError(
            field,
            _(
                "A capacity that is certified on air or steam applies only to gas and steam. One that is certified on "
                "water applies only to liquids."
            ),
        )
    yield from (Unused("valve_kd"), Unused("valve_kd_liquid"))  # a rating has its coefficient in it
    return area


def _orifice(letter: str) -> FlowArea:
    return FlowArea(_("{letter} orifice").format(letter=letter), ORIFICES[letter])
