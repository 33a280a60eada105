"""The pressure that a vessel may reach while it relieves, and the pressure that it relieves against."""

from dataclasses import dataclass

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import ROUNDING, exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, GAUGE, PRESSURE_DIFFERENCE
from sizing.engine.equations import pressure
from sizing.engine.model.equipment import SAME_AS_ATMOSPHERE
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import Check, confirm, fail, note, warn
from sizing.engine.record.statements import Calculation, Reported, Unused, step, supply


@dataclass(frozen=True)
class Accumulation:
    """What the vessel may reach in one scenario, in psia."""

    allowed: float  # the maximum accumulated pressure
    relieving: float  # the same, unless another is entered


def highest_allowed(scenario: Scenario, basis: str) -> float:
    """The MAWP plus the accumulation, in psia."""
    mawp = scenario.equipment.need("mawp")
    fraction, floor = pressure.overpressure(
        scenario.application, mawp, iso=basis == "iso4126", api2000=basis == "api2000"
    )
    return float(pressure.accumulated(mawp, share=fraction, floor=floor)) + scenario.equipment.atmospheric_pressure


def maximum_accumulated(scenario: Scenario, symbol: str) -> Calculation[float]:
    equipment, mawp = scenario.equipment, scenario.equipment.need("mawp")
    fraction, floor = pressure.overpressure(scenario.application, mawp, iso=equipment.basis == "iso4126")
    source = sources.asme(pressure.ALLOWANCES[scenario.application].paragraph)
    added = f" + max({fraction} * MAWP, {floor})" if floor else f" + {fraction} * MAWP"
    if equipment.basis == "api2000":
        _require_a_tank(scenario)
        source, added = sources.API_2000_VENTING, ""
    elif equipment.basis == "iso4126":
        source = sources.ISO
        if scenario.application != "primary":
            yield note("iso_allowance", _("ISO 4126 allows 10 % overpressure in every application."))
    elif pressure.is_tank(mawp):
        source = sources.OURS
        message = _(
            "A MAWP below {limit} is outside the scope of ASME Section VIII. The accumulation of a tank is used: 10 "
            "%, or 20 % in a fire. For a storage tank, choose API 2000 as the code basis."
        )
        yield note("low_pressure", message.format(limit=scenario.show(pressure.TANK_BELOW, GAUGE)))
    yield from step(_("Maximum allowable working pressure"), "MAWP", mawp, GAUGE, given="mawp")
    yield from step(
        _("Atmospheric pressure"), "P_atm", equipment.atmospheric_pressure, ABSOLUTE, given="atmospheric_pressure"
    )
    allowed = highest_allowed(scenario, equipment.basis)
    equation = f"{symbol} = MAWP{added} + P_atm"
    return (yield from step(_("Maximum accumulated pressure"), equation, allowed, ABSOLUTE, source))


def _require_a_tank(scenario: Scenario) -> None:
    if exceeds(scenario.equipment.need("mawp"), pressure.TANK_BELOW):
        message = _("API 2000 is for tanks up to 15 psig (1.03 barg). Check the MAWP, or choose another code basis.")
        raise CaseError("mawp", message)


def vacuum_pressures(scenario: Scenario) -> Calculation[tuple[Accumulation, float]]:
    """Air flows from the atmosphere to the design vacuum, with no accumulation. That is the back pressure, in psia."""
    equipment = scenario.equipment
    if equipment.mawp and equipment.basis == "api2000":
        _require_a_tank(scenario)
    yield from (Unused("application"), Unused("superimposed_back_pressure"))
    atmosphere, vacuum = equipment.atmospheric_pressure, equipment.need("design_vacuum")
    yield from step(_("Atmospheric pressure"), "P_1", atmosphere, ABSOLUTE, given="atmospheric_pressure")
    yield from step(_("Design vacuum"), "P_vac", vacuum, PRESSURE_DIFFERENCE, given="design_vacuum")
    yield Reported("design_vacuum", vacuum, PRESSURE_DIFFERENCE)
    inside = yield from step(_("Lowest pressure in the equipment"), "P_2 = P_1 - P_vac", atmosphere - vacuum, ABSOLUTE)
    return Accumulation(atmosphere, atmosphere), inside


def relieving_symbol(scenario: Scenario) -> str:
    """P_1 is the pressure at which the device is rated. In a tempered runaway, that is the opening pressure."""
    if not (scenario.unaudited.load == "runaway" and scenario.unaudited.reaction == "vapour"):
        return "P_1"
    return "P_max" if scenario.relieving_pressure is None else "P_rel"


def accumulation_of(scenario: Scenario) -> Calculation[Accumulation]:
    mawp, atmosphere = scenario.equipment.need("mawp"), scenario.equipment.atmospheric_pressure
    entered = scenario.relieving_pressure
    allowed = yield from maximum_accumulated(scenario, relieving_symbol(scenario) if entered is None else "P_max")
    if scenario.equipment.basis == "api2000":
        yield Reported("relieving_gauge_pressure", (entered or allowed) - atmosphere, GAUGE)
    if entered is None:
        return Accumulation(allowed, allowed)
    yield from step(
        _("Relieving pressure, as entered"), relieving_symbol(scenario), entered, ABSOLUTE, given="relieving_pressure"
    )
    gauge = entered - atmosphere
    # Against the gauge pressure, or the rounding that a limit forgives would be much of a tank's accumulation.
    if gauge <= (allowed - atmosphere) * (1 + ROUNDING) + ROUNDING * min(mawp, atmosphere):
        return Accumulation(allowed, entered)
    if scenario.equipment.basis == "api2000":
        return (yield from _above_the_design_pressure(scenario, allowed, entered))
    vessel = pressure.ALLOWANCES[scenario.application]
    as_a_vessel = pressure.accumulated(mawp, share=vessel.share, floor=vessel.floor)
    if pressure.is_tank(mawp) and scenario.equipment.basis != "iso4126" and not exceeds(gauge, as_a_vessel):
        message = _(
            "The relieving pressure of {typed} is above {allowed}, the usual limit for a tank. Check that the tank's "
            "code allows it."
        )
        message = message.format(typed=scenario.show(entered, ABSOLUTE), allowed=scenario.show(allowed, ABSOLUTE))
        yield warn("above_tank_allowance", message, "relieving_pressure")
        return Accumulation(entered, entered)
    yield relieving_pressure_high(scenario, entered, allowed)
    return Accumulation(allowed, entered)


def _above_the_design_pressure(scenario: Scenario, allowed: float, entered: float) -> Calculation[Accumulation]:
    mawp, atmosphere = scenario.equipment.need("mawp"), scenario.equipment.atmospheric_pressure
    is_fire = scenario.load.startswith("fire") or (
        scenario.application.startswith("fire") and scenario.cause in {"", "fire"} and not scenario.breathes
    )
    shown = {
        "typed": scenario.show_gauge(entered),
        "design": scenario.show(mawp, GAUGE),
        "limit": 20 if is_fire else 10,
    }
    if exceeds(entered - atmosphere, (1.2 if is_fire else 1.1) * mawp):
        message = _(
            "The relieving pressure of {typed} is more than {limit} % above the design pressure of {design}. Lower it, "
            "or leave it empty."
        )
        yield fail("relieving_pressure_high", message.format(**shown), "relieving_pressure")
        return Accumulation(allowed, entered)
    message = _(
        "The relieving pressure of {typed} is above the design pressure of {design}. Confirm that the tank's code "
        "allows that, as API 620 does."
    )
    yield confirm("tank_accumulation", message.format(**shown), "relieving_pressure")
    return Accumulation(entered, entered)


def relieving_pressure_high(scenario: Scenario, entered: float, allowed: float) -> Check:
    message = _(
        "The relieving pressure of {typed} is above the maximum accumulated pressure of {allowed}. Lower it, or leave "
        "it empty."
    )
    message = message.format(typed=scenario.show(entered, ABSOLUTE), allowed=scenario.show(allowed, ABSOLUTE))
    return fail("relieving_pressure_high", message, "relieving_pressure")


def back_pressure(scenario: Scenario, superimposed: float | None, relieving: float) -> Calculation[float]:
    """`superimposed` is in psig; the others are in psia."""
    atmosphere, back = scenario.equipment.atmospheric_pressure, scenario.back_pressure
    before_opening = atmosphere + (superimposed or 0)
    if back is None:
        back = yield from supply("back_pressure", before_opening, "default")
    elif superimposed is not None and back < before_opening - SAME_AS_ATMOSPHERE:
        message = _(
            "The back pressure is below the superimposed back pressure of {standing}. Raise it, or leave it empty."
        )
        raise CaseError("back_pressure", message.format(standing=scenario.show_gauge(before_opening)))
    if scenario.equipment.basis == "api2000" and before_opening - SAME_AS_ATMOSPHERE <= back < before_opening:
        back = before_opening  # The rounding of “1 atm” would be much of a tank's pressure.
    if not exceeds(relieving, back):
        message = _(
            "There is no flow, because the back pressure of {back} is not below the relieving pressure of {relieving}."
        )
        causes = ("back_pressure", "superimposed_back_pressure", "relieving_pressure", "mawp")
        message = message.format(back=scenario.show_gauge(back), relieving=scenario.show_gauge(relieving))
        raise CaseError(next(name for name in causes if name in scenario.entered), message)
    if back < atmosphere - SAME_AS_ATMOSPHERE:
        message = _(
            "The outlet is under vacuum, which increases the capacity. Take credit for the vacuum only if it cannot "
            "be lost."
        )
        yield warn("vacuum_outlet", message, "back_pressure")
    if scenario.equipment.is_above_atmosphere(back) and superimposed is None:
        message = _(
            "The back pressure is assumed to build up after the device opens. If it is present before that, also "
            "enter it as the superimposed back pressure."
        )
        yield note("back_pressure_built_up", message)
    return (yield from step(_("Back pressure"), "P_2", back, ABSOLUTE, given="back_pressure"))


def check_accumulation_is_earned(scenario: Scenario, accumulation: Accumulation) -> Calculation[None]:
    """More than a sole device's accumulation rests on a fact that the case does not show."""
    is_secondary = scenario.application == "secondary"
    if (is_secondary and scenario.equipment.listed_devices > 1) or scenario.equipment.basis == "api2000":
        return
    if not (
        is_secondary or (scenario.load == "boil_up" and scenario.application != "primary" and scenario.cause != "fire")
    ):
        return
    if not exceeds(
        accumulation.relieving, highest_allowed(scenario.assuming(application="primary"), scenario.equipment.basis)
    ):
        return
    if is_secondary:
        message = _(
            "The accumulation of 16 % is allowed only if another device protects this equipment too. Confirm that it "
            "does, or choose “Sole device” as the application."
        )
        yield confirm("other_device", message, "application")
    else:
        message = _(
            "This boil-up scenario uses the higher accumulation that is allowed for a fire. Confirm that its heat "
            "comes from a fire, or change the application."
        )
        yield confirm("heat_from_fire", message, "application")
