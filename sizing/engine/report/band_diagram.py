"""The levels of a burst band and of its vessel, for drawing."""

from functools import partial

from sizing.engine.common.text import _, figure
from sizing.engine.common.units import GAUGE, PRESSURE_DIFFERENCE, printed
from sizing.engine.equations.burst_band import Range
from sizing.engine.rating.band import BandOnVessel
from sizing.engine.record.figures import BandDiagram, Level
from sizing.engine.record.statements import Calculation, Drawing

_BAND_FIELDS = frozenset(
    {
        "burst_pressure",
        "marked_burst_pressure",
        "range_plus",
        "range_minus",
        "burst_tolerance",
        "operating_pressure",
        "superimposed_back_pressure",
    }
)


def band_drawing(fitted: BandOnVessel) -> Calculation[None]:
    """Only where something of the band was entered."""
    if _BAND_FIELDS & fitted.scenario.entered.keys():
        yield Drawing(partial(band_diagram, fitted))


def band_diagram(fitted: BandOnVessel) -> BandDiagram:
    band, equipment = fitted.band, fitted.scenario.equipment
    unit = GAUGE.unit_in(equipment.system)

    def shown(psig: float) -> float:
        return float(GAUGE.from_base(psig, unit))

    def level(label: str, psig: float, *, broken: bool = False) -> Level:
        return Level(label, shown(psig), figure(shown(psig)), broken)

    def across(label: str, psi: float, *, broken: bool = False) -> Level:
        behind = f" {'+' if lift > 0 else '−'} {figure(shown(abs(lift)))}" if lift else ""
        return Level(label, shown(psi + lift), figure(shown(psi)) + behind, broken)

    lift, too_high = band.superimposed, fitted.is_marked_too_high
    disc = [across(_("Highest burst"), band.burst_max, broken=fitted.bursts_too_late)]
    if band.plus != Range():
        disc.append(across(_("Maximum marked burst pressure"), band.marked_max, broken=too_high))
    nominal = _("Marked burst pressure") if band.order else _("Specified")
    disc.append(across(nominal, band.specified, broken=too_high and band.plus == Range()))
    if band.minus != Range():
        disc.append(across(_("Minimum marked burst pressure"), band.marked_min))
    disc.append(across(_("Lowest burst"), band.burst_min))
    limit = fitted.operating_limit
    if limit is not None:
        disc.append(level(_("Operating limit"), limit))
    vessel, accumulation = [], None
    if equipment.mawp is not None and fitted.accumulation:
        accumulated = fitted.accumulation.relieving - equipment.atmospheric_pressure
        vessel += [level(_("Relieving pressure"), accumulated), level(_("MAWP"), equipment.mawp)]
        accumulation = (shown(equipment.mawp), shown(accumulated))
    if equipment.operating_pressure is not None:
        vessel.append(level(_("Operating"), equipment.operating_pressure, broken=fitted.operates_too_high))
    note = _("The vessel pressures are the disc's own pressures plus the superimposed back pressure of {lift}.")
    return BandDiagram(
        unit=printed(unit),
        marked=(shown(band.marked_min + lift), shown(band.marked_max + lift)),
        burst=(shown(band.burst_min + lift), shown(band.burst_max + lift)),
        disc_levels=disc,
        vessel_levels=vessel,
        operating_limit=None if limit is None else shown(limit),
        accumulation=accumulation,
        note=note.format(lift=equipment.show(lift, PRESSURE_DIFFERENCE)) if lift else "",
    )
