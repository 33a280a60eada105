"""A result's values as a list prints them: flow, capacity, pressure and area all belong to the governing duty."""

from django.utils.translation import gettext as _

from sizing.engine import Result
from sizing.engine.checks.verdict import governing
from sizing.engine.common.text import N_, listed
from sizing.engine.fields.choices import SERVICES
from sizing.engine.report.duties import duties_as_dicts
from sizing.engine.report.result import Value

_FROM_THE_DUTY = {
    "required_flow": "flow",
    "capacity": "capacity",
    "relieving_pressure": "pressure",
    "required_area": "required_area",
}
_CAPACITY_BASES = {"real_fluid": N_("real fluid"), "lines": N_("after line losses")}


def rated_values(result: Result) -> dict[str, Value]:
    """The required flow divided by the capacity equals the utilisation, even if a second duty or a check governs."""
    values = dict(result.values)
    if result.case and result.duties:
        (duty,) = duties_as_dicts([governing(result.duties)], result.case.system)
        values |= {name: Value(**duty[source]) for name, source in _FROM_THE_DUTY.items() if duty[source]}
        if duty.get("direction") == "vacuum":  # The inlet is then the atmosphere.
            values["relieving_pressure"] = Value(**duty["back_pressure"])
    return values


def governing_duty(result: Result) -> str:
    """In words, such as "Gas, real fluid"."""
    if not result.duties:
        return ""
    duty = governing(result.duties)
    basis = _CAPACITY_BASES.get(duty.capacity_basis)
    return listed(filter(None, (duty.name, _(SERVICES.options[duty.phase]), basis and _(basis))))
