"""What sets the six types of disc apart (PV-2005)."""

from dataclasses import dataclass

from sizing.engine.common.text import N_

ALWAYS, SOME_DESIGNS, MADE_NOT_TO = N_("Yes"), N_("Some designs"), N_("Non-fragmenting designs exist")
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
