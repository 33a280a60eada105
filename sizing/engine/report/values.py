"""A result's named values, in the reader's units."""

from collections.abc import Iterable, Sequence

from sizing.engine.checks.verdict import governing
from sizing.engine.common.units import AREA, FORCE, GAUGE, PRESSURE_DIFFERENCE, Dimension
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.record.statements import Reported, finite
from sizing.engine.report.forces import force_values, forces_of
from sizing.engine.report.result import Value

_LARGEST_OF_THE_DUTIES = {
    "required_area": AREA,
    "pressure_at_required_flow": GAUGE,
    "inlet_loss": PRESSURE_DIFFERENCE,
    "built_up_back_pressure": PRESSURE_DIFFERENCE,
    "reaction_force": FORCE,
}


def values_of(
    hardware: Hardware, duties: Sequence[RatedDuty], reported: Iterable[Reported], system: str
) -> dict[str, Value]:
    if forces := forces_of(duties):
        reported = (*reported, *force_values(forces))
    values = {each.name: _in_units(each.value, each.dimension, system) for each in reported}
    if hardware.disc:
        values["size"] = Value(hardware.disc.size, "in")
    if hardware.set_pressure:
        values["set_pressure"] = _in_units(hardware.set_pressure, GAUGE, system)
    if hardware.orifice:
        values["orifice"] = Value(hardware.orifice, "")
    if duties:
        values |= _of_the_first(duties[0], system) | _of_all(duties, hardware, system)
    return values


def _of_the_first(rated: RatedDuty, system: str) -> dict[str, Value]:
    values = {}
    if rated.flow is not None:
        values["required_flow"] = _flow(rated, rated.flow)
    if rated.flow_area:
        values["flow_area"] = _in_units(rated.flow_area, AREA, system)
    if rated.real and rated.capacity is not None:
        values["second_opinion_capacity"] = _flow(rated, rated.real.flow)
        if rated.real.flow > 0:
            values["second_opinion_ratio"] = _in_units(rated.capacity / rated.real.flow, None, system)
    return values


def _of_all(duties: Sequence[RatedDuty], hardware: Hardware, system: str) -> dict[str, Value]:
    values = {each.capacity_name: _flow(each, each.capacity) for each in duties if each.capacity is not None}
    for name, dimension in _LARGEST_OF_THE_DUTIES.items():
        if found := [figure for each in duties if (figure := getattr(each, name)) is not None]:
            values[name] = _in_units(max(found), dimension, system)
    if (losses := [each.inlet_loss for each in duties if each.inlet_loss is not None]) and hardware.set_pressure:
        values["inlet_loss_share"] = Value(100 * max(losses) / hardware.set_pressure, "%")
    leading = governing(duties)
    if leading.utilisation is not None:
        values["utilisation"] = _in_units(leading.utilisation, None, system)
    if leading.margin is not None:
        values["margin"] = Value(leading.margin, "%")
    return values


def _flow(rated: RatedDuty, lbh: float) -> Value:
    return Value(float(lbh / rated.unit.lbh), rated.unit.name)


def _in_units(value: float, dimension: Dimension | None, system: str) -> Value:
    if dimension is None:
        return Value(finite(value), "")
    return Value(finite(dimension.from_base(value, unit := dimension.unit_in(system))), unit)
