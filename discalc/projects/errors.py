from collections.abc import Callable

from django.utils.translation import gettext as _

from discalc.sheets import SheetError


class RefusedError(Exception):
    """A change was not made. The message tells the user why."""


class StaleError(RefusedError):
    """What the user was looking at has changed since."""


class HeaderTagError(RefusedError):
    def __init__(self, tag: str) -> None:
        super().__init__(_("%(tag)s is a header of this project. Choose another tag.") % {"tag": tag})


class NewerFormatError(RefusedError):
    def __init__(self) -> None:
        super().__init__(_("This data was saved by a newer version of discalc. Upgrade the server to open it."))


class OnRefusal:
    """Like `contextlib.suppress`, for what a user can be told about: the reason goes to `report`."""

    def __init__(self, report: Callable[[str], None]) -> None:
        self.report = report

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if refused := isinstance(error, RefusedError | SheetError):
            self.report(str(error))
        return refused
