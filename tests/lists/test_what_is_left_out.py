"""What could change a verdict is read or asked about. What cannot asks nothing."""

import csv
import io
import random

import pytest
from openpyxl.comments import Comment

from sizing.engine import solve

ROW = {"Tag": "PSE-1", "Scenario": "Blocked outlet", "Phase": "Gas", "Fluid": "Nitrogen"}
ROW |= {"MAWP (barg)": "10", "Relieving temp (°C)": "40", "Required flow (kg/h)": "12500"}
CASE = {"service": "gas", "fluid": "Nitrogen", "mawp": "10 barg", "temperature": "40 degC", "flow": "12500 kg/h"}
HARMLESS = {
    "P&ID": "1234-005", "Drawing no.": "4711", "Line number": '3"-P-1001-A1', "Line": '4" P 1002', "Material": "316",
    "Date": "2024-01-05", "Rev": "2", "Design temp (°C)": "200", "MDMT (°C)": "-29", "Normal flow (kg/h)": "20000",
    "Flange rating": "150#", "Flange class": "300", "Pressure class": "150", "Rating": "PN16", "Qty": "2", "Train": "C",
    "Test pressure (barg)": "15", "Hydrotest (barg)": "15", "Design pressure (barg)": "9", "Design vacuum (barg)": "-1",
    "Corrosion allowance (mm)": "3", "Insulation (mm)": "50", "Weight (kg)": "12.5", "Cost": "1250.50", "SIL": "2",
    "Boiling point (°C)": "-196", "BP (°C)": "100", "Capacity (m3)": "25", "Rated capacity (kg/h)": "19000",
    "Required area (mm2)": "1800", "Inspection interval (months)": "24", "Velocity (m/s)": "120.5", "Noise (dBA)": "85",
    "Remarks": "Replaced in 2019, see 2 drawings; hydrotest at 15 barg", "Location": "Level 3", "Year": "2019",
    "Flow diagram": "1002", "Temperature class": "T3", "Overpressure (%)": "10", "Elevation (m)": "12.5", "P/N": "4402",
    "Header pressure (barg)": "0.5", "Operating temp (°C)": "30", "Ambient temp (°C)": "45", "Holder": "SRB-7RS",
    "Volume (m3)": "12", "Utilisation (%)": "85", "Priority": "1", "Cost centre": "4711", "Vessel weight (t)": "3.5",
    "Heat duty (kW)": "500", "Tolerance": "ASME", "Manufacturing range": "Std", "Des. temp (°C)": "200", "pH": "7.5",
    "设计温度 (℃)": "200", "图号": "1002", "No.": "1", "Status": "OK", "Work order": "500123", "Asset": "10004711",
    "Pump shutoff (barg)": "25", "Disc set point (barg)": "10", "Equipment type": "Scrubber", "Upstream of PSV?": "No",
    "Destination": "Atm", "Vapour fraction": "1.0",
}  # fmt: skip


def text_of(columns=None, *, above=(), below=()):
    row = {heading: cell for heading, cell in (ROW | (columns or {})).items() if cell is not None}
    csv.writer(text := io.StringIO()).writerows([*above, row, row.values(), *below])
    return text.getvalue()


def figures(result):
    return result.status, [
        pytest.approx(each.value, rel=1e-4) for each in map(result.values.get, ("size", "utilisation")) if each
    ]


def is_read_as(found, *cases):
    assert [(entry.faults, entry.solve().errors) for entry in found.entries] == [([], ())] * len(cases)
    assert [figures(entry.solve()) for entry in found.entries] == [figures(solve(CASE | case)) for case in cases]
    return True


def the_question(found):
    (question,) = found.questions
    assert not question.answer and found.entries[-1].solve().status == "invalid"
    return question


@pytest.mark.parametrize("heading", HARMLESS)
def test_a_harmless_column_asks_nothing(heading, read):
    found = read(text_of({heading: HARMLESS[heading]}))
    assert found.questions == [] and is_read_as(found, {})
    assert found.entries[0].solve().grade == solve(CASE).grade


@pytest.mark.parametrize(
    ("columns", "answer", "meant"),
    [
        ({"Vent hdr (barg)": "9"}, "back_pressure", {"back_pressure": "9 barg"}),
        ({"Gegendruck [barü]": "9"}, "back_pressure", {"back_pressure": "9 barg"}),
        ({"Xyz": "9 barg"}, "back_pressure", {"back_pressure": "9 barg"}),
        ({"Xyz": "9", "UOM": "barg"}, "back_pressure", {"back_pressure": "9 barg"}),
        ({"Stamped (psig)": "200"}, "burst_pressure", {"burst_pressure": "200 psig"}),
        ({"Disc rating (barg)": "14"}, "burst_pressure", {"burst_pressure": "14 barg"}),
        ({"Installed": '1"'}, "size", {"size": "1 in"}),
        ({"Holder (DN)": "25"}, "size", {"size": "1 in"}),
        ({"Required flow (kg/h)": None, "W (lb/hr)": "27558", "Size": "1 in"}, "flow", {"size": "1 in"}),
        ({"Accumulation (%)": "5"}, "overpressure", {"relieving_pressure": "10.5 barg"}),
        ({"Accumulation (%)": "21"}, "overpressure", {"application": "fire"}),
        ({"Design margin (%)": "10"}, "flow_margin", {"flow": "13750 kg/h"}),
        ({"Compr.": "1.15"}, "z", {"z": 1.15}),
        (
            {"Back pressure (barg)": "4", "Built-up (barg)": "4"},
            "built_up_back_pressure",
            {"back_pressure": "8 barg"},
        ),
    ],
)
def test_an_unknown_column_that_matters(columns, answer, meant, read):
    question = the_question(read(text_of(columns)))
    assert answer in question.options
    assert is_read_as(read(text_of(columns), {question.key: answer}), meant)
    assert not read(text_of(columns), {question.key: "unused"}).entries[0].faults


@pytest.mark.parametrize(
    "columns",
    [
        {"Fire case (kg/h)": "30000"},
        {"Max T (°C)": "300"},
        {"Header pressure": "9"},
        {"Header (barg)": "TBD"},
        {"P2": "9"},
        {"Line pressure": "9"},
        {"Disc rating": "14"},
        {"Header pressure": "9 kg"},
        {"Notes": 'The existing disc is 1"'},
        {"Remarks": "Outlet at 9 barg in a power failure"},
        {"Remarks": "30000 kg/h after the revamp"},
        {"Required flow (kg/h)": None, "Vent": "12500", "Size": "1 in"},
        {"Required flow (kg/h)": None, "Flow (cwt/d)": "0.66", "Size": "1 in"},
    ],
)
def test_more_columns_that_are_asked_about(columns, read):
    assert the_question(read(text_of(columns))).topic == "column"


@pytest.mark.parametrize(
    ("heading", "cell", "field"),
    [
        ("Line KR", "12", "kr"),
        ("Vapour fraction", "0.2", "quality"),
        ("Inlet run", "12 m", "inlet_length"),
    ],
)
def test_a_column_that_speaks_against_the_method_is_asked_about(heading, cell, field, read):
    text = text_of({heading: cell})
    question = the_question(read(text))
    assert next(iter(question.options)) == field
    assert read(text, {question.key: field}).entries[0].solve().grade in {"doubtful", "fail"}
    assert is_read_as(read(text, {question.key: "unused"}), {})


def test_a_destination_is_asked_about_only_in_the_rows_that_leave_the_atmosphere(read):
    second = [*(ROW | {"Tag": "PSE-2"}).values(), "Flare"]
    found = read(text_of({"Routing": "Atm"}, below=[second]))
    assert [entry.solve().status for entry in found.entries] == ["pass", "invalid"]


def test_only_the_rows_that_could_change_wait(read):
    found = read(text_of({"Downstream (barg)": "0.5"}, below=[["PSE-2", *list(ROW.values())[1:], "9"]]))
    assert [entry.solve().status for entry in found.entries] == ["pass", "invalid"]


def test_a_question_about_the_device_holds_up_its_other_rows(read):
    found = read(text_of({"Stamped (barg)": "14"}, below=[[*list(ROW.values()), ""]]))
    assert [entry.solve().status for entry in found.entries] == ["invalid", "invalid"]


def test_a_row_does_not_pass_on_a_larger_disc_than_its_device_has(read):
    found = read(text_of({"Required flow (kg/h)": "900", "Size": "1 in"}, below=[[*ROW.values(), ""]]))
    assert [entry.solve().status for entry in found.entries] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("note", "meant"),
    [
        ("All flows x 1000", {"flow": "12500000 kg/h"}),
        ("Flows are in thousands", {"flow": "12500000 kg/h"}),
        ("Note 1: multiply the flow by 2 for both trains", {"flow": "25000 kg/h"}),
        ("All pressures are absolute", {"mawp": "10 bara"}),
        ("Pressures in psig, temperatures in °F", {"mawp": "10 psig", "temperature": "40 degF"}),
        ("Back pressure is 9 barg for all devices", None),
        ("All discs are DN25", None),
        ("Flows in tonnes per hour", {"flow": "12500 t/h"}),
        ("The outlet line runs at 9 barg", None),
    ],
)
def test_a_note_that_matters(note, meant, read):
    for text in (text_of(above=[[note]]), text_of(below=[[note]])):
        question = the_question(read(text))
        assert is_read_as(read(text, {question.key: "unused"}), {})
        assert is_read_as(read(text, {question.key: "apply"}), meant) if meant else "apply" not in question.options


@pytest.mark.parametrize(
    "note",
    [
        "All pressures in barg, flows in kg/h and temperatures in °C",
        "40 bar steam system, Unit 1000, Rev 3 of 2024-01-05",
        "Nm3/h at 0 °C and 1.013 bara",
        "Sized with 10% overpressure; 21% in a fire",
        "Flanges are 2 x 3 in, 150#. Design temperature 200 °C",
        "Doc. 4711-000-PR-001, sheet 1 of 100",
    ],
)
def test_a_harmless_note(note, read):
    found = read(text_of(above=[[note]], below=[[note]]))
    assert found.questions == [] and is_read_as(found, {})


def test_a_footnote_is_about_the_cells_that_refer_to_it(read):
    below = [["PSE-2", *list(ROW.values())[1:-1], "12.5 (2)"], ["(2) In t/h"]]
    question = the_question(read(text_of(below=below)))
    assert is_read_as(read(text_of(below=below), {question.key: "apply"}), {}, {})


@pytest.mark.parametrize("heading", ["Flow (x1000 kg/h)", "Flow (10³ kg/h)", "Flow, kg/h x 1,000", "Flow ('000 kg/h)"])
def test_a_multiplier_in_a_heading(heading, read):
    text = text_of({"Required flow (kg/h)": None, heading: "12.5"})
    assert is_read_as(read(text, {the_question(read(text)).key: "1000"}), {})


@pytest.mark.parametrize("lines", [",,,barg,°C,kg/h\n,,,,,(x1000)", ",,,barg,°C,1000 kg/h"])
def test_a_multiplier_under_a_heading(lines, read):
    text = f"Tag,Phase,Fluid,MAWP,Temp,Flow\n{lines}\nPSE-1,Gas,Nitrogen,10,40,12.5"
    assert is_read_as(read(text, {the_question(read(text)).key: "1000"}), {})


def test_a_scenario_named_like_a_note_and_the_cells_that_it_leaves_empty(read):
    text = text_of(below=[["", "Area fire", "", "", "", "200", "30000"]])
    assert [question.key for question in read(text).questions] == ["accumulation", "blank:phase", "blank:fluid"]
    found = read(text, {"blank": "above", "accumulation": "primary"})
    assert is_read_as(found, {}, {"temperature": "200 degC", "flow": "30000 kg/h"})
    assert found.entries[1].solve().grade == solve(CASE | {"temperature": "200 degC", "flow": "30000 kg/h"}).grade


@pytest.mark.parametrize(("above", "asked"), [("0.5", []), ("9", ["blank:backpressurebarg"])])
def test_an_empty_cell_under_a_back_pressure(above, asked, read):
    found = read(text_of({"Back pressure (barg)": above}, below=[["", "Trip", *list(ROW.values())[2:], ""]]))
    assert [question.key for question in found.questions] == asked


@pytest.mark.parametrize("first", ["", "Note: revamp"])
def test_a_row_with_numbers_is_not_dropped(first, read):
    text = text_of(below=[[first, "", "", "", "", "", "30000"]])
    assert is_read_as(read(text, {the_question(read(text)).key: "unused"}), {})


def test_a_short_row_is_asked_about_only_if_it_could_have_slipped(read):
    whole = [[*ROW.values(), "0", "0"]] * 2
    columns = {"Superimposed (barg)": "0", "Back pressure (barg)": "0"}
    assert read(text_of(columns, below=[*whole, [*ROW.values()]])).questions == []
    columns = {"Qty": "1", "Back pressure (barg)": "0"}
    assert the_question(read(text_of(columns, below=[*whole, [*ROW.values(), "9"]]))).topic == "row"


@pytest.fixture
def book(workbook):
    def make(edit, columns=None):
        row = ROW | (columns or {})
        return workbook([list(row), [int(cell) if cell.isdigit() else cell for cell in row.values()]], edit=edit)

    return make


@pytest.mark.parametrize("form", ["0.0,", '0 "tsd"', '[>999]0.0,"k";0', ";;;", '0"000"'])
def test_a_number_format_that_is_not_understood(form, book, read):
    content = book(lambda sheet: setattr(sheet["G2"], "number_format", form))
    assert is_read_as(read(content, {the_question(read(content)).key: "stored"}), {})


@pytest.mark.parametrize(
    "form", ["#,##0", "0.00E+00", '_-* #,##0.00_-;\\-* #,##0.00_-;_-* "-"??_-;_-@_-', "0.0_);[Red](0.0)", "@", "# ?/16"]
)
def test_an_ordinary_number_format(form, book, read):
    assert is_read_as(read(book(lambda sheet: setattr(sheet["G2"], "number_format", form))), {})


def test_hidden_columns(book, read):
    def hide(letter):
        return lambda sheet: setattr(sheet.column_dimensions[letter], "hidden", True)

    rival = book(hide("G"), {"Flow (kg/h)": "20000"})
    assert is_read_as(read(rival, {the_question(read(rival)).key: "unused"}), {"flow": "20000 kg/h"})
    assert the_question(read(book(hide("H"), {"Relieving pressure (barg)": "10.2"}))).topic == "column"
    assert is_read_as(read(book(hide("E"))), {})


def test_a_comment_on_a_cell(book, read):
    content = book(lambda sheet: setattr(sheet["G2"], "comment", Comment("Should be 25000 kg/h", "")))
    assert the_question(read(content)).topic == "note"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("MAWP (barg)", cell) for cell in ("FV/10", "10/FV", "F.V. to 10", "10 barg & FV", "10 @ 200 C", "10¹")),
        *(
            ("MAWP (barg)", cell)
            for cell in ("10 barg at 200°C", "10/FV @ 200/-29 °C", "10*", "10 (1)", "10\n(Note 3)")
        ),
        *(("Required flow (kg/h)", cell) for cell in ("12500²", "12500 [2]", "12500 kg/h¹", "12500①", "12500 max")),
        ("Phase", "Gas (Note 1)"),
        ("Fluid", "Nitrogen*"),
    ],
)
def test_shorthand_is_left_out_and_reported(heading, cell, read):
    found = read(text_of({heading: cell}))
    assert is_read_as(found, {}) and "not used as part of the value" in found.entries[0].solve().checks[-1].message


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("MAWP (barg)", "7\n150", "two values"),
        ("MAWP (barg)", "7 150", "two values"),
        ("MAWP (barg)", "10 @ 200 C / 8 @ 300 C", "not a unit"),
        ("MAWP (barg)", "10³", "may be a footnote"),
        ("Back pressure (barg)", "0.5 (9)", "may be a footnote"),
        *(("Size (in)", cell, "into a date") for cell in ("2-Jan", "1/2/2024", "3月4日", "45293")),
    ],
)
def test_shorthand_that_is_refused(heading, cell, cause, read):
    assert cause in read(text_of({heading: cell})).entries[0].solve().errors[0].message


def test_ambient_is_asked_once(read):
    text = text_of({"Relieving temp (°C)": "AMB"}, below=[["PSE-2", "-do-", "-do-", "-do-", "-do-", "Ambient", "-do-"]])
    assert len(the_question(read(text, {"ambient": "warm"})).rows) == 2
    assert is_read_as(read(text, {"ambient": "40 C"}), {}, {})


@pytest.mark.parametrize(
    ("columns", "field", "typed"),
    [
        ({"Burst tolerance (±%)": "±3"}, "burst_tolerance", "3 %"),
        ({"Manufacturing range": "+0/-5 %"}, "range_minus", "5 %"),
        ({"Burst pressure (barg)": "9 @ 150 °C"}, "disc_temperature", "150 °C"),
        ({"PSV type": "Bellows"}, "valve_type", "bellows"),
        ({"Pressure unit": "kPa", "MAWP (barg)": "10 barg"}, "pressure_unit", "kPa"),
        ({"Vapor pressure (bara)": "2"}, "saturation_pressure", "2 bara"),
        ({"Relief load": "runaway", "dT/dt (K/min)": "5"}, "self_heat_rate", "5 K/min"),
        ({"Relief load": "tube_rupture", "Tube ID (mm)": "15"}, "source_bore", "15 mm"),
        ({"Liquid level (%)": "75"}, "liquid_level", "75 %"),
        ({"Relieving temp (°C)": None, "RELIEVING_T_DEGC": "40"}, "temperature", "40 DEGC"),
        ({"Required flow (kg/h)": None, "REQ_FLOW_KG_HR": "9"}, "flow", "9 KG_HR"),
        ({"MAWP (barg)": None, "MAWP¹ (barg)": "9"}, "mawp", "9 barg"),
    ],
)
def test_usual_headings(columns, field, typed, read):
    assert read(text_of(columns)).entries[0].case[field] == typed


def test_foreign_headings_are_offered_for_matching(read):
    text = "Messstelle;Aggregatzustand;Medium;zul. Druck [barü];Abblasetemperatur [°C];Massenstrom [kg/h]\n"
    text += "BS-1;gasförmig;Nitrogen;10,0;40;12.500"
    answers = dict(
        zip((each.key for each in read(text).questions), ["tag", "service", "mawp", "temperature", "flow"], strict=True)
    )
    assert all(answers[each.key] in each.options for each in read(text).questions)
    assert is_read_as(read(text, answers), {})


def decorated(chance):
    """A clean row, with its values respelt, moved under other headings or into a note, and among harmless columns."""
    meant = {"back_pressure": f"{chance.choice((0.3, 7, 9))} barg", "size": f"{chance.choice((1, 2, 4))} in"}
    meant |= {"burst_pressure": f"{chance.choice((9, 14))} barg", "flow": f"{chance.choice((2000, 9000, 30000))} kg/h"}
    headings = {
        "back_pressure": ["Back pressure", "Total BP", "P out", "Downstream", "Contre-pression", "Q7"],
        "size": ["Size", "RD size", "Installed", "Nennweite"],
        "burst_pressure": ["Burst", "Marked", "Berstdruck", "Z9 col"],
        "flow": ["Required flow", "Relief qty", "W", "Abblasemenge"],
    }
    columns = {
        "Required flow (kg/h)": None,
        "MAWP (barg)": chance.choice(["10", "FV/10", "10 @ 90 C", "10*", "1 MPag"]),
    }
    columns |= dict(chance.sample(sorted(HARMLESS.items()), 4))
    below = []
    for field, typed in meant.items():
        (number, unit), heading = typed.split(), chance.choice(headings[field][: chance.choice((1, 2, 2, 9))])
        match chance.randrange(12):
            case 0 if field == "back_pressure":
                below.append([f"Note: the back pressure is {typed}"])
            case 1 if field == "flow":
                columns[f"{heading} (x1000 {unit})"] = f"{float(number) / 1000:g}"
            case 2 | 3 | 4:
                columns[heading] = typed + chance.choice(["", " (Note 4)", "*"])
            case _:
                columns[chance.choice(["{} ({})", "{} [{}]", "{}, {}"]).format(heading, unit)] = number
    cells = [pair for pair in (ROW | columns).items() if pair[1] is not None]
    chance.shuffle(cells)
    rows = cells if chance.random() < 0.25 else list(zip(*cells, strict=True))
    csv.writer(text := io.StringIO(), delimiter=chance.choice(",;\t")).writerows([*rows, *below])
    return text.getvalue(), solve(CASE | meant)


def test_a_decorated_list_gives_the_same_result_or_none(read):
    chance, sized = random.Random(15), 0
    for _ in range(200):
        text, meant = decorated(chance)
        (result,) = (entry.solve() for entry in read(text).entries)
        if result.status != "invalid":
            sized += 1
            assert figures(result) == figures(meant), text
    assert 50 < sized < 190
