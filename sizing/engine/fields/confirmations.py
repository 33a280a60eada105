"""The user's answers to items to confirm."""

from dataclasses import dataclass

from sizing.engine.common.text import N_
from sizing.engine.fields.declaration import always, declare, never
from sizing.engine.fields.kinds import Rows, Text


@dataclass(frozen=True, kw_only=True)
class Confirmation:
    check: str = declare(Text(), N_("Check"), N_("The code of the item to confirm."), default="", required=always)
    note: str = declare(
        Text(500), N_("Note"), N_("What you confirm, and how you know it."), default="", required=always
    )


@dataclass(frozen=True, kw_only=True)
class ConfirmationFields:
    confirmed: tuple[Confirmation, ...] | None = declare(
        Rows(Confirmation, 40),
        N_("Confirmations"),
        N_("Each one settles an item to confirm, and the sheet prints its note. It never removes a fail or a warning."),
        decides=never,
        per_scenario=True,
    )
