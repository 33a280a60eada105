"""The burst band of any disc: where it may be marked, where it may burst, and how near that one may operate."""

from dataclasses import dataclass, replace

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import ROUNDING, exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import GAUGE, PRESSURE_DIFFERENCE, TEMPERATURE
from sizing.engine.disc.band_diagram import band_diagram
from sizing.engine.disc.disc_types import TRAITS
from sizing.engine.equations import pressure
from sizing.engine.equations.burst_band import Band, Range
from sizing.engine.worksheet import Worksheet

_HIGHEST_RATIO = 0.95
_BAND_FIELDS = frozenset(
    {
        "burst_pressure",
        "range_plus",
        "range_minus",
        "burst_tolerance",
        "operating_pressure",
        "superimposed_back_pressure",
    }
)


@dataclass(frozen=True)
class Ceiling:
    """What a vessel may reach, in psia."""

    allowed: float
    relieving: float  # the same, unless another is typed


def burst_band(work: Worksheet, ceiling: Ceiling | None, *, always_drawn: bool = False) -> Band:
    """Write the band and its checks. Without a MAWP there is no ceiling."""
    band = marked_band(work, ceiling)
    _check_operation(work, band)
    _check_marking(work, band, ceiling)
    if ceiling and "burst_above_mawp" not in work.failed:
        _check_highest_burst(work, band, ceiling)
    if always_drawn or _BAND_FIELDS & work.case.entered.keys():
        work.drawings.append(lambda: band_diagram(work, band, ceiling.relieving if ceiling else None))
    return band


def marked_band(work: Worksheet, ceiling: Ceiling | None = None) -> Band:
    case = work.case
    plus, minus = Range.of(case.range_plus, 1), Range.of(case.range_minus, -1)
    superimposed = case.superimposed_back_pressure or 0.0
    if superimposed and case.shields_a_valve:
        superimposed = 0.0
        work.note(
            "space_vented", _("The space behind the disc is vented, so the back pressure acts on the valve alone.")
        )
    ratio = case.operating_ratio
    if ratio is None and case.disc_type:
        ratio = work.supply("operating_ratio", TRAITS[case.disc_type].operating_ratio, "table")
    tolerance = Range.of(case.burst_tolerance, 1) if case.burst_tolerance else None
    if tolerance and tolerance.share >= 1:
        raise CaseError("burst_tolerance", _("This range reaches down to zero. Narrow it."))
    band = Band(case.burst_pressure or 0.0, plus, minus, superimposed, ratio, tolerance)
    if case.burst_pressure is None:
        band = replace(band, specified=_default_burst(work, band, ceiling))
    if band.marked_min <= 0:
        raise CaseError("range_minus", _("This range reaches down to zero. Narrow it."))

    work.step(_("Specified burst pressure"), "P_b", band.specified, GAUGE)
    work.let("P_sb", superimposed, GAUGE)
    if superimposed:
        work.step(_("Superimposed back pressure"), "P_sb", superimposed, GAUGE)
    for what, symbol, side in ((_("Lowest marking"), "P_lo", minus), (_("Highest marking"), "P_hi", plus)):
        work.let(symbol, side.marked(band.specified), GAUGE)
        if side != Range():
            work.step(what, f"{symbol} = {side.formula('P_b')}", work.symbols[symbol], GAUGE, sources.PV2005)
    high = "P_b" if plus == Range() else "P_hi"
    highest = tolerance.formula(high) if tolerance else f"{high} + max(0.05 * {high}, 2)"
    source = sources.NONE if tolerance else sources.PV2005
    work.step(_("Lowest burst, with tolerance"), f"P_bmin = {_lowest_burst(band)}", band.burst_min, GAUGE, source)
    work.step(_("Highest burst, with tolerance"), f"P_bmax = {highest}", band.burst_max, GAUGE, source)
    work.report("burst_pressure", band.specified, GAUGE)
    for name in ("marked_min", "marked_max", "burst_min", "burst_max"):
        work.report(name, getattr(band, name), GAUGE)
    if case.disc_temperature is not None:
        message = _("The burst pressure holds at a disc temperature of {temperature}. A colder disc bursts later.")
        work.assumptions.append(message.format(temperature=work.show(case.disc_temperature, TEMPERATURE)))
    elif case.method == "burst" or case.burst_pressure is not None:
        work.note("disc_temperature_unstated", _("State the disc's own temperature: its burst pressure depends on it."))
    return band


def _lowest(band: Band) -> str:
    return "P_b" if band.minus == Range() else "P_lo"


def _lowest_burst(band: Band) -> str:
    low = _lowest(band)
    formula = band.tolerance.mirrored().formula(low) if band.tolerance else f"{low} - max(0.05 * {low}, 2)"
    return formula if band.burst_min else f"max({formula}, 0)"


def highest_to_specify(work: Worksheet, band: Band, ceiling: Ceiling, share: float | None = None) -> float:
    """`share` of the MAWP is the highest marking; left out, it is what the application allows."""
    case = work.case
    share = share or pressure.ALLOWANCES[case.application].burst_limit
    return band.highest_to_specify(share * work.need("mawp"), ceiling.allowed - case.atmospheric_pressure)


def _default_burst(work: Worksheet, band: Band, ceiling: Ceiling | None) -> float:
    case = work.case
    if case.method == "certified":  # a certified disc is marked with the pressure that it is rated from
        return float(work.supply("burst_pressure", work.need("set_pressure"), "default"))
    if case.mawp is None or ceiling is None:
        if case.method == "burst" and band.ratio and (case.operating_pressure or 0) > band.superimposed:
            lowest = band.lowest_to_specify(work.need("operating_pressure"), band.ratio)
            return float(work.supply("burst_pressure", lowest, "default"))
        raise CaseError("burst_pressure", _("Give a burst pressure to check, or a MAWP to find one for."), missing=True)
    highest = highest_to_specify(work, band, ceiling, 1.0)
    if highest <= 0 or not replace(band, specified=highest).burst_min:
        highest = band.plus.specified(case.mawp - band.burden)  # No disc has room for its tolerance: a check says so.
    if case.set_pressure is not None:
        highest = min(highest, case.set_pressure - band.burden)
    if highest <= 0:
        culprit = "superimposed_back_pressure" if band.burden else "range_plus"
        raise CaseError(culprit, _("This leaves no burst pressure within the MAWP. Lower it."))
    work.supply("burst_pressure", highest, "default")
    return highest


def _check_highest_burst(work: Worksheet, band: Band, ceiling: Ceiling) -> None:
    case = work.case
    highest = band.burst_max + band.burden
    allowed, relieving = (psia - case.atmospheric_pressure for psia in (ceiling.allowed, ceiling.relieving))
    shown = {"burst": work.show(highest, GAUGE), "allowed": work.show(allowed, GAUGE)}
    if exceeds(highest, allowed):
        message = _(
            "Within its tolerance the disc may hold until {burst}, and the vessel is allowed {allowed}. Specify a "
            "lower burst pressure, or type the maker's own tolerance."
        )
        work.fail("burst_above_allowed", message.format(**shown), "burst_pressure")
    elif exceeds(highest, relieving):
        message = _(
            "Within its tolerance the disc may hold until {burst}, above the relieving pressure of {relieving}."
        )
        work.warn(
            "burst_above_relieving", message.format(relieving=work.show(relieving, GAUGE), **shown), "burst_pressure"
        )
    header = (case.back_pressure or 0) - case.atmospheric_pressure
    unstated = case.superimposed_back_pressure is None and not case.shields_a_valve
    if unstated and highest <= allowed * (1 + ROUNDING) and exceeds(highest + header, allowed):
        message = _(
            "If the back pressure stands before the burst, the disc may hold until {burst}, and the vessel is allowed "
            "{allowed}. State the superimposed back pressure, even if it is zero."
        )
        shown["burst"] = work.show(highest + header, GAUGE)
        work.warn("back_pressure_may_stand", message.format(**shown), "superimposed_back_pressure")
    if band.tolerance is None and pressure.is_tank(work.need("mawp")):
        message = _("A low-pressure disc has its maker's own tolerance. Until it is typed, {tolerance} is taken.")
        message = message.format(tolerance=work.show(band.spread(band.marked_max), PRESSURE_DIFFERENCE))
        work.confirm("tolerance_assumed", message, "burst_tolerance")
    elif band.tolerance is None and work.basis == "iso4126":
        work.assumptions.append(_("The disc has ASME's burst tolerance. One made to ISO has its maker's own."))


def lowest_mawp(work: Worksheet, band: Band) -> float:
    """That of a vessel in which neither the highest marking nor the highest burst is too high."""
    application, iso = work.case.application, work.basis == "iso4126"
    for_marking, burst = (
        (band.marked_max + band.burden) / pressure.ALLOWANCES[application].burst_limit,
        band.burst_max + band.burden,
    )

    def needed(mawp: float) -> float:
        share, floor = pressure.overpressure(application, mawp, iso=iso)
        return max(for_marking, min(burst / (1 + share), burst - floor))

    return needed(0) if pressure.is_tank(needed(0)) else max(needed(pressure.TANK_BELOW), pressure.TANK_BELOW)


def _check_marking(work: Worksheet, band: Band, ceiling: Ceiling | None) -> None:
    case = work.case
    limit = pressure.ALLOWANCES[case.application].burst_limit
    highest = band.marked_max + band.burden
    work.report("min_mawp", lowest_mawp(work, band), GAUGE)
    if case.mawp is None or ceiling is None:
        return
    allowed = highest_to_specify(work, band, ceiling)
    work.report("max_specified_burst", max(allowed, 0), GAUGE)
    shown = {
        "highest": work.show(highest, GAUGE),
        "limit": f"{limit * 100:.0f}",
        "allowed": work.show(allowed, GAUGE, lean=-1),
    }
    if exceeds(highest, limit * case.mawp):
        message = _("The highest marking plus back pressure, {highest}, is above {limit} % of the MAWP.")
        advice = _("Specify at most {allowed}.")
        if allowed <= 0:
            advice = _("Lower the superimposed back pressure.") if band.burden else _("Type the maker's own tolerance.")
        work.fail("burst_above_mawp", f"{message} {advice}".format(**shown), "burst_pressure")
    elif exceeds(highest, case.mawp):
        message = _(
            "A disc marked as high as {highest} is allowed only beside another device set at or below the MAWP."
        )
        work.confirm("burst_needs_second_device", message.format(**shown), "burst_pressure")


def _check_operation(work: Worksheet, band: Band) -> None:
    case, operating = work.case, work.case.operating_pressure
    if band.ratio is not None:
        limit = band.operating_limit(band.ratio)
        work.report("operating_ratio", work.step(_("Operating ratio"), "R_op", band.ratio))
        marking = "P_bmin" if pressure.is_low_burst(band.marked_min) else _lowest(band)
        equation = f"P_op = R_op * {marking}" + (" + P_sb" if band.superimposed else "")
        work.step(_("Highest operating pressure"), equation, limit, GAUGE, sources.PV2005)
        work.report("max_operating_pressure", limit, GAUGE)
        if band.ratio > _HIGHEST_RATIO:
            work.warn("ratio_above_any", _("An operating ratio above 0.95 reaches into the burst tolerance. Check it."))
        elif case.disc_type and band.ratio > TRAITS[case.disc_type].operating_ratio:
            work.note(
                "ratio_above_usual",
                _("This operating ratio is above the usual one for the type. Have the maker confirm it."),
            )
        if operating is not None and exceeds(operating, limit):
            message = _(
                "Operating at {operating} is above this disc's limit of {limit}; it would fatigue and burst early. "
                "Choose a higher operating ratio, a narrower range or a higher burst pressure."
            )
            work.fail(
                "operating_pressure_high",
                message.format(operating=work.show(operating, GAUGE), limit=work.show(limit, GAUGE, lean=-1)),
            )
    if operating is None or "operating_pressure_high" in work.failed:
        return
    if operating >= band.burst_min + band.superimposed:
        message = _("The disc may burst at {burst}, within normal operation. Specify a higher burst pressure.")
        work.fail("operating_pressure_high", message.format(burst=work.show(band.burst_min + band.superimposed, GAUGE)))
    elif band.ratio is None:
        work.confirm(
            "operating_ratio_unknown",
            _("Choose a disc type or an operating ratio to have the operating pressure checked."),
            "disc_type",
        )
