"""Whether a device's rows describe a rupture disc, a relief valve or both. What they leave unclear is asked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine.common.text import quoted
from sizing.engine.fields.case import FIELDS
from sizing.lists.mentions import Mention
from sizing.lists.phrases import BREATHER, COMBINATION, DISC, OPEN_VENT, OUTLET_DISC, VALVE, tagged_as
from sizing.lists.questions import Question, subject_of
from sizing.lists.row_values import Read
from sizing.lists.uses import DEVICE_TYPES, label, read_choice, value_of
from sizing.lists.vocabulary import DEVICE_TYPE

_OF_A_VALVE = (
    "orifice",
    "valve_area",
    "valve_capacity",
    "valve_inlet_size",
    "valve_outlet_size",
    "valve_kd",
    "valve_type",
)
# Lists of valves have a Kd and a Kc too.
_OF_A_DISC = tuple(name for name, each in FIELDS.items() if each.of_a_disc and name not in {"kd", "kc", "telltale"})
_OF_METHODS = {"kd": DISC, "kr": DISC, "burst": DISC, "valve": VALVE, "combination": COMBINATION}
_OF_METHODS |= {BREATHER: BREATHER, OPEN_VENT: OPEN_VENT}


@dataclass
class _Signs:
    """Evidence of a valve or a disc. Each item maps its key in an answer to a sentence for the user."""

    valve: dict[str, str] = field(default_factory=dict)
    disc: dict[str, str] = field(default_factory=dict)
    others: dict[str, str] = field(default_factory=dict)

    def question(self) -> Question:
        signs = self.others | self.valve | self.disc
        message = _("The list does not show whether a rupture disc, a relief valve or both are fitted. {signs}")
        text = message.format(signs=" ".join(list(dict.fromkeys(signs.values()))[:4]))
        options = {name: _(each) for name, each in DEVICE_TYPES.options.items()}
        return Question(
            "device",
            subject_of(" ".join(sorted(signs))),
            f"{text} {_('Which device do these rows describe?')}",
            options,
        )


def what_is_fitted(reads: Sequence[Read], known: Mapping[str, Any], mentions: Sequence[Mention]) -> str | Question:
    """`known` holds the inputs that a project has stored. Empty for a certified capacity, which suits either device."""
    listed = {use: value for read in reads[::-1] for use, value in read.values.items()}
    method = read_choice("method", str(listed.get("method", known.get("method", "")))) or ""
    stated = {read.values[DEVICE_TYPE] for read in reads if DEVICE_TYPE in read.values}
    if method == "certified" or ("method" in listed and not method):
        return ""
    by_method = _OF_METHODS.get(method, "")
    if not (by_method or stated) and listed.keys() & {"pressure_curve", "vacuum_curve"}:
        return BREATHER
    if by_method == COMBINATION and stated <= {COMBINATION, OUTLET_DISC}:
        return OUTLET_DISC if OUTLET_DISC in stated else COMBINATION
    signs = _signs(listed, known, mentions, reads)
    if by_method:
        signs.others[f"method {method}"] = _stating("method", _(FIELDS["method"].kind.options[method]))  # type: ignore[attr-defined]
    signs.others |= {each: _stating(DEVICE_TYPE, _(DEVICE_TYPES.options[each])) for each in stated}
    if method == "burst" and stated <= {DISC}:
        return DISC  # The burst method has its own fields for a valve.
    if len(stated := stated | ({by_method} if by_method else set())) > 1:
        return signs.question()
    if stated:
        kind = stated.pop()
        against = {DISC: signs.valve, VALVE: signs.disc}.get(kind, {})
        # A disc may be listed under its valve's tag. If the list names the method, the engine checks the fields against
        # it.
        against = {name: text for name, text in against.items() if name != "tag valve"}
        return signs.question() if against.keys() - (FIELDS.keys() if "method" in listed else set()) else kind
    has_set_pressure = "set_pressure" in listed
    if signs.valve.keys() & {*_OF_A_VALVE, "set_pressure"} or (has_set_pressure and "tag valve" in signs.valve):
        return signs.question() if signs.disc else VALVE
    if has_set_pressure and ("burst_pressure" in listed or not signs.disc):
        signs.others["set_pressure"] = _stating("set_pressure", listed["set_pressure"])
        return signs.question()
    return signs.question() if signs.valve else DISC


def _signs(
    listed: Mapping[str, Any], known: Mapping[str, Any], mentions: Sequence[Mention], reads: Sequence[Read]
) -> _Signs:
    signs, values = _Signs(), {**known, **listed}
    sides = {VALVE: signs.valve, DISC: signs.disc}
    for side, names in ((signs.valve, _OF_A_VALVE), (signs.disc, _OF_A_DISC)):
        side |= {name: _stating(name, values[name]) for name in names if name in values}
    if value_of("under_valve", values.get("under_valve")):
        signs.valve["under a valve"] = signs.disc["under_valve"]
    else:
        signs.disc.pop("under_valve", None)
    if (value_of("kc", values.get("kc")) or 1) < 1:
        signs.disc["kc"] = _stating("kc", values["kc"])
    for read in reads:
        for use, part in read.headed_as.items():
            if use in read.values and (part, use) != (DISC, "tag"):
                sides[part][use if use != "tag" else "tag valve"] = _stating(use, read.values[use])
    if part := tagged_as(tag := str(listed.get("tag", ""))):
        sides[part][f"tag {part}"] = _stating("tag", tag)
    for mention in mentions:
        # A title such as "PSVs and rupture discs" is ignored for a row that states its own device type.
        if not (mention.is_vague and (part or DEVICE_TYPE in listed)):
            for named in mention.topics & sides.keys():
                sides[named][mention.subject] = str(mention)
    return signs


def _stating(use: str, value: object) -> str:
    return _("{field} is {value}.").format(field=label(use), value=quoted(value))


def fit(read: Read, kind: str, known: Mapping[str, Any]) -> None:
    """Give a row its method, and each of its values to the part that it describes."""
    case = {**known, **read.values}
    if kind == DISC:
        if read_choice("method", str(case.get("method", ""))) in {VALVE, COMBINATION, BREATHER, OPEN_VENT}:
            read.give("method", "kd")
        if "burst_pressure" not in read.values and read.move("set_pressure", "burst_pressure"):
            # Lists of discs often call the burst pressure "set pressure". If it were ignored, a disc above its MAWP
            # would pass.
            read.entry.notes.append(_("The set pressure is read as the disc's burst pressure."))
    elif kind == VALVE:
        read.give("method", VALVE)
        for source, target in (("burst_pressure", "set_pressure"), ("kd", "valve_kd"), ("size", "valve_inlet_size")):
            if target not in read.values and not (source == "size" and "piping" in case) and read.move(source, target):
                message = _("“{source}” does not apply to a relief valve, so that value is read as “{target}”.")
                read.entry.notes.append(message.format(source=label(source), target=label(target)))
        if value_of("kc", read.values.get("kc")) == 1:  # Kc = 1 means that there is no disc.
            read.give("kc", None)
    elif kind in {BREATHER, OPEN_VENT}:
        read.give("method", kind)
    elif kind:
        read.give("method", COMBINATION)
        if kind == OUTLET_DISC:
            read.give("disc_position", "outlet")
