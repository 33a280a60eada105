"""The controls with which an item to confirm is confirmed, and its confirmation withdrawn. They stand in the form."""

from collections.abc import Sequence
from html import escape

from sizing.calculator.commands import CONFIRM_BOX, FIGURES_BOX
from sizing.engine.common.text import _, kept_by_language
from sizing.engine.fields.confirmations import BETWEEN_ITEMS, Confirmation
from sizing.engine.fields.declaration import fields_of
from sizing.engine.record.checks import Check

_LONGEST_NOTE = fields_of(Confirmation)["note"].kind.longest


def confirm_control(code: str, items: Sequence[Check]) -> str:
    figures = BETWEEN_ITEMS.join(dict.fromkeys(each.figures for each in items if each.code == code))
    return f'<input type="hidden" name="{FIGURES_BOX}{code}" value="{escape(figures)}">{_note_box(code)}'


@kept_by_language
def _note_box(code: str) -> str:
    """htmx keeps it as it is when a newer result arrives, since its note may be half written."""
    asked = escape(_("What do you confirm, and how do you know it?"))
    return (
        f'<details class="confirm" id="confirm-{code}" hx-preserve><summary>{_("Confirm…")}</summary>'
        f'<label for="note-{code}">{asked}</label><div class="control">'
        f'<input type="text" id="note-{code}" name="{CONFIRM_BOX}{code}" maxlength="{_LONGEST_NOTE}">'
        f'<button class="button" name="_do" value="confirm::confirmed:{code}" data-takes="note-{code}">'
        f"{_('Confirm')}</button></div></details>"
    )


def withdraw_control(check: Check) -> str:
    return (
        f'<button class="link" name="_do" value="withdraw::confirmed:{check.code}">'
        f"{_('Withdraw the confirmation')}</button>"
    )
