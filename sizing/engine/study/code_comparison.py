"""The required area by each code, side by side."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, AREA
from sizing.engine.fields.choices import BASES
from sizing.engine.loads.duty import Duty
from sizing.engine.loads.pressures import highest_allowed
from sizing.engine.model.device import Device
from sizing.engine.model.scenario import Scenario
from sizing.engine.rating.nozzle import Nozzle, NozzleRating
from sizing.engine.rating.throats import throat_for
from sizing.engine.record.statements import Table, run
from sizing.engine.study.refusals import refusals

OnBasis = Callable[[Device, Scenario], Duty]  # the duty of a scenario whose equipment has another code basis


@np.errstate(all="ignore")
def compare_codes(rating: NozzleRating, on_basis: OnBasis) -> Table:
    own, device, tried = rating.nozzle, rating.device, rating.area
    own_basis, own_area, rows, notes = device.equipment.basis, own.required_area(own.duty.required or 0, tried), [], []
    for basis, label in BASES.options.items():
        if basis == "api2000" != own_basis:
            continue
        allowed = highest_allowed(own.duty.scenario, basis)
        try:
            nozzle = own if basis == own_basis else _on_other_basis(rating, basis, allowed, on_basis)
        except CaseError as refusal:
            rows.append((_(label), "–", "–", "–"))
            notes.append(refusal.message)
            continue
        area, relieving = nozzle.required_area(nozzle.duty.required or 0, tried), nozzle.duty.accumulation.relieving
        change = f"{round(100 * (area / own_area - 1), 1) + 0:+.1f} %"
        rows.append((_(label), device.show(relieving, ABSOLUTE), device.show(area, AREA), change))
        if exceeds(relieving, allowed):
            notes.append(_("{basis} does not allow this relieving pressure.").format(basis=_(label)))
    header = (_("Code basis"), _("Relieving pressure"), _("Required area"), _("Difference"))
    marked = list(BASES.options).index(own_basis)
    return Table("bases", _("Comparison of codes"), header, tuple(rows), " ".join(dict.fromkeys(notes)), marked)


def _on_other_basis(rating: NozzleRating, basis: str, allowed: float, on_basis: OnBasis) -> Nozzle:
    """Fluid and load depend on the basis only through the relieving pressure, except in a tank's fire."""
    scenario = rating.duty.scenario.unaudited.assuming(basis=basis)
    with refusals(rating.device, scenario):
        is_same = (scenario.relieving_pressure or allowed) == rating.duty.accumulation.relieving
        if is_same and rating.duty.equipment.basis != "api2000":
            duty = replace(rating.duty, scenario=scenario)
        else:
            duty = on_basis(rating.device.unaudited, scenario)
        return Nozzle(duty, run(throat_for(duty)).value, rating.nozzle.coefficients)
