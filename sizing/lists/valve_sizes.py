"""A relief valve's size as its trade writes it: inlet, orifice letter and outlet."""

import re
from math import isclose

from sizing.engine.common.numerals import tidy
from sizing.engine.fields.valve import ORIFICES

_SIZE = r'(DN ?)?(\d+(?:[.,]\d+|[ -]\d/\d|/\d)?) ?("|in\b|mm)?'
_DESIGNATION = re.compile(rf"(?i){_SIZE} ?(?:[x×-]? ?([{''.join(ORIFICES)}]) ?[x×-]?|[x×]) ?{_SIZE}")
_WITH_ITS_AREA = re.compile(rf"([{''.join(ORIFICES)}]) ?[(/ -] ?(\d*\.\d+) ?(?:in2|sq\.? ?in\.?)?\)?")
_LARGEST_OUTLET, _LARGEST_DN = 18, 450
_LARGEST_INCHES = 12  # DN15 is the smallest metric size


def valve_size(cell: str, unit: str) -> dict[str, str]:
    """Nothing for a cell of any other form.

    >>> valve_size("1.5F2", "")
    {'valve_inlet_size': '1.5 in', 'valve_outlet_size': '2 in', 'orifice': 'F'}
    >>> valve_size("DN50 x DN80", ""), valve_size("2", "in")
    ({'valve_inlet_size': 'DN50', 'valve_outlet_size': 'DN80'}, {})
    """
    if (found := _WITH_ITS_AREA.fullmatch(tidy(cell))) and isclose(float(found[2]), ORIFICES[found[1]], rel_tol=0.01):
        return {"orifice": found[1]}
    if len(cell) > 40 or not (found := _DESIGNATION.fullmatch(tidy(cell))):
        return {}
    first_prefix, inlet, first_unit, letter, prefix, outlet, own = found.groups(default="")
    stated = (first_prefix or prefix or first_unit or own or unit).strip().lower()
    is_metric = stated in {"dn", "mm"} if stated else inlet.isdigit() and int(inlet) > _LARGEST_INCHES
    if outlet.isdigit() and int(outlet) > (_LARGEST_DN if is_metric else _LARGEST_OUTLET):
        return {}  # a line number, such as 4" P 1002
    inlet, outlet = (f"DN{each}" if is_metric else f"{each} in" for each in (inlet, outlet))
    return {"valve_inlet_size": inlet, "valve_outlet_size": outlet} | ({"orifice": letter.upper()} if letter else {})
