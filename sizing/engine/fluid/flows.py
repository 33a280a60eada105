"""A flow in any unit as a mass flow, and capacities back in that unit."""

from dataclasses import dataclass

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ACTUAL_FLOW, MASS_FLOW, STANDARD_FLOW, VOLUME_FLOW, Dimension
from sizing.engine.equations.gas import MOLAR_VOLUME
from sizing.engine.equations.liquid import FT3H_PER_GPM
from sizing.engine.report.result import Value
from sizing.engine.worksheet import Worksheet

FLOW_DIMENSIONS = {
    "gas": (MASS_FLOW, STANDARD_FLOW, ACTUAL_FLOW),
    "steam": (MASS_FLOW,),
    "liquid": (VOLUME_FLOW, MASS_FLOW),
    "two_phase": (MASS_FLOW, VOLUME_FLOW, ACTUAL_FLOW),
}


@dataclass(frozen=True)
class FlowUnit:
    name: str
    lbh: float  # in one of it

    def value(self, lbh: float) -> Value:
        return Value(float(lbh / self.lbh), self.name)

    def show(self, lbh: float, digits: int = 4) -> str:
        return f"{figure(lbh / self.lbh, digits)} {units.printed(self.name)}"

    def also(self, lbh: float, written_in: str = "lb/h") -> str:
        return "" if self.name == written_in else self.show(lbh)


def check_flow_unit(work: Worksheet, service: str) -> None:
    flow = work.case.flow
    if flow is None or flow.dimension in FLOW_DIMENSIONS[service]:
        return
    if service == "gas" and flow.dimension is VOLUME_FLOW:
        raise CaseError("flow", _("Is this gas volume standard or actual? Use Nm3/h, Sm3/h or SCFM; or Am3/h or ACFM."))
    names = ", ".join(unit for dimension in FLOW_DIMENSIONS[service] for unit in list(dimension.units)[:5])
    message = _("{unit} does not suit this service. Use one of: {units}.")
    raise CaseError("flow", message.format(unit=flow.unit, units=names))


def flow_unit(work: Worksheet, *, density: float, molar_mass: float) -> FlowUnit:
    """The unit of the typed flow; without one, the usual unit for the service."""
    case = work.case
    dimension: Dimension = VOLUME_FLOW if case.service == "liquid" else MASS_FLOW
    unit = dimension.unit_in(case.system)
    if case.flow is not None:
        dimension, unit = case.flow.dimension, case.flow.unit
    in_base_unit = {
        MASS_FLOW: 1.0,
        STANDARD_FLOW: 60 * molar_mass / MOLAR_VOLUME,
        ACTUAL_FLOW: 60 * density,
        VOLUME_FLOW: FT3H_PER_GPM * density,
    }[dimension]
    return FlowUnit(unit, in_base_unit * dimension.to_base(1, unit))


def given_flow(work: Worksheet, unit: FlowUnit, density: float) -> float | None:
    """The typed flow in lb/h."""
    flow = work.case.flow
    if flow is None:
        return None
    mass = flow.dimension.from_base(flow.value, flow.unit) * unit.lbh
    if flow.dimension is MASS_FLOW:
        return work.step(_("Required flow"), "W", mass, "lb/h", also=unit.also(mass))
    work.step(_("Required flow"), "V", flow.value, flow.dimension.base, also=unit.also(mass, flow.dimension.base))
    if flow.dimension is STANDARD_FLOW:
        detail = _("379.4 ft³ is one lbmol at 60 °F and 14.7 psia.")
        if work.case.units == "metric":
            detail = _("22.41 m³ is one kmol at 0 °C and 1 atm.")
        return work.step(
            _("Required mass flow"), "W = 60 * V * M / 379.4", mass, MASS_FLOW, sources.NONE, detail=detail
        )
    if "rho" not in work.symbols:
        ideal = work.case.service == "gas" and work.case.properties != "real"
        work.step(_("Density"), "rho = P_1 * M / (10.7316 * Z * T)" if ideal else "rho", density, units.DENSITY)
    factor = "60" if flow.dimension is ACTUAL_FLOW else "8.0208"
    return work.step(_("Required mass flow"), f"W = {factor} * V * rho", mass, MASS_FLOW)
