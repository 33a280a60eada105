"""The code of every check. Programs rely on them, so a released one stays for good."""

from typing import Literal

# fmt: off
CheckCode = Literal[
    "above_tank_allowance", "alpha_typed", "area_and_coefficient_mixed", "arrives_warmer", "back_pressure_built_up",
    "back_pressure_high", "back_pressure_may_stand", "back_pressure_with_kd", "below_the_rating", "blend_glide",
    "boil_off_real_step",
    "bore_changes", "burst_above_allowed", "burst_above_mawp", "burst_above_relieving", "burst_differs_from_set",
    "burst_needs_second_device", "burst_window", "cannot_boil", "cannot_lift", "capacity_short", "charge_small",
    "composition_scaled", "converted", "dense_phase", "dense_source", "density_unlikely", "disc_height_unstated",
    "disc_missing", "disc_specified_hot", "disc_temperature_unstated", "entrance_missing", "environment_factor_low",
    "exit_missing", "factor_estimated", "factor_high", "fall_credited", "fanno_takes_over", "field_ignored",
    "field_unused", "fire_allowance", "fire_allowance_unused", "fire_heat_unstated", "fire_near_critical",
    "flashing_unchecked", "fluid_differs_from_composition",
    "fluid_read_as", "fluid_renamed", "fragmenting_disc", "fragmenting_unknown",
    "friction_factor_low", "gas_near_wall_limit", "gassy_boils", "gauge_assumed", "governing_state_unknown",
    "head_with_kd", "header_pressure", "held_to_sonic", "hot_liquid", "hv_below_15", "inlet_loss_high",
    "inlet_loss_unchecked", "inlet_piping_assumed", "iso_allowance", "k_at_any_size", "k_not_ideal", "kc_certified",
    "kd_high", "kr_assumed", "kr_kind_mismatch", "kr_two_phase", "kr_undercut", "late_flashing", "latent_heat_low",
    "lengths_unstated", "lift_above_bore", "line_limit", "line_order", "lines_starve_valve", "liquid_flashes",
    "liquid_full_unstated", "liquid_head", "list_reading", "load_missing", "low_pressure", "low_reynolds",
    "mawp_unstated", "may_react", "mnfa_above_bore", "mnfa_assumed", "mnfa_below_inlet", "mnfa_unchecked",
    "model_uncertain", "molar_mass_unlikely", "no_burst_fits", "not_fully_turbulent", "not_the_solvent",
    "not_turbulent", "number_ambiguous", "operating_near_set",
    "operating_pressure_high", "operating_ratio_unknown", "outlet_disc_high",
    "outlet_disc_small", "outlet_disc_valve", "outlet_line_unchecked", "outlet_rating_unstated", "phi_high",
    "phi_unstated", "pipe_k_low", "property_differs", "rated_above_allowed", "ratio_above_any", "ratio_above_usual",
    "reaction_caution", "reaction_unknown", "relieving_pressure_high", "reverse_on_liquid", "rule_8_and_5",
    "second_disc_unchecked", "second_opinion_lower", "second_opinion_short", "second_opinion_unavailable",
    "section_chokes", "set_above_mawp", "set_needs_second_device", "size_inferred", "source_density_assumed",
    "source_density_low", "source_kd_low", "source_taken_as_ideal", "space_vented", "spring_compensated",
    "steam_subcritical", "subcritical", "superheat_applied", "surge_study", "table_temperature", "telltale",
    "test_ends_early", "test_gas_hot", "tolerance_assumed", "too_viscous", "vacuum_outlet", "vacuum_support",
    "valve_back_pressure", "valve_inlet_small", "valve_not_fully_open", "valve_outlet_small", "valve_unrated",
    "vapour_associates", "vapour_coefficient", "vapour_condenses", "viscosity_assumed", "wetted_area_differs",
    "within_test_pressure", "wrong_phase", "z_assumed", "z_unlikely",
    "at_disc_differs", "at_disc_unstated", "bare_outlet_high", "confirmation_unused", "contents_are_gas",
    "contents_may_be_gas", "gas_fire_minimum",
    "gas_taken_as_ideal", "specific_heat_low", "graphite_hot", "heat_from_fire", "inflow_boils", "inflow_may_boil",
    "low_side_boils", "low_side_may_boil", "low_side_temperature_unstated", "no_relief_needed", "other_device",
    "outlet_line_unstated", "pad_gas", "source_below_relieving", "test_pressure_high", "valve_oversized",
    "valve_type_unstated", "viscous_runaway",
    "device_not_counted", "disc_before_valve", "none_at_mawp", "one_device_counts",
]
# fmt: on
ONLY_RATED: CheckCode = "load_missing"  # the check on a device that has no load to carry
