"""Formulas that were never calculated, and workbooks that spreadsheets open although they break the schema."""

import io
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment

HEADINGS = ["Tag", "Phase", "Fluid", "MAWP (barg)", "Temp (°C)", "Flow (kg/h)"]
ROW = ["gas", "Air", 10, 20, 900]
FIRST, SECOND = (b'<c r="G%d"><v>%d</v></c>' % pair for pair in ((2, 7), (3, 8)))
CALCULATED = {b' fullCalcOnLoad="1"': b""}


@pytest.fixture
def with_cells(workbook, rewritten):
    def make(first, second, *, heading="Back pressure (barg)", stale=False):
        content = workbook([[*HEADINGS, heading], ["PSE-1", *ROW, 7], ["PSE-2", *ROW, 8]])
        plain = {b' t="n"': b""} | ({} if stale else CALCULATED)
        return rewritten(content, plain | {FIRST: first, SECOND: second})

    return make


def statuses(found):
    return [entry.solve().status for entry in found.entries]


@pytest.mark.parametrize("stale", [False, True])
@pytest.mark.parametrize("heading", ["Back pressure (barg)", "Xyz (barg)"])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (b'<c r="G2" t="str"><f>D2</f></c>', b'<c r="G3"><f>D3</f></c>'),
        (b'<c r="G2" t="str"><f>D2</f><v></v></c>', b'<c r="G3"><f>D3</f><v>0</v></c>'),
        (b'<c r="G2"><f t="shared" ref="G2:G3" si="0">D2</f></c>', b'<c r="G3"><f t="shared" si="0"/></c>'),
        (b'<c r="G2"><f t="array" ref="G2:G3">D2:D3</f><v>0</v></c>', b'<c r="G3"><v>0</v></c>'),
        (b'<c r="G2"><f t="array" ref="G2:G3">D2:D3</f><v/></c>', b""),
    ],
)
def test_a_formula_that_was_never_calculated_gives_no_verdict(first, second, heading, stale, with_cells, read):
    assert statuses(read(with_cells(first, second, heading=heading, stale=stale))) == ["invalid", "invalid"]


@pytest.mark.parametrize("second", [b'<c r="G3"><f>0*D3</f><v>0</v></c>', b'<c r="G3" t="str"><f>""</f><v/></c>'])
def test_zero_and_empty_are_results_in_a_worksheet_that_was_calculated(second, with_cells, read):
    found = read(with_cells(b'<c r="G2"><f>D2/10</f><v>1</v></c>', second))
    assert (statuses(found), found.questions) == (["pass", "pass"], [])


def test_the_user_can_say_that_zeros_are_results(with_cells, read):
    content = with_cells(b'<c r="G2"><f>0*D2</f><v>0</v></c>', b'<c r="G3" t="str"><f>""</f><v/></c>')
    found = read(content, {"formulas": "saved"})
    assert [entry.case.get("back_pressure") for entry in found.entries] == ["0 barg", None]
    assert statuses(found) == ["pass", "pass"]


def test_an_xls_formula_that_was_never_calculated(sample, read):
    (entry,) = read(sample("uncalculated.xls")).entries
    assert "may never have been calculated" in entry.solve().errors[0].message


@pytest.mark.parametrize(
    "attributes", ["", 'o:value-type="string"', 'o:value-type="float"', 'o:value-type="float" o:value="0"']
)
def test_an_ods_formula_that_was_never_calculated(attributes, read):
    def row(cells, more=""):
        texts = "".join(f"<t:table-cell><x:p>{cell}</x:p></t:table-cell>" for cell in cells)
        return f"<t:table-row>{texts}{more}</t:table-row>"

    formula = f'<t:table-cell t:formula="of:=[.D2]" t:number-matrix-rows-spanned="2" {attributes}/>'
    rows = row([*HEADINGS, "Back pressure (barg)"]) + row(["PSE-1", *ROW], formula) + row(["PSE-2", *ROW])
    names = {"o": "office", "t": "table", "x": "text"}
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for n, name in names.items())
    body = f"<o:body><o:spreadsheet><t:table>{rows}</t:table></o:spreadsheet></o:body>"
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f"<o:document-content {spaces}>{body}</o:document-content>")
    assert statuses(read(file.getvalue())) == ["invalid", "invalid"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"</sheetData>", b'</sheetData><dataValidations><dataValidation id="1" sqref="B2"/></dataValidations>'),
        (b"</sheetData>", b'</sheetData><conditionalFormatting><cfRule type="new"/></conditionalFormatting>'),
        (b"</sheetData>", b'</sheetData><autoFilter ref="A:F"><filterColumn odd="1"/></autoFilter>'),
        (b"<rPr>", b'<rPr><family val="34"/>'),
        (b"<text>", b'<text><r><rPr><family val="34"/></rPr><t>See</t></r>'),
        (b'<family val="2"', b'<family val="34"'),
        (b"<workbookView ", b'<workbookView odd="1" '),
        (b"<sheetView ", b'<sheetView odd="1" '),
        (b'<c r="D2"', b'<c s="99" r="D2"'),
        (b'<row r="2"', b"<row"),
    ],
)
def test_what_does_not_bear_on_a_value_is_not_damage(old, new, workbook, rewritten, read):
    def edit(sheet):
        sheet["A2"] = CellRichText("PSE", TextBlock(InlineFont(b=True), "-1"))
        sheet["B2"].comment = Comment("Checked", "")

    (entry,) = read(rewritten(workbook([HEADINGS, ["", *ROW]], edit=edit), {old: new})).entries
    assert (entry.case["tag"], entry.case["mawp"], entry.solve().status) == ("PSE-1", "10 barg", "pass")
