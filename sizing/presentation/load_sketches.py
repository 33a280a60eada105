"""A small sketch for each relief load, which shows where each of its inputs is measured."""

from collections.abc import Callable, Iterator

from sizing.engine.common.text import _
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.presentation import svg

_WIDTH, _HEIGHT = 440, 150
Shapes = Iterator[str]


def draw(choices: Choices) -> str:
    if not choices.sizes or (shapes := _SKETCHES.get(choices.load)) is None:
        return ""
    return svg.picture(_("What the inputs mean"), _HEIGHT, shapes(choices), width=_WIDTH)


def _names(x: float, y: float, fields: str, anchor: str = "start") -> str:
    """The form's own labels, one under the other."""
    return "".join(svg.text(x, y + 15 * row, _(FIELDS[name].label), anchor) for row, name in enumerate(fields.split()))


def _pointer(x: float, y: float, to_x: float, to_y: float) -> str:
    return svg.line(x, y, to_x, to_y, svg.MUTED, 0.8) + svg.dot(to_x, to_y, 2, svg.MUTED, "none")


def _arrow(x: float, y: float, length: float, colour: str = svg.ACCENT) -> str:
    back = -6 if length > 0 else 6
    return svg.path(f"M{x} {y}h{length}m{back} -4l{-back} 4l{back} 4", colour, 1.5)


def _vent(x: float, y: float) -> str:
    pipe = svg.path(f"M{x - 6} {y}v-24M{x + 6} {y}v-24", svg.INK, 1.2)
    return pipe + svg.path(f"M{x - 11} {y - 10}h22M{x - 6} {y - 10}q6 -10 12 0", svg.ACCENT, 2)


def _tank(x: float, level: float | None) -> str:
    """Upright, 70 wide, from 32 down to 122."""
    shell = f"M{x - 35} 46a35 14 0 0 1 70 0v62a35 14 0 0 1 -70 0Z"
    liquid = svg.path(f"M{x - 35} {level}h70V108a35 14 0 0 1 -70 0Z", "none", fill=svg.TINT) if level else ""
    return _vent(x, 33) + svg.path(shell, "none", fill=svg.WASH) + liquid + svg.path(shell, svg.INK, 1.5)


def _flames(x: float) -> str:
    tongues = "".join(f"M{x + n * 20} 144q-9 -8 0 -20q1 7 5 9q4 7 -5 11" for n in range(-2, 3))
    return svg.path(tongues, svg.FLAME, 1.2, fill="#fdf1e0") + svg.line(x - 60, 145, x + 60, 145, svg.INK, 1.5)


def _runaway(choices: Choices) -> Shapes:
    yield _tank(165, 66)
    yield from (svg.dot(x, y, 2.5, svg.PAPER, svg.ACCENT) for x, y in ((152, 100), (170, 88), (183, 104), (160, 76)))
    yield _names(112, 52, "vessel_volume", "end") + _pointer(116, 48, 140, 50)
    yield _names(112, 90, "charge density" + ("" if choices.reacts("gassy") else " specific_heat"), "end")
    yield _pointer(116, 86, 140, 90)
    yield svg.text(222, 24, _("The calorimeter test"), colour=svg.MUTED)
    yield svg.box(222, 46, 56, 76, svg.WASH, svg.INK) + svg.dot(250, 102, 13, svg.TINT, svg.INK)
    yield svg.line(250, 46, 250, 42) + svg.dot(250, 36, 6, svg.PAPER, svg.INK) + svg.line(250, 36, 253, 32)
    if choices.reacts("gassy", "hybrid"):
        yield _names(292, 40, "pressure_rise_rate") + _pointer(288, 36, 258, 36)
        yield _names(292, 66, "test_volume test_temperature") + _pointer(288, 62, 266, 62)
        yield _names(292, 106, "sample_mass temperature" + (" self_heat_rate" if choices.reacts("hybrid") else ""))
    else:
        yield svg.text(292, 40, _("Pressure")) + _pointer(288, 36, 258, 36)
        yield svg.text(292, 106, _("Temperature")) + svg.text(292, 121, _("Self-heat rate"))
        yield _names(292, 73, "phi") + _pointer(288, 69, 256, 90)
    yield _pointer(288, 102, 253, 102)


def _fed_from_a_source() -> Shapes:
    yield svg.box(4, 76, 336, 14, svg.PAPER, svg.INK) + _tank(370, None) + _arrow(30, 83, 50) + _arrow(270, 83, 40)
    yield _names(4, 36, "source_pressure source_temperature source_density")
    yield _names(436, 140, "relieving_pressure", "end") + _pointer(370, 128, 370, 100)


def _orifice(_choices: Choices) -> Shapes:
    yield from _fed_from_a_source()
    yield svg.path("M200 66v14M200 86v14", svg.INK, 3)
    yield _names(200, 120, "source_bore source_kd", "middle")


def _control_valve(choices: Choices) -> Shapes:
    yield from _fed_from_a_source()
    yield svg.path("M182 72v22l36 -22v22ZM200 83v-24m-14 0a14 10 0 0 1 28 0Z", svg.INK, 1.5, fill=svg.PAPER)
    yield _names(200, 114, "flow_coefficient " + ("fl" if choices.service == "liquid" else "xt"), "middle")


def _supply_line(_choices: Choices) -> Shapes:
    yield from _fed_from_a_source()
    yield svg.path("M4 100v10m0 -5H335m0 -5v10", svg.MUTED)
    yield _names(170, 124, "source_length source_k", "middle")
    yield _names(230, 60, "source_bore", "middle") + _pointer(230, 64, 230, 83)


def _tube_rupture(_choices: Choices) -> Shapes:
    yield _vent(330, 40) + svg.box(170, 40, 230, 60, svg.TINT, svg.INK)
    yield svg.path("M170 40h-10a18 30 0 0 0 0 60h10ZM400 40h10a18 30 0 0 1 0 60h-10Z", svg.INK, 1.5, fill=svg.PAPER)
    for x, y, length in ((170, 48, 230), (170, 84, 230), (170, 66, 92), (308, 66, 92)):
        yield svg.box(x, y, length, 8, svg.PAPER, svg.INK)
    yield _arrow(250, 70, 30, svg.FAIL) + _arrow(320, 70, -30, svg.FAIL)
    yield _names(130, 58, "source_pressure source_temperature source_density", "end") + _pointer(134, 70, 156, 70)
    yield _names(196, 24, "source_bore", "middle") + _pointer(196, 28, 196, 70)
    yield _names(285, 122, "liquid_full low_side_density", "middle") + _pointer(285, 110, 285, 96)
    yield _names(130, 122, "test_pressure", "end") + _pointer(134, 118, 184, 100)


def _heated(choices: Choices) -> Shapes:
    boils = choices.loaded_by("boil_up")
    yield _tank(220, 70 if boils else 46)
    yield svg.path("M150 92h50l8 -7l8 14l8 -14l8 14l8 -7v14h-90", svg.FLAME, 1.8) + _arrow(116, 92, 28, svg.FLAME)
    yield _names(110, 96, "heat_input", "end") + _pointer(276, 76, 246, 78)
    yield _names(280, 80, "latent_heat" if boils else "expansion_coefficient specific_heat")


def _pool_fire(choices: Choices) -> Shapes:
    yield _tank(220, 66) + _flames(220) + svg.path("M185 66V108a35 14 0 0 0 70 0V66", svg.ACCENT, 4)
    yield _names(160, 96, "wetted_area", "end") + _pointer(164, 92, 185, 92)
    inside = "operating_temperature" if choices.loaded_by("fire_dense") else "latent_heat"
    yield _names(160, 76, inside, "end") + _pointer(164, 72, 205, 76)
    yield svg.path("M285 66h10m-5 0V145m-5 -23h10m-10 23h10", svg.MUTED)
    yield _names(300, 98, "liquid_level") + _names(300, 138, "vessel_elevation")


def _gas_fire(_choices: Choices) -> Shapes:
    yield _tank(220, None) + _flames(220)
    yield _names(160, 72, "exposed_area wall_temperature", "end") + _pointer(164, 76, 185, 76)
    yield _names(280, 72, "operating_pressure operating_temperature") + _pointer(276, 76, 236, 76)


def _storage_tank(*, inwards: bool, level: float | None = 84) -> str:
    """From 185 to 255, on the ground, with an arrow for the air."""
    shell = "M185 132V52l35 -12l35 12V132Z"
    liquid = svg.box(185, level, 70, 132 - level, svg.TINT) if level else ""
    vent = svg.path("M215 41V22h22M225 41V32h12", svg.INK, 1.2) + _arrow(
        *((272, 27, -28) if inwards else (244, 27, 28))
    )
    return (
        svg.path(shell, "none", fill=svg.WASH)
        + liquid
        + svg.path(shell, svg.INK, 1.5)
        + vent
        + svg.text(280, 31, _("Air"))
    )


def _breathing(choices: Choices) -> Shapes:
    inwards = choices.is_in_vacuum
    yield _storage_tank(inwards=inwards) + _arrow(*((181, 122, -30) if inwards else (151, 122, 30)))
    yield _names(145, 126, "pump_out" if inwards else "pump_in", "end")
    yield _names(160, 66, "vessel_volume", "end") + _pointer(164, 62, 200, 66)
    yield _names(280, 66, "insulation_thickness") + _pointer(276, 62, 255, 62)
    yield _names(280, 104, "operating_temperature saturation_pressure") + _pointer(276, 104, 240, 104)


def _condensation(_choices: Choices) -> Shapes:
    yield _storage_tank(inwards=True, level=None) + svg.path("M166 62h54m-9 14l9 -12l9 12m-9 -12v14", svg.ACCENT, 1.5)
    yield _names(160, 66, "spray_flow spray_temperature", "end")
    yield _names(160, 116, "heat_removed", "end") + _pointer(164, 112, 205, 108)
    yield _names(280, 90, "exposed_area heat_transfer_coefficient") + _pointer(276, 90, 255, 90)


def _draining(_choices: Choices) -> Shapes:
    yield _storage_tank(inwards=True, level=62) + svg.path("M215 132v12M225 132v12", svg.INK, 1.2)
    yield _names(160, 144, "drain_bore", "end") + _pointer(164, 140, 215, 140)
    yield svg.path("M270 62h10m-5 0V144m-5 0h10", svg.MUTED) + _names(286, 106, "drain_head")


_SKETCHES: dict[str, Callable[[Choices], Shapes]] = {
    "fire_wetted": _pool_fire,
    "fire_dense": _pool_fire,
    "fire_gas": _gas_fire,
    "thermal": _heated,
    "boil_up": _heated,
    "runaway": _runaway,
    "inbreathing": _breathing,
    "outbreathing": _breathing,
    "condensation": _condensation,
    "draining": _draining,
    "orifice": _orifice,
    "supply_line": _supply_line,
    "tube_rupture": _tube_rupture,
    "control_valve": _control_valve,
}
