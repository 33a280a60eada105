"""Worked examples, one click away. Those named after a source carry its inputs."""

from dataclasses import dataclass
from typing import Any

from sizing.address import case_query
from sizing.engine.fluid.names import shown_name
from sizing.engine.text import N_


@dataclass(frozen=True)
class Example:
    title: str
    case: dict[str, Any]

    @property
    def query(self) -> str:
        return case_query(self.case | {"fluid": shown_name(self.case.get("fluid", ""))})


def _pipe(feet: int, *, rising: bool = False) -> dict[str, str]:
    return {"type": "pipe", "length": f"{feet} ft"} | ({"rise": f"{feet} ft"} if rising else {})


_BAND_A = {"method": "burst", "burst_pressure": "100 psig", "range_plus": "8 %", "range_minus": "4 %"}
_BAND_A["operating_ratio"] = "0.7"

# fmt: off
EXAMPLES = (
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
    Example(N_("Line of known K (API 520 Annex E)"), {
        "method": "kr", "service": "gas", "molar_mass": "20", "k": "1.4", "mawp": "100 psig",
        "temperature": "200 degF", "size": "3 in", "total_k": "4.04", "kr_model": "fit",
    }),
    Example(N_("Disc under a valve"), {
        "method": "combination", "service": "gas", "fluid": "Natural gas", "temperature": "120 degF",
        "mawp": "210 psig", "flow": "7400 lb/h", "disc_type": "reverse", "valve_inlet_size": "2 in",
        "telltale": "true", "kr": "1",
    }),
    Example(N_("Certified capacity"), {
        "method": "certified", "medium": "air", "valve_area": "1.036 in2", "valve_kd": "0.878",
        "set_pressure": "15 psig",
    }),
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
    Example(N_("Propane drum in a pool fire"), {
        "units": "metric", "service": "gas", "fluid": "Propane", "properties": "computed", "application": "fire",
        "mawp": "17 barg", "load": "fire_wetted", "drainage": "true", "vessel": "horizontal",
        "vessel_diameter": "3 m", "vessel_length": "10 m", "vessel_elevation": "1.5 m", "liquid_level": "2 m",
    }),
    Example(N_("Hydrogen at 700 bar"), {
        "units": "metric", "service": "gas", "fluid": "Hydrogen", "mawp": "635 barg", "temperature": "27 degC",
        "flow": "20000 kg/h",
    }),
    Example(N_("Flashing water"), {
        "units": "metric", "service": "two_phase", "properties": "real", "fluid": "Water", "mawp": "10 barg",
        "quality": "0", "flow": "20000 kg/h",
    }),
    Example(N_("Flashing propane in a line"), {
        "units": "metric", "method": "kr", "service": "two_phase", "properties": "real", "fluid": "Propane",
        "mawp": "17 barg", "quality": "0", "flow": "45000 kg/h", "size": "2 in", "kr": "1", "kr_kind": "krgl",
        "piping": [
            {"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "1 m"},
            {"type": "expander", "size": "4 in"}, {"type": "elbow_90", "size": "4 in"},
            {"type": "pipe", "length": "10 m", "rise": "5 m", "size": "4 in"}, {"type": "exit", "size": "4 in"},
        ],
    }),
    Example(N_("Valve with a tail pipe"), {
        "method": "combination", "service": "gas", "fluid": "Air", "temperature": "100 degF", "mawp": "100 psig",
        "flow": "10000 lb/h", "disc_type": "reverse", "telltale": "true", "size": "4 in", "mnfa": "12 in2",
        "kr": "0.5", "piping": [{"type": "entrance"}, {"type": "disc"}], "valve_type": "conventional",
        "valve_inlet_size": "3 in", "valve_outlet_size": "4 in",
        "outlet_piping": [_pipe(2), {"type": "elbow_90_long"}, _pipe(20, rising=True), {"type": "exit"}],
    }),
)
# fmt: on
