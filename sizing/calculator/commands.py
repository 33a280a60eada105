"""Commands that the form sends with its values, such as adding a row or pasting a table.

A button sends `_do`. With script, each command stays in the form until the form is redrawn, so a request can hold
several. All of them name a row by the number that it had when the form was drawn.
"""

from dataclasses import dataclass

from django.http import QueryDict

# Boxes whose text is applied by a button. Submitting the form applies that text too, so that it is not lost.
PASTE_BOX, CONFIRM_BOX = "_paste-", "_confirm-"
FIGURES_BOX = "_figures-"  # hidden, with the figures of the items that a confirmation would be for
_MOST = 200


@dataclass(frozen=True)
class Command:
    verb: str
    row: int | None = None
    name: str = "piping"  # of the field
    detail: str = ""  # a column, or the code of a check
    text: str = ""

    @classmethod
    def read(cls, sent: str) -> "Command":
        """
        >>> Command.read("paste:2:composition:fluid:H2: 5")
        Command(verb='paste', row=2, name='composition', detail='fluid', text='H2: 5')
        """
        verb, row, name, detail, text = [*sent.replace("\0", "").split(":", 4), "", "", "", ""][:5]
        return cls(verb, int(row) if row.isdecimal() and len(row) < 5 else None, name or "piping", detail, text)


def commands_in(parameters: QueryDict) -> list[Command]:
    sent = list(parameters.getlist("_do"))
    for name in parameters:
        if not (name.startswith((PASTE_BOX, CONFIRM_BOX)) and str(text := parameters[name]).strip()):
            continue
        if name.startswith(PASTE_BOX):
            sent.append(f"paste::{name.removeprefix(PASTE_BOX)}::{text}")
        else:
            sent.append(f"confirm::confirmed:{name.removeprefix(CONFIRM_BOX)}:{text}")
    return [Command.read(each) for each in sent[:_MOST]]
