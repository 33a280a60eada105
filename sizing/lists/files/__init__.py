"""A file of any kind, as grids. Its kind is detected from its content, since file names can be wrong."""

import re
import warnings
from collections.abc import Callable

from django.utils.translation import gettext as _

from sizing.lists.case_files import FileError
from sizing.lists.cells import MAX_BYTES, Grid, too_large
from sizing.lists.files.archive import Archive
from sizing.lists.files.delimited import read_delimited

OLE, ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"
_HTML = re.compile(
    rb"(?i)\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?(<!doctype html|<(html|table|meta|head|body|style|div)\b|mime-version)"
)


def read_grids(content: bytes, encoding: str = "") -> list[Grid]:
    if len(content) > MAX_BYTES:
        raise too_large()
    start = content[:1024].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    if content.startswith(b"%PDF"):
        raise _not_read("PDF")
    if _HTML.match(start):
        raise _not_read("HTML")
    if start.lstrip().startswith(b"<?xml"):
        raise _not_read("XML")
    if content.startswith((OLE, ZIP)):
        grids = _guarded(_old_workbook if content.startswith(OLE) else _zipped_workbook, content)
    else:
        grids = [read_delimited(content, encoding)]
    if not any(grid.rows for grid in grids):
        raise FileError(_("This file is empty."))
    return [grid for grid in grids if grid.rows]


def _guarded(read: Callable[[bytes], list[Grid]], content: bytes) -> list[Grid]:
    try:
        with warnings.catch_warnings(action="ignore"):  # The libraries warn of features that would be lost on saving.
            return read(content)
    except FileError:
        raise
    except Exception as failure:  # A damaged file can make a library raise nearly anything.
        message = _("This is not an XLSX, XLS or ODS workbook, or it is damaged. Save it again as XLSX or CSV.")
        raise FileError(message) from failure


# The libraries are slow to import, and most lists need one at most.


def _old_workbook(content: bytes) -> list[Grid]:
    from sizing.lists.files.xls import read_xls

    return read_xls(content)


def _zipped_workbook(content: bytes) -> list[Grid]:
    archive = Archive(content)
    if "content.xml" in archive.namelist():
        from sizing.lists.files.ods import read_ods

        return read_ods(archive)
    if "xl/workbook.bin" in archive.namelist():
        raise _not_read("XLSB")
    if b"//purl.oclc.org/ooxml/" in archive.read("_rels/.rels"):
        raise _not_read("Strict Open XML")
    from sizing.lists.files.xlsx import read_xlsx

    return read_xlsx(archive)


def _not_read(kind: str) -> FileError:
    message = _(
        "This file is {kind}, which discalc cannot read. Save the list as an ordinary XLSX workbook, or as CSV."
    )
    return FileError(message.format(kind=kind))
