"""Which fluid a case names, and its real state at the inlet."""

from collections.abc import Iterator
from contextlib import contextmanager

from sizing.engine.errors import CaseError
from sizing.engine.fields.kinds import key
from sizing.engine.fluid.names import Substance, find_substance, respelling, says_hot
from sizing.engine.real import states
from sizing.engine.text import _, quoted
from sizing.engine.worksheet import Worksheet

_OWN_PROPERTIES = frozenset({"molar_mass", "specific_gravity", "density", "specific_volume"})


def identify(work: Worksheet) -> Substance | None:
    """The named fluid. A name that no table has is a mere label if the properties are typed, else an error."""
    case = work.case
    liquid = case.service in {"liquid", "two_phase"}
    found = find_substance(case.fluid, liquid=liquid) if case.fluid else None
    if case.service == "steam":
        if (
            case.fluid
            and not (found and found.coolprop_name == "Water")
            and "steam" not in key(case.fluid)
            and "蒸汽" not in case.fluid
        ):
            raise CaseError("fluid", _("Steam is water. Clear the fluid, or choose gas as the service."))
        return find_substance("Water")
    if found and found.gas and found.gas["printed_name"]:
        message = _("TB8102 prints this gas as “{printed}”; its molar mass shows it to be {name}.")
        work.note("fluid_renamed", message.format(printed=found.gas["printed_name"], name=_(found.name)))
    if found and found.name != case.fluid:
        work.supply("fluid", found.name, "typed")
        _say_how_read(work, found)
    if case.fluid and not found:
        if case.properties == "table" and _OWN_PROPERTIES & case.typed.keys():
            return None
        message = _("{name} is not in the tables. For another fluid or a mixture, type its properties.")
        meant = respelling(case.fluid, liquid=liquid)
        hint = " " + _("Did you mean “{name}”?").format(name=_(meant)) if meant else ""
        raise CaseError("fluid", message.format(name=quoted(case.fluid)) + hint)
    if case.properties != "table" and not (found and found.real):
        message = _("Computed properties need a pure fluid that CoolProp knows. Pick one, or type the properties.")
        raise CaseError("fluid", message, missing=not case.fluid)
    return found


def _say_how_read(work: Worksheet, found: Substance) -> None:
    case, typed = work.case, work.case.fluid or ""
    if key(typed) not in {key(found.name), key(_(found.name))}:
        work.note("fluid_read_as", _("{typed} was read as {name}.").format(typed=quoted(typed), name=_(found.name)))
    if case.service == "liquid" and says_hot(typed) and not {"temperature", "saturation_pressure"} & case.typed.keys():
        message = _("{typed} may be hot enough to flash. Give its temperature.").format(typed=quoted(typed))
        if not _OWN_PROPERTIES & case.typed.keys():
            raise CaseError("temperature", message, missing=True)
        work.warn("hot_liquid", message, "temperature")


@contextmanager
def refusals_at_their_field(work: Worksheet) -> Iterator[None]:
    try:
        yield
    except states.StateError as refusal:
        case = work.case
        field = {
            "pressure": "relieving_pressure"
            if case.relieving_pressure
            else "mawp"
            if case.has_disc
            else "set_pressure",
            "temperature": "operating_temperature" if case.load == "fire_gas" else "temperature",
        }.get(refusal.cause, "fluid")
        raise CaseError(field, str(refusal)) from refusal
