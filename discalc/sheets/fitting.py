"""Set a sheet closer where that keeps it within its pages, or saves a page that would be nearly empty."""

import math
from collections.abc import Callable

from weasyprint import Document

NEARLY_EMPTY = 0.3  # of a page's height
RUNNING_ON = ".front { break-after: auto }"
_ASSUMPTIONS_RUN_IN = ".closing ul li { display: inline }"
_THREE_IN_A_ROW = ".tiles > .picture, .tiles > .result-table.narrow { width: 33.3%; padding-right: 0.4em }"
# Ever closer settings of what follows page one, each with about the share of the usual height that it takes.
_SETTINGS = (
    (1.0, ""),
    (0.9, ".chapter, .closing { font-size: 7.5pt }"),
    (0.8, f".chapter, .closing {{ font-size: 7pt }} {_ASSUMPTIONS_RUN_IN}"),
    (0.68, f".chapter, .closing {{ font-size: 6.6pt }} {_ASSUMPTIONS_RUN_IN} {_THREE_IN_A_ROW}"),
)


def fitted(lay_out: Callable[[str], Document], page_budget: int) -> Document:
    """`lay_out` takes further rules. With no budget, the document is left as it falls."""
    document = lay_out("")
    if not page_budget:
        return document
    front = _pages_up_to(document, "end-of-front")
    if front > 1:  # What spills over from page one gets no page to itself.
        document = lay_out(RUNNING_ON)
    whole = _pages_up_to(document, "end")
    fewer = {page_budget} if whole > page_budget else set()
    fewer |= {math.floor(whole)} if whole % 1 < NEARLY_EMPTY else set()
    # Page one is never set closer, but what it leaves free can be used. Each attempt costs as much as the first.
    free = max(0.85 - front, 0)
    for pages in sorted(fewer):
        for rules in (rules for share, rules in _SETTINGS if (whole - 1) * share - free < pages - 1):
            closer = lay_out(f"{RUNNING_ON} {rules}")
            if len(closer.pages) <= pages:
                return closer
    return document


def _pages_up_to(document: Document, anchor: str) -> float:
    return next(
        float(number + page.anchors[anchor][1] / page.height)
        for number, page in enumerate(document.pages)
        if anchor in page.anchors
    )
