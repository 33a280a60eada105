from collections.abc import Iterable, Mapping, Sequence
from math import isclose
from typing import Any

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import parse, read_choices
from sizing.engine.inputs.read import read
from sizing.engine.loads import LOADS
from sizing.engine.loads.duty import why_no_relief_is_needed
from sizing.engine.loads.inflow.tube_rupture import is_within_test_pressure


class Cause(TextChoices):
    """The usual causes of overpressure. A scenario with another cause has none of these."""

    BLOCKED_OUTLET = "blocked_outlet", _("Blocked outlet")
    FIRE = "fire", _("Fire")
    CONTROL_VALVE = "control_valve", _("Control valve failure")
    TUBE_RUPTURE = "tube_rupture", _("Tube rupture")
    THERMAL_EXPANSION = "thermal_expansion", _("Thermal expansion")
    LOSS_OF_COOLING = "loss_of_cooling", _("Loss of cooling or power")
    RUNAWAY = "runaway", _("Runaway reaction")
    OVERFILLING = "overfilling", _("Overfilling")
    BACKFLOW = "backflow", _("Backflow")
    ABNORMAL_HEAT = "abnormal_heat", _("Abnormal heat input")
    GAS_BLOW_BY = "gas_blow_by", _("Gas blow-by")
    VACUUM = "underpressure", _("Vacuum")  # An input is named "vacuum", and the history lists both by name.


FIRST_CAUSES = tuple(Cause.values[:7])  # the whole checklist of releases up to 1.2.0
# A project's own cause is stored as this prefix and its name, so a revision or a copy needs no look-up.
OWN = "own:"
OWN_NAME_LENGTH = 60
_USUAL = frozenset(Cause.values)


Case = Mapping[str, Any]

# The loads that each cause has, the usual one first.
_LOADS: dict[str, tuple[str, ...]] = {
    Cause.FIRE: ("fire_wetted", "fire_gas", "fire_dense"),
    Cause.CONTROL_VALVE: ("control_valve", "orifice", "supply_line"),
    Cause.TUBE_RUPTURE: ("tube_rupture",),
    Cause.THERMAL_EXPANSION: ("thermal",),
    Cause.LOSS_OF_COOLING: ("boil_up",),
    Cause.RUNAWAY: ("runaway",),
    Cause.VACUUM: ("condensation", "draining", "inbreathing"),
}
# How a new scenario of these causes starts. Its load does not imply the cause.
_STARTS: dict[str, dict[str, str]] = {
    Cause.OVERFILLING: {"service": "liquid"},
    Cause.BACKFLOW: {"load": "orifice"},
    Cause.ABNORMAL_HEAT: {"load": "boil_up"},
    Cause.GAS_BLOW_BY: {"load": "control_valve"},
}
_OF_HEATING = (Cause.LOSS_OF_COOLING, Cause.ABNORMAL_HEAT, Cause.THERMAL_EXPANSION)
_ROUNDING = 1e-4  # of a pressure that is converted to other units
_CONTENTS = ("service", "fluid", "composition", "composition_basis")


def is_cause(name: str) -> bool:
    """
    >>> [is_cause(name) for name in ("fire", "own:Loss of agitation", "own:", "own: two  spaces", "mawp")]
    [True, True, False, False, False]
    """
    if not name.startswith(OWN):
        return name in _USUAL
    label = name.removeprefix(OWN)
    return 0 < len(label) <= OWN_NAME_LENGTH and label.isprintable() and name == own_cause(label)


def own_cause(label: str) -> str:
    return OWN + " ".join(label.split())


def cause_label(cause: str) -> Any:
    """A usual cause's label stays lazy, to come out in a sheet's language."""
    return cause.removeprefix(OWN) if cause.startswith(OWN) else Cause(cause).label


def checklist_of(listed: Iterable[str], *used: Iterable[str]) -> list[str]:
    """A cause that has a scenario or a dismissal stays on the checklist, even if the project no longer lists it."""
    return list(dict.fromkeys((*listed, *sorted(cause for each in used for cause in each if cause))))


def starting_case(cause: str, shared: Case, siblings: Sequence[Case]) -> dict[str, Any]:
    """A new scenario of a device. The vessel's contents rarely change with the cause; its temperature and load do."""
    # The fire accumulation is easily forgotten in a fire scenario, and easily copied into another.
    case = {"service": "gas", **shared} | ({"application": "fire"} if cause == Cause.FIRE else {})
    if cause in _LOADS and read_choices(case).sizes:
        is_a_tank_in_vacuum = cause == Cause.VACUUM and read_choices(case).basis == "api2000"
        case["load"] = "inbreathing" if is_a_tank_in_vacuum else _LOADS[cause][0]
    elif read_choices(case).sizes:
        case |= _STARTS.get(cause, {})
    if _relieves_its_contents(case):
        alike = [each for each in siblings if _relieves_its_contents({**shared, **each})]
        # Another scenario's gas would be mistaken for the vessel's liquid, boiling at the relieving pressure.
        if _holds_a_liquid(case):
            alike = [each for each in alike if _holds_a_liquid({**shared, **each})]
        like = alike[0] if alike else {}
        case |= {name: like[name] for name in _CONTENTS if name in like}
    choices = read_choices(case)
    services = LOADS[choices.load].services
    return case if choices.service in (None, *services) else case | {"service": services[0]}


def _relieves_its_contents(case: Case) -> bool:
    """Whether the scenario relieves the vessel's normal contents, and not an inflow or a reacting mixture."""
    choices = read_choices(case)
    return not (choices.has_a_source or LOADS[choices.load].reacts)


def _holds_a_liquid(case: Case) -> bool:
    choices = read_choices(case)
    return choices.boils_off or choices.breathes or choices.loaded_by("thermal") or choices.flows("liquid", "two_phase")


def likely_cause(case: Case) -> str:
    """The cause that the case's inputs imply, if any."""
    choices = read_choices(case)
    if choices.is_in_vacuum:
        return Cause.VACUUM
    if choices.application.startswith("fire"):
        return Cause.FIRE
    name = str(case.get("scenario", "")).casefold()
    named = next((cause for cause in Cause if str(cause.label).casefold() == name), "")
    of_its_load = next((cause for cause, loads in _LOADS.items() if choices.load in loads), "")
    # Gas blow-by, for example, has the load of a control valve failure, and only its name tells them apart.
    return named if "load" in _STARTS.get(named, {}) and of_its_load != Cause.FIRE else of_its_load or named


def exemption(cause: str, cases: Sequence[Case]) -> str:
    """The reason to dismiss a cause, if all its scenarios' own figures give one."""
    if cause in _OF_HEATING and cases and all("heating_temperature" in case for case in cases):
        parsed = [parse(case, cause) for case in cases]
        reasons = ["" if each.errors else why_no_relief_is_needed(read(each).scenario) for each in parsed]
        return " ".join(dict.fromkeys(reasons)) if all(reasons) else ""
    if cause != Cause.TUBE_RUPTURE or not cases:
        return ""
    scenarios = [read(parse(case)).scenario for case in cases]
    if not all(map(is_within_test_pressure, scenarios)):
        return ""
    highest = max(scenarios, key=lambda each: each.source_pressure or 0).entered
    reason = _(
        "The high side's design pressure of %(source)s is not above the low side's corrected test pressure of "
        "%(test)s (API 521)."
    )
    return reason % {"source": highest["source_pressure"], "test": highest["test_pressure"]}


def still_dismissed(
    dismissed: Mapping[str, str], before: Case, after: Case, *, earlier: Mapping[str, str] | None = None
) -> dict[str, str]:
    """The dismissals that remain after this change of a device's inputs. One that differs from `earlier` is new.

    On a device with a test pressure, the dismissal of a tube rupture depends on that pressure and on the MAWP. It is
    reopened if the MAWP changes or the test pressure falls. A new source pressure needs a scenario, which also reopens
    it. A dismissal of heating that compares temperatures is reopened if the MAWP falls, as the boiling point then does.
    """
    if (_pressure(after, "mawp") or 0) < (_pressure(before, "mawp") or 0) * (1 - _ROUNDING):
        old = dismissed if earlier is None else earlier
        stale = {cause for cause in _OF_HEATING if "°" in old.get(cause, "") and old[cause] == dismissed.get(cause)}
        dismissed = {cause: reason for cause, reason in dismissed.items() if cause not in stale}
    reason = dismissed.get(Cause.TUBE_RUPTURE)
    is_new = earlier is not None and reason != earlier.get(Cause.TUBE_RUPTURE)
    if not reason or is_new or (tested := _pressure(before, "test_pressure")) is None:
        return dict(dismissed)
    is_same_vessel = isclose(_pressure(before, "mawp") or 0, _pressure(after, "mawp") or 0, rel_tol=_ROUNDING)
    holds = is_same_vessel and (_pressure(after, "test_pressure") or 0) >= tested * (1 - _ROUNDING)
    return {cause: reason for cause, reason in dismissed.items() if holds or cause != Cause.TUBE_RUPTURE}


def _pressure(inputs: Case, name: str) -> float | None:
    pressure: float | None = FIELDS[name].kind.read_or_none(inputs.get(name))
    return pressure
