"""A check, and the four ways to make one."""

from dataclasses import dataclass
from typing import Literal

from sizing.engine.common.frozen import made_often
from sizing.engine.record.codes import ONLY_RATED, CheckCode

CheckLevel = Literal["fail", "warning", "note"]  # the gravest first


@made_often
@dataclass(frozen=True)
class Check:
    code: CheckCode
    level: CheckLevel
    message: str
    field: str = ""  # the input that it is about, if one
    to_confirm: bool = False  # a warning that only says that a fact is not stated yet
    confirmation: str = ""  # the user's words, on an item to confirm that they have made a note
    figures: str = ""  # of an item to confirm: what a confirmation holds for
    covered_at: float = 0.0  # the utilisation at or below which the margin covers a warning, so that it is a note
    device: str = ""  # the tag of the one that it is about, among several

    @property
    def is_doubt(self) -> bool:
        return self.level == "warning" and not self.to_confirm

    @property
    def can_be_confirmed(self) -> bool:
        """No words can stand in for a missing load."""
        return self.to_confirm and self.code != ONLY_RATED

    def as_dict(self) -> dict[str, object]:
        found = {name: getattr(self, name) for name in ("code", "level", "message", "field", "to_confirm")}
        return found | {name: text for name in ("confirmation", "device", "figures") if (text := getattr(self, name))}


def fail(code: CheckCode, message: str, field: str = "") -> Check:
    return Check(code, "fail", message, field)


def warn(code: CheckCode, message: str, field: str = "", *, covered_at: float = 0.0) -> Check:
    """Something is known against the device: a pass becomes doubtful."""
    return Check(code, "warning", message, field, covered_at=covered_at)


def confirm(code: CheckCode, message: str, field: str, *, covered_at: float = 0.0) -> Check:
    """A fact is not stated yet: a pass becomes provisional."""
    return Check(code, "warning", message, field, to_confirm=True, covered_at=covered_at)


def note(code: CheckCode, message: str) -> Check:
    return Check(code, "note", message)
