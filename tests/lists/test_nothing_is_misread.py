"""A cell is read as its author meant it, or asked about, or refused with its place."""

import io
import zipfile
from datetime import date

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

BASE = {"Tag": "PSE-1", "Phase": "gas", "Fluid": "Air", "MAWP": "10 barg", "Temperature": "20 degC", "Flow": "900 kg/h"}


def one_row(columns, separator=";"):
    row = {heading: cell for heading, cell in (BASE | columns).items() if cell is not None}
    return "\n".join(separator.join(f'"{text}"' for text in line) for line in (row, row.values()))


def errors(entry):
    result = entry.solve()
    assert result.status == "invalid" and not result.values
    return " ".join(error.message for error in result.errors)


@pytest.mark.parametrize(
    ("columns", "field", "typed"),
    [
        ({"Back pressure (barg)": "2 psig"}, "back_pressure", "2 psig"),
        ({"Back pressure (bara)": "2 bar"}, "back_pressure", "2 bara"),
        ({"Back pressure (gauge)": "2 bar"}, "back_pressure", "2 barg"),
        ({"Back pressure (bar)": "2 (a)"}, "back_pressure", "2 bara"),
        ({"Back pressure (bar)": "2", "Unit": "abs"}, "back_pressure", "2 bara"),
        ({"Back pressure (kg/cm2)": "Atm"}, "back_pressure", "Atm"),
        ({"Back pressure": "2", "Burst pressure": "9", "Pressure unit": "barg"}, "back_pressure", "2 barg"),
        ({"MAWP": None, "MAWP (bara)": "10 bar"}, "mawp", "10 bara"),
        ({"MAWP": None, "Design pressure (kg/cm2)": "10"}, "mawp", "10 kg/cm2"),
        ({"Design pressure": "12 barg"}, "mawp", "10 barg"),
        ({"Relieving temperature (K)": "300"}, "temperature", "300 K"),
        ({"Flow": None, "Flow (kg/h)": "-", "Flow (Nm3/h)": "700"}, "flow", "700 Nm3/h"),
        ({"MAWP (psig)": "145"}, "mawp", "10 barg"),
        ({"Cp/Cv": "1.404"}, "k", "1.404"),
        ({"Cp/Cv": "1,404"}, "k", "1.404"),
        ({"Cp/Cv": "1,404", "Flow": "12.500 kg/h"}, "flow", "12500 kg/h"),
        ({"Molecular weight (MW)": "28,97"}, "molar_mass", "28.97"),
        ({"Size (in)": "1-1/2"}, "size", "1-1/2 in"),
        ({"DN": "80"}, "size", "80 DN"),
        ({"Range minus (%)": "-5"}, "range_minus", "5 %"),
        ({"Quality (%)": "0.5"}, "quality", "0.5 %"),
        ({"Discharge to": "Flare"}, "discharge", "header"),
        ({"Fluid": None, "Service": "Nitrogen"}, "fluid", "Nitrogen"),
        ({"Fluid": None, "Method": "certified", "Medium": "steam"}, "medium", "steam"),
    ],
)
def test_what_a_cell_means(columns, field, typed, read):
    (entry,) = read(one_row(columns)).entries
    assert (entry.case[field], entry.faults) == (typed, [])


@pytest.mark.parametrize("nothing", ["-", "–", "--", "n/a", "N.A.", "/"])
def test_a_dash_is_empty(nothing, read):
    (entry,) = read(one_row({"Back pressure (bar)": nothing})).entries
    assert "back_pressure" not in entry.case and entry.solve().status == "pass"


@pytest.mark.parametrize(
    "cell", ["TBD", "?", "#N/A", "#REF!", "<0.5", "~1", "(note 2)", "1.2.3", "NaN", "1-Feb", "O.5"]
)
def test_an_unreadable_cell_never_becomes_zero(cell, read):
    (entry,) = read(one_row({"Back pressure (barg)": cell})).entries
    assert errors(entry).startswith("Row 2, column G “Back pressure (barg)”: ")


@pytest.mark.parametrize(
    ("columns", "key", "answer", "field", "typed"),
    [
        ({"Back pressure (kg/cm2)": "2"}, "pressure:backpressurekgcm2", "gauge", "back_pressure", "2 kg/cm2g"),
        ({"Back pressure": "2 bar"}, "pressure:backpressure", "absolute", "back_pressure", "2 bara"),
        ({"Back pressure": "0.5-1.2 barg"}, "range:backpressure", "upper", "back_pressure", "1.2 barg"),
        ({"Back pressure": "0,5 barg ~ 1,2 barg"}, "range:backpressure", "lower", "back_pressure", "0.5 barg"),
        ({"Temperature": "-10 to 40 °C"}, "range:temperature", "lower", "temperature", "-10 °C"),
        ({"Temperature": "20/40 °C"}, "range:temperature", "upper", "temperature", "40 °C"),
        ({"Flow": "900"}, "unit:flow", "lb/h", "flow", "900 lb/h"),
        ({"Flow": "900 m³/h"}, "gas-volume", "normal", "flow", "900 Nm3/h"),
        ({"Flow": "12.500 kg/h"}, "decimal", "comma", "flow", "12500 kg/h"),
        ({"Flow": "12,500 kg/h"}, "decimal", "point", "flow", "12500 kg/h"),
        ({"Flow": "12.500 kg/h", "k": "1,4", "z": "0.9"}, "decimal", "point", "flow", "12.5000 kg/h"),
        ({"Back presure": "2 barg"}, "column:backpresure", "back_pressure", "back_pressure", "2 barg"),
        ({"Built-up BP (barg)": "2"}, "column:builtupbpbarg", "back_pressure", "back_pressure", "2 barg"),
        ({"Temperature": None, "Temp (°C)": "20", "Unit": "F"}, "column:unit", "unused", "temperature", "20 °C"),
        ({"Area (in2)": "3"}, "column:areain2", "mnfa", "mnfa", "3 in2"),
        ({"Flow": None, "Flow (1000 kg/h)": "9"}, "scale:flow1000kgh", "1000", "flow", "9000 kg/h"),
    ],
)
def test_what_is_ambiguous_is_asked(columns, key, answer, field, typed, read):
    text = one_row(columns)
    found = read(text + "\n" + text.splitlines()[1])
    (question,) = found.questions
    assert (question.key, len(question.rows)) == (key, 2)
    assert question.text in errors(found.entries[0])
    (entry,) = read(text, {key: answer}).entries
    assert (entry.case.get(field), entry.faults) == (typed, [])


def test_a_design_temperature_is_not_taken_for_the_relieving_temperature(read):
    (entry,) = read(one_row({"Temperature": None, "Design temp": "90 degC"})).entries
    assert (entry.case["design_temperature"], entry.case.get("temperature")) == ("90 degC", None)
    assert entry.solve().status == "invalid"


def test_a_multiplier_in_a_heading_is_not_dropped_when_the_column_is_matched(read):
    found = read(one_row({"Flow": None, "Flow (1000 kg/h)": "9"}), {"column:flow1000kgh": "flow"})
    assert [question.topic for question in found.questions] == ["scale"]
    told = {"column:flow1000kgh": "flow", "unit:flow1000kgh": "t/h"}
    (entry,) = read(one_row({"Flow": None, "Flow (1000 kg/h)": "9"}), told).entries
    assert (entry.case["flow"], entry.faults) == ("9 t/h", [])


def test_in_a_comma_separated_file_a_lone_thousands_mark_is_read_with_a_warning(read):
    result = read(one_row({"Flow": "12,500 kg/h"}, ",")).entries[0].solve()
    assert result.values["required_flow"].value == pytest.approx(12500)
    assert "number_ambiguous" in [check.code for check in result.checks]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [({"MAWP (psig)": "100"}, "“100 psig” and “10 barg”"), ({"Flow unit": "lb/h"}, "its unit column has “lb/h”")],
)
def test_cells_that_contradict_each_other(columns, cause, read):
    assert cause in errors(read(one_row(columns)).entries[0])


def test_a_group_heading_says_which_temperature_it_is(read):
    text = "Tag;Phase;Design;;Relieving;\n;;Pressure;Temp;Temp;Flow\n;;barg;°C;°C;kg/h\nPSE-1;gas;10;150;40;900"
    above = ";;Design;;Relieving;\nTag;Phase;Pressure (barg);Temp (°C);Temp (°C);Flow (kg/h)\nPSE-1;gas;10;150;40;900"
    for each in (text, above):
        (entry,) = read(each).entries
        assert (entry.case["mawp"], entry.case["temperature"], entry.faults) == ("10 barg", "40 °C", [])


def test_units_that_change_further_down(read):
    text = "Tag;MAWP;Flow\n;barg;kg/h\nA-1;1;2\n;psig;lb/h\nA-2;3;4\nFlow (t/h);Tag;MAWP (MPag)\n5;A-3;6"
    typed = [(entry.case["mawp"], entry.case["flow"]) for entry in read(text).entries]
    assert typed == [("1 barg", "2 kg/h"), ("3 psig", "4 lb/h"), ("6 MPag", "5 t/h")]


def test_an_unquoted_decimal_comma_does_not_shift_a_row_unseen(read):
    entries = read("tag,mawp (barg),back pressure (barg),remarks\nA-1,10,0,\nA-2,10,5,0,\nA-3,10,0,").entries
    assert [bool(entry.faults) for entry in entries] == [False, True, False]
    assert "5 cells, but there are 4 headings" in errors(entries[1])


def test_a_row_without_a_tag_continues_the_device_above_and_says_so(read):
    text = "Tag;Scenario;MAWP (barg);Back pressure (barg);Flow (kg/h)\nA-1;Fire;10;2;900\n;Blocked;;;500\n;Other;12;;5"
    _first, second, third = read(text).entries
    assert second.case == {"tag": "A-1", "scenario": "Blocked", "mawp": "10 barg", "flow": "500 kg/h"}
    assert "not taken from the row above: Back pressure" in second.notes[1]
    assert "tag" not in third.case


def test_a_row_with_only_a_tag_is_a_device_and_a_note_is_listed(read):
    found = read("Tag;Scenario;MAWP (barg)\nPSE-1;;\nPSE-2;Fire;10\nSee the flare study for loads;;")
    assert [entry.case["tag"] for entry in found.entries] == ["PSE-1", "PSE-2"]
    assert found.notices == ["Row 4 is left out as a title or a note: “See the flare study for loads”"]


@pytest.fixture
def with_cell(workbook, read):
    """The entry of a workbook whose last column has this heading, value and style."""

    def entry(heading, value, **style):
        def edit(sheet):
            for name, setting in style.items():
                setattr(sheet["G2"], name, setting)

        return read(workbook([[*BASE, heading], [*BASE.values(), value]], edit=edit)).entries[0]

    return entry


def rich(first, second, **font):
    return CellRichText(*(TextBlock(InlineFont(**font), t[1:]) if t[0] == "*" else t for t in (first, second)))


@pytest.mark.parametrize(
    ("heading", "value", "style", "typed"),
    [
        ("Back pressure (barg)", 1.125, {}, "1.125 barg"),
        ("Back pressure (barg)", 0.1 + 0.2, {}, "0.3 barg"),
        ("Back pressure (barg)", 2, {"number_format": '0.0 "psig"'}, "2 psig"),
        ("Back pressure (barg)", rich("*1", "2", strike=True), {}, "2 barg"),
        ("Back pressure (barg)", rich("1", "*2", vertAlign="superscript"), {}, "1 barg"),
        ("Range plus (%)", 0.08, {"number_format": "0%"}, "8 %"),
        ("Size", 1.5, {"number_format": '# ?/?\\"'}, '1.5 "'),
        ("Vacuum", True, {}, "true"),
    ],
)
def test_what_a_workbook_stores(heading, value, style, typed, with_cell):
    entry = with_cell(heading, value, **style)
    assert list(entry.case.values())[-1] == typed and not entry.solve().errors


@pytest.mark.parametrize(
    ("value", "style", "cause"),
    [
        (date(2024, 1, 2), {}, "into a date"),
        ("=1+1", {}, "no saved value"),
        ("#DIV/0!", {}, "spreadsheet error"),
        ("#N/A", {}, "spreadsheet error"),
        (2, {"font": Font(strike=True)}, "struck through"),
        (rich("10", "*2", vertAlign="superscript"), {}, "may be a footnote"),
    ],
)
def test_what_a_workbook_has_spoilt(value, style, cause, with_cell):
    assert cause in errors(with_cell("Back pressure (barg)", value, **style))


@pytest.mark.parametrize(("saved", "typed"), [(b"2", "2 barg"), (b"0", None)])
def test_a_formula_gives_its_saved_value_unless_that_is_a_placeholder(saved, typed, workbook, read):
    source = zipfile.ZipFile(io.BytesIO(workbook([[*BASE, "Back pressure (barg)"], [*BASE.values(), "=1+1"]])))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"<v></v>", b"<v>%s</v>" % saved))
    assert read(file.getvalue()).entries[0].faults  # The workbook asks to be recalculated.
    (entry,) = read(file.getvalue(), {"formulas": "saved"}).entries
    assert (entry.case.get("back_pressure"), bool(entry.faults)) == (typed, typed is None)


def test_struck_rows_are_left_out_and_hidden_ones_are_read_and_both_are_told(workbook, read):
    def edit(sheet):
        for cell in sheet[2][:6]:
            cell.font = Font(strike=True)
        sheet.row_dimensions[3].hidden = True
        sheet.parent["Unit 2"].sheet_state = "hidden"

    rows = [[*BASE, "Remarks"], [*BASE.values(), "deleted"], [*BASE.values()]]
    content = workbook(rows, rows, edit=edit)
    found = read(content)
    assert [entry.place() for entry in found.entries] == ["Row 3 of “Sheet”"]
    for said in (
        "“Unit 2” is left out, because it is hidden",
        "Row 2 of “Sheet” is left out, because it is struck",
        "1 hidden row is",
    ):
        assert said in " ".join(found.notices)
    assert len(read(content, {"worksheet:unit2": "read"}).entries) == 3


@pytest.mark.parametrize(
    "columns", [{"Set pressure (barg)": "14"}, {"Set pressure": "14", "Set pressure unit": "barg"}]
)
def test_the_set_pressure_of_a_list_without_valves_is_the_burst_pressure(columns, read):
    found = read(one_row(columns))
    assert "burst_above_mawp" in [check.code for check in found.entries[0].solve().checks]
    assert any("read as the disc's burst pressure" in note for note in found.entries[0].notes)


@pytest.mark.parametrize(
    ("columns", "answers"),
    [
        ({"Method": "combination"}, {}),
        ({"Orifice": "J"}, {}),
        ({"Burst pressure": "10 barg"}, {}),
        ({}, {"column:setpressure": "set_pressure"}),
    ],
)
def test_a_set_pressure_stays_one_where_a_valve_may_be_meant(columns, answers, read):
    assert read(one_row(columns | {"Set pressure": "9 barg"}), answers).entries[0].case["set_pressure"] == "9 barg"


def test_a_workbooks_number_is_never_in_doubt(read, workbook):
    (entry,) = read(workbook([[*BASE, "Back pressure (kPag)"], [*BASE.values(), 1.125]])).entries
    assert float(entry.case["back_pressure"].split()[0]) == 1.125
    assert "number_ambiguous" not in [check.code for check in entry.solve().checks]
