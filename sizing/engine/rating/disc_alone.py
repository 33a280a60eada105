"""The coefficient-of-discharge method: a disc alone, close to the vessel and to the atmosphere."""

from contextlib import suppress
from dataclasses import dataclass, replace

from sizing.engine.common import pipes, sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.frozen import made_often
from sizing.engine.common.text import _
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device, Disc
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.rating.capacity_chart import neighbours
from sizing.engine.rating.discs import flow_area, mnfa_against_bore, other_sizes
from sizing.engine.rating.forces.jet import forces_of_a_jet
from sizing.engine.rating.nozzle import FlowArea, Nozzle, NozzleRating, capacity_drawing, nozzle_of, rate_area
from sizing.engine.rating.rating import Rater, Rating, UnbuildableError
from sizing.engine.rating.reaction import reaction_force
from sizing.engine.rating.short_line import CODE_KD, ShortLine
from sizing.engine.record.statements import Calculation, step


@made_often
@dataclass(frozen=True)
class DiscAloneRating(NozzleRating):
    disc: Disc
    bare: Nozzle
    line: ShortLine

    @property
    def nozzle(self) -> Nozzle:
        return self.bare

    @property
    def area(self) -> float:
        return self.line.flow_area

    @property
    def covers_duty(self) -> bool:
        return self.nozzle.covers_duty(self.area)

    @property
    def suits_its_lines(self) -> bool:
        return not any(self.line.departures())

    def calculation(self) -> Calculation[RatedDuty]:
        fitted, chosen = self.line.disc, _flow_area_of(self.line)
        yield from mnfa_against_bore(self.disc, fitted)
        what = (
            _("Minimum net flow area")
            if fitted.mnfa == self.area
            else _("Flow area, taken as the inside area of standard pipe")
        )
        origin = sources.INPUT if fitted.mnfa == self.area else sources.PIPE_TABLE
        if self.area < flow_area(fitted):
            what, origin = _("Flow area of the narrowest pipe"), sources.LINE
        rated = yield from rate_area(self.nozzle, chosen, what, origin)
        yield from self.line.statements()
        yield from capacity_drawing(self.nozzle, chosen, self._with_neighbours)
        if rated.capacity is None:
            return rated
        force = yield from reaction_force(self.device, self.duty, rated.capacity, pipes.standard_area(fitted.size))
        line, band = self.line.line, self.hardware.band
        assert band is not None
        bore = max(line.bore, line.exit_bore) if line else pipes.bores()[fitted.size]
        forces = yield from forces_of_a_jet(self.device, self.duty, band, bore, line)
        return replace(rated, reaction_force=force, forces=forces)

    def _with_neighbours(self) -> list[FlowArea]:
        """Those that can be built."""
        fitted, found = self.line.disc, []
        for each in neighbours(other_sizes(self.disc, fitted), fitted):
            with suppress(CaseError):
                found.append(_flow_area_of(ShortLine.of(self.device, each)))
        return found


def disc_alone(device: Device, disc: Disc, duty: Duty) -> Calculation[Rater]:
    kd = yield from step(
        _("Discharge coefficient"), "K_d", disc.kd, "", sources.TB8102 if disc.kd == CODE_KD else sources.INPUT
    )
    nozzle = yield from nozzle_of(duty, {"K_d": kd})

    def rate(hardware: Hardware) -> Rating:
        assert hardware.disc is not None
        try:
            return DiscAloneRating(device, hardware, duty, disc, nozzle, ShortLine.of(device, hardware.disc))
        except CaseError as refusal:
            raise UnbuildableError(refusal.field, refusal.message, row=refusal.row) from refusal

    return rate


def _flow_area_of(line: ShortLine) -> FlowArea:
    return FlowArea(_("{size} disc").format(size=line.given.show_size(line.disc.size)), line.flow_area)
