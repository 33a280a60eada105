"""A case's own header rows, wherever a case can be."""

import json

import pytest
from django.core.management import call_command

from discalc import sheets
from discalc.projects import managing
from sizing.engine import solve
from tests.headers.plant import VALVE, Plant, exported, flow_in_the_main, imported

ROWS = [
    {
        "name": "Main",
        "bore": "200 mm",
        "length": "60 m",
        "k": "1",
        "flow": "3 kg/s",
        "molar_mass": "28",
        "temperature": "320 K",
    }
]


@pytest.mark.parametrize(
    "text",
    [
        "Main\t\t200 mm\t60 m\t1\t3 kg/s\t28\t320 K",
        "Segment\tLength (m)\tID [mm]\tK\tFlow, kg/h\tMW (kg/kmol)\tT (K)\r\nMain\t60\t200\t1\t10800\t28\t320\r\n",
        "Name;Bore;Length;K;Joining flow;Molar mass;Temperature\n;mm;m;-;kg/s;;°C\nMain;200;60;1,0;3;28;46,85",
        "| Name | Bore mm | Length m | K | Flow kg/s | M | T K |\n|---|---|\n| Main | 200 | 60 | 1 | 3 | 28 | 320 |",
        "管段,内径（mm）,长度（m）,K,流量（kg/s）,分子量,温度（K）\nMain,200,60,1,3,28,320",
    ],
)
def test_pasted_rows_are_read_by_their_headings_and_units(text):
    assert flow_in_the_main(solve(VALVE | {"header": text}).values["header_pressure"].value) == pytest.approx(
        5, rel=1e-3
    )


@pytest.mark.parametrize(
    "text",
    [
        "Name\tBore (mm)\tLength (m)\tK\tElbows\nMain\t200\t60\t1\t12",
        "Name\tBore (mm)\tLength (m)\tL (ft)\nMain\t200\t60\t1",
        "Name\tBore (mm)\tLength (m)\nMain\t200\t60\t9",
        "Name\t\tBore (mm)\tLength (m)\nMain\t9\t200\t60",
        "Name\tBore\tLength\tK\nMain\t200\t60\t1",
        "Name\tBore (mm)\tLength (m)",
        "flare",
    ],
)
def test_no_pasted_cell_is_dropped_and_no_unit_is_guessed(text):
    assert {each.field for each in solve(VALVE | {"header": text}).errors} == {"header"}


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_the_rows_survive_an_export_and_its_import(plant, owner, kind):
    plant.add("V-1", VALVE | {"header": ROWS})
    other = Plant(managing.create_project(owner, {"name": "Other"}), owner)
    imported(other.project, owner, f"plant.{kind}", exported(plant.project, owner, kind))
    assert flow_in_the_main(other.value("V-1")) == pytest.approx(5, rel=1e-3)


def test_the_command_line_and_the_sheet_have_the_rows(tmp_path, capsys, poppler):
    (file := tmp_path / "case.json").write_text(json.dumps(case := VALVE | {"header": ROWS}))
    call_command("size", str(file))
    shown = f"{solve(case).values['header_pressure'].value:.4g} bara"
    assert shown in capsys.readouterr().out
    text = poppler.text(sheets.draft_sheet(sheets.Sheet(heading=sheets.Heading(), cases=[case])))
    assert "Main 200 mm" in text and "18,000 kg/h" in text and shown in text
