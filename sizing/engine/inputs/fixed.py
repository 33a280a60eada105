"""An input that comes from fixed hardware or from a project's header, and not from the user's form."""

from collections.abc import Callable, Iterable, Iterator

from sizing.engine.common.errors import Error
from sizing.engine.record.checks import Check
from sizing.engine.record.statements import Origin

Remark = Callable[[], Check | Error]


class Fixed(str):
    """Stored or sent, it is plain text.

    A case's tag and a device's method can carry remarks, which are worded in the language in which the case is read.
    """

    origin: Origin
    remarks: tuple[Remark, ...]

    @classmethod
    def of(cls, text: object, origin: Origin, remarks: Iterable[Remark] = ()) -> "Fixed":
        fixed = cls(text)
        fixed.origin, fixed.remarks = origin, tuple(remarks)
        return fixed


def origin_of(entry: object) -> Origin:
    return entry.origin if isinstance(entry, Fixed) else "typed"


def remarks_in(entries: Iterable[object]) -> Iterator[Check | Error]:
    return (remark() for each in entries if isinstance(each, Fixed) for remark in each.remarks)
