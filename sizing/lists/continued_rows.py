"""A row with no tag that continues the device above it."""

from django.utils.translation import gettext as _

from sizing.engine.study.device import is_shared
from sizing.lists import vocabulary as terms
from sizing.lists.columns import Column
from sizing.lists.questions import Interview, Question
from sizing.lists.row_values import Read
from sizing.lists.uses import is_per_scenario, label, same_value

_OF_ANY_FLUID = frozenset({"back_pressure", "relieving_pressure"})


def question_on_blanks(column: Column) -> Question:
    message = _("Column {column} is empty in rows that have no tag. Does the value of the row above apply to them?")
    options = {"above": _("Yes, take it from above"), "empty": _("No, it is empty")}
    return Question("blank", column.key, message.format(column=column.name), options)


def continue_device(read: Read, above: Read | None, used: list[Column], interview: Interview) -> None:
    """A row without a tag is a further scenario of the device above, unless its cells say otherwise.

    Merged cells look like that in CSV, and authors often leave repeated values out.
    """
    values, entry = read.values, read.entry
    if "tag" in values or "scenario" not in values or not above or any(f.field == "tag" for f in entry.faults):
        return
    shared = {use: value for use, value in above.values.items() if use != terms.EQUIPMENT and not is_per_scenario(use)}
    if "tag" not in shared or any(not same_value(n, v, values.get(n, v)) for n, v in shared.items()):
        return
    entry.faults += [fault for fault in above.entry.faults if is_shared(fault.field) and fault.field not in values]
    read.values = shared | values
    message = _("The row has no tag, so it is read as a further scenario of {tag}, with that device's data.")
    entry.notes.append(message.format(tag=shared["tag"]))
    _take_blanks(read, above, used, interview)


def _take_blanks(read: Read, above: Read, used: list[Column], interview: Interview) -> None:
    """Note the empty cells that may repeat the row above.

    The file does not show whether they were merged or left empty.
    """
    # A value carries down through several empty rows.
    standing = {column.use: value for column, value in above.blanks} | above.values
    is_same_fluid = all(
        read.values.get(name, standing.get(name)) == standing.get(name) for name in ("service", "fluid")
    )
    empty = [
        column for column in used if is_per_scenario(column.use) and column.use in standing.keys() - read.values.keys()
    ]
    for column in empty:
        if not read.row[column.index] and (is_same_fluid or column.use in _OF_ANY_FLUID):
            if interview.answer_to(question_on_blanks(column)) == "above":
                read.values[column.use] = standing[column.use]
            else:
                read.blanks.append((column, standing[column.use]))
    if names := [label(column.use) for column in empty if column.use not in read.values]:
        read.entry.notes.append(
            _("These values are empty here, and are not taken from the row above: {fields}.").format(
                fields=", ".join(names)
            )
        )
