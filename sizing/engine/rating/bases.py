"""The required area on every code basis, side by side."""

from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, AREA
from sizing.engine.duty.pressures import allowed_pressure
from sizing.engine.duty.relief import relief_of
from sizing.engine.fields.choices import BASES
from sizing.engine.fluid.substance import refusals_at_their_field
from sizing.engine.rating.rating import Nozzle
from sizing.engine.rating.throats import throat_for
from sizing.engine.record.statements import Table
from sizing.engine.worksheet import Scratch, Worksheet


def compare_bases(work: Worksheet, own: Nozzle, tried: float) -> None:
    if own.relief.required is None:
        return
    own_area, rows, notes = own.required_area(own.relief.required, tried), [], []
    for basis, label in BASES.options.items():
        scratch = Scratch(work, basis)
        allowed = allowed_pressure(scratch, work.need("mawp"))
        try:
            nozzle = own if basis == work.basis else _on_other_basis(scratch, own, allowed)
        except CaseError as refusal:
            rows.append((_(label), "–", "–", "–"))
            notes.append(refusal.message)
            continue
        area = nozzle.required_area(nozzle.relief.required or 0, tried)
        change = f"{round(100 * (area / own_area - 1), 1) + 0:+.1f} %"
        rows.append((_(label), work.show(nozzle.relief.relieving, ABSOLUTE), work.show(area, AREA), change))
        if exceeds(nozzle.relief.relieving, allowed):
            notes.append(_("{basis} does not allow this relieving pressure.").format(basis=_(label)))
    header = (_("Code basis"), _("Relieving pressure"), _("Required area"), _("Difference"))
    marked = list(BASES.options).index(work.basis)
    work.tables.append(Table("bases", _("On every basis"), header, tuple(rows), " ".join(dict.fromkeys(notes)), marked))


def _on_other_basis(scratch: Scratch, own: Nozzle, allowed: float) -> Nozzle:
    """Fluid and load depend on the basis only through the relieving pressure."""
    with refusals_at_their_field(scratch.scenario):
        same_pressure = (scratch.case.relieving_pressure or allowed) == own.relief.relieving
        relief = own.relief if same_pressure else relief_of(scratch)
        return Nozzle.of(scratch, relief, throat_for(scratch, relief), own.coefficients)
