"""The two things in a style that bear on a value. openpyxl would build all the rest, at a kilobyte a style."""

import zipfile
from typing import NamedTuple
from xml.parsers import expat

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.xml.constants import ARC_STYLE

from sizing.lists.files.archive import Archive, too_much

_MOST_BYTES = 32 * 2**20
_MOST_STYLES = 200_000  # Excel itself stops at 65,490
_DEEPEST = 20
_LOCAL_DATES = (*range(27, 37), *range(50, 59))  # built in for Chinese, Japanese and Korean


class Style(NamedTuple):
    number_format: str = "General"
    struck: bool = False


def read_styles(archive: Archive) -> list[Style]:
    formats = dict.fromkeys(_LOCAL_DATES, "yyyy-mm-dd") | BUILTIN_FORMATS
    fonts: list[bool] = []
    cells: list[tuple[int, int]] = []
    path: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        path.append(name.rpartition(":")[2])
        match path[1:]:
            case ["numFmts", "numFmt"]:
                formats[int(attributes["numFmtId"])] = attributes.get("formatCode", "General")[:255]
            case ["fonts", "font"]:
                fonts.append(False)
            case ["fonts", "font", "strike"]:
                fonts[-1] = attributes.get("val") not in {"0", "false"}
            case ["cellXfs", "xf"]:
                cells.append((int(attributes.get("numFmtId", 0)), int(attributes.get("fontId", 0))))
        if max(len(formats), len(fonts), len(cells)) > _MOST_STYLES or len(path) > _DEEPEST:
            raise too_much(ARC_STYLE)

    def refuse(*_declared: object) -> None:
        raise too_much(ARC_STYLE)

    if archive.getinfo(ARC_STYLE).file_size > _MOST_BYTES:
        refuse()
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse
    parser.EndElementHandler = lambda _name: path.pop()
    with zipfile.ZipFile.open(archive, ARC_STYLE) as part:  # Nothing is built, so it need not be measured.
        parser.ParseFile(part)
    return [Style(formats.get(number, "General"), font < len(fonts) and fonts[font]) for number, font in cells]
