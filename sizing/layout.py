"""The order of the calculator's form: as an engineer thinks, with what is rarely needed folded away."""

from dataclasses import dataclass

from sizing.engine.fields.declaration import When, always, never
from sizing.engine.text import N_

SEGMENTED = frozenset({"method", "service", "properties", "units", "medium"})


@dataclass(frozen=True)
class Group:
    name: str
    title: str
    fields: str
    folded: When = never  # unless one of its fields is filled in or at fault


GROUPS = (
    Group("job", "", "method units service medium basis application designator disc_position"),
    Group("vessel", N_("Pressure"), "mawp set_pressure back_pressure"),
    Group("site", N_("Other pressures"), "relieving_pressure atmospheric_pressure", always),
    Group(
        "listing",
        N_("Device"),
        "orifice valve_area valve_kd valve_kd_liquid valve_capacity slope flow_factor seat seat_diameter lift ksh ksc "
        "valve_type kb valve_inlet_size valve_outlet_size valve_outlet_rating telltale",
    ),
    Group(
        "fluid",
        N_("Fluid"),
        "fluid composition composition_basis temperature properties quality",
        lambda case: case.method == "certified",
    ),
    Group(
        "properties",
        N_("Typed properties"),
        "specific_volume specific_volume_90 molar_mass density specific_gravity density_90 saturation_pressure "
        "viscosity k z",
        lambda case: not case.flows("liquid", "two_phase"),
    ),
    Group(
        "flow",
        N_("Flow"),
        "load reaction flow source_pressure source_temperature source_density source_bore source_kd flow_coefficient "
        "xt fl liquid_full low_side_density low_side_viscosity low_side_saturation_pressure test_pressure "
        "vessel_volume charge calorimetry pressure_rise_rate self_heat_rate sample_mass test_volume test_temperature "
        "phi wetted_area vessel heads vessel_diameter vessel_length vessel_elevation liquid_level specific_heat "
        "heat_input expansion_coefficient latent_heat vapour_density boil_off_from boil_off_to environment_factor "
        "drainage exposed_area operating_temperature wall_temperature",
    ),
    Group("disc", N_("Disc"), "disc_sizes size mnfa kr kr_kind kc inlet_length outlet_length discharge"),
    Group("line", N_("Piping"), "piping schedule bore total_k total_rise"),
    Group("outlet", N_("Behind the valve"), "outlet_piping"),
    Group(
        "band",
        N_("Burst pressure and operation"),
        "operating_pressure superimposed_back_pressure burst_pressure disc_type range_plus range_minus burst_tolerance "
        "operating_ratio disc_temperature vacuum under_valve",
        lambda case: case.method in {"kd", "kr"} and case.load not in {"fire_gas", "runaway"},
    ),
    Group("model", N_("Coefficients and limits"), "kd kr_model friction_factor roughness at_disc reacting", always),
    Group("labels", N_("Names"), "tag scenario disc_maker disc_model certificate", always),
)
