"""A gravity separator at the back pressure, for what the simulation discharges."""

import math
from functools import partial

from fluids.geometry import TANK

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import DENSITY, LENGTH, MASS_FLOW, TIME, VOLUME
from sizing.engine.equations import settling
from sizing.engine.loads import si
from sizing.engine.loads.duty import Duty
from sizing.engine.model.scenario import Scenario
from sizing.engine.rating.line.resistance import GAS_VISCOSITY
from sizing.engine.record.checks import confirm, note
from sizing.engine.record.figures import CatchTankSketch
from sizing.engine.record.statements import Assumption, Calculation, Drawing, Reported, step
from sizing.engine.simulation.integration import History, Separation, VesselModel

_METRES_PER_FOOT = 0.3048


def catch_tank(duty: Duty, shape: str, model: VesselModel, history: History | None) -> Calculation[None]:
    """There is no `history` if the simulation has not covered the whole discharge."""
    if history is None:
        message = _("The catch tank is not sized, because the simulation does not cover the whole discharge.")
        yield note("catch_tank_unsized", message)
    elif (phases := model.separation) is None and duty.scenario.load == "runaway":
        message = _("The catch tank is not sized. Enter the latent heat and the vapour density, or name the solvent.")
        yield confirm("simulation_input", message, "latent_heat")
    elif phases is None or not (history.last.moment.caught or history.highest("liquid").moment.liquid):
        yield note("catch_tank_unsized", _("The catch tank is not sized, because no liquid reaches the back pressure."))
    else:
        yield from _sized(duty.scenario, shape, phases, history)


def _sized(scenario: Scenario, shape: str, phases: Separation, history: History) -> Calculation[None]:
    rho_l, rho_g, at_back = phases.liquid_density, phases.vapour_density, _("At the back pressure.")
    yield from si.derived(_("Liquid density in the catch tank"), "rho_cl", rho_l, DENSITY, detail=at_back)
    yield from si.derived(_("Vapour density in the catch tank"), "rho_cg", rho_g, DENSITY, detail=at_back)
    flow, detail = (
        history.highest("vapour_flow").moment.vapour_flow,
        _("From the simulation, after the liquid has flashed."),
    )
    yield from si.derived(_("Highest vapour flow"), "W_cg", flow, MASS_FLOW, detail=detail)
    vapour = yield from step(_("Highest vapour flow, as a volume"), "q_cg = W_cg / rho_cg", flow / rho_g, "m3/s")
    liquid = max(history.last.moment.caught, 0) / rho_l
    yield from si.derived(_("Liquid to hold"), "V_cl = m_caught / rho_cl", liquid, VOLUME)
    u = yield from _settling_velocity(phases)
    if shape == "vertical":
        diameter = settling.vertical_diameter(vapour, liquid, u=u)
        depth = 4 * liquid / (math.pi * diameter**2)
        length, formula = depth + diameter, "4 * V_cl / (pi * D_c**2) + D_c"
        across = f"max(sqrt(4 * q_cg / (pi * u_c)), (4 * V_cl / ({settling.DEEPEST_POOL} * pi))**(1 / 3))"
    else:
        diameter = settling.horizontal_diameter(vapour, liquid, u=u)
        length, formula = settling.HORIZONTAL_LENGTH * diameter, "3 * D_c"
        depth = float(TANK(D=diameter, L=length, horizontal=True).h_from_V(liquid, "brenth")) if liquid else 0.0
        across = "max(sqrt(4 * q_cg / (3 * pi * u_c)), (8 * V_cl / (3 * pi))**(1 / 3))"
    for name, what, equation, metres in (
        ("catch_tank_diameter", _("Catch tank diameter"), f"D_c = {across}", diameter),
        ("catch_tank_length", _("Catch tank length"), f"L_c = {formula}", length),
    ):
        yield from step(what, equation, metres, "m", sources.OURS, also=(metres / _METRES_PER_FOOT, LENGTH))
        yield Reported(name, metres / _METRES_PER_FOOT, LENGTH)
    yield Reported("peak_vapour_flow", si.to_base(flow, MASS_FLOW), MASS_FLOW)
    yield Drawing(partial(_sketch, scenario, shape, (diameter, length, depth), liquid, flow), leads=True)
    if history.ending == "duration" and history.last.moment.vapour_flow < 0.99 * history.last.moment.flow:
        message = _(
            "Liquid still leaves at the end of the duration. The catch tank holds only what leaves within {time}."
        )
        yield note("catch_tank", message.format(time=scenario.show(history.last.time, TIME)))
    message = _(
        "A reaction goes on in the catch tank unless it is quenched. Foam does not settle by gravity. The tank and its "
        "outlet add back pressure, which is included only if you enter it."
    )
    yield note("catch_tank", message)


def _settling_velocity(phases: Separation) -> Calculation[float]:
    densities = {"rho_l": phases.liquid_density, "rho_g": phases.vapour_density}
    detail = (
        _("At the back pressure.") if phases.viscosity else _("Not known, so a high value for a vapour is assumed.")
    )
    mu = yield from step(_("Vapour viscosity"), "mu_cg", phases.viscosity or GAS_VISCOSITY, "cP", detail=detail)
    yield from step(_("Drop diameter"), "d_c", settling.DROP, "m", sources.API_521)
    detail = _("Of a sphere at its terminal velocity, found by iteration.")
    drag = settling.drag_coefficient(mu=mu / 1000, **densities)
    yield from step(_("Drag coefficient of the drop"), "C_c", drag, detail=detail)
    yield Assumption(_("In the catch tank, drops of 300 µm and more settle by gravity. The heads add no volume."))
    equation = "u_c = sqrt(4 * 9.80665 * d_c * (rho_cl - rho_cg) / (3 * rho_cg * C_c))"
    velocity = settling.terminal_velocity(drag, **densities)
    return (yield from step(_("Terminal velocity of the drop"), equation, velocity, "m/s", sources.API_521))


def _sketch(scenario: Scenario, shape: str, metres: tuple[float, ...], liquid: float, flow: float) -> CatchTankSketch:
    diameter, length, depth = metres
    return CatchTankSketch(
        upright=shape == "vertical",
        diameter=diameter,
        length=length,
        depth=depth,
        diameter_text=scenario.show(diameter / _METRES_PER_FOOT, LENGTH, lean=1),
        length_text=scenario.show(length / _METRES_PER_FOOT, LENGTH, lean=1),
        liquid_text=scenario.show(si.to_base(liquid, VOLUME), VOLUME),
        vapour_text=scenario.show(si.to_base(flow, MASS_FLOW), MASS_FLOW),
    )
