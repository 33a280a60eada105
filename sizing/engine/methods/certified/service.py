"""A certified capacity is a figure from a test bench. What the case says of the device's place counts against it."""

import math

from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, ATMOSPHERE, GAUGE
from sizing.engine.disc import disc_types, surroundings
from sizing.engine.disc.band import Ceiling, burst_band
from sizing.engine.duty.pressures import allowed_pressure
from sizing.engine.equations import gas, steam
from sizing.engine.rating import valve
from sizing.engine.worksheet import Worksheet

_BAND = frozenset(
    {"burst_pressure", "range_plus", "range_minus", "burst_tolerance", "operating_ratio", "disc_temperature"}
)


def check_service(work: Worksheet, rated_at: float, p2: float) -> float:
    """Returns the psia that the device really relieves at: that of its rating, or less."""
    case, set_at = work.case, work.case.set_pressure or rated_at - ATMOSPHERE
    ceiling = _check_vessel(work, rated_at)
    is_a_disc = case.mnfa is not None
    if not is_a_disc:
        site = case.atmospheric_pressure - ATMOSPHERE
        valve.check_back_pressures(work, p2 + site, rated_at + site, set_at)
        valve.check_operation(work, set_at)
    elif case.shields_a_valve:
        work.warn(
            "valve_unrated",
            _("Under a valve, the valve sets the capacity. Rate the valve instead."),
            "under_valve" if case.under_valve else "kc",
        )
    if is_a_disc or case.shields_a_valve:
        _check_disc(work, ceiling, is_a_disc=is_a_disc)
    in_service = rated_at - ATMOSPHERE + min(case.atmospheric_pressure, ATMOSPHERE)
    if case.relieving_pressure is not None and case.relieving_pressure < in_service:
        in_service = case.relieving_pressure
        if exceeds(1.1 * set_at, 1.005 * (in_service - case.atmospheric_pressure)) and exceeds(rated_at, in_service):
            message = _("The device is rated at {rated}, and is not certified to be fully open below that.")
            work.warn(
                "below_the_rating", message.format(rated=work.show(rated_at - ATMOSPHERE, GAUGE)), "relieving_pressure"
            )
    return in_service


def share_in_service(work: Worksheet, rated_at: float, p1: float, p2: float) -> float:
    """Of the capacity on the certified medium. NB-18's equations take every flow of gas to be choked."""
    p2 -= max(ATMOSPHERE - work.case.atmospheric_pressure, 0) if work.case.back_pressure is None else 0
    if p1 <= p2:
        return 0.0
    if work.case.medium == "water":
        return math.sqrt((p1 - p2) / (rated_at - work.symbols["P_d"]))
    properties = {"t": 1.0, "m": 1.0, "k": 1.4 if work.case.medium == "air" else steam.K, "z": 1.0}
    return float(gas.flux(p1, p2, **properties) / gas.critical_flux(rated_at, **properties))


def _check_vessel(work: Worksheet, rated_at: float) -> Ceiling | None:
    case = work.case
    if case.mawp is None:
        return None
    allowed = allowed_pressure(work, case.mawp)
    if case.set_pressure is not None:
        valve.check_set_pressure(
            work, case.set_pressure + (case.mnfa is not None) * (case.superimposed_back_pressure or 0)
        )
    limit, needed = allowed - case.atmospheric_pressure, rated_at - ATMOSPHERE
    if case.designator == "HV" and case.medium == "steam":
        limit = max(limit, case.mawp + needed - 15)  # a heating boiler's own margin over its 15 psig
    if exceeds(needed, limit) and "set_above_mawp" not in work.failed:
        message = _("The capacity is rated at {rated}, and the vessel is allowed only {allowed}. Set the device lower.")
        shown = {"rated": work.show(needed, GAUGE), "allowed": work.show(limit, GAUGE)}
        work.fail("rated_above_allowed", message.format(**shown), "set_pressure")
    if exceeds(case.relieving_pressure or 0, allowed):
        message = _("The relieving pressure of {typed} is above the {allowed} allowed. Lower it or leave it empty.")
        shown = {"typed": work.show(work.need("relieving_pressure"), ABSOLUTE), "allowed": work.show(allowed, ABSOLUTE)}
        work.fail("relieving_pressure_high", message.format(**shown), "relieving_pressure")
    return Ceiling(allowed, min(allowed, case.relieving_pressure or allowed))


def _check_disc(work: Worksheet, ceiling: Ceiling | None, *, is_a_disc: bool) -> None:
    case = work.case
    if not is_a_disc:
        surroundings.check_contact(work, case.kr_kind)
        surroundings.check_space_to_valve(work)
    disc_types.check_type(work)
    if case.set_pressure is None or not (ceiling or (_BAND | {"operating_pressure"}) & case.entered.keys()):
        return
    band = burst_band(work, ceiling)
    if case.disc_temperature is not None:
        surroundings.check_temperature(work, case.temperature)
    valve.check_burst_against_set(work, band, case.set_pressure)
