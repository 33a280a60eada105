"""A tank on another code basis keeps its figures, but is also tried on API 2000."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from sizing.engine.checks.verdict import Verdict
from sizing.engine.common import units
from sizing.engine.common.limits import ROUNDING
from sizing.engine.common.text import _, named
from sizing.engine.equations import pressure
from sizing.engine.inputs.devices import with_device_fields
from sizing.engine.inputs.fixed import origin_of
from sizing.engine.inputs.parse import ParsedCase, parse
from sizing.engine.model.hardware import Hardware
from sizing.engine.record.checks import Check, note, warn
from sizing.engine.report.result import Result


def with_warning_of_api_2000(
    parsed: ParsedCase, result: Result, solve: Callable[[Sequence[ParsedCase]], list[Result]]
) -> Result:
    case = parsed.case
    if case.mawp is None or not pressure.is_tank(case.mawp) or case.basis == "api2000" or case.is_in_vacuum:
        return result
    if result.status != "pass" or not result.duties:
        return result
    given = {**parsed.given, "basis": "api2000"}
    for tag, own in result.by_device.items():
        hardware = own.hardware
        if own.case and origin_of(own.case.entered.get("burst_pressure")) == "specified":  # as before it was issued
            given = with_device_fields(given, tag, {"burst_pressure": ""})
        if hardware and hardware.orifice:
            given = with_device_fields(given, tag, {"orifice": hardware.orifice})
        elif hardware and hardware.disc:
            given = with_device_fields(given, tag, {"size": f"{hardware.disc.size:g} in"})
    (tried,) = solve([parse(given, case.cause)])
    message = _(
        "This tank would fail on API 2000, which allows no accumulation by default and has its own rules for a fire. "
        "Choose API 2000 as the code basis to see why."
    )
    found = [warn("fails_as_a_tank", message, "basis")] if tried.status == "fail" else [*_set_lower(result, tried)]
    if not found:
        return result
    verdict = Verdict.of(result.finding, [*result.checks, *found])
    return replace(result, checks=verdict.checks, verdict=verdict.sentence)


def _set_lower(result: Result, tried: Result) -> Iterator[Check]:
    """A pressure that was left open is selected anew on API 2000, so that pass is not one of the same device."""
    message = _(
        "This device may let the pressure rise above the design pressure. On API 2000, which allows no accumulation by "
        "default, it would be set to {lower}."
    )
    for tag, other in tried.by_device.items():
        own = result.by_device.get(tag)
        if own and other.case and 0 < (lower := _setting(other.hardware)) < _setting(own.hardware) * (1 - ROUNDING):
            shown = units.shown(lower, units.GAUGE, other.case.small_system)
            yield note("lower_as_a_tank", named(tag, message.format(lower=shown)))


def _setting(hardware: Hardware | None) -> float:
    if hardware is None:
        return 0.0
    return hardware.set_pressure or (hardware.band.specified if hardware.band else 0.0)
