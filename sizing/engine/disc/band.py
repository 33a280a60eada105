"""The burst band of any disc: where it may be marked, where it may burst, and how near that one may operate."""

from sizing.engine import sources
from sizing.engine.disc.band_diagram import band_diagram
from sizing.engine.disc.disc_types import TRAITS
from sizing.engine.equations import pressure
from sizing.engine.equations.burst_band import Band, Range
from sizing.engine.errors import CaseError
from sizing.engine.text import _
from sizing.engine.units import GAUGE, TEMPERATURE
from sizing.engine.worksheet import Worksheet, exceeds

_HIGHEST_RATIO = 0.95
_BAND_FIELDS = frozenset(
    {"burst_pressure", "range_plus", "range_minus", "operating_pressure", "superimposed_back_pressure"}
)


def burst_band(work: Worksheet, *, relieving: float | None, always_drawn: bool = False) -> Band:
    """Write the band and its checks. `relieving` is in psia, where there is a vessel to have one."""
    case = work.case
    band = marked_band(work)
    _check_operation(work, band)
    _check_marking(work, band)
    if relieving is not None and exceeds(band.burst_max + band.burden + case.atmospheric_pressure, relieving):
        message = _(
            "Within its tolerance the disc may hold until {burst}, above the relieving pressure of {relieving}."
        )
        work.warn(
            "burst_above_relieving",
            message.format(burst=work.show(band.burst_max + band.burden, GAUGE), relieving=work.show_gauge(relieving)),
        )
    if always_drawn or _BAND_FIELDS & case.typed.keys():
        work.drawings.append(lambda: band_diagram(work, band, relieving))
    return band


def marked_band(work: Worksheet) -> Band:
    case = work.case
    plus, minus = Range.of(case.range_plus, 1), Range.of(case.range_minus, -1)
    superimposed = case.superimposed_back_pressure or 0.0
    ratio = case.operating_ratio
    if ratio is None and case.disc_type:
        ratio = work.supply("operating_ratio", TRAITS[case.disc_type].operating_ratio, "table")
    band = Band(case.burst_pressure or _default_burst(work, plus, superimposed), plus, minus, superimposed, ratio)
    if band.marked_min <= 0:
        raise CaseError("range_minus", _("This range reaches down to zero. Narrow it."))

    work.step(_("Specified burst pressure"), "P_b", band.specified, GAUGE)
    work.symbols["P_sb"] = superimposed
    if superimposed:
        work.step(_("Superimposed back pressure"), "P_sb", superimposed, GAUGE)
    for what, symbol, side in ((_("Lowest marking"), "P_lo", minus), (_("Highest marking"), "P_hi", plus)):
        work.symbols[symbol] = side.marked(band.specified)
        if side != Range():
            work.step(what, f"{symbol} = {side.formula('P_b')}", work.symbols[symbol], GAUGE, sources.PV2005)
    low, high = (_lowest(band), "P_b" if plus == Range() else "P_hi")
    lowest = f"{low} - max(0.05 * {low}, 2)" if band.burst_min else f"max({low} - 2, 0)"
    work.step(_("Lowest burst, with tolerance"), f"P_bmin = {lowest}", band.burst_min, GAUGE, sources.PV2005)
    highest = f"P_bmax = {high} + max(0.05 * {high}, 2)"
    work.step(_("Highest burst, with tolerance"), highest, band.burst_max, GAUGE, sources.PV2005)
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


def _default_burst(work: Worksheet, plus: Range, superimposed: float) -> float:
    case = work.case
    if case.mawp is None:
        raise CaseError("burst_pressure", _("Give a burst pressure to check, or a MAWP to find one for."), missing=True)
    highest = plus.specified(case.mawp - max(superimposed, 0))
    if case.set_pressure is not None:
        highest = min(highest, case.set_pressure - max(superimposed, 0))
    if highest <= 0:
        culprit = "superimposed_back_pressure" if superimposed > 0 else "range_plus"
        raise CaseError(culprit, _("This leaves no burst pressure within the MAWP. Lower it."))
    work.supply("burst_pressure", highest, "default")
    return highest


def _check_marking(work: Worksheet, band: Band) -> None:
    case = work.case
    limit = pressure.ALLOWANCES[case.application].burst_limit
    highest = band.marked_max + band.burden
    work.report("min_mawp", highest / limit, GAUGE)
    if case.mawp is None:
        return
    allowed = band.plus.specified(limit * case.mawp - band.burden)
    work.report("max_specified_burst", allowed, GAUGE)
    shown = {
        "highest": work.show(highest, GAUGE),
        "limit": f"{limit * 100:.0f}",
        "allowed": work.show(allowed, GAUGE, lean=-1),
    }
    if exceeds(highest, limit * case.mawp):
        message = _("The highest marking plus back pressure, {highest}, is above {limit} % of the MAWP.")
        advice = _("Specify at most {allowed}.") if allowed > 0 else _("Lower the superimposed back pressure.")
        work.fail("burst_above_mawp", f"{message} {advice}".format(**shown))
    elif exceeds(highest, case.mawp):
        message = _(
            "A disc marked as high as {highest} is allowed only beside another device set at or below the MAWP."
        )
        work.warn("burst_needs_second_device", message.format(**shown))


def _check_operation(work: Worksheet, band: Band) -> None:
    case, operating = work.case, work.case.operating_pressure
    if band.ratio is not None:
        limit = band.operating_limit(band.ratio)
        work.report("operating_ratio", work.step(_("Operating ratio"), "R_op", band.ratio))
        marking = f"max({_lowest(band)} - 2, 0)" if pressure.is_low_burst(band.marked_min) else _lowest(band)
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
        work.warn(
            "operating_ratio_unknown",
            _("Choose a disc type or an operating ratio to have the operating pressure checked."),
        )
