"""The line around a disc that is rated by its area alone, measured by the 8 and 5 rule."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from sizing.engine.common import pipes
from sizing.engine.common.frozen import made_often
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import DIAMETER
from sizing.engine.equations.piping import turbulent_friction
from sizing.engine.fields.disc import UNCERTIFIED_KR, DiscSize
from sizing.engine.model.device import Device, Piping
from sizing.engine.rating.discs import flow_area
from sizing.engine.rating.line.resistance import Line, line_in
from sizing.engine.record.figures import RuleSketch
from sizing.engine.record.statements import Assumption, Calculation, Drawing

CODE_KD = 0.62
INLET_DIAMETERS, OUTLET_DIAMETERS = 8, 5
_IN_THE_COEFFICIENT = {"entrance": 0.78, "disc": UNCERTIFIED_KR, "exit": 1.0}  # the K that Kd has allowed for
_ANOTHER_SIZE = 1.15  # bores nearer than this ratio differ by schedule


@made_often
@dataclass(frozen=True)
class ShortLine:
    given: Piping
    disc: DiscSize
    line: Line | None  # if the case says anything of the pipe

    @classmethod
    def of(cls, device: Device, disc: DiscSize) -> "ShortLine":
        given = device.lines
        is_stated = {"piping", "schedule", "bore"} & given.entered.keys()
        return cls(given, disc, line_in(device, disc, given.piping or ()) if is_stated else None)

    @property
    def narrowest_area(self) -> float | None:
        if self.line is None:
            return None
        return pipes.circle_area(min((element.bore for element in self.line.elements), default=self.line.bore))

    @property
    def flow_area(self) -> float:
        area, pipe = flow_area(self.disc), self.narrowest_area
        return pipe if pipe and 1.005 * pipe < area else area

    @cached_property
    def lengths(self) -> tuple[float | None, float | None]:
        """Of inlet and outlet, in pipe diameters. A fitting counts as the pipe that has its resistance."""
        given, line, bore = self.given, self.line, self._bore
        inlet, outlet = (
            None if feet is None else 12 * feet / bore for feet in (given.inlet_length, given.outlet_length)
        )
        if line is None or not given.piping:
            return inlet, outlet
        friction, sides, allowed_for = float(turbulent_friction(bore)), [0.0, 0.0], dict(_IN_THE_COEFFICIENT)
        side = 0 if line.has("disc") else 1  # with no disc to divide it, the stricter limit holds for all
        for element, loss in zip(line.elements, line.losses(), strict=True):
            part, kind = element.part, element.part.type.partition("_")[0]
            if part.type == "pipe" and part.k is None:
                sides[side] += 12 * (part.length or 0) / element.bore
            else:
                beyond = (
                    loss.k - allowed_for.pop(kind) if kind in allowed_for else loss.k * (bore / element.k_bore) ** 4
                )
                sides[side] += max(beyond / friction, 12 * (part.length or 0) / element.bore)
            side = 1 if part.type == "disc" else side
        return max(inlet or 0, sides[0]), max(outlet or 0, sides[1])

    @property
    def limits(self) -> list[str]:
        return [self.given.show(count * self._bore, DIAMETER) for count in (INLET_DIAMETERS, OUTLET_DIAMETERS)]

    def departures(self) -> Iterator[tuple[str, str]]:
        """Each way in which the line is outside the rule, in words, with its field."""
        given, bore, (inlet, outlet) = self.given, self._bore, self.lengths
        if inlet is not None and exceeds(inlet, INLET_DIAMETERS):
            message = _(
                "The inlet line is {count} pipe diameters long, and the Kd method allows only 8 ({limit}). Use the KR "
                "method."
            )
            shown = message.format(count=figure(inlet, 3), limit=self.limits[0])
            yield shown, "piping" if given.piping else "inlet_length"
        if outlet is not None and exceeds(outlet, OUTLET_DIAMETERS):
            message = _(
                "The outlet line is {count} pipe diameters long, and the Kd method allows only 5 ({limit}). Use the "
                "KR method."
            )
            shown = message.format(count=figure(outlet, 3), limit=self.limits[1])
            yield shown, "piping" if given.piping else "outlet_length"
        if given.discharge == "header":
            yield _("The Kd method is valid only for a discharge to the atmosphere. Use the KR method."), "discharge"
        if (area := self.narrowest_area) and area * _ANOTHER_SIZE**2 < pipes.circle_area(bore) and self._is_resized:
            yield (
                _("The pipe is narrower than the disc, which the Kd method does not allow. Use the KR method."),
                "piping",
            )
        if exceeds(12 * abs(given.inapplicable("total_rise") or 0), (INLET_DIAMETERS + OUTLET_DIAMETERS) * bore):
            yield (
                _(
                    "This rise needs more pipe than the Kd method allows, which is 8 diameters before the disc and 5 "
                    "after it. Use the KR method."
                ),
                "total_rise",
            )
        if given.total_k:
            pipe = (INLET_DIAMETERS + OUTLET_DIAMETERS) * float(turbulent_friction(bore))
            if exceeds(given.total_k, most := sum(_IN_THE_COEFFICIENT.values()) + pipe):
                message = _(
                    "The total K is above {most}, which is the most that a line can have within the Kd method's "
                    "limits of 8 and 5 diameters. Use the KR method."
                )
                yield message.format(most=figure(most, 3)), "total_k"

    def statements(self) -> Calculation[None]:
        yield Assumption(_("The inlet and outlet pipes are at least as large as the disc."))
        yield Drawing(self._sketch)

    def _sketch(self) -> RuleSketch:
        inlet_limit, outlet_limit = self.limits
        return RuleSketch(*self.lengths, inlet_limit, outlet_limit, self.given.discharge == "header")

    @property
    def _bore(self) -> float:
        return pipes.bores()[self.disc.size]

    @property
    def _is_resized(self) -> bool:
        """A heavy schedule narrows a pipe of the disc's own size. That lowers the flow area, but keeps the rule."""
        return bool(self.given.bore) or any(part.size or part.bore for part in self.given.piping or ())
