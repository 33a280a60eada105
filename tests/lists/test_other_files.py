"""Datasheets, other kinds of workbook, code pages, and workbooks that would take too much memory."""

import io
import tracemalloc
import zipfile

import pytest
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from sizing.lists.case_files import FileError

ONE = {"tag": "PSE-1", "service": "gas", "fluid": "Air", "mawp": "10 barg", "temperature": "40 °C", "flow": "900 kg/h"}
STRINGS = f'<sst xmlns="{SHEET_MAIN_NS}"><si><t>a</t></si></sst>'.encode()
DECLARED = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{SHARED_STRINGS}"/>'.encode()
TWO = ONE | {"tag": "PSE-2", "mawp": "12 barg"}


@pytest.mark.parametrize(
    ("lines", "cases"),
    [
        (
            "DATA SHEET|1;Tag;;PSE-1;PSE-2|2;Fluid;;Air;Air|3;Phase;;Gas;Gas"
            "|4;MAWP;barg;10;12|5;Temp;°C;40;40|6;Flow;kg/h;900;900",
            [ONE, TWO],
        ),
        (
            "Parameter;Unit;PSE-1;PSE-2|Fluid;-;Air;Air|Phase;-;Gas;Gas"
            "|MAWP;barg;10;12|Temp;°C;40;40|Flow;kg/h;900;900",
            [ONE, TWO],
        ),
        (
            "Item;Value;Unit;Remarks|Tag no.:;PSE-1|Fluid:;Air|Phase:;Gas"
            "|MAWP:;10;barg;see drawing|Temp:;40;°C|Flow:;900;kg/h",
            [ONE],
        ),
        ("Tag: PSE-1|Fluid: Air|Phase: Gas|MAWP: 10 barg|Temp: 40 °C|Flow: 900 kg/h", [ONE]),
        ("Tag;PSE-1;MAWP (barg);10|Fluid;Air;Temp (°C);40|Phase;Gas;Flow (kg/h);900", [ONE]),
        (
            "Tag;PSE-1|Fluid;Air|Phase;Gas|DESIGN CONDITIONS|MAWP;10 barg|Temperature;200 °C"
            "|RELIEVING CONDITIONS|Temperature;40 °C|Flow;900 kg/h",
            [ONE | {"design_temperature": "200 °C"}],
        ),
        (
            "Tag;PSE-1|Fluid;Air|Phase;Gas|MAWP;10 barg|Temp;40 °C|Flow;900 kg/h"
            "|Tag;PSE-2|Fluid;Air|Phase;Gas|MAWP;12 barg|Temp;40 °C|Flow;900 kg/h",
            [ONE, TWO],
        ),
    ],
)
def test_a_datasheet(lines, cases, read, workbook):
    for content in (lines.replace("|", "\n"), workbook([line.split(";") for line in lines.split("|")])):
        found = read(content)
        assert [(entry.case, entry.faults) for entry in found.entries] == [(case, []) for case in cases]


def test_a_datasheet_names_its_own_places_and_asks_too(read):
    found = read("Tag;;A-1;A-2\nFluid;;Air;Air\nPhase;;Gas;Gas\nMAWP;barg;10;x\nTemp;°C;40;40\nHeader;barg;9;")
    first, second = (entry.solve().errors[0].message for entry in found.entries)
    assert first.startswith("Column C: Column “Header barg” (row 6) is not recognised")
    assert second.startswith("Column D, “MAWP barg” (row 4): ")


@pytest.mark.parametrize("name", ["awkward.xls", "awkward.ods"])
def test_other_workbooks_tell_of_formats_hidden_columns_and_struck_rows(name, sample, read):
    assert [question.key for question in read(sample(name)).questions] == ["format:mawpbarg", "column:requiredflowkgh"]
    found = read(sample(name), {"format:mawpbarg": "shown", "column:requiredflowkgh": "unused"})
    assert [[entry.case[field] for field in ("tag", "mawp", "temperature", "flow")] for entry in found.entries] == [
        ["PSE-1", "3.5 barg", "40 °C", "12500 kg/h"],
        ["PSE-3", "12 barg", "50.5 °C", "8000 kg/h"],
    ]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Пожар", "Закрытый выход", "Иванов"]),
        ("cp949", ["화재", "출구 차단", "김민수"]),
        ("cp932", ["火災", "ポンプ締切", "出口閉塞", "山田太郎"]),
        ("gb18030", ["火灾", "出口堵塞", "张伟"]),
        ("cp1252", ["Überfüllung", "Größe", "Défaillance à 40 °C", "m³/h – été"]),
    ],
)
def test_a_code_page_is_guessed(encoding, names, read):
    for name in names:
        assert read(f"Tag,Scenario,MAWP\nA-1,{name},10 barg".encode(encoding)).entries[0].case["scenario"] == name


@pytest.mark.parametrize(
    ("part", "before", "element"),
    [
        ("xl/styles.xml", b"</cellXfs>", b"<xf/>"),
        ("xl/sharedStrings.xml", b"</si>", b"<r/>"),
        ("xl/worksheets/sheet1.xml", b"</row>", b"<c/>"),
        ("xl/workbook.xml", b"</sheets>", b"<sheet/>"),
    ],
)
def test_a_small_workbook_of_very_many_elements_is_refused_in_little_memory(part, before, element, workbook, read):
    read(whole := workbook([["Tag", "MAWP"], ["A-1", "10 barg"]]))
    source = zipfile.ZipFile(io.BytesIO(whole))
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        parts = {"xl/sharedStrings.xml": STRINGS} | {name: source.read(name) for name in source.namelist()}
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b"</Types>", DECLARED + b"</Types>")
        for name, content in parts.items():
            target.writestr(name, content.replace(before, element * 10**6 + before, name == part))
    tracemalloc.start()
    try:
        with pytest.raises(FileError, match="holds too much data"):
            read(file.getvalue())
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()
