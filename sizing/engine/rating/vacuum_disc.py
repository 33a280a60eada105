"""A disc that bursts inwards, rated as a nozzle from the atmosphere down to the design vacuum."""

from dataclasses import dataclass, replace
from functools import partial

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import PRESSURE_DIFFERENCE
from sizing.engine.equations.burst_band import Band, Range
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device, Disc
from sizing.engine.model.disc_types import TRAITS
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.rating.discs import flow_area, mnfa_against_bore
from sizing.engine.rating.nozzle import FlowArea, Nozzle, nozzle_of, rate_area
from sizing.engine.rating.rating import Rater, Rating, UnbuildableError
from sizing.engine.rating.short_line import ShortLine
from sizing.engine.rating.vent import VentRating, chart_of
from sizing.engine.record.statements import Calculation, Drawing, Reported, step, supply

VACUUM_KD = 0.5


def vacuum_band(disc: Disc) -> Band:
    """In psi below the atmosphere. The maker's range and tolerance hold in this direction too."""
    disc.need("burst_tolerance", _("Enter the maker's burst tolerance. A vacuum disc has no default."))
    ratio = disc.operating_ratio or (TRAITS[disc.disc_type].operating_ratio if disc.disc_type else None)
    plus, minus, tolerance = (
        Range.of(disc.range_plus, 1),
        Range.of(disc.range_minus, -1),
        Range.of(disc.burst_tolerance, 1),
    )
    return Band(disc.need("vacuum_burst_pressure"), plus, minus, 0.0, ratio, tolerance)


@dataclass(frozen=True)
class VacuumDiscRating(VentRating):
    disc: Disc
    nozzle: Nozzle
    line: ShortLine  # whose disc has its area in this direction

    @property
    def covers_duty(self) -> bool:
        return self.nozzle.covers_duty(self.line.flow_area)

    @property
    def suits_its_lines(self) -> bool:
        return not any(self.line.departures())

    @property
    def bends(self) -> list[float]:
        return [vacuum_band(self.disc).burst_max]

    def capacity_at(self, difference: float) -> float:
        duty = self.duty
        assert duty.gas is not None
        if difference < (1 - 1e-10) * self.bends[0]:
            return 0.0
        return float(self.nozzle.capacity_at(self.line.flow_area, duty.gas.flux_against(duty.p1 - difference)(duty.p1)))

    def calculation(self) -> Calculation[RatedDuty]:
        fitted, area = self.line.disc, self.line.flow_area
        yield from _band_steps(vacuum_band(self.disc))
        yield from mnfa_against_bore(self.disc, fitted, "vacuum_mnfa" if self.disc.vacuum_mnfa else "")
        what, origin = _("Flow area, taken as the inside area of standard pipe"), sources.PIPE_TABLE
        if fitted.mnfa == area:
            what, origin = _("Minimum net flow area"), sources.INPUT
        elif area < flow_area(fitted):
            what, origin = _("Flow area of the narrowest pipe"), sources.LINE
        label = _("{size} vacuum disc").format(size=self.disc.show_size(fitted.size))
        rated = yield from rate_area(self.nozzle, FlowArea(label, area), what, origin)
        yield from self.line.statements()
        yield Drawing(partial(chart_of, self), leads=True)
        return rated


def _band_steps(band: Band) -> Calculation[None]:
    assert band.tolerance is not None
    what, marked = _("Vacuum burst pressure"), "P_vb"
    yield from step(what, marked, band.specified, PRESSURE_DIFFERENCE, given="vacuum_burst_pressure")
    if band.plus != Range():
        what, marked = _("Maximum marked burst pressure"), "P_vhi"
        yield from step(what, f"P_vhi = {band.plus.formula('P_vb')}", band.marked_max, PRESSURE_DIFFERENCE)
    what = _("Maximum burst pressure, with tolerance")
    yield from step(what, f"P_vmax = {band.tolerance.formula(marked)}", band.burst_max, PRESSURE_DIFFERENCE)
    yield Reported("vacuum_burst_pressure", band.specified, PRESSURE_DIFFERENCE)


def vacuum_disc(device: Device, disc: Disc, fixed: Hardware, duty: Duty) -> Calculation[Rater]:
    """An entered area is that of the `fixed` size alone."""
    vacuum_band(disc)
    if "kd" in disc.entered:
        kd = yield from step(_("Discharge coefficient"), "K_d", disc.kd, given="kd")
    else:
        kd = yield from supply("kd", VACUUM_KD, "default")
        yield from step(_("Discharge coefficient"), "K_d", kd, "", sources.API_2000_VENTING)
    nozzle = yield from nozzle_of(duty, {"K_d": kd})

    def rate(hardware: Hardware) -> Rating:
        assert hardware.disc is not None
        fitted = hardware.disc
        if disc.vacuum_mnfa and hardware.size == fixed.size:
            fitted = replace(fitted, mnfa=disc.vacuum_mnfa)
        try:
            return VacuumDiscRating(device, hardware, duty, disc, nozzle, ShortLine.of(device, fitted))
        except CaseError as refusal:
            raise UnbuildableError(refusal.field, refusal.message, row=refusal.row) from refusal

    return rate
