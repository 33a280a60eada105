"""A check, and the four ways to make one."""

from dataclasses import dataclass
from typing import Literal

from sizing.engine.record.codes import CheckCode

CheckLevel = Literal["fail", "warning", "note"]  # the gravest first


@dataclass(frozen=True)
class Check:
    code: CheckCode
    level: CheckLevel
    message: str
    field: str = ""  # the input that it is about, if one
    to_confirm: bool = False  # a warning that only says that a fact is not stated yet

    @property
    def is_doubt(self) -> bool:
        return self.level == "warning" and not self.to_confirm


def fail(code: CheckCode, message: str, field: str = "") -> Check:
    return Check(code, "fail", message, field)


def warn(code: CheckCode, message: str, field: str = "") -> Check:
    """Something is known against the device: a pass becomes doubtful."""
    return Check(code, "warning", message, field)


def confirm(code: CheckCode, message: str, field: str) -> Check:
    """A fact is not stated yet: a pass becomes provisional."""
    return Check(code, "warning", message, field, to_confirm=True)


def note(code: CheckCode, message: str) -> Check:
    return Check(code, "note", message)
