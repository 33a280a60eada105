"""How sure a pass is."""

from collections.abc import Iterable
from typing import Literal, get_args

Status = Literal["pass", "fail", "invalid"]
Grade = Literal["clear", "provisional", "doubtful", "fail", "invalid"]
GRADES: tuple[Grade, ...] = get_args(Grade)  # from best to worst


def grade_of(status: Status, warnings_to_confirm: Iterable[bool]) -> Grade:
    """From a status, and for each warning whether it only asks for a fact that is not stated yet.

    >>> grade_of("pass", []), grade_of("pass", [True]), grade_of("pass", [True, False]), grade_of("fail", [True])
    ('clear', 'provisional', 'doubtful', 'fail')
    """
    if status != "pass":
        return status
    return worst("provisional" if to_confirm else "doubtful" for to_confirm in warnings_to_confirm)


def worst(grades: Iterable[Grade]) -> Grade:
    return max(grades, key=GRADES.index, default="clear")
