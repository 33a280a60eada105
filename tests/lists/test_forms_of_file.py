"""One list, saved in every way that we know of, gives the same results."""

import csv
import io
import zipfile

import pytest

from sizing.lists import cells
from sizing.lists.case_files import FileError

ROWS = [
    ["PSE-101", "Blocked outlet", "Gas", "Nitrogen", 10.5, 0, 40, 12500, "kg/h", None],
    ["PSE-101", "Regulator failure", "Gas", "Nitrogen", 10.5, 0.35, 25.5, 8000, "Nm3/h", None],
    ["PSE-204", "Blocked outlet", "Steam", None, 17.2, 0, None, 9300, "kg/h", None],
    ["PSE-310", "Pump dead-head", "Liquid", None, 6, 0, 20, 85.5, "m3/h", 0.87],
]
NAMES = ["Tag", "Scenario", "Phase", "Fluid", "MAWP", "Back pressure", "Temperature", "Flow", "Unit", "SG"]
UNITS = ["", "", "", "", "barg", "barg", "°C", "", "", "-"]
HEADER = [f"{name} ({unit})" if unit else name for name, unit in zip(NAMES, UNITS, strict=True)]


def as_csv(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


def test_the_list_as_saved_and_the_clean_one(sample, same_as_clean):
    assert same_as_clean(sample("clean.csv")).unused == []
    found = same_as_clean(sample("as-saved.csv"))
    assert [column.heading for column in found.unused] == ["Remarks"]
    assert [entry.row for entry in found.entries] == [5, 6, 8, 9]
    assert found.questions == []


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "gb18030"])
def test_encodings_and_line_ends(encoding, line_end, sample, same_as_clean):
    found = same_as_clean(sample("as-saved.csv").decode("cp1252").replace("\r\n", line_end).encode(encoding))
    assert "Relief device list – Unit 12" in found.notices[0]


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("separator", ",;\t|")
def test_separators(separator, quoting, sample, same_as_clean):
    rows = csv.reader(sample("as-saved.csv").decode("cp1252").splitlines(), delimiter=";")
    same_as_clean(as_csv(rows, delimiter=separator, quoting=quoting))


@pytest.mark.parametrize(
    "change",
    [
        str.upper,
        str.lower,
        lambda text: "sep=;\r\n" + text,
        lambda text: text.replace(";", " ; "),
        lambda text: text.replace("\r\n", ";\r\n"),
        lambda text: text.replace("\r\n", "\r\n\r\n \r\n"),
        lambda text: text.replace("see note 3", "see note 3\0"),
        lambda text: text.replace("see note 3", '"two;\r\nlines"'),
        lambda text: text.replace("12.500,0", "12.500").replace("8000", "8.000"),
        lambda text: text.replace("12.500,0", "12 500").replace("8000", "8\xa0000"),
        lambda text: text.replace("12.500,0", "12'500").replace("9300", "9,3E+03"),
        lambda text: text.replace("12.500,0", "X").replace(",", ".").replace("X", "12,500").replace("9300", "9,300.0"),
        lambda text: text.replace("PSE-101 ;Regulator failure;VAPOUR;nitrogen;10,5", "〃;Regulator failure;〃;〃;同上"),
        lambda text: text + "Total;;;;44,2;0,35;85,5;29885,5;;;\r\nNotes:\r\n1. All flows are for 2 trains\r\n",
        lambda text: text + "Prepared by;Preparer;;Date;2024-01-05;;;;;;\r\n",
    ],
)
def test_other_ways_of_typing_it(change, sample, same_as_clean):
    same_as_clean(change(sample("as-saved.csv").decode("cp1252")))


@pytest.mark.parametrize(
    "header",
    [
        [HEADER],
        [NAMES, UNITS],
        [NAMES, [f"[{unit}]" for unit in UNITS]],
        [[f"{name}\n{unit}" for name, unit in zip(NAMES, UNITS, strict=True)]],
        [[f"{name}, {unit}".strip(", -") for name, unit in zip(NAMES, UNITS, strict=True)]],
        [
            [
                "TagNo",
                "Case",
                "State",
                "Medium",
                "mawp_barg",
                "BackPressure_barg",
                "temp_degC",
                "flow",
                "flow_unit",
                "S.G.",
            ]
        ],
        [["Client:", "Owner", "Service:", "Utilities"], HEADER],
        [["Device", "", "Process", "", "Pressures", "", "Relieving conditions", "", "", ""], NAMES, UNITS],
        [
            ["Tag", "Scenario", "Phase", "Fluid", "Pressure", "", "Relieving", "", "", "SG"],
            ["", "", "", "", "MAWP", "Back", "Temp.", "Flow", "Unit", ""],
            UNITS,
        ],
        [
            [
                "位号",
                "工况",
                "相态",
                "介质",
                "最高允许工作压力（barg）",
                "背压/barg",
                "泄放温度℃",
                "泄放量",
                "单位",
                "比重",
            ]
        ],
        [
            ["位号", "工况", "相态", "介质", "最高允许工作压力", "背压", "泄放温度", "泄放量", "单位", "比重"],
            NAMES,
            UNITS,
        ],
        [
            [
                *("位号 Tag No.", "工况 Scenario", "相态 Phase", "介质 Fluid", "最高允许工作压力 MAWP (barg)"),
                *("背压 Back pressure (barg)", "泄放温度 Relieving temp. (°C)", "泄放量 Flow", "单位 Unit", "比重 SG"),
            ]
        ],
    ],
)
def test_headers(header, same_as_clean, workbook):
    same_as_clean(as_csv(header + ROWS).encode("gb18030"))
    same_as_clean(workbook(header + ROWS))


def test_extra_columns_are_all_listed(same_as_clean):
    extra = {"Unit": "12", "Area": "300", "P&ID": "D-1", "Service": "Reactor feed", "Ambient temp. (°C)": "35"}
    found = same_as_clean(as_csv([[*extra, *HEADER, ""], *([*extra.values(), *row, "x"] for row in ROWS)]))
    assert [column.name for column in found.unused] == [
        "A “Unit”",
        "B “Area”",
        "C “P&ID”",
        "E “Ambient temp. (°C)”",
        "P",
    ]
    assert found.entries[0].equipment == "Reactor feed"


def test_a_header_repeated_after_a_page_break(same_as_clean):
    same_as_clean(as_csv([NAMES, UNITS, *ROWS[:2], ["Page 1 of 2"], NAMES, UNITS, *ROWS[2:]]))


def test_several_worksheets(same_as_clean, workbook):
    gases = [["Fluid", "MW", "k"], ["Air", 28.97, 1.4]]
    found = same_as_clean(workbook([["Cover"]], [HEADER, *ROWS[:2]], gases, [r[::-1] for r in [HEADER, *ROWS[2:]]]))
    assert found.entries[2].place() == "Row 2 of “Unit 4”"
    assert found.notices == [
        "Worksheet “Sheet” is left out, because it has no heading row.",
        "Worksheet “Unit 3” is left out, because it has no tags.",
    ]


def test_a_workbook_with_merged_cells(same_as_clean, workbook):
    def merge(sheet):
        for merged in ("A1:J1", "A3:A4", "C3:C4", "D3:D4", "E3:E4", "A7:J7"):
            sheet.merge_cells(merged)

    same_as_clean(workbook([["Relief list"], HEADER, *ROWS, ["10 barg unless noted"]], edit=merge))


def zipped(name, content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\r\n;;;\r\n", "empty"),
        (b"1,2\n3,4\n", "No heading row"),
        (b"%PDF-1.7", "is PDF"),
        (b"\xef\xbb\xbf<html><table><tr><td>Tag</td>", "is HTML"),
        (zipped("_rels/.rels", '<a b="http://purl.oclc.org/ooxml/officeDocument"/>'), "is Strict Open XML"),
        (bytes(range(1, 128)), "neither"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "damaged"),
        (b"PK\x03\x04 cut off", "damaged"),
        (zipped("content.xml", "<ods/>"), "not an XLSX"),
        (b'tag,mawp\nA,1 barg\nB,"2 barg\nC,3 barg\n', "Row 3 has a quotation mark"),
        ("tag,temperature\nÄÖÜ,20 °C\n".encode() + b"B,20 \xb0C", "Line 3 is not in the encoding utf-8"),
        (b" " * (20 * 2**20 + 1), "larger than 20 MB"),
        (b"tag,mawp\n" + b"A,1\n" * 20_001, "more than 20,000 rows"),
        (b"tag,mawp\n" + b"A,1\n" * 1_000_000, "more than 20,000 rows"),
        (b"tag,mawp" + b",x" * 600, "more than 500 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_refused(content, cause, read):
    with pytest.raises(FileError, match=cause):
        read(content)


def test_a_workbook_that_unpacks_to_too_much_is_not_unpacked(read):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(cells.MAX_UNPACKED_BYTES + 1))
    with pytest.raises(FileError, match="unpacks to more than"):
        read(file.getvalue())


def test_the_row_limit_itself_is_taken(read):
    assert len(read(b"Title\ntag,fluid\n" + b"A-1,Air\n" * 20_000).entries) == 20_000
