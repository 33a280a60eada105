"""The rules for a relief valve that hold whether it is sized beside a disc or rated from its listing."""

import math

from fluids.constants import atm
from fluids.safety_valve import API520_W

from sizing.engine.common import sources
from sizing.engine.common.limits import TOLERATED_RATIO, exceeds
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import GAUGE, PRESSURE_DIFFERENCE
from sizing.engine.equations import pressure
from sizing.engine.equations.burst_band import Band
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.worksheet import Worksheet

UNCERTIFIED_KC = 0.9
_BELLOWS_NEEDS_KB, _BELLOWS_AT_MOST = 0.3, 0.5  # of the set pressure
_HIGHEST_CERTIFIED_K, _HIGHEST_ON_LIQUID = 0.9, 0.85


def is_api_area(area: float) -> bool:
    return any(math.isclose(area, listed, rel_tol=0.005) for listed in ORIFICES.values())


def typed_coefficient(work: Worksheet, *, liquid: bool) -> tuple[str, float | None]:
    """The field that holds the valve's K for this phase, and its value."""
    work.settle("valve_kd", "valve_kd_liquid")  # whichever is for the other phase
    name = "valve_kd_liquid" if liquid and "valve_kd_liquid" in work.case.entered else "valve_kd"
    return name, getattr(work.case, name)


def check_coefficient(work: Worksheet, name: str, k: float, area: float, *, liquid: bool) -> None:
    if liquid and k > _HIGHEST_ON_LIQUID:
        message = _("A K above 0.85 is likely the valve's for vapour. Type the one that is certified for liquid.")
        work.warn("vapour_coefficient", message, name)
    elif k > _HIGHEST_CERTIFIED_K and not is_api_area(area):
        message = _("A K above 0.9 is likely API's, which overstates an actual area. Type the valve's certified one.")
        work.warn("area_and_coefficient_mixed", message, name)


def combination_factor(work: Worksheet, kc: float | None) -> float:
    source = sources.TB8102 if kc is None else sources.NONE
    factor = work.step(_("Combination factor"), "K_c", kc or work.supply("kc", UNCERTIFIED_KC, "default"), "", source)
    if factor > UNCERTIFIED_KC:
        message = _("A combination factor above 0.9 must be certified for this very disc and valve.")
        if work.case.certificate:
            work.assumptions.append(message)
        else:
            work.confirm("kc_certified", f"{message} {_('Name its certificate.')}", "certificate")
    return factor


def check_set_pressure(work: Worksheet, set_at: float) -> None:
    mawp = work.need("mawp")
    limit = pressure.ALLOWANCES[work.case.application].burst_limit * mawp
    if exceeds(set_at, limit):
        message = _("The valve may be set at {limit} at most.")
        work.fail("set_above_mawp", message.format(limit=work.show(limit, GAUGE)), "set_pressure")
    elif exceeds(set_at, mawp):
        message = _("A valve set above the MAWP needs another device set at or below it.")
        work.confirm("set_needs_second_device", message, "set_pressure")


def check_burst_against_set(work: Worksheet, band: Band, set_at: float) -> None:
    bursts_at = band.specified
    if exceeds(abs(bursts_at - set_at), band.spread(set_at)):
        message = _("The disc bursts at {burst} and the valve is set at {set}. They should be nominally the same.")
        work.warn(
            "burst_differs_from_set",
            message.format(burst=work.show(bursts_at, GAUGE), set=work.show(set_at, GAUGE)),
            "burst_pressure",
        )


def check_operation(work: Worksheet, set_at: float) -> None:
    if (operating := work.case.operating_pressure) is not None and operating >= set_at:
        message = _("The valve opens at {set}, within normal operation. It needs a higher set pressure.")
        work.fail("operating_pressure_high", message.format(set=work.show(set_at, GAUGE)), "operating_pressure")


def _check_without_a_type(work: Worksheet, psia: float, set_at: float) -> None:
    case = work.case
    share = (psia - case.atmospheric_pressure) / set_at
    if exceeds(share, 0.5):
        message = _(
            "The back pressure is over 50 % of the set pressure, where no back pressure factor can be relied on."
        )
        work.warn("valve_back_pressure", message, "back_pressure")
    elif case.kb == 1 and exceeds(share, 0.1):
        message = _(
            "The back pressure is over 10 % of the set pressure. Ask the maker for the valve's back pressure factor."
        )
        work.warn("valve_back_pressure", message, "kb")
    ask_for_header_pressure(work)


def ask_for_header_pressure(work: Worksheet) -> None:
    if work.case.discharge == "header" and work.case.back_pressure is None:
        message = _("Enter the header's pressure while relieving as the back pressure.")
        work.confirm("header_pressure", message, "back_pressure")


def _check_kw(work: Worksheet, share: float) -> None:
    """On a liquid a bellows valve loses lift from 15 % of its set pressure, not 30 %."""
    usual = API520_W(Pset=atm + 1e5, Pback=atm + 1e5 * min(share, 0.4999))
    if work.case.kb > TOLERATED_RATIO * usual:
        message = _(
            "The back pressure is {share} % of the set pressure, where API 520 gives a bellows valve on liquid a Kw of "
            "{kw}. Type its maker's Kw, or that one."
        )
        work.warn("valve_back_pressure", message.format(share=figure(100 * share, 3), kw=figure(usual, 2)), "kb")


def check_back_pressures(work: Worksheet, p2: float, peak: float, set_at: float, built_up: float = 0) -> None:
    """API 520's limits, from secondary sources. A pilot valve has none, but loses flow once it is subcritical."""
    case, kind = work.case, work.case.valve_type
    total = p2 - case.atmospheric_pressure + built_up
    field = next((name for name in ("outlet_piping", "outlet_length") if name in case.entered), "size")
    field = field if built_up else "back_pressure"
    shown = {"share": figure(100 * total / set_at, 3), "built_up": work.show(built_up, PRESSURE_DIFFERENCE)}
    if kind in {"bellows", "pilot"}:
        ask_for_header_pressure(work)
        if kind == "bellows" and exceeds(total, _BELLOWS_AT_MOST * set_at):
            message = _("The back pressure is {share} % of the set pressure, and a bellows valve takes 50 % at most.")
            work.fail("back_pressure_high", message.format(**shown), field)
        elif kind == "bellows" and case.service == "liquid":
            _check_kw(work, total / set_at)
        elif kind == "bellows" and case.kb == 1 and exceeds(total, _BELLOWS_NEEDS_KB * set_at):
            message = _(
                "The back pressure is {share} % of the set pressure. Above 30 % a bellows valve needs its maker's Kb."
            )
            work.warn("valve_back_pressure", message.format(**shown), "kb")
        return
    if exceeds(case.superimposed_back_pressure or 0, 0.1 * set_at):
        message = _(
            "A conventional valve opens that much later when pressure stands behind it. Confirm that the pressure is "
            "constant, and that the spring is set lower by it."
        )
        work.confirm("spring_compensated", message, "superimposed_back_pressure" if kind else "valve_type")
    # A valve set far below the MAWP earns no more than the overpressure of its application.
    share, floor = pressure.overpressure(case.application, set_at, iso=work.basis == "iso4126")
    overpressure = min(peak - case.atmospheric_pressure - set_at, max(share * set_at, floor))
    shown["allowed"] = work.show(max(overpressure, 0), PRESSURE_DIFFERENCE)
    too_high = built_up > 0 and exceeds(built_up, overpressure)
    if too_high:
        message = _(
            "The outlet line builds up {built_up}, and a conventional valve takes no more than its overpressure of "
            "{allowed}."
        )
        if kind == "conventional":
            work.fail(
                "back_pressure_high",
                f"{message} {_('Widen the line, or choose a bellows valve.')}".format(**shown),
                field,
            )
        else:
            work.warn("back_pressure_high", f"{message} {_('State the valve type.')}".format(**shown), "valve_type")
    elif (
        kind == "conventional" and case.kb < 1 and exceeds(total - (case.superimposed_back_pressure or 0), overpressure)
    ):
        message = _(
            "The back pressure builds up by more than the {allowed} that a conventional valve takes, and no Kb makes "
            "up for that. If part of it stands before, enter that as superimposed."
        )
        work.warn("back_pressure_high", message.format(**shown), "back_pressure")
    # What a higher overpressure allows the line to build is no doubt; beyond that, the line adds to the header.
    counted = 0 if too_high or not exceeds(total, overpressure) else built_up
    _check_without_a_type(work, p2 + counted, set_at)
