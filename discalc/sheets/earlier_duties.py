"""Releases 1.0.0 and 1.1.0 stored no duties. Theirs are put together from the values and inputs that they stored."""

from collections.abc import Callable, Mapping
from math import isclose
from typing import Any

from sizing.engine.model.rated_duty import is_clearly_lower

from .duties import DISPLACED_LIQUID, PROPERTY_LABELS
from .figures import StoredValue

_Duty = dict[str, Any]
_OF_THE_LOW_SIDE = ("density", "viscosity", "saturation_pressure")


def duties_from_values(values: Mapping[str, StoredValue], entered: Callable[[str], str], phase: str) -> list[_Duty]:
    """In the form of a result's `duties`. `entered` gives an input's text, which is used in place of its number."""

    def text(name: str) -> StoredValue | None:
        return {"value": found, "unit": ""} if (found := entered(name)) else None

    first: _Duty = {
        "phase": phase,
        "fluid": entered("fluid") or entered("medium"),
        "flow": values.get("required_flow"),
        "capacity": values.get("gas_capacity") or values.get("liquid_capacity") or values.get("capacity"),
        "pressure": values.get("opening_pressure") or values.get("relieving_pressure"),
        "back_pressure": text("back_pressure"),
        "temperature": text("temperature"),
        "required_area": _least_area(values),
        # A runaway's entered density is its liquid's, and not that of the mixture at the inlet.
        "properties": {} if entered("reaction") else {name: its for name in PROPERTY_LABELS if (its := text(name))},
    }
    duties = [first]
    if "displaced_flow" in values:
        liquid: _Duty = {"name": DISPLACED_LIQUID, "phase": "liquid", "fluid": "", "temperature": None}
        liquid |= {"flow": values["displaced_flow"], "capacity": values.get("displaced_capacity")}
        properties = {name: its for name in _OF_THE_LOW_SIDE if (its := text(f"low_side_{name}"))}
        duties.append(first | liquid | {"properties": properties})
    for duty in duties:
        duty["utilisation"] = _ratio(duty["flow"], duty["capacity"])
    _mark_the_governing_one(duties, values)
    return duties


def _mark_the_governing_one(duties: list[_Duty], values: Mapping[str, StoredValue]) -> None:
    """The stored utilisation may be based on a lower capacity: the real-fluid capacity, or that after line losses."""
    utilisation = values["utilisation"]["value"] if "utilisation" in values else None
    by_real_fluid = _ratio(duties[0]["flow"], values.get("second_opinion_capacity"))
    is_by_real_fluid = bool(utilisation and by_real_fluid and isclose(utilisation, by_real_fluid))
    leading = duties[0] if is_by_real_fluid else max(duties, key=lambda each: each["utilisation"] or float("inf"))
    if utilisation and leading["utilisation"] and not isclose(utilisation, leading["utilisation"]):
        leading["capacity"] = {**leading["flow"], "value": leading["flow"]["value"] / utilisation}
        if is_by_real_fluid or len(duties) == 1:  # With a second duty, the record does not say which one governed.
            leading["capacity_basis"] = "real_fluid" if is_by_real_fluid else "lines"
    leading |= {"governs": True, "utilisation": utilisation}


def _least_area(values: Mapping[str, StoredValue]) -> StoredValue | None:
    """The stored area is by the code's equation alone."""
    area, real = values.get("required_area"), values.get("second_opinion_capacity")
    used = _ratio(values.get("required_flow"), real)
    if area and real and used and is_clearly_lower(real["value"], values["capacity"]["value"]):
        return {**area, "value": max(area["value"], used * values["flow_area"]["value"])}
    return area


def _ratio(flow: StoredValue | None, capacity: StoredValue | None) -> float | None:
    return float(flow["value"] / capacity["value"]) if flow and capacity and capacity["value"] else None
