"""The line from the vessel to a valve."""

from sizing.engine import sources
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import piping
from sizing.engine.errors import CaseError
from sizing.engine.fields.disc import Rating
from sizing.engine.fields.line import Part
from sizing.engine.flow.line.report import typed_parts, write_line
from sizing.engine.flow.line.resistance import line_in
from sizing.engine.result import Value
from sizing.engine.text import _, figure
from sizing.engine.units import DENSITY, MASS_FLOW, PRESSURE_DIFFERENCE
from sizing.engine.worksheet import Worksheet

_INLET_LOSS_LIMIT = 3.0  # % of set pressure


def check_inlet_line(work: Worksheet, relief: Relief, disc: Rating | None, set_at: float, flow: float | None) -> None:
    parts = typed_parts(work)
    if disc is None:
        if parts or work.case.total_k:
            raise CaseError("size", _("The inlet loss needs the size of the disc and its line."), missing=True)
        work.warn(
            "inlet_loss_unchecked",
            _("The inlet loss may be 3 % of the set pressure. Give the size and piping to have that checked."),
        )
    elif flow is not None:
        _check_inlet_loss(work, relief, disc, parts, set_at, flow)


def _check_inlet_loss(
    work: Worksheet, relief: Relief, disc: Rating, parts: tuple[Part, ...], set_at: float, flow: float
) -> None:
    if not parts and work.case.total_k is None:
        parts = (Part(type="entrance"), Part(type="disc"))
        work.warn(
            "inlet_piping_assumed", _("The inlet loss counts only a sharp entrance and the disc. Add the inlet piping.")
        )
    line = line_in(work.case, disc, parts)
    resistance = write_line(work, line, flow, relief.viscosity)
    work.step(_("Flow through the open valve"), "W_o", flow, MASS_FLOW)
    density = relief.condition.state.density if work.case.service == "steam" else relief.density
    work.step(_("Density at the inlet"), "rho_in", density, DENSITY)
    speed = piping.velocity(flow, line.bore, density)
    work.step(_("Velocity in the inlet line"), "u = W_o / (3600 * rho_in * (pi / 4) * (d / 12)**2)", speed, "ft/s")
    loss = resistance * float(piping.velocity_head(speed, density))
    work.step(
        _("Inlet loss"), "dP_in = K_T * (rho_in * u**2 / (2 * 32.174 * 144))", loss, PRESSURE_DIFFERENCE, sources.CRANE
    )
    work.report("inlet_loss", loss, PRESSURE_DIFFERENCE)
    share = 100 * loss / set_at
    work.values["inlet_loss_share"] = Value(share, "%")
    if share > _INLET_LOSS_LIMIT:
        message = _(
            "The inlet loss is {share} % of the set pressure. Above 3 % the valve may chatter: widen or shorten the "
            "inlet."
        )
        work.warn("inlet_loss_high", message.format(share=figure(share, 3)))
