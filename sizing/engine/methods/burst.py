"""Burst pressure selection: is this disc right, and what should be specified?"""

from sizing.engine.common import sources
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _, listed
from sizing.engine.common.units import GAUGE
from sizing.engine.disc import disc_types, surroundings
from sizing.engine.disc.band import burst_band, highest_to_specify, lowest_mawp
from sizing.engine.duty import pressures
from sizing.engine.equations.burst_band import Band
from sizing.engine.fields.disc import DISC_TYPES
from sizing.engine.record.statements import Table
from sizing.engine.worksheet import Worksheet


def solve(work: Worksheet) -> None:
    case = work.case
    ceiling = None if case.mawp is None else pressures.ceiling(work)
    band = burst_band(work, ceiling, always_drawn=True)
    disc_types.check_type(work)
    surroundings.check_contact(work, case.kr_kind)
    if case.disc_temperature is not None:
        surroundings.check_temperature(work, case.temperature)
    if case.under_valve and case.telltale is not None:
        surroundings.check_space_to_valve(work)
    highest = highest_to_specify(work, band, ceiling) if ceiling else None
    inwards = 1 if case.mawp is None else -1  # from the lowest that operation allows, or the highest that the MAWP does
    shown = {
        "specified": work.show(band.specified, GAUGE, lean=inwards if case.burst_pressure is None else 0),
        "low": work.show(band.burst_min, GAUGE),
        "high": work.show(band.burst_max, GAUGE),
    }
    if case.burst_pressure is None:
        work.verdict = _("Specify {specified}: the disc bursts between {low} and {high}").format(**shown)
    else:
        work.verdict = _("A disc specified at {specified} bursts between {low} and {high}").format(**shown)
    if band.superimposed:
        work.verdict = _("{verdict}, over the back pressure").format(verdict=work.verdict)
    if case.mawp is None:
        message = _("No MAWP is given. This disc needs a vessel rated for at least {needed}.")
        needed = work.show(lowest_mawp(work, band), GAUGE, lean=1)
        work.confirm("mawp_unstated", message.format(needed=needed), "mawp")
    _advise(work, band, highest)
    work.tables.append(_comparison(work, band, highest))


def _lowest(work: Worksheet, band: Band, ratio: float | None) -> float | None:
    """The lowest burst pressure that may be specified, if the case settles it."""
    operating = work.case.operating_pressure
    return None if ratio is None or operating is None else band.lowest_to_specify(operating, ratio)


def _window_text(work: Worksheet, lowest: float | None, highest: float | None) -> str:
    low, high = work.show(lowest or 0, GAUGE, lean=1), work.show(highest or 0, GAUGE, lean=-1)
    if lowest is None:
        return "–" if highest is None else _("up to {high}").format(high=high)
    if highest is None:
        return _("from {low}").format(low=low)
    return "–" if exceeds(lowest, highest) else _("{low} to {high}").format(low=low, high=high)


def _advise(work: Worksheet, band: Band, highest: float | None) -> None:
    lowest = _lowest(work, band, band.ratio)
    if lowest is None:
        return
    work.report("min_specified_burst", lowest, GAUGE)
    if highest is not None and exceeds(lowest, highest):
        message = _(
            "No burst pressure suits this disc: operation needs at least {lowest}, and the MAWP allows at most "
            "{highest}. Choose a type that fits, or a narrower manufacturing range."
        )
        work.fail("no_burst_fits", message.format(lowest=work.show(lowest, GAUGE), highest=work.show(highest, GAUGE)))
    else:
        message = _("Burst pressures that suit this duty: {window}. The higher, the longer the disc lasts.")
        work.note("burst_window", message.format(window=_window_text(work, lowest, highest)))


def _comparison(work: Worksheet, band: Band, highest: float | None) -> Table:
    case, rows = work.case, []
    for name, traits in disc_types.TRAITS.items():
        ratio = band.ratio if name == case.disc_type and band.ratio else traits.operating_ratio
        window = (_lowest(work, band, ratio), highest)
        rows.append(
            (
                _(DISC_TYPES.options[name]),
                f"{ratio * 100:.0f} %",
                _(traits.fragments),
                _(traits.vacuum_support),
                "–" if case.under_valve and traits.fragments == disc_types.ALWAYS else _window_text(work, *window),
                _fit(work, band, traits, ratio, window),
            )
        )
    work.cite(sources.PV2005)
    return Table(
        "disc_types",
        _("The six types for this duty"),
        (_("Type"), _("Operating ratio"), _("Fragments"), _("Vacuum support"), _("Specify"), _("Fits?")),
        tuple(rows),
        _("Usual figures from PV-2005. A maker's data for a model take precedence."),
        list(disc_types.TRAITS).index(case.disc_type) if case.disc_type else None,
    )


def _fit(
    work: Worksheet, band: Band, traits: disc_types.Traits, ratio: float, window: tuple[float | None, float | None]
) -> str:
    case, (lowest, highest) = work.case, window
    limit = {"limit": work.show(band.operating_limit(ratio), GAUGE, lean=-1)}
    if case.under_valve and traits.fragments == disc_types.ALWAYS:
        return _("No: it fragments, so it may not sit under a valve")
    if lowest is not None and highest is not None and exceeds(lowest, highest):
        return _("No: its operating ratio is too low for this MAWP")
    if (lowest is not None and exceeds(lowest, band.specified)) or (
        highest is not None and exceeds(band.specified, highest)
    ):
        return _("Only at another burst pressure")
    provisos = []
    if case.under_valve and traits.fragments == disc_types.SOME_DESIGNS:
        provisos.append(_("in a non-fragmenting design"))
    if (case.vacuum or band.superimposed > 0) and traits.vacuum_support == disc_types.NEEDED:
        provisos.append(_("with a support"))
    return listed([_("Yes: operates up to {limit}").format(**limit), *provisos])
