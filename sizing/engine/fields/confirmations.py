"""The user's answers to items to confirm."""

from dataclasses import dataclass

from sizing.engine.common.text import N_
from sizing.engine.fields.declaration import always, declare, never
from sizing.engine.fields.kinds import Rows, Text


@dataclass(frozen=True, kw_only=True)
class Confirmation:
    check: str = declare(
        Text(),
        N_("Check"),
        N_("The identifier of the item to confirm, as shown in the results."),
        default="",
        required=always,
    )
    note: str = declare(
        Text(500), N_("Your note"), N_("What you confirm, and how you know it."), default="", required=always
    )


@dataclass(frozen=True, kw_only=True)
class ConfirmationFields:
    confirmed: tuple[Confirmation, ...] | None = declare(
        Rows(Confirmation, 40),
        N_("Confirmations"),
        N_(
            "Each confirmation closes one item that you were asked to confirm. Its note is printed on the calculation "
            "sheet. It never removes a failed check or a warning."
        ),
        decides=never,
        per_scenario=True,
    )
