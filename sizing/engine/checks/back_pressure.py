"""The back pressure that each type of valve can take. API 520's limits, from secondary sources."""

from dataclasses import dataclass

from fluids.constants import atm
from fluids.safety_valve import API520_W

from sizing.engine.common.limits import TOLERATED_RATIO, exceeds
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import PRESSURE_DIFFERENCE
from sizing.engine.equations import pressure
from sizing.engine.model.device import Device, Valve
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import confirm, fail, warn
from sizing.engine.record.statements import Calculation

_BELLOWS_NEEDS_KB, _BELLOWS_AT_MOST = 0.3, 0.5  # of the set pressure


@dataclass(frozen=True)
class ValvePressures:
    """In psig."""

    set_at: float
    peak: float  # of the vessel
    back: float  # at the end of the outlet line
    built_up: float = 0.0

    @property
    def total(self) -> float:
        return self.back + self.built_up


def check_back_pressure(device: Device, valve: Valve, scenario: Scenario, at: ValvePressures) -> Calculation[None]:
    """A pilot valve has no limit, but loses flow once it is subcritical."""
    field = next((name for name in ("outlet_piping", "outlet_length") if name in device.entered), "size")
    field = field if at.built_up else "back_pressure"
    if valve.valve_type in {"bellows", "pilot"}:
        yield from check_header_pressure(device, scenario)
    if valve.valve_type == "bellows":
        yield from _bellows(scenario, at, field)
    elif valve.valve_type != "pilot":
        yield from _conventional(device, scenario, at, field, is_stated=valve.valve_type is not None)
        yield from check_header_pressure(device, scenario)


def check_header_pressure(device: Device, scenario: Scenario) -> Calculation[None]:
    if device.lines.discharge == "header" and scenario.back_pressure is None:
        message = _("Enter the header's pressure while relieving as the back pressure.")
        yield confirm("header_pressure", message, "back_pressure")


def _bellows(scenario: Scenario, at: ValvePressures, field: str) -> Calculation[None]:
    ratio = at.total / at.set_at
    share = figure(100 * ratio, 3)
    if exceeds(ratio, _BELLOWS_AT_MOST):
        message = _("The back pressure is {share} % of the set pressure, and a bellows valve takes 50 % at most.")
        yield fail("back_pressure_high", message.format(share=share), field)
    elif scenario.service == "liquid":  # It then loses lift from 15 % of its set pressure, not 30 %.
        usual = API520_W(Pset=atm + 1e5, Pback=atm + 1e5 * min(ratio, 0.4999))
        if scenario.kb > TOLERATED_RATIO * usual:
            message = _(
                "The back pressure is {share} % of the set pressure, where API 520 gives a bellows valve on liquid a "
                "Kw of "
                "{kw}. Type its maker's Kw, or that one."
            )
            yield warn("valve_back_pressure", message.format(share=share, kw=figure(usual, 2)), "kb")
    elif scenario.kb == 1 and exceeds(ratio, _BELLOWS_NEEDS_KB):
        message = _(
            "The back pressure is {share} % of the set pressure. Above 30 % a bellows valve needs its maker's Kb."
        )
        yield warn("valve_back_pressure", message.format(share=share), "kb")


def _conventional(
    device: Device, scenario: Scenario, at: ValvePressures, field: str, *, is_stated: bool
) -> Calculation[None]:
    """Also for a valve whose type is not stated."""
    superimposed = device.superimposed_back_pressure or 0
    if exceeds(superimposed, 0.1 * at.set_at):
        message = _(
            "A conventional valve opens that much later when pressure stands behind it. Confirm that the pressure is "
            "constant, and that the spring is set lower by it."
        )
        yield confirm("spring_compensated", message, "superimposed_back_pressure" if is_stated else "valve_type")
    # A valve set far below the MAWP earns no more than the overpressure of its application.
    fraction, floor = pressure.overpressure(scenario.application, at.set_at, iso=device.equipment.basis == "iso4126")
    overpressure = min(at.peak - at.set_at, max(fraction * at.set_at, floor))
    allowed = device.show(max(overpressure, 0), PRESSURE_DIFFERENCE)
    too_high = at.built_up > 0 and exceeds(at.built_up, overpressure)
    if too_high:
        message = _(
            "The outlet line builds up {built_up}, and a conventional valve takes no more than its overpressure of "
            "{allowed}."
        ).format(built_up=device.show(at.built_up, PRESSURE_DIFFERENCE), allowed=allowed)
        if is_stated:
            yield fail("back_pressure_high", f"{message} {_('Widen the line, or choose a bellows valve.')}", field)
        else:
            yield warn("back_pressure_high", f"{message} {_('State the valve type.')}", "valve_type")
    elif is_stated and scenario.kb < 1 and exceeds(at.total - superimposed, overpressure):
        message = _(
            "The back pressure builds up by more than the {allowed} that a conventional valve takes, and no Kb makes "
            "up for that. If part of it stands before, enter that as superimposed."
        )
        yield warn("back_pressure_high", message.format(allowed=allowed), "back_pressure")
    # What a higher overpressure allows the line to build needs no warning; beyond that, the line adds to the header.
    ratio = (at.back if too_high or not exceeds(at.total, overpressure) else at.total) / at.set_at
    if exceeds(ratio, 0.5):
        message = _(
            "The back pressure is over 50 % of the set pressure, where no back pressure factor can be relied on."
        )
        yield warn("valve_back_pressure", message, "back_pressure")
    elif scenario.kb == 1 and exceeds(ratio, 0.1):
        message = _(
            "The back pressure is over 10 % of the set pressure. Ask the maker for the valve's back pressure factor."
        )
        yield warn("valve_back_pressure", message, "kb")
