"""Where a fluid's properties come from, and how far they can be trusted."""

import re
from contextlib import suppress

from sizing.engine.common.text import _, listed
from sizing.engine.common.units import ACTUAL_FLOW
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.names import Substance
from sizing.engine.real.states import FluidState, StateError
from sizing.engine.report.result import Table
from sizing.engine.worksheet import Worksheet

_CRACKS_ABOVE = 1031.67  # °R: 300 °C
_HAS_A_FUNCTIONAL_GROUP = re.compile(r"C[0-9]*H[0-9]*[A-Z]")


def write_origins(work: Worksheet, condition: Condition) -> None:
    substance, real = condition.substance, condition.real
    if substance and work.case.loaded_by("fire_wetted", "fire_gas", "fire_dense") and work.case.reacting is None:
        _ask_whether_it_reacts(work, substance, condition.temperature or 0)
    if substance is None or real is None or not (origins := real.origins(condition.temperature)):
        return
    title = _("Model of the mixture")
    if identity := substance.identity:
        if identity.associates and (flow := work.stated.flow) and flow.dimension is ACTUAL_FLOW:
            message = _(
                "The molecules of {fluid} cluster in its vapour, so a volume of it holds more than the equation says. "
                "Give the load as a mass flow."
            )
            work.warn("vapour_associates", message.format(fluid=_(identity.name)), "flow")
        title = _("Data on {name} ({formula}, CAS {cas})").format(**vars(identity) | {"name": _(identity.name)})
    note = f"{real.accuracy()} {_('The inputs say where a typed or tabulated value was used instead.')}"
    work.tables.append(Table("property_sources", title, (_("Property"), _("Source")), tuple(origins), note))
    work.cite(real.source)
    with suppress(StateError):  # The second opinion says that this state cannot be checked.
        write_doubts(work, condition.state)


def write_doubts(work: Worksheet, state: FluidState) -> None:
    for doubt in state.fluid.doubts(state):
        work.warn("model_uncertain", doubt, "fluid" if state.fluid.pure else "composition")


def _ask_whether_it_reacts(work: Worksheet, substance: Substance, temperature: float) -> None:
    chemicals = substance.mixture.identities if substance.mixture else filter(None, [substance.identity])
    hot = temperature > _CRACKS_ABOVE
    suspects = [each for each in chemicals if each.reactive or (hot and _HAS_A_FUNCTIONAL_GROUP.match(each.formula))]
    if suspects:
        message = _(
            "{fluids} can polymerise or decompose when a fire heats it, and then needs a far larger vent. "
            "Say whether this is a reacting system."
        )
        work.confirm("may_react", message.format(fluids=listed(_(each.name) for each in suspects)), "reacting")
