"""Seeded damage to real lists. The reader refuses the file or reads it; it never crashes, nor misreads a number."""

import io
import json
import random
import zipfile
from contextlib import suppress

import pytest

from sizing.engine.inputs.parse import parse
from sizing.lists.case_files import FileError

SCRAPS = [
    *"\",;\t|\n\r\0()[]/-~.'=",
    *(
        "",
        "\ufeff",
        "1e999",
        "9" * 400,
        "0,5-1,2",
        "bar",
        "(g)",
        "Unit",
        "Area",
        "°",
        "³",
        "背压",
        "〃",
        "#N/A",
        "piping",
    ),
    *("sep=", "result_status", "[{}]", "Tag;MAWP;Flow;Phase\n", "1.500", "1,500", "٣", "½", "Medium", "\nkg/h;barg\n"),
]
ANSWERS = [{}, {"pressure": "gauge", "range": "upper", "decimal": "comma", "gas-volume": "normal", "unit": "barg"}]


def damaged(text, scraps, chance):
    for _ in range(chance.randint(1, 8)):
        at = chance.randrange(len(text))
        text = text[:at] + chance.choice(scraps) + text[at + chance.choice((0, 0, 1, 3, 9)) :]
    return text


def survives(read, content, chance):
    with suppress(FileError):
        for entry in read(content, chance.choice(ANSWERS)).entries:
            result = entry.solve()
            json.dumps([entry.case, result.as_dict()], allow_nan=False, ensure_ascii=False).encode()
            assert result.status == "invalid" or not entry.faults
            assert all(error.message.startswith(f"Row {entry.row}") for error in result.errors)
        return True
    return False


@pytest.mark.parametrize("name", ["as-saved.csv", "clean.csv"])
def test_damaged_text(name, sample, read):
    chance, text = random.Random(6), sample(name).decode("cp1252")
    encodings = ["utf-8", "utf-16", "gb18030", "cp1252"]
    files = (damaged(text, SCRAPS, chance).encode(chance.choice(encodings), "replace") for _ in range(150))
    assert sum(survives(read, content, chance) for content in files) > 100


def test_damaged_workbooks(sample, workbook, read):
    chance = random.Random(6)
    rows = [line.split(";") for line in sample("as-saved.csv").decode("cp1252").splitlines()]
    whole = workbook(rows, edit=lambda sheet: sheet.merge_cells("A5:A6"))
    source = zipfile.ZipFile(io.BytesIO(whole))
    read_anyway = 0
    for _ in range(60):
        victim = chance.choice(["xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml"])
        with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
            for name in source.namelist():
                parts = source.read(name).split(b'"')
                if name == victim:  # An attribute's value is changed, which leaves the XML well formed.
                    parts[chance.randrange(1, len(parts), 2)] = chance.choice(
                        [b"", b"e", b"-1", b"999", b"A1:XFD1048576"]
                    )
                target.writestr(name, b'"'.join(parts))
        read_anyway += survives(read, file.getvalue(), chance)
        survives(read, damaged(whole, [b"", b"\0", b"\xff"], chance), chance)
    assert read_anyway > 10


@pytest.mark.parametrize(
    ("thousands", "decimal"), [("", "."), (",", "."), ("", ","), (".", ","), (" ", ","), ("'", ".")]
)
def test_a_number_is_read_as_it_was_meant_or_asked_about(thousands, decimal, read):
    chance, unasked = random.Random(6), 0
    for _ in range(60):
        places = [chance.choice((0, 0, 1, 3)) for _ in range(chance.randint(1, 3))]
        flows = [round(10 ** chance.uniform(0, 7), digits) for digits in places]
        marks = str.maketrans({",": thousands, ".": decimal})
        lines = [f"A-1;{f'{flow:,.{digits}f}'.translate(marks)}" for flow, digits in zip(flows, places, strict=True)]
        for flow, entry in zip(flows, read("\n".join(["Tag;Flow (lb/h)", *lines])).entries, strict=True):
            if entry.faults:
                assert "does not show which decimal mark" in entry.faults[0].message
            else:
                unasked += 1
                assert parse(entry.case).case.flow.value == pytest.approx(flow)
    assert unasked > 60
