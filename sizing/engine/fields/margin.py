"""What is added to a relief load, entered or calculated."""

from dataclasses import dataclass

from sizing.engine.common.text import N_
from sizing.engine.common.units import PERCENT, Quantity
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.fluid import FLOW, declare
from sizing.engine.fields.kinds import Number


def _has_a_load(case: Choices) -> bool:
    return case.sizes or case.method == "certified"


@dataclass(frozen=True, kw_only=True)
class MarginFields:
    load_factor: float = declare(
        Number(low=0.01, high=10, suffix=PERCENT),
        N_("Load factor"),
        N_("The relief load is multiplied by this factor. For a margin of 10 %, enter 1.1."),
        default=1.0,
        applies=_has_a_load,
    )
    additional_flow: Quantity | None = declare(
        FLOW,
        N_("Additional flow"),
        N_("A steady flow of the same fluid, such as a column's normal overhead. It is added after the load factor."),
        applies=_has_a_load,
    )
