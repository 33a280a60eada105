"""The disc: its flow data, its burst band and its place in the line."""

from dataclasses import dataclass, replace
from typing import Any

from sizing.engine.common import units
from sizing.engine.common.text import N_
from sizing.engine.common.units import Quantity
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import always, declare, for_capacity, never, only_printed
from sizing.engine.fields.fluid import TEMPERATURE
from sizing.engine.fields.kinds import AnyOf, Choice, Measure, Number, PlusOrMinus, Rows, Size, Text, YesOrNo
from sizing.engine.fields.vessel import OPENING_PRESSURE

DISC_TYPES = Choice(
    {
        "forward_solid": N_("Forward-acting, solid"),
        "forward_scored": N_("Forward-acting, scored"),
        "composite": N_("Composite, domed"),
        "composite_flat": N_("Composite, flat"),
        "reverse": N_("Reverse-acting"),
        "graphite": N_("Graphite"),
    }
)
KR_KINDS = Choice({"krg": N_("KRG (gas)"), "krl": N_("KRL (liquid)"), "krgl": N_("KRGL (either)")})
FLOW_AREA = Measure(units.AREA, low=1e-6, high=1e5)
COEFFICIENT = Number(low=0.01, high=1)
RESISTANCE = Number(low=0, high=1e6)
_RANGE = AnyOf(units.PERCENT, (units.PRESSURE_DIFFERENCE, units.GAUGE), low=0, high=1e4)
UNCERTIFIED_KR = 2.4
_SMOOTHEST = 0.012  # about the lowest friction factor of a steel pipe
_MORE_PIPE = N_(
    "The inlet and outlet lengths add up to more than the pipes listed in the line. Only the listed pipes are "
    "counted. Add the missing pipe, or clear both lengths."
)
_BESIDE_A_VALVE = N_(
    "This input is for a disc, but this calculation is for a valve. If a disc is fitted under the valve, enter the "
    "combination factor."
)
NO_DISC_IS_FITTED = N_(
    "This describes a rupture disc, and a valve alone has none. Clear it, or choose “Disc with a valve” as the method."
)
_RUN = Measure(units.LENGTH, low=0, high=1e5)


def _disc(case: Choices) -> bool:
    return case.has_disc


def _is_more_pipe(case: Any, feet: float) -> bool:
    if not feet or not case.has_line:
        return bool(feet) and for_capacity(case, feet)
    if case.total_k is None:
        return bool(case.stated_length > 1.0001 * case.piped_length)
    return case.size is not None and _SMOOTHEST * 12 * case.stated_length / case.size > case.total_k


def _short_line(case: Choices) -> bool:
    return case.method in {"kd", "certified"}


@dataclass(frozen=True, kw_only=True)
class DiscSize:
    """What a maker lists for one size of a model."""

    size: float = declare(Size(), N_("Size"), "", required=always)
    mnfa: float | None = declare(FLOW_AREA, N_("MNFA"), "")
    kr: float | None = declare(RESISTANCE, N_("Certified KR"), "")
    kr_kind: str | None = declare(KR_KINDS, N_("Kind of KR"), "")
    kc: float | None = declare(COEFFICIENT, N_("Combination factor"), "")
    certificate: str | None = declare(Text(), N_("Certificate"), "")


@dataclass(frozen=True, kw_only=True)
class DiscFields:
    size: float | None = declare(
        Size(),
        N_("Size"),
        N_("If it is empty, the smallest size that passes is selected."),
        applies=lambda case: case.method != "burst",
        offered=lambda case: case.method not in {"burst", "valve", "breather"},
        decides=lambda case, _size: case.is_a_valve_alone,  # Beside a stated inlet line, it is that line's size.
        if_ignored=NO_DISC_IS_FITTED,
    )
    mnfa: float | None = declare(
        FLOW_AREA,
        N_("MNFA"),
        N_("Minimum net flow area, from the disc's nameplate or listing."),
        applies=lambda case: case.method != "burst",
        offered=lambda case: case.method in {"kd", "combination", "certified"},
        decides=never,
        of_a_disc=True,
    )
    kd: float = declare(
        COEFFICIENT,
        N_("Discharge coefficient Kd"),
        N_("The code gives 0.62 for a rupture disc."),
        default=0.62,
        applies=lambda case: case.method == "kd",
        decides=lambda case, kd: for_capacity(case, kd) and kd < 0.62,
        of_a_disc=True,
    )
    kr: float | None = declare(
        RESISTANCE,
        N_("Certified KR"),
        N_("From the disc's nameplate. If it is empty, 2.4 is assumed."),
        applies=lambda case: case.method in {"kr", "combination"},
        decides=lambda case, kr: not case.has_line and for_capacity(case, kr) and kr > UNCERTIFIED_KR,
        if_ignored=N_(
            "A disc with such a high resistance may pass less than the Kd method gives. Check it with the KR method."
        ),
        of_a_disc=True,
    )
    kr_kind: str | None = declare(
        KR_KINDS,
        N_("Kind of KR"),
        N_("The letters after KR on the nameplate."),
        offered=lambda case: case.has_line,
        of_a_disc=True,
    )
    at_disc: str | None = declare(
        Choice({"vapour": N_("Vapour"), "liquid": N_("Liquid")}, {"vapor": "vapour", "gas": "vapour"}),
        N_("Phase against the disc at burst"),
        N_(
            "The phase in contact with the disc when it bursts. Choose it if a vapour space or a liquid seal makes it "
            "differ from the service."
        ),
        offered=lambda case: case.has_line and case.has_disc,
        decides=lambda case, _phase: case.is_a_valve_alone,
        if_ignored=NO_DISC_IS_FITTED,
        per_scenario=True,
    )
    disc_type: str | None = declare(
        DISC_TYPES,
        N_("Disc type"),
        N_("Sets the usual operating ratio, and whether the disc fragments."),
        offered=_disc,
        if_ignored=_BESIDE_A_VALVE,
        of_a_disc=True,
    )
    disc_maker: str | None = declare(Text(), N_("Maker"), N_("Printed on the sheet."), decides=only_printed)
    disc_model: str | None = declare(Text(), N_("Model"), N_("Printed on the sheet."), decides=only_printed)
    certificate: str | None = declare(
        Text(), N_("Certificate"), N_("The number of the flow certification."), decides=only_printed
    )
    disc_sizes: tuple[DiscSize, ...] | None = declare(
        Rows(DiscSize, 60),
        N_("Sizes of the model"),
        N_("The smallest of these sizes that passes is selected."),
        applies=lambda case: case.sizes,
        decides=for_capacity,
        of_a_disc=True,
    )
    inlet_length: float | None = declare(
        _RUN,
        N_("Inlet length"),
        N_("From the vessel to the disc. The Kd method allows at most 8 pipe diameters."),
        applies=_short_line,
        decides=_is_more_pipe,
        if_ignored=_MORE_PIPE,
    )
    outlet_length: float | None = declare(
        _RUN,
        N_("Outlet length"),
        N_(
            "From the device to the open end. The Kd method allows at most 5 pipe diameters. For a valve, it is taken "
            "as straight pipe."
        ),
        applies=lambda case: _short_line(case) or case.sizes_a_valve,
        decides=_is_more_pipe,
        if_ignored=_MORE_PIPE,
    )
    discharge: str = declare(
        Choice({"atmosphere": N_("To atmosphere"), "header": N_("Into a header")}, {"atm": "atmosphere"}),
        N_("Discharge"),
        N_("The Kd method is valid only for a discharge to the atmosphere."),
        default="atmosphere",
        applies=lambda case: case.method != "burst",
        decides=lambda case, _header: case.back_pressure is None and case.superimposed_back_pressure is None,
        if_ignored=N_(
            "The device discharges into a header, but no header pressure is counted. Enter it as the back pressure."
        ),
    )
    burst_pressure: float | None = declare(
        OPENING_PRESSURE,
        N_("Specified burst pressure"),
        N_("The pressure difference across the disc. If it is empty, the highest that the MAWP allows is selected."),
        offered=_disc,
        if_ignored=_BESIDE_A_VALVE,
        of_a_disc=True,
    )
    range_plus: Quantity | None = declare(
        _RANGE,
        N_("Manufacturing range, plus"),
        N_("How far above the specified burst pressure the maker may mark the disc."),
        offered=_disc,
        if_ignored=_BESIDE_A_VALVE,
        of_a_disc=True,
    )
    range_minus: Quantity | None = declare(
        replace(_RANGE, low=-1e4),
        N_("Manufacturing range, minus"),
        N_("How far below the specified burst pressure the maker may mark the disc."),
        offered=_disc,
        if_ignored=_BESIDE_A_VALVE,
        of_a_disc=True,
    )
    burst_tolerance: Quantity | None = declare(
        PlusOrMinus(units.PERCENT, (units.PRESSURE_DIFFERENCE, units.GAUGE), high=1e4),
        N_("Burst tolerance, ±"),
        N_(
            "The maker's tolerance. If it is empty, the ASME tolerance is used: 5 %, and at least 2 psi. A disc for a "
            "tank or a vacuum has no default."
        ),
        offered=_disc,
        if_ignored=_BESIDE_A_VALVE,
        of_a_disc=True,
    )
    operating_ratio: float | None = declare(
        Number(low=0.05, high=1, suffix=units.PERCENT),
        N_("Operating ratio"),
        N_("The maker's value, such as 0.9. If it is empty, the usual value for the disc type is used."),
        offered=_disc,
        decides=never,
        of_a_disc=True,
    )
    disc_temperature: float | None = declare(
        TEMPERATURE,
        N_("Disc temperature"),
        N_("The temperature of the disc itself when it must burst. It often differs from the fluid's temperature."),
        offered=_disc,
        if_ignored=_BESIDE_A_VALVE,
        of_a_disc=True,
    )
    vacuum: bool | None = declare(
        YesOrNo(), N_("Vacuum possible"), N_("Some disc types need a vacuum support."), offered=_disc, decides=never
    )
    under_valve: bool | None = declare(
        YesOrNo(),
        N_("Under a relief valve"),
        N_("A disc under a valve must not fragment."),
        applies=lambda case: case.method in {"burst", "certified"},
        offered=lambda case: case.method == "burst",
        decides=lambda case, under: under and not case.under_a_valve,
        if_ignored=N_(
            "For a disc under a valve, the valve determines the capacity. Choose “Disc with a valve” as the method."
        ),
        of_a_disc=True,
    )
