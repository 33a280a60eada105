"""Dimensions, their units, and conversion to the US units that the sources calculate in."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

from sizing.engine.common.spelling import spelling
from sizing.engine.common.text import N_, figure

ATMOSPHERE = 14.7  # psia, as the sources round it
SMALL_PRESSURES = {"inH2O": "us", "mbar": "metric"}  # for gauge pressures and differences; and the system of the rest


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def scale(unit: str, base: str) -> tuple[float, float]:
    """Factor and offset from one pint unit to another."""
    if unit == base:
        return 1.0, 0.0
    zero, one = (float(_registry().Quantity(number, unit).to(base).magnitude) for number in (0.0, 1.0))
    return one - zero, zero


@dataclass(frozen=True, eq=False)
class Dimension:
    """`units` maps our name of each unit to pint's; the first is the one that the engine calculates in.

    The `rarer` ones are read just the same, but no list offers them.
    """

    name: str
    metric: str
    units: Mapping[str, str]
    aliases: Mapping[str, str] = field(default_factory=dict)
    us: str = ""
    rarer: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def _in_pint(self) -> dict[str, str]:
        return {**self.rarer, **self.units}

    @cached_property
    def base(self) -> str:
        return next(iter(self.units))

    @cached_property
    def spellings(self) -> dict[str, str]:
        names = {name: name for name in self._in_pint} | dict(self.aliases)
        return {spelling(alias): name for alias, name in names.items()}

    def find(self, entered: str) -> str | None:
        return entered if entered in self.units else self.spellings.get(spelling(entered))

    def unit_in(self, system: str) -> str:
        """`system` is "us", "metric", the unit that stands in for the bar in metric, or that of small pressures."""
        if system in SMALL_PRESSURES and self.base in {"psi", "psig"}:
            return system if system in self.units else f"{system}g"
        system = SMALL_PRESSURES.get(system, system)
        if system == "us":
            return self.us or self.base
        return self.metric if system == "metric" else self.metric.replace("bar", system)

    def to_base(self, value: float, unit: str) -> float:
        factor, offset = scale(self._in_pint[unit], self.units[self.base])
        return value * factor + offset

    def from_base(self, value: Any, unit: str) -> Any:
        factor, offset = scale(self._in_pint[unit], self.units[self.base])
        return (value - offset) / factor


_TIMES = {"s": "s", "min": "min", "h": "h", "d": "day"}


def _per_time(amounts: Mapping[str, str]) -> dict[str, str]:
    return {f"{name}/{time}": f"({unit})/{per}" for name, unit in amounts.items() for time, per in _TIMES.items()}


def _spelt_per_time(amounts: Mapping[str, str], run_together: str = "") -> dict[str, str]:
    """Other words for each amount, over every time. `run_together` are also written without the stroke: KG_H."""
    spelt = {f"{word}/{time}": f"{name}/{time}" for word, name in amounts.items() for time in _TIMES}
    for name in run_together.split():
        spelt |= {f"{name} {time}-1": f"{name}/{time}" for time in _TIMES}
        spelt |= {f"{name} {time}": f"{name}/{time}" for time in ("h", "min")}
    return spelt


_PRESSURES = {"psi": "psi", "bar": "bar", "kPa": "kPa", "MPa": "MPa", "kg/cm2": "kgf/cm**2", "mbar": "mbar", "Pa": "Pa"}
WATER_COLUMNS = {"inH2O": "inH2O", "mmH2O": "mmH2O"}
_COLUMN_ALIASES = dict.fromkeys(
    ("inWC", "inWG", "iwc", "in water", "in of water", "in water column", "in of water column"), "inH2O"
) | dict.fromkeys(("mmWC", "mmWG", "mmAq"), "mmH2O")


def _marked(mark: str, more: Mapping[str, str]) -> dict[str, str]:
    return {name + mark: unit for name, unit in _PRESSURES.items()} | dict(more)


PRESSURE_DIFFERENCE = Dimension(
    N_("a pressure difference"),
    "bar",
    _marked("", WATER_COLUMNS),
    {"psid": "psi", "bard": "bar", "osi": "oz/in2", **_COLUMN_ALIASES},
    rarer={"oz/in2": "ozf/inch**2"},
)
# A water column is read against the atmosphere by its nature.
GAUGE = Dimension(
    N_("a pressure"),
    "barg",
    _marked("g", WATER_COLUMNS),
    _COLUMN_ALIASES
    | {f"{alias}g": name for alias, name in (_COLUMN_ALIASES | {n: n for n in WATER_COLUMNS}).items()}
    | dict.fromkeys(("atg", "atü", "kscg"), "kg/cm2g"),
    rarer={"mmHgg": "mmHg", "oz/in2g": "ozf/inch**2"},
)
ABSOLUTE = Dimension(
    N_("a pressure"),
    "bara",
    _marked("a", {"atm": "atm", "inH2Oa": "inH2O", "mmHga": "mmHg"}),
    {"ata": "kg/cm2a", "ksca": "kg/cm2a", "torr a": "torr"},  # "at" is the technical atmosphere
    rarer={"torr": "torr", "inHga": "inHg"},
)
TEMPERATURE = Dimension(
    N_("a temperature"),
    "degC",
    {"degR": "degR", "degF": "degF", "degC": "degC", "K": "K"},
    {"celsius": "degC", "fahrenheit": "degF", "kelvin": "K", "rankine": "degR", "oC": "degC", "oF": "degF"},
    us="degF",
)
_LENGTHS = {"mm": "mm", "cm": "cm", "m": "m"}
LENGTH = Dimension(N_("a length"), "m", {"ft": "ft", "in": "inch", **_LENGTHS})
DIAMETER = Dimension(N_("a length"), "mm", {"in": "inch", "ft": "ft", **_LENGTHS})
_AREAS = {"mm2": "mm**2", "cm2": "cm**2", "m2": "m**2"}
AREA = Dimension(N_("an area"), "mm2", {"in2": "inch**2", "ft2": "ft**2", **_AREAS})
SURFACE = Dimension(N_("an area"), "m2", {"ft2": "ft**2", "in2": "inch**2", **_AREAS})
DENSITY = Dimension(
    N_("a density"),
    "kg/m3",
    {"lb/ft3": "lb/ft**3", "kg/m3": "kg/m**3", "g/cm3": "g/cm**3", "lb/gal": "lb/gallon"},
    {
        "kg/L": "g/cm3",
        "g/mL": "g/cm3",
        "g/cc": "g/cm3",
        "pcf": "lb/ft3",
        "t/m3": "g/cm3",
        "kg/dm3": "g/cm3",
        "g/L": "kg/m3",
    },
)
SPECIFIC_VOLUME = Dimension(N_("a specific volume"), "m3/kg", {"ft3/lb": "ft**3/lb", "m3/kg": "m**3/kg"})
VISCOSITY = Dimension(
    N_("a viscosity"),
    "cP",
    {"cP": "cP", "Pa.s": "Pa*s"},
    dict.fromkeys(("mPa.s", "centipoise", "cps", "cPo"), "cP") | {"N.s/m2": "Pa.s", "kg/m/s": "Pa.s"},
    rarer={"poise": "poise", "lb/ft/h": "lb/ft/h", "lb/ft/s": "lb/ft/s"},
)
KINEMATIC_VISCOSITY = Dimension(
    N_("a viscosity"),
    "cSt",
    {"cSt": "cSt", "m2/s": "m**2/s", "ft2/s": "ft**2/s"},
    dict.fromkeys(("mm2/s", "centistokes", "centistoke"), "cSt"),
)
SAYBOLT = Dimension(N_("a viscosity"), "SSU", {"SSU": "s"}, {"SUS": "SSU"})
# No MBtu: the trade means a thousand by it, and the rest of the world a million.
_HEATS = {name: name for name in ("J", "kJ", "MJ", "GJ", "Btu", "kBtu")} | {"MMBtu": "MBtu"}
_CALORIES = {"kcal": "kcal_it", "Mcal": "Mcal_it", "Gcal": "Gcal_it"}
POWER = Dimension(
    N_("a heat flow"),
    "kW",
    {"Btu/h": "Btu/h", "MMBtu/h": "MBtu/h", "W": "W", "kW": "kW", "MW": "MW"},
    _spelt_per_time({"MMkcal": "Gcal"}, "Btu kcal"),
    rarer=_per_time(_HEATS | _CALORIES),
)
LATENT_HEAT = Dimension(
    N_("a heat per mass"),
    "kJ/kg",
    {"Btu/lb": "Btu/lb", "kJ/kg": "kJ/kg", "J/kg": "J/kg", "kcal/kg": "kcal_it/kg"},
    {"J/g": "kJ/kg", "cal/g": "kcal/kg"},
    rarer={"MJ/kg": "MJ/kg"},
)
SPECIFIC_HEAT = Dimension(
    N_("a specific heat"),
    "kJ/kg/K",
    {"Btu/lb/degF": "Btu/lb/degR", "J/kg/K": "J/kg/K", "kJ/kg/K": "kJ/kg/K"},
    {"Btu/lb F": "Btu/lb/degF", "Btu/lb/R": "Btu/lb/degF"}
    | {f"{heat}/kg{per}": f"{heat}/kg/K" for heat in ("J", "kJ", "kcal") for per in ("K", "C", "/C")},
    rarer={"kcal/kg/K": "kcal_it/kg/K"},
)
CONDUCTIVITY = Dimension(
    N_("a thermal conductivity"),
    "W/m/K",
    {"W/m/K": "W/m/K", "Btu/h/ft/degF": "Btu/h/ft/degR", "Btu.in/h/ft2/degF": "Btu*inch/h/ft**2/degR"},
    dict.fromkeys(("W/mK", "W/mC", "W/m/C"), "W/m/K")
    | {"Btu/h ft F": "Btu/h/ft/degF", "Btu in/h ft2 F": "Btu.in/h/ft2/degF"},
    us="Btu.in/h/ft2/degF",
)
HEAT_TRANSFER = Dimension(
    N_("a heat transfer coefficient"),
    "W/m2/K",
    {"Btu/h/ft2/degF": "Btu/h/ft**2/degR", "W/m2/K": "W/m**2/K", "kW/m2/K": "kW/m**2/K"}
    | {"kcal/h/m2/K": "kcal_it/h/m**2/K"},
    {
        f"{heat}/{a}{one}{b}{other}{degree}": name
        for name, heat, per, degrees in (
            ("Btu/h/ft2/degF", "Btu", ("h", "ft2"), "FR"),
            ("kcal/h/m2/K", "kcal", ("h", "m2"), "KC"),
            ("kJ/h/m2/K", "kJ", ("h", "m2"), "KC"),
        )
        for a, b in (per, per[::-1])
        for one, other in (("/", "/"), ("", ""), ("/", ""))
        for degree in degrees
    }
    | {f"{heat}/m2{per}": f"{heat}/m2/K" for heat in ("W", "kW") for per in ("K", "C", "/C")},
    rarer={"kJ/h/m2/K": "kJ/h/m**2/K"},
)
EXPANSION = Dimension(
    N_("an expansion per degree"),
    "1/K",
    {"1/degF": "1/degR", "1/K": "1/K"},
    {"/F": "1/degF", "1/R": "1/degF", "/K": "1/K", "1/C": "1/K", "/C": "1/K"},
)
_VOLUMES = {"m3": "m**3", "L": "L"}
_LITRES = dict.fromkeys(("litre", "litres", "liter", "liters", "dm3", "升"), "L")
VOLUME = Dimension(
    N_("a volume"), "m3", {"ft3": "ft**3", "gal": "gallon", **_VOLUMES}, _LITRES | {"US gal": "gal"}, "gal"
)
MASS = Dimension(N_("a mass"), "kg", {"lb": "lb", "kg": "kg", "t": "tonne"}, {"tonne": "t", "tonnes": "t"})
# A laboratory's units are the same in both systems.
SAMPLE_VOLUME = Dimension(N_("a volume"), "mL", {"mL": "mL", **_VOLUMES}, _LITRES | {"cm3": "mL", "cc": "mL"})
SAMPLE_MASS = Dimension(N_("a mass"), "g", {"g": "g", "kg": "kg", "lb": "lb"})
_DEGREES = {"degF": "degR", "degC": "K", "K": "K"}
HEATING_RATE = Dimension(
    N_("a temperature rise rate"),
    "degC/min",
    {f"{name}/{time}": f"{unit}/{time}" for time in ("min", "s", "h") for name, unit in _DEGREES.items()},
    {
        f"{name}{per}": f"{name}/{time}"
        for name in _DEGREES
        for per, time in (("/minute", "min"), (" min-1", "min"), (" s-1", "s"))
    },
)
HEAT_RELEASE = Dimension(
    N_("a heat release"),
    "W/kg",
    {"W/kg": "W/kg", "kW/kg": "kW/kg", "Btu/h/lb": "Btu/h/lb"},
    {"W/g": "kW/kg", "W kg-1": "W/kg", "J/kg/s": "W/kg", "J/s/kg": "W/kg", "Btu/lb/h": "Btu/h/lb"},
)
PRESSURE_RATE = Dimension(
    N_("a pressure rise rate"),
    "bar/min",
    {f"{name}/{time}": f"{name}/{time}" for time in ("min", "s") for name in ("psi", "bar", "kPa", "MPa", "Pa")},
    {f"{name}{mark}/{time}": f"{name}/{time}" for name in ("psi", "bar") for mark in "ag" for time in ("min", "s")},
)
TIME = Dimension(N_("a time"), "s", {"s": "s", "min": "min", "h": "h"})
FORCE = Dimension(N_("a force"), "kN", {"lbf": "lbf", "kN": "kN"})
SOUND_POWER = Dimension(N_("a sound power level"), "dB", {"dB": "1"})
MASS_FLUX = Dimension(N_("a mass flux"), "kg/s/m2", {"lb/h/in2": "lb/h/inch**2", "kg/s/m2": "kg/s/m**2"})
MOLAR_MASS = Dimension(N_("a molar mass"), "g/mol", {"g/mol": "g/mol"}, {"kg/kmol": "g/mol", "lb/lbmol": "g/mol"})

MASS_FLOW = Dimension(
    N_("a mass flow"),
    "kg/h",
    {"lb/h": "lb/h", "lb/min": "lb/min", "lb/s": "lb/s", "kg/h": "kg/h", "kg/min": "kg/min", "kg/s": "kg/s"}
    | {"t/h": "tonne/h"},
    {"pph": "lb/h", "#/h": "lb/h", "kpph": "klb/h", "kgph": "kg/h"}
    | {"tph": "t/h", "mtph": "t/h", "tpd": "t/d", "mtpd": "t/d"}
    | _spelt_per_time(dict.fromkeys(("tonne", "tonnes", "te", "MT"), "t"), "kg lb"),
    rarer=_per_time({"g": "g", "kg": "kg", "t": "tonne", "lb": "lb", "klb": "kilopound"}),
)
VOLUME_FLOW = Dimension(
    N_("a volume flow"),
    "m3/h",
    {"gpm": "gallon/min", "ft3/min": "ft**3/min", "ft3/h": "ft**3/h", "bbl/d": "oil_barrel/day"}
    | {"m3/h": "m**3/h", "m3/d": "m**3/day", "m3/s": "m**3/s", "L/min": "L/min", "L/s": "L/s", "L/h": "L/h"},
    {"US gpm": "gpm", "gpm US": "gpm", "gal/min": "gpm", "cfm": "ft3/min", "bpd": "bbl/d", "lpm": "L/min"}
    | {"gph": "gal/h", "US gph": "gal/h", "gpd": "gal/d", "bph": "bbl/h", "bpm": "bbl/min", "cfh": "ft3/h"}
    | {"lph": "L/h", "lps": "L/s", "cmh": "m3/h", "US gal/min": "gpm"}
    | _spelt_per_time(_LITRES | {"ltr": "L"}, "m3"),
    rarer=_per_time({"ft3": "ft**3", "gal": "gallon", "bbl": "oil_barrel", **_VOLUMES}),
)
ACTUAL_FLOW = Dimension(
    N_("a gas flow"),
    "Am3/h",
    {"ACFM": "ft**3/min", "ACFH": "ft**3/h", "Am3/h": "m**3/h"},
    {"acf/min": "ACFM", "acf/h": "ACFH"},
    rarer=_per_time({"Am3": "m**3"}),
)


_NM3_IN_A_KMOL = 8.314462 * 273.15 / 101.325
_STANDARD_FEET = {"SCF": "ft**3", "MSCF": "decafoot**3", "MMSCF": "hectofoot**3"}  # M is the Roman thousand

# Makers of flow meters refer a standard litre to different temperatures, in °R. The coldest gives the most gas.
_SLPM = {"SLPM": 491.67, "SLPM@70°F": 529.67} | {f"SLPM@{degc}°C": 491.67 + 1.8 * degc for degc in (0, 15, 20, 25)}


class _StandardVolume(Dimension):
    """An amount of gas, each unit with its own reference state."""

    def _in_scfm(self, unit: str) -> float:
        if "mol" in unit:
            return scale(self._in_pint[unit], "kmol/h")[0] * _NM3_IN_A_KMOL * self._in_scfm("Nm3/h")
        psia, degr = (14.7, 519.67) if "SCF" in unit else (14.69595, _SLPM.get(unit, 491.67 if "N" in unit else 518.67))
        return scale(self._in_pint[unit], "ft**3/min")[0] * (psia / 14.7) * (519.67 / degr)

    def to_base(self, value: float, unit: str) -> float:
        return value * self._in_scfm(unit)

    def from_base(self, value: Any, unit: str) -> Any:
        return value / self._in_scfm(unit)


STANDARD_FLOW = _StandardVolume(
    N_("a gas flow"),
    "Nm3/h",
    {"SCFM": "ft**3/min", "SCFH": "ft**3/h", "MMSCFD": "hectofoot**3/day", "Nm3/h": "m**3/h", "Sm3/h": "m**3/h"},
    {f"{name}/{time}": name + time[0].upper() for name in _STANDARD_FEET for time in _TIMES}
    | _spelt_per_time({"kgmol": "kmol", "kgmole": "kmol", "kmole": "kmol", "lbmole": "lbmol"}, "Nm3 Sm3 kmol NL")
    | {"NLPM": "NL/min", "NLPH": "NL/h", "Ln/min": "NL/min", "Ln/h": "NL/h"}
    | {
        name.replace("SLPM", litres).replace("@", at): name
        for name in _SLPM
        for litres in ("SLPM", "SLM", "SL/min")
        for at in ("@", " at ", " ")
    },
    rarer={
        name + time[0].upper(): f"{unit}/{per}" for name, unit in _STANDARD_FEET.items() for time, per in _TIMES.items()
    }
    | _per_time({"Nm3": "m**3", "Sm3": "m**3", "kNm3": "decameter**3", "kSm3": "decameter**3", "NL": "L"})
    | dict.fromkeys(_SLPM, "L/min")
    | _per_time({"mol": "mol", "kmol": "kmol", "lbmol": "mol*lb/g"}),
)

AIR_FLOW = replace(STANDARD_FLOW, us="SCFH")  # as a tank's vents are rated


class _FlowCoefficient(Dimension):
    def to_base(self, value: float, unit: str) -> float:
        return value * (2.7765 / 2.4016 if unit == "Kv" else 1)

    def from_base(self, value: Any, unit: str) -> Any:
        return value / self.to_base(1, unit)


FLOW_COEFFICIENT = _FlowCoefficient(N_("a flow coefficient"), "Kv", {"Cv": "1", "Kv": "1"}, {"Kvs": "Kv"})
GAS_COEFFICIENT = Dimension(N_("a flow coefficient"), "Cg", {"Cg": "1"})
AIR_SLOPE = Dimension(N_("a slope"), "SCFM/psia", {"SCFM/psia": "1"})
STEAM_SLOPE = Dimension(N_("a slope"), "lb/h/psia", {"lb/h/psia": "1"}, {"pph/psia": "lb/h/psia"})
HEAT_SLOPE = Dimension(N_("a slope"), "Btu/h/psia", {"Btu/h/psia": "1"})
PERCENT = Dimension(N_("a percentage"), "%", {"%": "1"}, {"percent": "%"})
ANGLE = Dimension(N_("an angle"), "deg", {"deg": "1"})


@dataclass(frozen=True)
class Quantity:
    """A value whose field takes several dimensions, in the base unit of the one it was entered in."""

    value: float
    dimension: Dimension
    unit: str


def shown(value: float, dimension: Dimension, system: str, lean: int = 0) -> str:
    """
    >>> shown(100, GAUGE, "metric")
    '6.895 barg'
    """
    unit = dimension.unit_in(system)
    return f"{figure(round(dimension.from_base(value, unit), 9), lean=lean)} {printed(unit)}"


@cache
def printed(unit: str) -> str:
    """A unit as it is set in type.

    >>> printed("in2"), printed("Nm3/h"), printed("degF"), printed("inH2O")
    ('in²', 'Nm³/h', '°F', 'inH₂O')
    """
    if "@" in unit:
        return unit.replace("@", " @ ").replace("°", " °")
    for plain, typeset in (
        ("H2O", "H₂O"),
        ("Hgg", "Hg g"),
        ("2g", "2 g"),
        ("2a", "2 a"),
        ("2", "²"),
        ("3", "³"),
        ("deg", "°"),
    ):
        unit = unit.replace(plain, typeset)
    return unit
