"""How long a sheet may be. WeasyPrint holds about 16 kB for each element that it lays out."""

import math

from django.utils.translation import gettext as _

from .errors import SheetError

MOST_ELEMENTS = 45_000  # about 100 pages, which keep the typesetter's process below 1 GB


def require_printable(html: str, scenario_count: int) -> None:
    if (elements := _elements_in(html)) > MOST_ELEMENTS:
        message = _(
            "This sheet is too long: %(percent)s %% of the limit of about 100 pages. Combine pipe parts into fewer "
            "entries, or keep about %(fitting)s of the %(count)s scenarios. Move scenarios that cannot govern to a "
            "copy of the equipment."
        )
        fitting = max(scenario_count * MOST_ELEMENTS // elements, 1)
        percent = math.ceil(100 * elements / MOST_ELEMENTS)
        raise SheetError(message % {"percent": percent, "fitting": fitting, "count": scenario_count})


def _elements_in(html: str) -> int:
    """A user's own "<" is escaped by now."""
    return html.count("<") - html.count("</")
