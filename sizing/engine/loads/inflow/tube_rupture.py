"""One tube of an exchanger breaks right through, and both its ends flow (API 521)."""

from contextlib import suppress

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import DENSITY, GAUGE, PRESSURE_DIFFERENCE, VOLUME_FLOW, Quantity
from sizing.engine.equations.liquid import FT3H_PER_GPM
from sizing.engine.fields.case import Case
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads.inflow.orifice import through_bores
from sizing.engine.loads.inflow.source import Upstream, from_a_source
from sizing.engine.loads.load import Load
from sizing.engine.real.states import StateError
from sizing.engine.sequels import Stage
from sizing.engine.worksheet import Worksheet, exceeds

_SURGE_ABOVE = 70e5  # Pa
_OF_THE_LOW_SIDE = {name: f"low_side_{name}" for name in ("density", "viscosity", "saturation_pressure")}


def _flow(work: Worksheet, source: Upstream, inlet: Inlet) -> float:
    case, flow = work.case, through_bores(work, source, 2)
    work.cite(sources.API_521)
    work.assumptions += [
        _("One tube breaks right through, and both its ends flow."),
        _("The pressure surge of the first milliseconds is not calculated."),
    ]
    _check_test_pressure(work)
    if case.liquid_full is None:
        message = _("Say whether the low side is full of liquid. Driving that out can take several times the area.")
        work.confirm("liquid_full_unstated", message, "liquid_full")
    elif case.liquid_full:
        _expel_the_liquid(work, inlet, flow)
        if source.pressure - source.vessel_pressure > _SURGE_ABOVE:
            message = _(
                "With over {limit} between the sides, the surge in a full shell can outrun any device. "
                "Have a dynamic study made."
            ).format(limit=work.show(PRESSURE_DIFFERENCE.to_base(70, "bar"), PRESSURE_DIFFERENCE))
            work.warn("surge_study", message, "liquid_full")
    return flow


def is_within_test_pressure(case: Case) -> bool:
    """The case need not be complete."""
    if case.test_pressure is None or case.source_pressure is None:
        return False
    return not exceeds(case.source_pressure - case.atmospheric_pressure, case.test_pressure)


def _check_test_pressure(work: Worksheet) -> None:
    if is_within_test_pressure(work.case):
        message = _(
            "The high side's {source} is within the low side's test pressure, {tested}. API 521 lets this cause be "
            "dismissed, if that is the high side's design pressure and the low side's piping can take it too."
        )
        source, tested = work.show_gauge(work.need("source_pressure")), work.show(work.need("test_pressure"), GAUGE)
        work.note("within_test_pressure", message.format(source=source, tested=tested))


def _expel_the_liquid(work: Worksheet, inlet: Inlet, flow: float) -> None:
    work.need("low_side_density")
    density = inlet.density
    with suppress(StateError):
        density = min(density, inlet.condition.state.density)
    work.step(_("Density of the inflow at the relieving pressure"), "rho_e", density, DENSITY)
    gpm = flow / (FT3H_PER_GPM * density)
    work.step(_("Liquid displaced"), "V_d = W / (8.0208 * rho_e)", gpm, VOLUME_FLOW, sources.DERIVED)
    work.report("displaced_flow", gpm, VOLUME_FLOW)
    liquid = {name: getattr(work.case, own) for name, own in _OF_THE_LOW_SIDE.items()}
    liquid |= {"service": "liquid", "flow": Quantity(gpm, VOLUME_FLOW, VOLUME_FLOW.unit_in(work.case.system))}
    work.sequels.append(Stage(_("Driving out the liquid"), liquid, _OF_THE_LOW_SIDE, "displaced_capacity"))


LOAD = Load(from_a_source(_flow), is_never_a_fire=True)
