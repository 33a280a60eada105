"""The discs that a case may choose between: the sizes of a model, or the standard sizes."""

from dataclasses import replace
from functools import cache

from sizing.engine.common import pipes
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA
from sizing.engine.disc.surroundings import check_contact
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.disc import DiscSize
from sizing.engine.report.result import Value
from sizing.engine.worksheet import Worksheet

_LISTED = ("mnfa", "kr", "kr_kind", "kc", "certificate")


@cache
def _unlisted() -> tuple[DiscSize, ...]:
    return tuple(DiscSize(size=size) for size in pipes.DISC_SIZES)


def catalogue(work: Worksheet) -> list[DiscSize]:
    """Smallest first, with the case's own size among them. What the case types wins over what a model lists."""
    case = work.case
    discs = list(case.disc_sizes or _unlisted())
    if case.size is not None and all(disc.size != case.size for disc in discs):
        if case.disc_sizes:
            raise CaseError(
                "size", _("The chosen model has no such size. Pick one of its sizes, or leave the size open.")
            )
        discs.append(DiscSize(size=case.size))
    if case.disc_sizes and case.mnfa is not None and case.size is None:
        raise CaseError("mnfa", _("An MNFA belongs to one size. Choose the size, or clear the MNFA."))
    if typed := {name: getattr(case, name) for name in _LISTED if name in case.entered}:
        discs = [replace(disc, **typed) for disc in discs]
    return sorted(discs, key=lambda disc: disc.size)


def candidates(work: Worksheet, discs: list[DiscSize]) -> list[int]:
    """Which of them may be picked."""
    if work.case.size is not None:
        return [next(index for index, disc in enumerate(discs) if disc.size == work.case.size)]
    return [index for index, disc in enumerate(discs) if disc.size >= work.at_least] or [len(discs) - 1]


def size_for_area(work: Worksheet, mnfa: float) -> float:
    """The smallest size that could have this MNFA: the strictest for every rule that counts diameters."""
    fitting = [size for size in pipes.DISC_SIZES if mnfa <= 1.005 * pipes.standard_area(size)]
    if not fitting:
        raise CaseError("mnfa", _("This is larger than a 36 in disc. Check the unit, or choose the size."))
    message = _("No size is given. {size} is the smallest with room for this MNFA.")
    work.note("size_inferred", message.format(size=work.show_size(fitting[0])))
    return fitting[0]


def flow_area(disc: DiscSize) -> float:
    """The MNFA, but never more than the pipe that the disc sits in; 0.5 % spares an MNFA that is that bore, rounded."""
    bore = pipes.standard_area(disc.size)
    return disc.mnfa if disc.mnfa is not None and disc.mnfa <= 1.005 * bore else bore


def adopt(work: Worksheet, disc: DiscSize) -> None:
    """Record the disc that was picked."""
    case = work.case
    work.values["size"] = Value(disc.size, "in")
    check_contact(work, disc.kr_kind)
    if case.size is None:
        work.supply("size", disc.size, "computed")
    for name in _LISTED:
        if name not in case.entered and getattr(disc, name) is not None and FIELDS[name].offered(case):
            work.supply(name, getattr(disc, name), "table")
    if disc.mnfa is None or case.method == "kr" or disc.mnfa == flow_area(disc):
        return
    shown = {"size": work.show_size(disc.size), "bore": work.show(pipes.standard_area(disc.size), AREA)}
    if disc.mnfa > pipes.circle_area(pipes.outside_diameter(disc.size)):
        message = _("A {size} pipe has a bore of only {bore}. Check the MNFA, its unit and the size.")
        raise CaseError("mnfa" if case.mnfa else "disc_sizes", message.format(**shown))
    message = _("The MNFA is larger than the {bore} bore of a {size} pipe, so that bore is used.")
    work.note("mnfa_above_bore", message.format(**shown))
