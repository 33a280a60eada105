"""The data behind each picture, in the reader's units. Drawing them is the host's job."""

from collections.abc import Sequence
from dataclasses import dataclass

from sizing.engine.common.frozen import made_often


@made_often
@dataclass(frozen=True)
class Curve:
    label: str
    x: Sequence[float]
    y: Sequence[float]  # NaN where there is no value
    chosen: bool = False
    on_right: bool = False  # of two vertical axes


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    label: str = ""
    on_right: bool = False


@dataclass(frozen=True)
class Level:
    label: str
    value: float
    text: str
    broken: bool = False


@made_often
@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    curves: Sequence[Curve]
    point: tuple[float, float] | None = None
    point_label: str = ""
    marks: Sequence[Mark] = ()  # further points
    levels: Sequence[Level] = ()  # in rising order; they are named where a second axis would be
    right_label: str = ""
    limits: Sequence[Level] = ()  # which the left axis always reaches
    from_zero: bool = True
    logarithmic: frozenset[str] = frozenset()  # of "left" and "right"
    note: str = ""


@dataclass(frozen=True)
class RuleSketch:
    """The 8 and 5 rule. Lengths are in pipe diameters, None where unstated."""

    inlet: float | None
    outlet: float | None
    inlet_limit: str
    outlet_limit: str
    to_header: bool


@dataclass(frozen=True)
class LinePart:
    type: str
    label: str
    share: float
    bore: float
    slope: float  # rise over length


@dataclass(frozen=True)
class PressureProfile:
    """Static pressures along a line. A place is counted in parts from the line's start."""

    unit: str
    points: Sequence[tuple[float, float]]
    chokes: Sequence[tuple[float, float]]
    second_phase: tuple[float, float] | None  # where it first appears
    condenses: bool  # else it flashes


@dataclass(frozen=True)
class ForceMark:
    rows: range  # of the parts that it acts on
    value: float
    is_a_wave: bool


@dataclass(frozen=True)
class LineSketch:
    parts: Sequence[LinePart]
    ends_at_valve: bool
    starts_at_valve: bool
    profile: PressureProfile | None
    forces: Sequence[ForceMark] = ()
    force_unit: str = ""


@dataclass(frozen=True)
class BandDiagram:
    """Vessel gauge pressures: the disc's own figures have the superimposed back pressure added."""

    unit: str
    marked: tuple[float, float]
    burst: tuple[float, float]
    disc_levels: Sequence[Level]
    vessel_levels: Sequence[Level]
    operating_limit: float | None
    accumulation: tuple[float, float] | None
    note: str


@dataclass(frozen=True)
class VesselSketch:
    """Lengths in any one unit; heights from grade."""

    width: float
    height: float
    head_depth: float
    upright: bool
    bottom: float
    level: Level
    flame: Level
    wetted_top: float


@dataclass(frozen=True)
class SwellSketch:
    """Lengths in any one unit; heights from the vessel's lowest point. A level that is `broken` fills the vessel."""

    width: float
    height: float
    head_depth: float
    upright: bool
    cold: Level
    hot: Level
    swollen: Level


@dataclass(frozen=True)
class DeviceSetting:
    """Where one device opens, in the vessel's gauge pressure."""

    tag: str
    text: str
    burst: tuple[float, float] | None  # of a disc, with its tolerance
    lift: tuple[float, float] | None  # of a valve, from its set pressure to full lift
    counts: bool


@dataclass(frozen=True)
class SettingsDiagram:
    unit: str
    devices: Sequence[DeviceSetting]
    vessel_levels: Sequence[Level]


@dataclass(frozen=True)
class CapacityBar:
    parts: Sequence[Level]  # each device's capacity
    required: Level | None


@dataclass(frozen=True)
class CatchTankSketch:
    """Lengths in any one unit."""

    upright: bool
    diameter: float
    length: float
    depth: float  # of its liquid
    diameter_text: str
    length_text: str
    liquid_text: str
    vapour_text: str


Figure = (
    SettingsDiagram
    | CapacityBar
    | Chart
    | CatchTankSketch
    | RuleSketch
    | LineSketch
    | BandDiagram
    | VesselSketch
    | SwellSketch
)
