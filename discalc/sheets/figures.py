"""Stored figures as documents print them."""

from collections.abc import Iterable, Mapping
from typing import Any

from sizing.engine.common import units
from sizing.engine.common.text import figure

NOTHING = "—"
DIGITS = 5  # A pressure to order is printed as it was specified, such as 1,234.5 psig.

StoredValue = Mapping[str, Any]  # its value and its unit


def quantity_text(value: Any, unit: str, digits: int = 4, lean: int = 0) -> str:
    number = value if isinstance(value, str) else figure(value, digits, lean=lean)
    return f"{number} {units.printed(unit)}".strip()


def stored_text(found: StoredValue | None, digits: int = 4, lean: int = 0) -> str:
    return quantity_text(found["value"], found["unit"], digits, lean) if found else ""


def utilisation_text(ratio: float | None) -> str:
    if ratio is None:
        return NOTHING
    # An overload must never be rounded down to a harmless 100 %.
    return "> 100 %" if 1.0001 < ratio < 1.0005 else f"{100 * ratio:,.1f} %"


def distinct(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))
