"""From a parsed case to the model. Later steps see only the model."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import LENGTH
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import ParsedCase
from sizing.engine.model.device import Device, Piping
from sizing.engine.model.scenario import Scenario

_SAME_HEIGHT = 0.1  # ft


@dataclass(frozen=True)
class Reading:
    """One device in one scenario. Both lead to their equipment."""

    device: Device
    scenario: Scenario
    parsed: ParsedCase  # for the report, which lists what was entered
    fetched: Collection[str]  # the fields that have been looked at, for the audit of unused inputs


def read(parsed: ParsedCase) -> Reading:
    fetched: set[str] = set()
    return Reading(Device(parsed.case, fetched), Scenario(parsed.case, fetched), parsed, fetched)


def require_enough_to_size(device: Device, scenario: Scenario) -> None:
    """What no one field's declaration can tell: inputs that exclude each other, or of which one is needed."""
    given, disc, valve = device.lines, device.disc, device.valve
    if valve and len(valve.descriptions) > 1:
        message = _(
            "Describe the valve in only one way: by its orifice, flow area, nameplate capacity, slope or flow factor."
        )
        raise CaseError(valve.descriptions[1], message)
    if valve and scenario.load == "given" and not valve.descriptions:
        scenario.need("flow", _("Enter the required flow, or describe a valve to calculate its capacity."))
    if device.header_use:
        _require_a_way_into_the_header(device)
    if device.has_line_from_vessel:
        _require_one_line(given, scenario)
    if device.breather and not (device.breather.pressure_curve or device.breather.vacuum_curve):
        field = "vacuum_curve" if scenario.is_in_vacuum else "pressure_curve"
        raise CaseError(field, _("Enter or paste the maker's flow curve."), missing=True)
    if device.is_an_open_vent and (rows := [n for n, part in enumerate(given.piping or ()) if part.type == "disc"]):
        raise CaseError("piping", _("An open vent has no disc. Delete this row, or choose the KR method."), row=rows[0])
    if valve or not (disc or device.is_an_open_vent):
        return
    if device.has_line_from_vessel and not given.piping and given.total_k is None:
        raise CaseError("piping", _("The line is empty. Add its parts, or enter its total K."), missing=True)
    if device.has_line_from_vessel and given.total_k is not None and given.total_k < 1:
        raise CaseError("total_k", _("The total K includes the exit loss, so it must be at least 1."))
    has_an_area = disc and (disc.mnfa or "vacuum_mnfa" in disc.entered)
    if scenario.load == "given" and not (given.size or has_an_area or (device.has_line_from_vessel and given.bore)):
        scenario.need("flow", _("Enter the required flow, or choose a size to calculate its capacity."))


def _require_a_way_into_the_header(device: Device) -> None:
    if device.is_a_vent:
        message = _("A breather valve or an open vent cannot be calculated with a header. Enter its back pressure.")
        raise CaseError("header", message)
    if not device.has_line_from_vessel:
        raise CaseError("method", _("A disc that discharges into a header needs the KR method."))
    if FIELDS["discharge"].kind.read_or_none(device.entered.get("discharge")) == "atmosphere":
        raise CaseError("discharge", _("A header is entered. Choose “Into a header”, or clear the header's rows."))


def _require_one_line(given: Piping, scenario: Scenario) -> None:
    if given.piping and given.total_k:
        raise CaseError("total_k", _("Enter either the parts of the line or its total K, not both."))
    if given.total_k is None and scenario.service not in {"gas", "steam"} and given.total_rise is not None:
        rise = math.fsum(part.rise for part in given.piping or ())
        if not math.isclose(rise, given.total_rise, rel_tol=0.005, abs_tol=_SAME_HEIGHT):
            message = _(
                "The pipes in the line rise by {rise} in total, which differs from this value. Enter the rise of each "
                "pipe, and clear this field."
            )
            raise CaseError("total_rise", message.format(rise=given.show(rise, LENGTH)))
