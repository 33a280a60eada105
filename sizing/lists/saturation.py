"""A vapour whose temperature is given as "Sat". The engine takes that word only for steam and for boiling."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine import solve
from sizing.engine.common import units
from sizing.engine.fields.kinds import key
from sizing.engine.fluid.names import find_substance
from sizing.engine.inputs.parse import read_choices
from sizing.engine.real.states import StateError
from sizing.lists.entries import CellFault
from sizing.lists.row_values import Read
from sizing.lists.uses import value_of

_SATURATED = frozenset({"sat", "satd", "saturated", "saturation", "sattemp", "tsat", "dewpoint", "饱和", "饱和温度"})
_STEAM = frozenset({"steam", "water", "h2o", "satsteam", "saturatedsteam", "蒸汽", "水蒸气", "饱和蒸汽", "水"})
_GIVE_THE_PRESSURE = ("mawp", "application", "relieving_pressure", "basis", "atmospheric_pressure")
_ANY_DUTY = {"service": "gas", "fluid": "Air", "temperature": "20 degC", "flow": "100 kg/h"}


def settle_saturation(read: Read, known: Mapping[str, Any]) -> None:
    _settle_steam(read)
    case = {**known, **read.entry.of_device, **read.entry.case}
    if key(str(read.values.get("temperature", ""))) not in _SATURATED:
        return
    choices, fluid = read_choices(case), str(case.get("fluid", ""))
    if not choices.flows("gas", "liquid") or choices.boils_off:
        read.give("temperature", "sat")
    elif choices.service == "gas" and key(fluid) in _STEAM:
        for name, value in {"service": "steam", "temperature": "sat", "fluid": None}.items():
            read.give(name, value)
        read.entry.notes.append(_("Saturated water vapour is read as the service “Steam”."))
    elif choices.service == "gas" and "composition" not in case and (dew_point := _dew_point(fluid, case)):
        read.give("temperature", dew_point)
        message = _("The vapour is saturated, so its temperature is its dew point at the relieving pressure, {value}.")
        read.entry.notes.append(message.format(value=dew_point))
    elif not read.entry.faults:
        message = (
            _("A saturated liquid flashes in the device. Enter “Two-phase” as its service, with a vapour quality of 0.")
            if choices.service == "liquid"
            else _("The dew point of this fluid at the relieving pressure is not known. Enter the temperature.")
        )
        read.entry.faults.append(CellFault("temperature", read.entry.columns.get("temperature", ""), message))


def _settle_steam(read: Read) -> None:
    """ "Sat" or "Superheated" as the phase. Without a temperature, steam would be taken for saturated."""
    phase, is_water = key(str(read.values.get("service", ""))), key(str(read.values.get("fluid", ""))) in _STEAM
    temperature = value_of("temperature", read.values.get("temperature"))
    is_superheated = phase == "superheatedsteam" or (phase == "superheated" and is_water)
    if (is_superheated and temperature) or (phase in _SATURATED and key(str(read.values.get("fluid"))) == "steam"):
        read.give("service", "steam")


def _dew_point(fluid: str, case: Mapping[str, Any]) -> str:
    substance = find_substance(fluid)
    duties = solve(_ANY_DUTY | {name: case[name] for name in _GIVE_THE_PRESSURE if name in case}).duties
    with suppress(StateError):
        if substance and (real := substance.real) and duties and real.boils_at(duties[0].pressure):
            celsius = units.TEMPERATURE.from_base(real.saturated(duties[0].pressure, 1).temperature, "degC")
            return f"{math.ceil(celsius * 10) / 10:g} °C"  # rounded up, so that it stays a vapour
    return ""
