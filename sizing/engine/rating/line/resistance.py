"""A line of piping in one size: the bore of each part and its resistance K."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from fluids import fittings

from sizing.engine.common import pipes
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import N_, _, figure
from sizing.engine.equations import piping
from sizing.engine.fields.disc import UNCERTIFIED_KR, DiscSize
from sizing.engine.fields.line import Part
from sizing.engine.model.device import Device, Piping

# Crane TP-410's multiple of fT, and the fitting's name in Darby's 3-K method.
_FITTINGS = {
    "elbow_90": (30, "Elbow, 90°, threaded, standard, (r/D = 1)"),
    "elbow_90_long": (14, "Elbow, 90°, threaded, long radius, (r/D = 1.5)"),
    "elbow_45": (16, "Elbow, 45°, threaded standard, (r/D = 1)"),
    "tee_run": (20, "Tee, Run-through, threaded, (r/D = 1)"),
    "tee_branch": (60, "Tee, Through-branch, (as elbow), threaded, (r/D = 1)"),
    "gate_valve": (8, "Valve, Gate valve, standard, β = 1"),
    "ball_valve": (3, "Valve, Ball valve, standard, β = 1"),
    "globe_valve": (340, "Valve, Globe valve, standard, β = 1"),
    "check_valve": (100, "Valve, Swing check"),
}
_FIXED = {"entrance": 0.5, "entrance_projecting": 0.78, "exit": 1.0}
GAS_VISCOSITY = 0.02  # cP; about that of air, and above that of most vapours
CONES = ("reducer", "expander")
_CRANE, _HOOPER = "Crane TP-410", N_("Hooper, at Re {re:,.0f}")


@dataclass(frozen=True)
class Element:
    part: Part
    size: float
    bore: float  # for a reducer or expander, at its outlet
    upstream_bore: float
    k_bore: float  # the one that its K refers to


@dataclass(frozen=True)
class Loss:
    k: float
    referred: float  # to the line's bore
    origin: str  # a message, with `numbers` to put into it
    numbers: dict[str, float]


@dataclass(frozen=True)
class Line:
    device: Device
    disc: DiscSize  # a line without a disc has only its size from this
    bore: float
    elements: Sequence[Element]  # none, if the case gives a total K
    field: str = "piping"  # that lists its parts

    @property
    def given(self) -> Piping:
        return self.device.lines

    @property
    def ends_at_valve(self) -> bool:
        return self.device.valve is not None and self.field == "piping"

    def rows_of(self, kind: str) -> list[int]:
        return [row for row, element in enumerate(self.elements) if element.part.type == kind]

    @property
    def has_exit(self) -> bool:
        """The velocity head that leaves the line is then part of its K."""
        return self.has("exit") if self.elements else not self.ends_at_valve

    @cached_property
    def heights(self) -> list[float]:
        """Of each part's end above the line's start, in feet."""
        return list(accumulate(each.part.rise for each in self.elements)) or [self.given.total_rise or 0.0]

    @property
    def bores_with_friction(self) -> list[float]:
        """Of the parts whose K comes from the friction factor."""
        return [each.bore for each in self.elements if each.part.k is None and each.part.type in {"pipe", *_FITTINGS}]

    def has(self, kind: str) -> bool:
        return any(element.part.type.startswith(kind) for element in self.elements)

    @property
    def exit_bore(self) -> float:
        return self.elements[-1].bore if self.elements else self.bore

    def ends_of_stretches(self) -> list[int]:
        """The last row of each run of one bore."""
        bores = [element.bore for element in self.elements]
        return [row for row, bore in enumerate(bores) if bores[row + 1 : row + 2] != [bore]]

    def total_k(self, flow: float = 0, viscosity: float | None = None) -> float:
        if not self.elements:
            return self.given.total_k or 0.0
        return math.fsum(loss.referred for loss in self.losses(flow, viscosity))

    def losses(self, flow: float = 0, viscosity: float | None = None) -> list[Loss]:
        """At a flow in lb/h; without a viscosity, fully turbulent."""
        losses = []
        for element in self.elements:
            re = piping.reynolds(flow, element.k_bore, viscosity) if viscosity else math.inf
            k, origin, numbers = self._resistance(element, re)
            losses.append(Loss(k, k * (self.bore / element.k_bore) ** 4, origin, numbers))
        return losses

    def friction_factor(self, bore: float, re: float) -> float:
        typed, roughness = self.given.friction_factor, self.given.roughness
        if re == math.inf:
            return typed or float(piping.turbulent_friction(bore, roughness))
        if typed and re >= piping.TURBULENT_ABOVE:
            return typed
        return max(piping.friction(re, roughness / bore), typed or 0)

    def _resistance(self, element: Element, re: float) -> tuple[float, str, dict[str, float]]:
        part, bore = element.part, element.k_bore
        if part.k is not None:
            return part.k, N_("Entered"), {}
        if part.type == "disc":
            if self.disc.kr is None:
                return UNCERTIFIED_KR, N_("Assumed: no certified KR"), {}
            return self.disc.kr, N_("Certified KR"), {}
        if part.type == "pipe":
            f, length = self.friction_factor(bore, re), 12 * (part.length or 0)
            return (
                f * length / bore,
                "f L/d = {f:.4g} × {length:.6g} / {bore:.4g}",
                {"f": f, "length": length, "bore": bore},
            )
        slow = re < piping.TURBULENT_ABOVE
        if part.type in _FITTINGS:
            multiple, name = _FITTINGS[part.type]
            ft = self.given.friction_factor or float(piping.turbulent_friction(bore))
            if slow and (raised := fittings.Darby3K(NPS=element.size, Re=re, name=name)) > multiple * ft:
                return raised, N_("Darby 3-K, at Re {re:,.0f}"), {"re": re}
            return (
                multiple * ft,
                "{multiple:g} fT = {multiple:g} × {ft:.4g}, " + _CRANE,
                {"multiple": multiple, "ft": ft},
            )
        k, raised = _change_of_bore(element, re)
        return (raised, _HOOPER, {"re": re}) if slow and raised > k else (k, _CRANE, {})


def _change_of_bore(element: Element, re: float) -> tuple[float, float]:
    """K on the smaller bore: Crane's, and Hooper's for slow flow, where an entrance is a contraction from a vessel."""
    part = element.part
    small, large = sorted((element.bore, element.upstream_bore))
    if part.type == "expander":
        turbulent = fittings.diffuser_conical(small, large, angle=part.angle, method="Crane")
        return turbulent, 2 * (1 - (small / large) ** 4)
    if part.type == "reducer":
        turbulent = fittings.contraction_conical_Crane(large, small, angle=part.angle)
        return turbulent, (1.2 + 160 / re) * (1 - (small / large) ** 4)
    if part.type == "entrance_rounded":
        return fittings.entrance_rounded(1, part.radius_ratio, method="Crane"), 1.2 + 160 / re
    return _FIXED[part.type], 0 if part.type == "exit" else 1.2 + 160 / re


def line_in(device: Device, disc: DiscSize, parts: Sequence[Part]) -> Line:
    """The parts, in a line of the disc's size."""
    bore = device.lines.bore or _bore(disc.size, device.lines.schedule, "schedule", None)
    return _laid(Line(device, disc, bore, ()), disc.size, parts)


def outlet_line_in(device: Device, disc: DiscSize, parts: Sequence[Part], size: float) -> Line:
    """The parts behind a valve, in the size of its outlet. The disc keeps its own."""
    if disc.size != size:
        parts = [replace(part, size=part.size or disc.size) if part.type == "disc" else part for part in parts]
    return _laid(
        Line(device, disc, _bore(size, device.lines.schedule, "schedule", None), (), "outlet_piping"), size, parts
    )


def _laid(line: Line, line_size: float, parts: Sequence[Part]) -> Line:
    given, bore = line.given, line.bore
    elements: list[Element] = []
    for row, part in enumerate(parts):
        size = part.size or line_size
        if part.bore or not (part.schedule or size != line_size):
            own = part.bore or bore
        else:
            own = _bore(size, part.schedule or given.schedule, line.field, row)
        upstream = elements[-1].bore if elements else bore
        # A certified KR refers to the STD bore, whatever the pipe's schedule.
        k_bore = pipes.bores()[size] if part.type == "disc" else min(own, upstream) if part.type in CONES else own
        elements.append(Element(part, size, own, upstream, k_bore))
        _check_part(elements[-1], line.field, row)
    if given.roughness > 0.1 * min((element.bore for element in elements), default=bore):
        raise CaseError("roughness", _("The roughness is more than a tenth of the bore. Check the value and its unit."))
    return replace(line, elements=elements)


def _bore(size: float, schedule: str, field: str, row: int | None) -> float:
    if (bore := pipes.bores(schedule).get(size)) is None:
        message = _("Schedule {schedule} is not made in {size}. Choose another, or enter the bore.")
        raise CaseError(field, message.format(schedule=schedule, size=pipes.size_name(size)), row=row)
    return bore


def _check_part(element: Element, field: str, row: int) -> None:
    part = element.part
    if part.length is not None and exceeds(abs(part.rise), part.length):
        raise CaseError(field, _("A pipe cannot rise or fall by more than its length. Correct one of them."), row=row)
    if part.type in CONES and element.bore == element.upstream_bore and part.k is None:
        message = _(
            "This reducer or expander has the same bore at both ends. Enter the size of its outlet, or its own K."
        )
        raise CaseError(field, message, row=row)
    if part.type == "reducer" and element.bore > element.upstream_bore:
        raise CaseError(
            field, _("Enter the size of the reducer's outlet. It must be smaller than the part before it."), row=row
        )
    if part.type == "expander" and element.bore < element.upstream_bore:
        raise CaseError(
            field, _("Enter the size of the expander's outlet. It must be larger than the part before it."), row=row
        )


def require_parts_if_laminar(line: Line, flow: float, viscosity: float | None) -> None:
    if (
        viscosity
        and flow
        and not line.elements
        and (re := piping.reynolds(flow, line.bore, viscosity)) < piping.LAMINAR_BELOW
    ):
        message = _(
            "The Reynolds number is {re}, so the flow is laminar. A total K is then valid for only one flow. List the "
            "parts of the line instead."
        )
        raise CaseError("total_k", message.format(re=figure(re, 2)))
