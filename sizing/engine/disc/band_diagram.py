"""The levels of a burst band and of its vessel, for drawing."""

from sizing.engine.common.text import _, figure
from sizing.engine.common.units import GAUGE, PRESSURE_DIFFERENCE, printed
from sizing.engine.equations.burst_band import Band, Range
from sizing.engine.record.figures import BandDiagram, Level
from sizing.engine.worksheet import Worksheet


def band_diagram(work: Worksheet, band: Band, relieving: float | None) -> BandDiagram:
    case, unit = work.case, GAUGE.unit_in(work.case.system)

    def shown(psig: float) -> float:
        return float(GAUGE.from_base(psig, unit))

    def level(label: str, psig: float, *, broken: bool = False) -> Level:
        return Level(label, shown(psig), figure(shown(psig)), broken)

    def across(label: str, psi: float, *, broken: bool = False) -> Level:
        behind = f" {'+' if lift > 0 else '−'} {figure(shown(abs(lift)))}" if lift else ""
        return Level(label, shown(psi + lift), figure(shown(psi)) + behind, broken)

    failed = work.failed
    lift, too_high = band.superimposed, "burst_above_mawp" in failed
    disc = [across(_("Highest burst"), band.burst_max, broken="burst_above_allowed" in failed)]
    if band.plus != Range():
        disc.append(across(_("Highest marking"), band.marked_max, broken=too_high))
    disc.append(across(_("Specified"), band.specified, broken=too_high and band.plus == Range()))
    if band.minus != Range():
        disc.append(across(_("Lowest marking"), band.marked_min))
    disc.append(across(_("Lowest burst"), band.burst_min))
    limit = None if band.ratio is None else band.operating_limit(band.ratio)
    if limit is not None:
        disc.append(level(_("Operating limit"), limit))
    vessel, accumulation = [], None
    if case.mawp is not None and relieving is not None:
        accumulated = relieving - case.atmospheric_pressure
        vessel += [level(_("Relieving pressure"), accumulated), level(_("MAWP"), case.mawp)]
        accumulation = (shown(case.mawp), shown(accumulated))
    if case.operating_pressure is not None:
        vessel.append(level(_("Operating"), case.operating_pressure, broken="operating_pressure_high" in failed))
    note = _("The vessel sees the disc's own pressures plus {lift} of superimposed back pressure.")
    return BandDiagram(
        unit=printed(unit),
        marked=(shown(band.marked_min + lift), shown(band.marked_max + lift)),
        burst=(shown(band.burst_min + lift), shown(band.burst_max + lift)),
        disc_levels=disc,
        vessel_levels=vessel,
        operating_limit=None if limit is None else shown(limit),
        accumulation=accumulation,
        note=note.format(lift=work.show(lift, PRESSURE_DIFFERENCE)) if lift else "",
    )
