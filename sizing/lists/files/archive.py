"""A workbook's ZIP, whose parts are measured before a library builds objects from them."""

import io
import zipfile
from typing import IO, Any
from xml.parsers import expat

from django.utils.translation import gettext as _

from sizing.lists.case_files import FileError
from sizing.lists.cells import MAX_UNPACKED_BYTES

# Memory is counted in parsed XML elements, each of which takes about a kilobyte.
MOST_HELD = 100_000
_AN_ATTRIBUTE, _A_BYTE, _A_RECORD = 0.1, 1 / 500, 0.08
_MOST_ELEMENTS = 10_000_000  # in all, which bounds the time
_MOST_PARTS = 5000
_CHUNK = 2**16


class Archive(zipfile.ZipFile):
    """A few kilobytes can unpack to millions of elements, so the size of a part says little."""

    def __init__(self, content: bytes) -> None:
        super().__init__(io.BytesIO(content))
        self.record = ""  # the element that the part's reader drops as soon as it has read one
        self.most_held = MOST_HELD
        self._measured: set[str] = set()
        self._elements = 0
        # zipfile never yields more than a member declares, so the declared sizes can be trusted.
        if sum(member.file_size for member in self.infolist()) > MAX_UNPACKED_BYTES:
            message = _("This workbook unpacks to more than {limit} MB. Save the list alone, or as CSV.")
            raise FileError(message.format(limit=MAX_UNPACKED_BYTES // 2**20))
        if len(self.infolist()) > _MOST_PARTS:
            raise too_much("ZIP")

    def open(self, name: Any, *args: Any, **kwargs: Any) -> IO[bytes]:
        if (path := getattr(name, "filename", name)) not in self._measured:
            self._measured.add(path)
            self._measure(path)
        return super().open(name, *args, **kwargs)

    def _measure(self, path: str) -> None:
        held = before = 0.0

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal held, before
            if name.rpartition(":")[2] == self.record:
                before = held
            held += 1 + _AN_ATTRIBUTE * len(attributes)
            self._elements += 1

        def end(name: str) -> None:
            nonlocal held
            if name.rpartition(":")[2] == self.record:
                # The reader keeps the runs of a shared string, but drops the cells of a row.
                held = before + _A_RECORD + (max(held - before - 3, 0) / 4 if self.record == "si" else 0)

        def refuse(*_declared: object) -> None:
            raise too_much(path)

        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler, parser.StartDoctypeDeclHandler = start, end, refuse
        with super().open(path) as part:
            while chunk := part.read(_CHUNK):
                held += _A_BYTE * len(chunk)
                parser.Parse(chunk)
                if held > self.most_held or self._elements > _MOST_ELEMENTS:
                    raise too_much(path)


def too_much(part: str) -> FileError:
    message = _(
        "This workbook holds too much data (internal file {part}). Copy the list to a new workbook, or save it as CSV."
    )
    return FileError(message.format(part=part[:80]))
