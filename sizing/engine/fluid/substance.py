"""Which fluid a case names, or gives the composition of."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, quoted
from sizing.engine.fields.kinds import key
from sizing.engine.fluid import composition
from sizing.engine.fluid.names import Substance, find_substance, says_hot
from sizing.engine.fluid.unknown import why_unknown
from sizing.engine.real import states
from sizing.engine.worksheet import Worksheet

_SUPERHEATED = re.compile(r"(?i)(?<!de)(?<!de-)super\W?heat|\bs/?h\b|过热")
_OWN_PROPERTIES = frozenset({"molar_mass", "specific_gravity", "density", "specific_volume"})


def identify(work: Worksheet) -> Substance | None:
    """Beside a composition the name is a mere label. So is one that no table has, if the properties are typed."""
    case, name = work.case, work.case.fluid or ""
    if case.service == "steam":
        return _steam(work, name)
    found = composition.substance_of(work) if case.composition else _named(work, name)
    if case.properties != "table" and not (found and found.real):
        message = _("Computed properties need a known fluid or a composition. Give one, or type the properties.")
        raise CaseError("fluid", message, missing=not name)
    return found


def _steam(work: Worksheet, name: str) -> Substance | None:
    if work.case.composition:
        raise CaseError("composition", _("Steam is water. Clear the composition, or choose gas as the service."))
    found = find_substance(name)
    if name and not (found and found.coolprop_name == "Water") and "steam" not in key(name) and "蒸汽" not in name:
        raise CaseError("fluid", _("Steam is water. Clear the fluid, or choose gas as the service."))
    ask_how_superheated(work)
    return find_substance("Water")


def ask_how_superheated(work: Worksheet) -> None:
    """Steam without a temperature is saturated, and passes up to 60 % more than the steam that was meant."""
    name = work.case.fluid or ""
    if _SUPERHEATED.search(name) and not {"temperature", "ksh", "ksc", "source_temperature"} & work.case.entered.keys():
        raise CaseError("temperature", _("Give the temperature of this superheated steam."), missing=True)


def _named(work: Worksheet, name: str) -> Substance | None:
    case = work.case
    liquid = case.service in {"liquid", "two_phase"}
    has_its_own = case.properties == "table" and bool(_OWN_PROPERTIES & case.entered.keys())
    found = find_substance(name, liquid=liquid)
    if found is None:
        if name and not has_its_own:
            advice = _("For a mixture, give its composition; for another fluid, type its properties.")
            raise CaseError("fluid", why_unknown(name, advice, liquid=liquid))
        return None
    if found.gas and found.gas["printed_name"]:
        message = _("TB8102 prints this gas as “{printed}”; its molar mass shows it to be {name}.")
        work.note("fluid_renamed", message.format(printed=found.gas["printed_name"], name=_(found.name)))
    if found.name != name:
        work.supply("fluid", found.name, "typed")
        _say_how_read(work, name, found)
    if case.service == "liquid" and says_hot(name) and not {"temperature", "saturation_pressure"} & case.entered.keys():
        message = _("{typed} may be hot enough to flash. Give its temperature.").format(typed=quoted(name))
        if not has_its_own:
            raise CaseError("temperature", message, missing=True)
        work.warn("hot_liquid", message, "temperature")
    is_tabulated = bool(found.coolprop_name) and key(name) in map(key, (found.name, *found.aliases))
    return replace(found, is_label=True) if has_its_own and not is_tabulated else found


def _say_how_read(work: Worksheet, typed: str, found: Substance) -> None:
    if key(typed) in {key(found.name), key(_(found.name))}:
        return
    shown = {"typed": quoted(typed), "name": _(found.name)}
    if identity := found.identity:
        message = _("{typed} was read as pure {name} ({formula}, CAS {cas}).")
        work.note("fluid_read_as", message.format(**shown, formula=identity.formula, cas=identity.cas))
    else:
        work.note("fluid_read_as", _("{typed} was read as {name}.").format(**shown))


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
            "temperature": "operating_temperature" if case.is_heated_until_it_relieves else "temperature",
        }.get(refusal.cause, "composition" if case.composition else "fluid")
        raise CaseError(field, str(refusal), row=composition.row_of(work, refusal.component)) from refusal
