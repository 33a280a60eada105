"""Worked examples, one click away. Those named after a source carry its inputs."""

from dataclasses import dataclass
from typing import Any

from sizing.calculator.address import case_query
from sizing.engine.common.text import N_
from sizing.engine.fluid.names import shown_name


@dataclass(frozen=True)
class Example:
    title: str
    case: dict[str, Any]

    @property
    def query(self) -> str:
        return case_query(self.case | {"fluid": shown_name(self.case.get("fluid", ""))})


def _pipe(feet: int, *, rising: bool = False) -> dict[str, str]:
    return {"type": "pipe", "length": f"{feet} ft"} | ({"rise": f"{feet} ft"} if rising else {})


def _curve(*rows: tuple[float, float]) -> list[dict[str, str]]:
    """Made up for the example. It is no maker's."""
    return [{"pressure": f"{mbar} mbar", "flow": f"{flow} Nm3/h"} for mbar, flow in rows]


def _test(*rows: tuple[float, float, float]) -> list[dict[str, str]]:
    return [
        {"pressure": f"{bara} bara", "temperature": f"{degc} degC", "self_heat_rate": f"{rate} degC/min"}
        for bara, degc, rate in rows
    ]


_RUNAWAY = {"units": "metric", "service": "two_phase", "load": "runaway", "phi": "1"}
_BAND_A = {"method": "burst", "burst_pressure": "100 psig", "range_plus": "8 %", "range_minus": "4 %"}
_BAND_A["operating_ratio"] = "0.7"

# fmt: off
_KNOWN_FLOW = (
    Example(N_("Air, disc alone"), {
        "service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "10000 lb/h",
        "inlet_length": "6 in", "outlet_length": "4 in",
    }),
    Example(N_("Superheated steam"), {
        "service": "steam", "mawp": "300 psig", "temperature": "850 degF", "flow": "40000 lb/h",
    }),
    Example(N_("Viscous oil"), {
        "service": "liquid", "basis": "api520", "mawp": "100 psig", "specific_gravity": "0.95",
        "viscosity": "3000 cP", "flow": "750 gpm",
    }),
    Example(N_("Hydrogen at 700 bar"), {
        "units": "metric", "service": "gas", "fluid": "Hydrogen", "mawp": "635 barg", "temperature": "27 degC",
        "flow": "20000 kg/h",
    }),
    Example(N_("Flashing water"), {
        "units": "metric", "service": "two_phase", "properties": "real", "fluid": "Water", "mawp": "10 barg",
        "quality": "0", "flow": "20000 kg/h",
    }),
)
_PIPING = (
    Example(N_("Vapour line (TB8102)"), {
        "method": "kr", "service": "gas", "fluid": "Air", "mawp": "1000 psig", "temperature": "500 degF",
        "flow": "20000 SCFM", "size": "3 in", "friction_factor": "0.018", "kr": "0.99", "kr_kind": "krg",
        "disc_maker": "Fike", "disc_model": "SRX-GI", "certificate": "FIK-M80277",
        "piping": [
            {"type": "entrance"}, _pipe(1), {"type": "disc"}, _pipe(20), {"type": "elbow_90"}, _pipe(40),
            {"type": "exit"},
        ],
    }),
    Example(N_("Water line (TB8102)"), {
        "method": "kr", "service": "liquid", "fluid": "Water", "temperature": "70 degF", "density": "62.3 lb/ft3",
        "viscosity": "1.02 cP", "mawp": "500 psig", "back_pressure": "1 psig", "flow": "50 ft3/min", "size": "2 in",
        "friction_factor": "0.019", "kr": "0.59", "kr_kind": "krgl",
        "disc_maker": "Fike", "disc_model": "SRL-GI", "certificate": "FIK-M80031",
        "piping": [
            {"type": "entrance_rounded", "radius_ratio": "0.1"}, _pipe(1, rising=True), {"type": "disc"},
            _pipe(20, rising=True), {"type": "elbow_90"}, _pipe(40), {"type": "exit"},
        ],
    }),
    Example(N_("Disc on a shared header"), {
        "units": "metric", "method": "kr", "service": "gas", "fluid": "Nitrogen", "mawp": "6 barg",
        "temperature": "40 degC", "flow": "9000 kg/h", "size": "3 in", "kr": "1", "kr_kind": "krg",
        "piping": [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "3 m"}, {"type": "exit"}],
        "discharge": "header", "header": [
            {"name": "R-101", "size": "8 in", "length": "15 m", "k": "1.5"},
            {"name": "H-1", "size": "12 in", "length": "80 m", "k": "2", "flow": "15000 kg/h", "molar_mass": "32",
             "temperature": "110 degC"},
        ],
    }),
    Example(N_("Line of known K (API 520 Annex E)"), {
        "method": "kr", "service": "gas", "molar_mass": "20", "k": "1.4", "mawp": "100 psig",
        "temperature": "200 degF", "size": "3 in", "total_k": "4.04", "kr_model": "fit",
    }),
    Example(N_("Flashing propane in a line"), {
        "units": "metric", "method": "kr", "service": "two_phase", "properties": "real", "fluid": "n-Propane",
        "mawp": "17 barg", "quality": "0", "flow": "45000 kg/h", "size": "2 in", "kr": "1", "kr_kind": "krgl",
        "piping": [
            {"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "1 m"},
            {"type": "expander", "size": "4 in"}, {"type": "elbow_90", "size": "4 in"},
            {"type": "pipe", "length": "10 m", "rise": "5 m", "size": "4 in"}, {"type": "exit", "size": "4 in"},
        ],
    }),
)
_VALVES = (
    Example(N_("Disc under a valve"), {
        "method": "combination", "service": "gas", "fluid": "Natural gas", "temperature": "120 degF",
        "mawp": "210 psig", "flow": "7400 lb/h", "disc_type": "reverse", "valve_inlet_size": "2 in",
        "telltale": "true", "kr": "1",
    }),
    Example(N_("Relief valve alone"), {
        "method": "valve", "service": "gas", "fluid": "Air", "temperature": "60 degF", "mawp": "100 psig",
        "operating_pressure": "85 psig", "flow": "12500 lb/h", "valve_type": "conventional",
        "valve_inlet_size": "3 in", "valve_outlet_size": "4 in",
        "piping": [{"type": "entrance"}, _pipe(1, rising=True)],
        "outlet_piping": [{"type": "elbow_90_long"}, _pipe(6, rising=True), {"type": "exit"}],
    }),
    Example(N_("Valve with a tail pipe"), {
        "method": "combination", "service": "gas", "fluid": "Air", "temperature": "100 degF", "mawp": "100 psig",
        "flow": "10000 lb/h", "disc_type": "reverse", "telltale": "true", "size": "4 in", "mnfa": "12 in2",
        "kr": "0.5", "piping": [{"type": "entrance"}, {"type": "disc"}], "valve_type": "conventional",
        "valve_inlet_size": "3 in", "valve_outlet_size": "4 in",
        "outlet_piping": [_pipe(2), {"type": "elbow_90_long"}, _pipe(20, rising=True), {"type": "exit"}],
    }),
    Example(N_("LPG bullet with two valves"), {
        "units": "metric", "service": "gas", "fluid": "Propane", "properties": "computed", "mawp": "17 barg",
        "operating_pressure": "10 barg", "load": "fire_wetted", "drainage": "true", "vessel": "horizontal",
        "vessel_diameter": "3.5 m", "vessel_length": "20 m", "vessel_elevation": "1.5 m", "liquid_level": "2.8 m",
        "devices": [
            {"tag": "PSV-1A", "method": "valve", "set_pressure": "17 barg", "orifice": "K"},
            {"tag": "PSV-1B", "method": "valve", "set_pressure": "17.8 barg", "orifice": "L"},
        ],
    }),
    Example(N_("Certified capacity"), {
        "method": "certified", "medium": "air", "valve_area": "1.036 in2", "valve_kd": "0.878",
        "set_pressure": "15 psig",
    }),
)
_BURST_PRESSURE = (
    Example(N_("Burst pressure to specify"), {
        "method": "burst", "mawp": "150 psig", "operating_pressure": "110 psig", "disc_type": "reverse",
        "range_minus": "5 %", "disc_temperature": "150 degF", "under_valve": "true",
    }),
    Example(N_("Burst band A (PV-2005)"), _BAND_A),
    Example(N_("Burst band B (PV-2005)"), {"method": "burst", "burst_pressure": "100 psig", "operating_ratio": "0.9"}),
    Example(N_("Burst band C (PV-2005)"), {
        "method": "burst", "burst_pressure": "20 psig", "range_minus": "10 %", "operating_ratio": "0.8",
    }),
    Example(N_("Burst with back pressure (PV-2005)"), _BAND_A | {
        "superimposed_back_pressure": "300 psig", "mawp": "408 psig",
    }),
)
_HEATING = (
    Example(N_("Propane drum in a pool fire"), {
        "units": "metric", "service": "gas", "fluid": "Propane", "properties": "computed", "application": "fire",
        "mawp": "17 barg", "load": "fire_wetted", "drainage": "true", "vessel": "horizontal",
        "vessel_diameter": "3 m", "vessel_length": "10 m", "vessel_elevation": "1.5 m", "liquid_level": "2 m",
        "foaming": "false",
    }),
    Example(N_("Nitrogen receiver in a fire"), {
        "units": "metric", "service": "gas", "fluid": "Nitrogen", "application": "fire", "load": "fire_gas",
        "mawp": "16 barg", "operating_pressure": "12 barg", "operating_temperature": "20 degC", "exposed_area": "30 m2",
    }),
    Example(N_("Butane above its critical pressure"), {
        "units": "metric", "service": "gas", "fluid": "n-Butane", "properties": "real", "application": "fire",
        "load": "fire_dense", "mawp": "50 barg", "wetted_area": "20 m2", "operating_temperature": "7 degC",
    }),
    Example(N_("Toluene column loses its cooling"), {
        "units": "metric", "service": "gas", "fluid": "Toluene", "load": "boil_up", "mawp": "3.5 barg",
        "heat_input": "800 kW", "foaming": "false", "vessel": "vertical", "vessel_diameter": "2 m",
        "vessel_length": "8 m", "liquid_level": "2 m",
    }),
    Example(N_("Level swell in a still with a coil"), {
        "units": "metric", "service": "gas", "fluid": "Toluene", "load": "boil_up", "mawp": "4 barg",
        "heat_input": "800 kW", "foaming": "false", "heating": "bottom", "vessel": "vertical",
        "vessel_diameter": "1.6 m", "vessel_length": "2 m", "liquid_level": "70 %",
    }),
    Example(N_("A steam jacket stays on"), {
        "units": "metric", "service": "gas", "fluid": "Toluene", "load": "boil_up", "mawp": "3 barg",
        "heat_transfer_coefficient": "600 W/m2/K", "heating_area": "14 m2", "heating_temperature": "200 degC",
        "load_factor": "1.1", "foaming": "false",
    }),
    Example(N_("Blocked-in cooling water"), {
        "units": "metric", "service": "liquid", "fluid": "Water", "properties": "computed", "load": "thermal",
        "mawp": "10 barg", "temperature": "60 degC", "heat_input": "2 MW",
    }),
)
_INFLOW = (
    Example(N_("Tube rupture into a full shell"), {
        "units": "metric", "service": "gas", "fluid": "Methane", "load": "tube_rupture", "mawp": "10 barg",
        "source_pressure": "60 barg", "source_temperature": "57 degC", "source_bore": "15 mm", "liquid_full": "true",
        "low_side_density": "995 kg/m3", "low_side_viscosity": "0.8 cP", "low_side_saturation_pressure": "0.05 bara",
    }),
    Example(N_("Nitrogen regulator fails open"), {
        "units": "metric", "service": "gas", "fluid": "Nitrogen", "load": "control_valve", "mawp": "6 barg",
        "source_pressure": "16 barg", "source_temperature": "20 degC", "flow_coefficient": "12 Kv", "xt": "0.75",
    }),
    Example(N_("Steam supply that its line limits"), {
        "units": "metric", "service": "steam", "load": "supply_line", "mawp": "12 barg", "source_pressure": "22 barg",
        "source_bore": "62.7 mm", "source_length": "150 m", "source_k": "3",
    }),
    Example(N_("Wet steam through a control valve"), {
        "units": "metric", "service": "two_phase", "fluid": "Water", "properties": "computed", "load": "control_valve",
        "mawp": "10 barg", "source_pressure": "40 barg", "source_quality": "0.1", "flow_coefficient": "20 Kv",
        "xt": "0.7", "fl": "0.9",
    }),
    Example(N_("Steam through a restriction orifice"), {
        "units": "metric", "service": "steam", "load": "orifice", "mawp": "3.5 barg", "source_pressure": "12 barg",
        "source_bore": "20 mm",
    }),
)
_RUNAWAYS = (
    Example(N_("Styrene runaway (Crowl and Louvar)"), _RUNAWAY | {
        "reaction": "vapour", "mawp": "4.1 barg", "burst_pressure": "3.3208 barg", "relieving_pressure": "5.4 bara",
        "vessel_volume": "13.16 m3", "charge": "9500 kg", "specific_heat": "2.47 kJ/kg/K", "density": "722 kg/m3",
        "latent_heat": "310.6 kJ/kg", "vapour_density": "11.69 kg/m3",
        "calorimetry": _test((4.5, 209.35, 29.58), (5.4, 219.55, 39.72)),
    }),
    Example(N_("Tempered runaway, low burst pressure"), _RUNAWAY | {
        "reaction": "vapour", "mawp": "6 barg", "burst_pressure": "3 barg", "operating_pressure": "1 barg",
        "disc_type": "forward_scored", "vessel_volume": "5 m3", "charge": "3000 kg", "specific_heat": "2.6 kJ/kg/K",
        "density": "800 kg/m3",
        "calorimetry": _test((1.5, 76.85, 1.2), (3, 96.35, 5.4), (6, 118.35, 25.2), (12, 142.85, 114)),
    }),
    Example(N_("Gassy runaway"), _RUNAWAY | {
        "reaction": "gassy", "mawp": "6 barg", "vessel_volume": "3 m3", "charge": "2000 kg", "density": "900 kg/m3",
        "temperature": "177 degC", "pressure_rise_rate": "6 bar/min", "sample_mass": "10 g", "test_volume": "350 mL",
        "test_temperature": "27 degC",
    }),
    Example(N_("Gassy runaway, test as rows"), _RUNAWAY | {
        "reaction": "gassy", "mawp": "6 barg", "vessel_volume": "3 m3", "charge": "2000 kg", "density": "900 kg/m3",
        "sample_mass": "10 g", "test_volume": "350 mL", "test_temperature": "27 degC",
        "calorimetry": [
            {"temperature": f"{degc} degC", "pressure_rise_rate": f"{rate} bar/min"}
            for degc, rate in ((120, 0.1), (140, 0.6), (160, 2.8), (177, 6), (185, 3.5), (188, 0.4))
        ],
    }),
)
_OVER_TIME = (
    Example(N_("A still over time, with its catch tank"), {
        "units": "metric", "service": "gas", "fluid": "Toluene", "load": "boil_up", "mawp": "4 barg",
        "heat_input": "800 kW", "foaming": "false", "heating": "bottom", "vessel": "vertical",
        "vessel_diameter": "1.6 m", "vessel_length": "2 m", "liquid_level": "70 %", "operating_temperature": "80 degC",
        "simulate": "true", "catch_tank": "vertical",
    }),
    Example(N_("A runaway over time, with its catch tank"), _RUNAWAY | {
        "reaction": "vapour", "mawp": "6 barg", "burst_pressure": "3 barg", "vessel_volume": "5 m3",
        "charge": "3000 kg", "specific_heat": "2.6 kJ/kg/K", "density": "800 kg/m3", "latent_heat": "1000 kJ/kg",
        "vapour_density": "4.6 kg/m3", "simulate": "true", "catch_tank": "horizontal",
        "calorimetry": _test((1, 66.3, 0.5), (3, 96.35, 5.4), (6, 118.35, 25.2), (12, 142.85, 114)),
    }),
    Example(N_("Blowdown of nitrogen"), {
        "units": "metric", "service": "gas", "fluid": "Nitrogen", "temperature": "40 degC", "mawp": "40 barg",
        "operating_pressure": "30 barg", "disc_type": "reverse", "size": "1 in", "vessel_volume": "5 m3",
        "simulate": "true", "duration": "2 min",
    }),
)
_TANK = {
    "units": "metric", "service": "gas", "basis": "api2000", "mawp": "50 mbarg", "fluid": "Methanol",
}
_BREATHING = _TANK | {"vessel_volume": "126 m3", "latitude": "40", "operating_temperature": "40 degC"}
_BREATHER = {
    "method": "breather", "pressure_curve": _curve((15, 0), (20, 100), (30, 280), (50, 450)),
    "vacuum_curve": _curve((2.5, 0), (4, 200), (6, 300)),
}
_VACUUM_DISC = {
    "units": "metric", "service": "gas", "mawp": "3 barg", "design_vacuum": "200 mbar", "temperature": "5 degC",
    "vacuum_burst_pressure": "150 mbar", "burst_tolerance": "30 mbar",
}
_TANKS = (
    Example(N_("Methanol tank breathes in"), _BREATHING | _BREATHER | {
        "load": "inbreathing", "design_vacuum": "6 mbar", "pump_out": "20 m3/h",
    }),
    Example(N_("Open vent while a tank is filled"), _BREATHING | {
        "method": "open_vent", "load": "outbreathing", "fluid": "Water", "mawp": "7.5 mbarg", "pump_in": "120 m3/h",
        "total_k": "4",
    }),
    Example(N_("Breather and emergency disc in a fire"), _TANK | {
        "load": "fire_wetted", "application": "fire", "vessel": "vertical", "heads": "flat", "vessel_diameter": "5 m",
        "vessel_length": "6.4 m", "fluid": "Methyl alcohol", "foaming": "false", "devices": [
            {"tag": "PV-1"} | _BREATHER,
            {"tag": "PSE-1", "burst_pressure": "42 mbarg", "burst_tolerance": "7 mbar", "disc_type": "composite"},
        ],
    }),
    Example(N_("Cold rinse after a steam-out"), _VACUUM_DISC | {
        "load": "condensation", "spray_flow": "3600 kg/h", "spray_temperature": "10 degC",
    }),
    Example(N_("Vessel drained after a pressure test"), _VACUUM_DISC | {
        "load": "draining", "drain_bore": "100 mm", "drain_head": "10 m",
    }),
)
# fmt: on
BY_QUESTION = {
    N_("What size of disc do I need for a known flow?"): _KNOWN_FLOW,
    N_("Is the disc large enough with its piping?"): _PIPING,
    N_("What relief valve do I need, with or without a disc?"): _VALVES,
    N_("What burst pressure should I specify?"): _BURST_PRESSURE,
    N_("What is the load from a fire or other heating?"): _HEATING,
    N_("What flows in from a higher pressure?"): _INFLOW,
    N_("What does a runaway reaction need?"): _RUNAWAYS,
    N_("What happens after the device opens?"): _OVER_TIME,
    N_("How is a tank vented, or a vacuum relieved?"): _TANKS,
}
EXAMPLES = tuple(example for examples in BY_QUESTION.values() for example in examples)
