"""The rules for a relief valve that hold whether it is sized beside a disc or rated from its listing."""

import math

from sizing.engine import sources
from sizing.engine.equations import pressure
from sizing.engine.equations.burst_band import Band
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.text import _
from sizing.engine.units import GAUGE
from sizing.engine.worksheet import Worksheet, exceeds

UNCERTIFIED_KC = 0.9
_HIGHEST_CERTIFIED_K, _HIGHEST_ON_LIQUID = 0.9, 0.85


def is_api_area(area: float) -> bool:
    return any(math.isclose(area, listed, rel_tol=0.005) for listed in ORIFICES.values())


def typed_coefficient(work: Worksheet, *, liquid: bool) -> tuple[str, float | None]:
    """The field that holds the valve's K for this phase, and its value."""
    work.settle("valve_kd", "valve_kd_liquid")  # whichever is for the other phase
    name = "valve_kd_liquid" if liquid and "valve_kd_liquid" in work.case.typed else "valve_kd"
    return name, getattr(work.case, name)


def check_coefficient(work: Worksheet, name: str, k: float, area: float, *, liquid: bool) -> None:
    if liquid and k > _HIGHEST_ON_LIQUID:
        message = _("A K above 0.85 is likely the valve's for vapour. Type the one that is certified for liquid.")
        work.warn("vapour_coefficient", message, name)
    elif k > _HIGHEST_CERTIFIED_K and not is_api_area(area):
        message = _(
            "This is no API 526 area, and API's coefficient overstates an actual area. Type the valve's certified K."
        )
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


def check_back_pressure(work: Worksheet, psia: float, set_at: float) -> None:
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
