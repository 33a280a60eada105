"""One tank, its devices and its scenarios."""

TANK = {"basis": "api2000", "units": "metric", "service": "gas", "mawp": "50 mbarg", "design_vacuum": "6 mbar"}
BREATHER = {
    "method": "breather",
    "pressure_curve": "10 mbar 0 Nm3/h; 15 mbar 100 Nm3/h; 25 mbar 400 Nm3/h",
    "vacuum_curve": "2.5 mbar 0 Nm3/h; 4 mbar 200 Nm3/h; 8 mbar 400 Nm3/h",
}
SHORT = {"inlet_length": "0 m", "outlet_length": "0 m"}
DISC = {"burst_pressure": "40 mbarg", "burst_tolerance": "5 mbar", "disc_type": "composite"} | SHORT
VACUUM_DISC = {
    "vacuum_burst_pressure": "5 mbar",
    "burst_tolerance": "1 mbar",
    "size": "8 in",
    "vacuum_mnfa": "150 cm2",
} | SHORT
VENT = {"method": "open_vent", "size": "6 in", "total_k": 2.5}
_STORED = {"vessel_volume": "126 m3", "latitude": 40, "operating_temperature": "20 degC"}
BREATHING_IN = _STORED | {"load": "inbreathing", "pump_out": "20 m3/h"}
BREATHING_OUT = _STORED | {"load": "outbreathing", "pump_in": "17 m3/h"}
_INSULATED = {"insulation_thickness": "100 mm", "insulation_conductivity": "0.05 W/m/K"}
AIR_IN = {"direction": "vacuum", "flow": "100 Nm3/h"}
FIRE = {"load": "fire_wetted", "application": "fire", "fluid": "Methanol", "foaming": False}
FIRE |= {"vessel": "vertical", "heads": "flat", "vessel_diameter": "5 m", "vessel_length": "6.4 m"}
WITH_LITTLE_TO_SPARE = {
    name: TANK | case
    for name, case in {
        "inbreathing": BREATHER | BREATHING_IN | {"pump_out": "100 m3/h"},
        "outbreathing": VENT | BREATHING_OUT | {"pump_in": "1500 m3/h"},
        "condensation": {"method": "kd", "load": "condensation", "heat_removed": "300 kW"} | VACUUM_DISC,
        "fire": {"method": "kd", "size": "12 in", "mnfa": "420 cm2", "operating_pressure": "10 mbarg"} | DISC | FIRE,
        "insulated": VENT | BREATHING_OUT | {"pump_in": "1500 m3/h", "vessel_volume": "3000 m3"} | _INSULATED,
        "draining": BREATHER | {"load": "draining", "drain_bore": "85 mm", "drain_head": "10 m"},
    }.items()
}


def fitted_with(**devices):
    return {"devices": [{"tag": tag} | device for tag, device in devices.items()]}
