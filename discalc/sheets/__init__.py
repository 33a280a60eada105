"""Render, sign and verify documents: frozen values in, PDF bytes out, no database.

WeasyPrint and pyHanko are slow to import, so the functions that need them load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .content import (
    NEEDS_A_REASON,
    Attachment,
    Flag,
    Heading,
    Issue,
    Layout,
    PlantOverview,
    Purchase,
    Sheet,
    SignerRole,
    SummaryDevice,
    filename,
)
from .errors import SheetError
from .forms import LayoutForm
from .signer import Identification, Signer
from .standing import ReviewState, Standing

if TYPE_CHECKING:
    from .calculation import draft_sheet, issued_sheet, signed_sheet
    from .datasheet import purchase_datasheet
    from .review import review_copy
    from .signing import add_signature
    from .startup import prepare, warm_up
    from .summary import relief_summary
    from .verification import SheetRefusedError, verify

__all__ = [
    "NEEDS_A_REASON",
    "Attachment",
    "Flag",
    "Heading",
    "Identification",
    "Issue",
    "Layout",
    "LayoutForm",
    "PlantOverview",
    "Purchase",
    "ReviewState",
    "Sheet",
    "SheetError",
    "SheetRefusedError",
    "Signer",
    "SignerRole",
    "Standing",
    "SummaryDevice",
    "add_signature",
    "draft_sheet",
    "filename",
    "issued_sheet",
    "prepare",
    "purchase_datasheet",
    "relief_summary",
    "review_copy",
    "signed_sheet",
    "verify",
    "warm_up",
]

_MODULES = {
    "SheetRefusedError": "verification",
    "add_signature": "signing",
    "draft_sheet": "calculation",
    "issued_sheet": "calculation",
    "prepare": "startup",
    "purchase_datasheet": "datasheet",
    "relief_summary": "summary",
    "review_copy": "review",
    "signed_sheet": "calculation",
    "verify": "verification",
    "warm_up": "startup",
}

if not TYPE_CHECKING:  # Hidden from type checkers, which would otherwise accept any name.

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_MODULES[name]}", __name__), name)
