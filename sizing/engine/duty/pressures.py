"""The pressure that a vessel may reach while it relieves, and the pressure that it relieves against."""

from sizing.engine.common import sources
from sizing.engine.common.limits import ROUNDING, exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, GAUGE
from sizing.engine.disc.band import Ceiling
from sizing.engine.equations import pressure
from sizing.engine.fields.case import Case
from sizing.engine.worksheet import Worksheet

_SAME_AS_ATMOSPHERE = 0.05  # psi: 1 atm and 14.7 psia both mean no back pressure


def allowed_pressure(work: Worksheet, mawp: float) -> float:
    """MAWP plus the allowance, in psia."""
    case = work.case
    share, floor = pressure.overpressure(case.application, mawp, iso=work.basis == "iso4126")
    source = sources.asme(pressure.ALLOWANCES[case.application].paragraph)
    if work.basis == "iso4126":
        source = sources.ISO
        if case.application != "primary":
            work.note("iso_allowance", _("ISO 4126 allows 10 % overpressure in every application."))
    elif pressure.is_tank(mawp):
        source = sources.OURS
        message = _(
            "A MAWP below {limit} is outside ASME Section VIII. The allowance is a tank's: 10 %, or 20 % "
            "in a fire. If your tank's code allows less, type the relieving pressure."
        )
        work.note("low_pressure", message.format(limit=work.show(pressure.TANK_BELOW, GAUGE)))
    work.step(_("Maximum allowable working pressure"), "MAWP", mawp, GAUGE)
    work.step(_("Atmospheric pressure"), "P_atm", case.atmospheric_pressure, ABSOLUTE)
    added = f"max({share} * MAWP, {floor})" if floor else f"{share} * MAWP"
    allowed = pressure.accumulated(mawp, share=share, floor=floor) + case.atmospheric_pressure
    symbol = "P_1" if case.relieving_pressure is None and case.method != "certified" else "P_max"
    return work.step(_("Relieving pressure allowed"), f"{symbol} = MAWP + {added} + P_atm", allowed, ABSOLUTE, source)


def ceiling(work: Worksheet) -> Ceiling:
    case, mawp = work.case, work.need("mawp")
    allowed, typed = allowed_pressure(work, mawp), case.relieving_pressure
    if typed is None:
        return Ceiling(allowed, allowed)
    work.step(_("Relieving pressure, as typed"), "P_1", typed, ABSOLUTE)
    shown = {"typed": work.show(typed, ABSOLUTE), "allowed": work.show(allowed, ABSOLUTE)}
    gauge = typed - case.atmospheric_pressure
    # Against the gauge pressure, or the rounding that a limit forgives would be much of a tank's allowance.
    if gauge <= (allowed - case.atmospheric_pressure) * (1 + ROUNDING) + ROUNDING * min(
        mawp, case.atmospheric_pressure
    ):
        return Ceiling(allowed, typed)
    vessel = pressure.ALLOWANCES[case.application]
    as_a_vessel = pressure.accumulated(mawp, share=vessel.share, floor=vessel.floor)
    if pressure.is_tank(mawp) and work.basis != "iso4126" and not exceeds(gauge, as_a_vessel):
        message = _(
            "The relieving pressure of {typed} is above a tank's usual {allowed}. Check that its code allows it."
        )
        work.warn("above_tank_allowance", message.format(**shown), "relieving_pressure")
        return Ceiling(typed, typed)
    message = _("The relieving pressure of {typed} is above the {allowed} allowed. Lower it or leave it empty.")
    work.fail("relieving_pressure_high", message.format(**shown), "relieving_pressure")
    return Ceiling(allowed, typed)


def is_above_atmosphere(case: Case, psia: float) -> bool:
    return psia > case.atmospheric_pressure + _SAME_AS_ATMOSPHERE
