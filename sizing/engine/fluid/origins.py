"""Where a fluid's properties come from, and how far its model can be trusted."""

from contextlib import suppress

from sizing.engine.fluid.condition import Condition
from sizing.engine.real.states import State, StateError
from sizing.engine.result import Table
from sizing.engine.text import _
from sizing.engine.worksheet import Worksheet


def write_origins(work: Worksheet, condition: Condition) -> None:
    substance, real = condition.substance, condition.real
    if substance is None or real is None or not (origins := real.origins(condition.temperature)):
        return
    title = _("Model of the mixture")
    if identity := substance.identity:
        title = _("Data on {name} ({formula}, CAS {cas})").format(**vars(identity) | {"name": _(identity.name)})
    note = f"{real.accuracy()} {_('The inputs say where a typed or tabulated value was used instead.')}"
    work.tables.append(Table("property_sources", title, (_("Property"), _("Source")), tuple(origins), note))
    work.cite(real.source)
    with suppress(StateError):  # The second opinion says that this state cannot be checked.
        write_doubts(work, condition.state)


def write_doubts(work: Worksheet, state: State) -> None:
    for doubt in state.fluid.doubts(state):
        work.warn("model_uncertain", doubt, "fluid" if state.fluid.pure else "composition")
