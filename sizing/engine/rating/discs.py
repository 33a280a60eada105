"""The discs that a device may be fitted with: the sizes of a model, or the standard sizes."""

from dataclasses import replace

from sizing.engine.common import pipes
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA
from sizing.engine.fields.disc import DiscSize
from sizing.engine.model.device import Disc
from sizing.engine.record.checks import note
from sizing.engine.record.statements import Calculation

LISTED = ("mnfa", "kr", "kr_kind", "kc", "certificate")
_STANDARD = tuple(DiscSize(size=size) for size in pipes.DISC_SIZES)


def catalogue(disc: Disc) -> list[DiscSize]:
    """Smallest first, with the entered size among them. What is entered wins over what a model lists."""
    sizes = list(disc.disc_sizes or _STANDARD)
    if disc.size is not None and all(each.size != disc.size for each in sizes):
        if disc.disc_sizes:
            raise CaseError(
                "size",
                _("The chosen disc model is not made in this size. Choose one of its sizes, or leave the size empty."),
            )
        sizes.append(DiscSize(size=disc.size))
    if disc.disc_sizes and disc.size is None and (areas := sorted({"mnfa", "vacuum_mnfa"} & disc.entered.keys())):
        raise CaseError(areas[0], _("An MNFA applies to only one size. Choose the size, or clear the MNFA."))
    if entered := {name: getattr(disc, name) for name in LISTED if name in disc.entered}:
        sizes = [replace(each, **entered) for each in sizes]
    return sorted(sizes, key=lambda each: each.size)


def size_for_area(disc: Disc, mnfa: float) -> Calculation[float]:
    """The smallest size that could have this MNFA: the strictest for every rule that counts diameters."""
    fitting = [size for size in pipes.DISC_SIZES if mnfa <= 1.005 * pipes.standard_area(size)]
    if not fitting:
        raise CaseError(
            "mnfa", _("The MNFA is larger than the area of a 36 in disc. Check its unit, or choose the size.")
        )
    message = _("No size was entered. {size} is the smallest size that can have this MNFA.")
    yield note("size_inferred", message.format(size=disc.show_size(fitting[0])))
    return fitting[0]


def flow_area(fitted: DiscSize) -> float:
    """The MNFA, but never more than the pipe that the disc sits in; 0.5 % spares an MNFA that is that bore, rounded."""
    bore = pipes.standard_area(fitted.size)
    return fitted.mnfa if fitted.mnfa is not None and fitted.mnfa <= 1.005 * bore else bore


def mnfa_against_bore(disc: Disc, fitted: DiscSize, field: str = "") -> Calculation[None]:
    if fitted.mnfa is None or fitted.mnfa == flow_area(fitted):
        return
    shown = {"size": disc.show_size(fitted.size), "bore": disc.show(pipes.standard_area(fitted.size), AREA)}
    if fitted.mnfa > pipes.circle_area(pipes.outside_diameter(fitted.size)):
        message = _("A {size} pipe has an inside area of only {bore}. Check the MNFA, its unit and the size.")
        raise CaseError(field or ("mnfa" if disc.mnfa else "disc_sizes"), message.format(**shown))
    message = _("The MNFA is larger than the inside area of a {size} pipe, so that area of {bore} is used.")
    yield note("mnfa_above_bore", message.format(**shown))


def other_sizes(disc: Disc, fitted: DiscSize) -> list[DiscSize]:
    """The catalogue, with the fitted disc in it. An entered MNFA is that disc's alone."""
    listed, sizes = {each.size: each.mnfa for each in disc.disc_sizes or ()}, catalogue(disc)
    if disc.mnfa is not None:
        sizes = [replace(each, mnfa=listed.get(each.size)) for each in sizes]
    return [fitted if each.size == fitted.size else each for each in sizes]
