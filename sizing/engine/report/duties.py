"""Rated duties as plain data, in the reader's units: what a revision stores and what documents print."""

from collections.abc import Sequence
from typing import Any

from sizing.engine.checks.verdict import governing
from sizing.engine.common import units
from sizing.engine.common.text import _, figure
from sizing.engine.fields.choices import SERVICES
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.model.stated import Stated
from sizing.engine.record.statements import Table

_DIMENSIONS = {
    "molar_mass": units.MOLAR_MASS,
    "density": units.DENSITY,
    "viscosity": units.VISCOSITY,
    "saturation_pressure": units.ABSOLUTE,
    "mass_flux": units.MASS_FLUX,
    "swell_flow": units.MASS_FLOW,
}


def duties_as_dicts(duties: Sequence[RatedDuty], system: str) -> list[dict[str, Any]]:
    return [_as_dict(each, system, governs=each is governing(duties)) for each in duties]


def possible_as_dicts(duties: Sequence[RatedDuty], system: str) -> list[dict[str, Any]]:
    return [_as_dict(each, system, governs=False) for each in duties]


def possible_load_table(duties: Sequence[RatedDuty], stated: Stated) -> Table:
    def row(rated: RatedDuty) -> tuple[str, ...]:
        flows = (rated.unit.show(each) if each else "–" for each in (rated.flow, rated.governing_capacity))
        used = f"{figure(100 * (rated.utilisation or 0), 3)} %"
        pressure = stated.show(rated.pressure, units.ABSOLUTE)
        return rated.name, _(SERVICES.options[rated.phase]), pressure, *flows, used

    columns = (_("Possible load"), _("Service"), _("Pressure"), _("Flow"), _("Capacity"), _("Utilisation"))
    note = _(
        "These may or may not occur. They need more of the device than the required flow, so its size must cover them."
    )
    return Table("possible_loads", _("Possible loads"), columns, tuple(map(row, duties)), note)


def _as_dict(rated: RatedDuty, system: str, *, governs: bool) -> dict[str, Any]:
    def measure(value: float | None, dimension: units.Dimension | None) -> dict[str, Any] | None:
        if value is None:
            return None
        unit = dimension.unit_in(system) if dimension else ""
        return {"value": float(dimension.from_base(value, unit) if dimension else value), "unit": unit}

    def flow(lbh: float | None) -> dict[str, Any] | None:
        return None if lbh is None else {"value": float(lbh / rated.unit.lbh), "unit": rated.unit.name}

    properties = vars(rated.properties) | {
        name: getattr(rated, name) for name in ("mass_flux", "swell_factor", "swell_flow")
    }
    small = {"direction": rated.direction, "gauge_pressure": measure(rated.gauge_pressure, units.GAUGE)}
    return (small if rated.gauge_pressure else {}) | {
        "name": rated.name,
        "governs": governs,
        "phase": rated.phase,
        "fluid": rated.fluid,
        "contact": rated.contact,
        "flow": flow(rated.flow),
        "capacity": flow(rated.governing_capacity),
        "capacity_basis": rated.capacity_basis,
        "utilisation": None if rated.utilisation is None else float(rated.utilisation),
        "pressure": measure(rated.pressure, units.ABSOLUTE),
        "back_pressure": measure(rated.back_pressure, units.ABSOLUTE),
        "temperature": measure(rated.temperature, units.TEMPERATURE),
        "required_area": measure(rated.least_area, units.AREA),
        "properties": {
            name: measure(value, _DIMENSIONS.get(name)) for name, value in properties.items() if value is not None
        },
    }
