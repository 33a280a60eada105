"""What sets the six types of disc apart (PV-2005), and the checks that follow from it."""

from dataclasses import dataclass

from sizing.engine.common.text import N_, _
from sizing.engine.worksheet import Worksheet

ALWAYS, SOME_DESIGNS, MADE_NOT_TO = N_("Yes"), N_("Some designs"), N_("Can be made not to")
NEEDED, MOSTLY_NOT, NOT_NEEDED = N_("Needed"), N_("Mostly not needed"), N_("Not needed")


@dataclass(frozen=True)
class Traits:
    operating_ratio: float
    fragments: str
    vacuum_support: str


TRAITS = {
    "forward_solid": Traits(0.70, ALWAYS, NEEDED),
    "forward_scored": Traits(0.85, MADE_NOT_TO, MOSTLY_NOT),
    "composite": Traits(0.80, SOME_DESIGNS, NEEDED),
    "composite_flat": Traits(0.50, SOME_DESIGNS, NEEDED),
    "reverse": Traits(0.90, MADE_NOT_TO, NOT_NEEDED),
    "graphite": Traits(0.80, ALWAYS, NEEDED),
}


def check_type(work: Worksheet) -> None:
    case = work.case
    traits = TRAITS.get(case.disc_type or "")
    if case.shields_a_valve:
        if traits and traits.fragments == ALWAYS:
            message = _(
                "This type fragments, and the pieces can block the valve. Choose a scored or reverse-acting disc."
            )
            work.fail("fragmenting_disc", message, "disc_type")
        elif traits is None or traits.fragments == SOME_DESIGNS:
            work.confirm(
                "fragmenting_unknown",
                _("Only a disc that does not fragment may sit under a valve. Specify one."),
                "disc_type",
            )
        else:
            work.assumptions.append(_("The disc is of a non-fragmenting design."))
    reversed_load = case.vacuum or (not case.shields_a_valve and (case.superimposed_back_pressure or 0) > 0)
    if traits and reversed_load and traits.vacuum_support != NOT_NEEDED:
        message = _("Vacuum or back pressure can flex this type backwards. Ask the maker whether it needs a support.")
        if traits.vacuum_support == NEEDED:
            work.confirm("vacuum_support", message, "disc_type")
        else:
            work.note("vacuum_support", message)
