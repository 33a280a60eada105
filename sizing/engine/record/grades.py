"""How sure a pass is."""

from collections.abc import Iterable

from sizing.engine.record.codes import CheckCode

GRADES = ("clear", "provisional", "doubtful", "fail", "invalid")  # from best to worst
ONLY_RATED: CheckCode = "load_missing"  # the check on a device that has no load to carry


def grade_of(status: str, warnings_to_confirm: Iterable[bool]) -> str:
    """From a status, and for each warning whether it only asks for a fact that is not stated yet.

    >>> grade_of("pass", []), grade_of("pass", [True]), grade_of("pass", [True, False]), grade_of("fail", [True])
    ('clear', 'provisional', 'doubtful', 'fail')
    """
    if status != "pass":
        return status
    return worst("provisional" if to_confirm else "doubtful" for to_confirm in warnings_to_confirm)


def worst(grades: Iterable[str]) -> str:
    return max(grades, key=GRADES.index, default="clear")
