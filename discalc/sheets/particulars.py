"""What page one says of the protected equipment and of the device that is being signed for."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from sizing.engine.common.text import listed
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Choice
from sizing.engine.report.result import Input

from .figures import distinct
from .scenarios import StoredScenario, by_device, ordered_by
from .transcript import Transcript

Row = tuple[str, str]


def particulars(scenarios: Sequence[StoredScenario], transcripts: Sequence[Transcript]) -> list[tuple[str, list[Row]]]:
    """Columns with a title each. What a checker would look for shows even when it is not stated."""
    methods = {each.method for each in scenarios}
    ordered = ordered_by(scenarios)
    is_certified, is_a_valve = methods == {"certified"}, ordered.device.disc is None
    has_disc = not (is_certified or is_a_valve)

    def stated(name: str, *, expected: bool = False) -> Row:
        texts = distinct(_marked(each) for transcript in transcripts for each in transcript.inputs if each.name == name)
        return _(FIELDS[name].label), " / ".join(texts) or (_("Not stated") if expected else "")

    def joined(*names: str) -> str:
        return ", ".join(distinct(stated(name)[1] for name in names))

    protected = [
        stated("mawp", expected=not is_certified),
        *map(
            stated,
            (
                "design_temperature",
                "design_vacuum",
                "operating_pressure",
                "superimposed_back_pressure",
                "vacuum",
                "basis",
                "method",
                "discharge",
            ),
        ),
    ]
    if ordered.several_devices:
        return [(title, [("", text)]) for title, text in protected if text]
    make = [(_("Maker and model"), joined("disc_maker", "disc_model")), stated("certificate")]
    operating_limit = (_("Operating limit"), ordered.value("max_operating_pressure", lean=-1))
    has_a_range = ordered.was_entered("range_plus") or ordered.was_entered("range_minus")
    disc = [
        (_("Nominal size"), ordered.size or stated("size")[1]),
        stated("disc_type", expected=has_disc),
        *make,
        (_("Certified KR"), joined("kr", "kr_kind") or (_("Not stated") if "kr" in methods else "")),
        stated("mnfa", expected="kd" in methods and not ordered.is_in_vacuum),
        *map(stated, ("vacuum_mnfa", "kd", "kc", "disc_position")),
    ]
    burst = [
        (_("Specified"), _specified(transcripts, ordered.burst_pressure)),
        stated("marked_burst_pressure"),
        stated("disc_temperature", expected=has_disc),
        stated("cold_burst_pressure"),
        (
            _("Manufacturing range"),
            ordered.manufacturing_range if has_a_range else _as_default(ordered.manufacturing_range),
        ),
        (_("Burst band"), ordered.pressure_range("burst_min", "burst_max")),
        operating_limit,
        stated("vacuum_burst_pressure"),
    ]
    valve = [
        (_("Orifice"), ordered.value("orifice")),
        *map(stated, ("valve_type", "valve_area", "set_pressure", "valve_kd", "valve_kd_liquid", "valve_capacity")),
        *map(stated, ("slope", "flow_factor", "designator")),
    ]
    if is_a_valve:
        valve += [*map(stated, ("valve_inlet_size", "valve_outlet_size")), *make, operating_limit]
        disc, burst = [], []
    if ordered.device.is_a_vent:
        curves = [(_(FIELDS[name].label), ordered.curve(name)) for name in ("pressure_curve", "vacuum_curve")]
        valve = [
            (_("Nominal size"), ordered.size or ordered.entered("size")),
            *curves,
            (_("Total K"), ordered.value("total_k")),
            *make,
        ]
    columns = [
        (_("Protected equipment"), protected),
        (_("Disc"), disc),
        (_("Burst pressure"), burst),
        (_("Device") if is_certified or ordered.device.is_a_vent else _("Relief valve"), valve),
    ]
    return [(title, filled) for title, rows in columns if (filled := [row for row in rows if row[1]])]


def table_of_devices(scenarios: Sequence[StoredScenario]) -> list[tuple[str, str, str]]:
    """For several devices: the tag, what is fitted, and where it counts."""

    def role(own: Sequence[StoredScenario]) -> str:
        if replaced := own[0].stored["spare_for"]:
            return _("Spare for {tag}").format(tag=replaced)
        numbers = [str(each.number) for each in own if each.stored["counts"]]
        return _("All scenarios") if len(numbers) == len(own) else listed(numbers) or _("Not counted")

    return [
        (tag, listed(hardware_in_brief(ordered_by(own))), role(own)) for tag, own in by_device(scenarios).items() if tag
    ]


def hardware_in_brief(ordered: StoredScenario) -> list[str]:
    def labelled(label: str, text: str) -> str:
        return f"{label} {text}" if text else ""

    facts = [
        ordered.input("method") if ordered.device.is_a_vent else "",
        ordered.size,
        labelled(_("Orifice"), ordered.value("orifice")),
        *(labelled(_(FIELDS[name].label), ordered.input(name)) for name in ("valve_area", "valve_capacity")),
        ordered.input("disc_type"),
        ordered.input("valve_type"),
        labelled(_("Set pressure"), ordered.set_pressure),
        labelled(_("Specified burst pressure"), ordered.burst_pressure),
        labelled(_("Vacuum burst pressure"), ordered.entered("vacuum_burst_pressure")),
    ]
    return [each for each in facts if each]


def _marked(each: Input) -> str:
    """Marks an assumed value, so that the signer sees it."""
    is_assumed = each.origin == "default" and not isinstance(FIELDS[each.name].kind, Choice)
    return _as_default(each.text) if is_assumed else each.text


def _as_default(text: str) -> str:
    return f"{text} ({_('default')})" if text else ""


def _specified(transcripts: Sequence[Transcript], in_full: str) -> str:
    """With all the digits that a disc is ordered by."""
    given = (each for transcript in transcripts for each in transcript.inputs if each.name == "burst_pressure")
    return " / ".join(
        distinct(_marked(each if each.origin == "typed" else replace(each, text=in_full)) for each in given)
    )
