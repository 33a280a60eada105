"""The piping from the vessel to the outlet or the valve, and that behind a valve."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sizing.engine.common import pipes, units
from sizing.engine.common.text import N_
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import always, declare, for_capacity, never
from sizing.engine.fields.disc import RESISTANCE
from sizing.engine.fields.kinds import Choice, Measure, Number, Rows, Size

PART_TYPES = Choice(
    {
        "entrance": N_("Entrance, sharp"),
        "entrance_rounded": N_("Entrance, rounded"),
        "entrance_projecting": N_("Entrance, projecting"),
        "pipe": N_("Pipe"),
        "disc": N_("Rupture disc"),
        "elbow_90": N_("Elbow 90°, standard"),
        "elbow_90_long": N_("Elbow 90°, long radius"),
        "elbow_45": N_("Elbow 45°"),
        "tee_run": N_("Tee, through the run"),
        "tee_branch": N_("Tee, through the branch"),
        "gate_valve": N_("Gate valve, full bore"),
        "ball_valve": N_("Ball valve, full bore"),
        "globe_valve": N_("Globe valve"),
        "check_valve": N_("Swing check valve"),
        "reducer": N_("Reducer"),
        "expander": N_("Expander"),
        "exit": N_("Exit"),
        "other": N_("Other, with an entered K"),
    },
    {"Other, with a typed K": "other"},
)
SCHEDULES = Choice(
    {name: name for name in pipes.SCHEDULES},
    {f"{prefix}{name}": name for name in pipes.SCHEDULES for prefix in ("sch", "schedule")},
)
MAX_PARTS = 200
_BORE = Measure(units.DIAMETER, low=0.02, high=200)
_RISE = Measure(units.LENGTH, low=-1e4, high=1e4)


@dataclass(frozen=True, kw_only=True)
class Part:
    type: str = declare(PART_TYPES, N_("Part"), N_("The type of this part."), required=always)
    length: float | None = declare(
        Measure(units.LENGTH, high=1e5),
        N_("Length"),
        N_("Along the pipe."),
        applies=lambda part: part.type == "pipe",
        required=lambda part: part.k is None,
    )
    rise: float = declare(
        _RISE,
        N_("Rise"),
        N_("How much higher the pipe ends than it starts. For a fall, enter a negative value."),
        default=0.0,
        applies=lambda part: part.type == "pipe",
    )
    radius_ratio: float | None = declare(
        Number(low=0, high=10),
        N_("r/d"),
        N_("The radius of the rounded edge, divided by the bore."),
        applies=lambda part: part.type == "entrance_rounded",
        required=lambda part: part.k is None,
    )
    angle: float = declare(
        Number(low=1, high=180, suffix=units.ANGLE),
        N_("Cone angle, °"),
        N_("The included angle of the cone. For a sudden change of bore, it is 180."),
        default=180.0,
        applies=lambda part: part.type in {"reducer", "expander"},
    )
    k: float | None = declare(
        RESISTANCE, N_("K"), N_("Replaces the computed resistance."), required=lambda part: part.type == "other"
    )
    size: float | None = declare(
        Size(),
        N_("Size"),
        N_(
            "Enter it only if it differs from the line's size. For a reducer or expander, enter the size of its outlet."
        ),
    )
    schedule: str | None = declare(
        SCHEDULES, N_("Schedule"), N_("Enter it only if it differs from the line's schedule.")
    )
    bore: float | None = declare(_BORE, N_("Bore"), N_("Inside diameter, instead of a schedule."))
    is_of_a_header: bool = False  # whose K includes any change of bore


def _line(case: Choices) -> bool:
    return case.has_line


def _with_a_valve(case: Choices) -> bool:
    return case.sizes_a_valve


def _line_or_rule(case: Choices) -> bool:
    """A method without a line judges one that it is given by the 8 and 5 rule."""
    return case.has_line or case.method in {"kd", "certified"}


def _lifts_liquid(case: Any, feet: float) -> bool:
    """Or tells of more pipe than the case has."""
    if for_capacity(case, feet) and case.total_k is None and abs(feet) > max(case.piped_length, 1):
        return True
    return feet > 0 and _holds_liquid(case)


def _holds_liquid(case: Any) -> bool:
    return case.at_disc == "liquid" or (case.service or case.inapplicable.get("service")) in {"liquid", "two_phase"}


def _bears_on_the_opening(case: Any, typed: Any) -> bool:
    """Even with no capacity to rate, a column of liquid or a second disc delays the burst."""
    if for_capacity(case, typed):
        return True
    rows = [row for row in typed if isinstance(row, Mapping)] if isinstance(typed, list | tuple) else []
    rises = _holds_liquid(case) and any(_RISE.read_or_none(row.get("rise")) for row in rows)
    return rises or (not case.telltale and sum(PART_TYPES.read_or_none(row.get("type")) == "disc" for row in rows) > 1)


@dataclass(frozen=True, kw_only=True)
class LineFields:
    piping: tuple[Part, ...] | None = declare(
        Rows(Part, MAX_PARTS),
        N_("Piping"),
        N_("List the parts in order from the vessel. Enter a size for a part only if it differs from the line's size."),
        applies=_line_or_rule,
        offered=_line,
        decides=_bears_on_the_opening,
    )
    total_k: float | None = declare(
        Number(low=0.01, high=1e6),
        N_("Total K"),
        N_("The resistance of the whole line, including any disc. Enter it instead of a list of parts."),
        applies=_line_or_rule,
        offered=_line,
        decides=for_capacity,
    )
    total_rise: float | None = declare(
        _RISE,
        N_("Total rise"),
        N_("The height of the line's end above the vessel. It is used with a total K."),
        applies=_line,
        offered=lambda case: case.method == "open_vent" or (case.has_line and case.flows("liquid", "two_phase")),
        decides=_lifts_liquid,
        if_ignored=N_(
            "This rise is not counted. Enter it together with a total K, or as the rise of each pipe in the line."
        ),
    )
    schedule: str = declare(
        SCHEDULES,
        N_("Schedule"),
        N_("Sets the line's bore."),
        default="STD",
        applies=_line_or_rule,
        offered=_line,
        decides=never,
    )
    bore: float | None = declare(
        _BORE,
        N_("Bore"),
        N_("Inside diameter, instead of a schedule."),
        applies=_line_or_rule,
        offered=_line,
        decides=never,
    )
    friction_factor: float | None = declare(
        Number(low=0.005, high=100),
        N_("Friction factor"),
        N_("The Darcy factor, not the Fanning factor. An entered factor is also used for the fittings."),
        applies=_line,
        decides=never,
    )
    roughness: float = declare(
        Measure(units.DIAMETER, low=1e-6, high=0.5),
        N_("Wall roughness"),
        N_("The default is clean commercial steel."),
        default=0.0018,
        applies=_line,
        decides=never,
    )
    valve_type: str | None = declare(
        Choice(
            {"conventional": N_("Conventional"), "bellows": N_("Balanced bellows"), "pilot": N_("Pilot-operated")},
            {"balanced": "bellows"},
        ),
        N_("Valve type"),
        N_("Sets the limit for the back pressure."),
        applies=lambda case: case.sizes_a_valve or case.method == "certified",
        offered=_with_a_valve,
        decides=never,
    )
    outlet_piping: tuple[Part, ...] | None = declare(
        Rows(Part, MAX_PARTS),
        N_("Outlet line"),
        N_(
            "List the parts in order from the valve. Enter a size for a part only if it differs from the valve's "
            "outlet size."
        ),
        applies=_with_a_valve,
        decides=for_capacity,
    )
    kr_model: str = declare(
        Choice(
            {
                "crane": N_("Crane table"),
                "fit": N_("API 520 curve fit"),
                "fanno": N_("Fanno flow"),
                "equilibrium": N_("Homogeneous equilibrium (HEM)"),
            },
            dict.fromkeys(("HEM", "Equilibrium march"), "equilibrium"),
        ),
        N_("Flow model"),
        N_(
            "The first three models differ only for a gas. For a liquid, they all use Bernoulli's equation. HEM is "
            "also valid for real and flashing fluids."
        ),
        default="crane",
        applies=lambda case: case.method == "kr",
        offered=lambda case: case.method == "kr" and case.service != "two_phase",
        decides=never,
    )
