"""The sample project, as a project's JSON in the reader's language. Every figure is made up, and none is a maker's."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from discalc.lists.project_json import FORMAT
from discalc.projects.causes import Cause
from discalc.projects.record import FORMAT_VERSION
from sizing.hardware.stored import DeviceHardware, Nameplate, frozen

Entries = dict[str, Any]


def sample_details() -> dict[str, str]:
    """The name and the plant are printed on every sheet, so each sheet says that it is made up."""
    named = {"name": _("Sample plant (made up)"), "plant": _("Made-up data. Not for design.")}
    return named | {"company": "", "client": "", "document_prefix": "SAMPLE-"}


def sample_document() -> Entries:
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "project": sample_details(),
        "devices": [_reactor(), _drum(), _bullet(), _tank(), _exchanger(), _steam_let_down(), _receiver()],
        "headers": [_header()],
        "actions": [
            {
                "tag": "V-601",
                "text": _("Replace the disc before the larger compressor starts."),
                "owner": _("Maintenance"),
            },
            {"tag": "E-401", "text": _("Ask the maker for the disc's MNFA."), "owner": _("Purchasing")},
        ],
    }


def _equipment(tag: str, name: str, description: str, inputs: Entries, *scenarios: Entries, **more: Any) -> Entries:
    """The causes that have no scenario are dismissed, unless `more` says otherwise."""
    others = (each for each in Cause.values if each not in {scenario["cause"] for scenario in scenarios})
    return {
        "tag": tag,
        "equipment": name,
        "description": description,
        "inputs": {"units": "metric"} | inputs,
        "scenarios": list(scenarios),
        "dismissed": dict.fromkeys(others, _("Left out of this sample. A real study gives its reason here.")),
    } | more


def _scenario(cause: Cause, inputs: Mapping[str, str], name: str = "", narrative: str = "") -> Entries:
    inputs = {"service": "gas", **inputs}
    return {"name": name or str(cause.label), "cause": cause.value, "narrative": narrative, "inputs": inputs}


def _fire(fluid: str, **inputs: str) -> Entries:
    fire = {"load": "fire_wetted", "application": "fire", "fluid": fluid, "foaming": "false"}
    return _scenario(Cause.FIRE, fire | inputs)


def _pipe(length: str) -> dict[str, str]:
    return {"type": "pipe", "length": length}


def _parts(*kinds: str) -> list[dict[str, str]]:
    return [{"type": each} for each in kinds]


def _valve(orifice: str, set_pressure: str, inlet: str, outlet: str) -> Entries:
    """On a short nozzle, with a short tail pipe."""
    return {
        "method": "valve",
        "orifice": orifice,
        "set_pressure": set_pressure,
        "valve_type": "conventional",
        "valve_inlet_size": inlet,
        "valve_outlet_size": outlet,
        "piping": [*_parts("entrance"), _pipe("0.2 m")],
        "outlet_piping": [_pipe("1 m"), *_parts("exit")],
    }


def _curve(*rows: tuple[float, float]) -> list[dict[str, str]]:
    return [{"pressure": f"{mbar} mbar", "flow": f"{flow} Nm3/h"} for mbar, flow in rows]


def _reactor() -> Entries:
    device = _valve("J", "5.5 barg", "DN80", "DN100") | {
        "method": "combination",
        "size": "DN100",
        "mnfa": "7500 mm2",
        "kr": "0.6",
        "disc_type": "reverse",
        "disc_temperature": "60 degC",
        "telltale": "true",
        "discharge": "header",
        "piping": _parts("entrance", "disc"),
        "outlet_piping": [_pipe("2 m"), *_parts("exit")],
    }
    regulator = {"load": "control_valve", "fluid": "Nitrogen", "flow_coefficient": "6 Kv", "xt": "0.75"}
    return _equipment(
        "R-101",
        _("Reactor"),
        _("A disc keeps the product away from the relief valve. They discharge into the header H-1."),
        {"mawp": "6 barg", "operating_pressure": "1 barg"} | device,
        _fire("Methanol", wetted_area="14 m2", operating_temperature="60 degC"),
        _scenario(Cause.CONTROL_VALVE, regulator | {"source_pressure": "16 barg", "source_temperature": "20 degC"}),
    )


def _drum() -> Entries:
    disc = {"method": "kr", "size": "DN50", "kr": "1", "kr_kind": "krg", "disc_type": "reverse", "discharge": "header"}
    disc |= {"burst_pressure": "5 barg", "reverse_pressure_rating": "2 barg"}
    line = [*_parts("entrance", "disc"), _pipe("4 m"), *_parts("elbow_90", "exit")]
    return _equipment(
        "V-102",
        _("Solvent drum"),
        _("It stands beside R-101, so one fire heats them both."),
        {"mawp": "6 barg", "operating_pressure": "0.5 barg", "piping": line} | disc,
        _fire("Toluene", wetted_area="8 m2", operating_temperature="20 degC"),
    )


def _header() -> Entries:
    return {
        "tag": "H-1",
        "description": _("The vent header of the reactor bay."),
        "segments": [
            {"name": "S1", "into": "S3", "size": "DN150", "length": "8 m", "k": "1"},
            {"name": "S2", "into": "S3", "size": "DN100", "length": "6 m", "k": "1"},
            {"name": "S3", "into": "outlet", "size": "DN200", "length": "40 m", "k": "2"},
        ],
        "connections": [{"equipment": "R-101", "segment": "S1"}, {"equipment": "V-102", "segment": "S2"}],
        "events": [
            {
                "name": _("Fire in the reactor bay"),
                "scenarios": [{"equipment": tag, "scenario": str(Cause.FIRE.label)} for tag in ("R-101", "V-102")],
            }
        ],
    }


def _bullet() -> Entries:
    shape = {"vessel": "horizontal", "vessel_diameter": "3.5 m", "vessel_length": "20 m", "vessel_elevation": "1.5 m"}
    valves = [
        {"tag": tag} | _valve("K", set_pressure, "DN80", "DN150")
        for tag, set_pressure in (("PSV-201A", "17 barg"), ("PSV-201B", "17.8 barg"))
    ]
    return _equipment(
        "V-201",
        _("LPG bullet"),
        _("Two valves share the fire load. The LPG is taken as pure propane."),
        {"mawp": "17 barg", "operating_pressure": "10 barg", "devices": valves} | shape,
        _fire("Propane", properties="computed", liquid_level="70 %", drainage="true", operating_temperature="25 degC"),
    )


def _tank() -> Entries:
    breather = {
        "tag": "PV-301",
        "method": "breather",
        "pressure_curve": _curve((15, 0), (20, 100), (30, 280), (50, 450)),
        "vacuum_curve": _curve((2.5, 0), (4, 200), (6, 300)),
    }
    disc = {"tag": "PSE-301", "size": "DN250", "mnfa": "46000 mm2", "inlet_length": "0.3 m", "outlet_length": "0 m"}
    disc |= {"burst_pressure": "42 mbarg", "burst_tolerance": "7 mbar", "disc_type": "composite"}
    tank = {"basis": "api2000", "mawp": "50 mbarg", "design_vacuum": "6 mbar", "vessel_volume": "126 m3"}
    tank |= {"vessel": "vertical", "heads": "flat", "vessel_diameter": "5 m", "vessel_length": "6.4 m"}
    stored = {"fluid": "Methanol", "operating_temperature": "20 degC"}
    return _equipment(
        "TK-301",
        _("Methanol tank"),
        _("A breather valve serves normal operation, and a disc serves a fire. The curves are no maker's."),
        tank | {"devices": [breather, disc]},
        _scenario(Cause.VACUUM, stored | {"load": "inbreathing", "pump_out": "30 m3/h"}, _("Inbreathing")),
        _scenario(Cause.VACUUM, stored | {"load": "outbreathing", "pump_in": "40 m3/h"}, _("Outbreathing"))
        | {"cause": ""},
        _fire("Methanol"),
    )


def _exchanger() -> Entries:
    tubes = {"fluid": "Methane", "source_pressure": "60 barg", "source_temperature": "57 degC", "source_bore": "15 mm"}
    shell = {"liquid_full": "true", "low_side_fluid": "Water", "operating_temperature": "35 degC"}
    return _equipment(
        "E-401",
        _("Gas cooler"),
        _("The gas is in the tubes, and cooling water fills the shell. The study is not finished."),
        {"mawp": "10 barg"},
        _scenario(Cause.TUBE_RUPTURE, {"load": "tube_rupture"} | tubes | shell),
        dismissed={},
    )


def _steam_let_down() -> Entries:
    supply = {"service": "steam", "load": "control_valve", "source_pressure": "16 barg"}
    return _equipment(
        "V-501",
        _("Steam let-down station"),
        _("A control valve lets steam down from 16 barg to 3 barg."),
        {"mawp": "4 barg", "operating_pressure": "3 barg"} | _valve("L", "4 barg", "DN100", "DN150"),
        _scenario(Cause.CONTROL_VALVE, supply | {"flow_coefficient": "20 Kv", "xt": "0.7"}),
    )


def _receiver() -> Entries:
    stamped = {"size": "DN40", "marked_burst_pressure": "10 barg @ 40 degC", "mnfa": "1200 mm2"}
    installed = DeviceHardware(
        specified={"method": "kd", "size": "DN40", "burst_pressure": "10 barg"},
        nameplates=[Nameplate(stamped=stamped, installed_on="2024-05-02", note=_("This nameplate is made up."))],
    )
    air = {"fluid": "Air", "temperature": "40 degC", "flow": "9000 kg/h"}
    story = _("A larger compressor raises the flow from 5,000 kg/h to 9,000 kg/h.")
    return _equipment(
        "V-601",
        _("Air receiver"),
        _("The installed disc was sized before the plant's capacity was raised."),
        {"mawp": "10 barg", "inlet_length": "0.2 m", "outlet_length": "0.1 m"},
        _scenario(Cause.BLOCKED_OUTLET, air, narrative=story),
        hardware=frozen([installed]),
    )
