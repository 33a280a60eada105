"""Liquid that stands in the line below a device. Its head bears on the vessel, and not on the device."""

from dataclasses import dataclass

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import DENSITY, GAUGE, LENGTH
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.line.resistance import Line
from sizing.engine.record.statements import Calculation, step


@dataclass(frozen=True)
class LiquidHead:
    height: float  # ft
    head: float  # psi
    opens_at: float  # the device's own highest psig
    is_located: bool  # else the line has no disc row, and the disc is taken to sit at its highest point

    @property
    def vessel_pressure(self) -> float:
        return self.opens_at + self.head


def liquid_head(duty: Duty, line: Line, opens_at: float) -> LiquidHead | None:
    if duty.gas or duty.scenario.at_disc == "vapour" or max(line.heights) <= 0:
        return None
    rows = [len(line.heights) - 1] if line.ends_at_valve else line.rows_of("disc")
    height = max(line.heights[: rows[-1] + 1] if rows else line.heights)  # a falling pipe may hold gas
    return LiquidHead(height, duty.density * height / 144, opens_at, bool(rows)) if height > 0 else None


def head_steps(duty: Duty, found: LiquidHead | None) -> Calculation[None]:
    if found and found.is_located:
        yield from step(_("Height of the device above the vessel"), "z_d", found.height, LENGTH, source=sources.LINE)
        detail = _("The fluid's density at the relieving conditions.")
        yield from step(_("Density in the inlet line"), "rho_d", duty.density, DENSITY, detail=detail)
        detail = _("The pressure at the device at which it opens, without the liquid's head.")
        yield from step(_("Opening pressure at the device"), "P_dev", found.opens_at, GAUGE, detail=detail)
        what = _("Vessel pressure at opening, with the liquid's head")
        yield from step(what, "P_open = P_dev + rho_d * z_d / 144", found.vessel_pressure, GAUGE)
