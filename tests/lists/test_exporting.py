import csv
import io
import json
import re
import zipfile

import pytest
from django.core.management import call_command
from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from discalc.lists import importing, sheet_archive
from discalc.lists.models import Job
from discalc.projects import editing
from discalc.projects.models import Device, Membership
from sizing.calculator.address import as_parameter
from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve
from sizing.presentation.parts import value_label
from tests.sweeping import some_of

AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "10000 lb/h"}
TUBE = {"service": "gas", "fluid": "Nitrogen", "mawp": "10 barg", "load": "tube_rupture", "liquid_full": True}
TUBE |= {"source_pressure": "60 barg", "source_temperature": "40 degC", "source_bore": "15 mm"}
FORMULAS = ['=HYPERLINK("#A1","x")', "+1+1", "-1+1", "@SUM(1)", "'=1", "a;=1+1"]
AWKWARD = [
    AIR | {"flow": "1,500 lb/h", "back_pressure": "0,5 barg", "temperature": "-20 degC", "service": "VAPOUR"},
    AIR | {"flow": "12.500 kg/h", "scenario": "n/a", "disc_model": "_x0041_", "disc_maker": '爆破 "片"\nLtd'},
    AIR | {"mawp": "high", "back_pressure": "2 bar", "scenario": "Total"},
    AIR | {"confirmed": [{"check": "mnfa_assumed", "note": 'Per "A", 3 in²; =1\nSee 图 2'}]},
    TUBE | {"low_side_fluid": "Water"},
    {"method": "certified", "medium": "steam", "scenario": "Notes"},
]


@pytest.fixture
def add(site, owner):
    def add_device(tag, *cases, equipment=""):
        device = editing.create_device(site.project, owner, tag, equipment)
        for case in cases:
            editing.save_scenario(device, owner, {"scenario": "Design case"} | case, "", device.version)
        return device

    return add_device


@pytest.fixture
def plant(add, owner):
    for number, case in enumerate([*(example.case for example in some_of(EXAMPLES)), *AWKWARD]):
        add(f"PSE-{number}", case, equipment=f"V-{number}")
    for text in FORMULAS:
        add(text, AIR | {"scenario": text, "disc_model": text}, equipment=text)
    add("Empty")
    device = add("Two", AIR, AIR | {"scenario": "Fire", "application": "fire", "flow": "20000 lb/h"})
    editing.set_dismissal(device, owner, "runaway", "No reaction.\nNone at all.")
    details = device.details() | {"own_number": "D-7", "quantity": 3, "material": "316L"}
    editing.edit_device(device, owner, details, device.version)


def table(content, kind):
    if kind == "csv":
        return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    headings, *rows = load_workbook(io.BytesIO(content)).active.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def as_text(cases):
    return [{n: v if isinstance(v, list) else as_parameter(v) for n, v in case.items()} for case in cases]


@pytest.mark.parametrize("kind", ["xlsx", "csv", "json"])
def test_an_export_imports_again_unchanged(kind, site, plant, make_site, monkeypatch):
    monkeypatch.setattr(importing, "is_small", lambda content: True)  # however many worked examples there are
    content = site.export(kind)
    assert site.page["Content-Disposition"] == f'attachment; filename="Unit-12.{kind}"'
    job = site.upload(content, f"again.{kind}")
    assert {line.outcome for line in job.lines.all()} == {"same"} and "nothing to save" in site.text

    copy = make_site("Copy")
    copy.imported(content, f"again.{kind}")
    assert as_text(copy.cases()) == as_text(site.cases())
    devices = [[(d.tag, d.equipment, d.status, d.size) for d in each.project.devices.all()] for each in (site, copy)]
    assert devices[0] == devices[1]


def test_json_holds_everything_editable(site, plant, make_site):
    exported = json.loads(content := site.export("json"))
    assert exported["project"]["name"] == "Unit 12"
    copy = make_site("Copy")
    copy.imported(content, "project.json")
    kept = [[(d.fingerprint, d.document_number) for d in each.project.devices.all()] for each in (site, copy)]
    assert kept[0] == kept[1]
    two = copy.project.devices.get(tag="Two")
    assert (two.own_number, two.purchase, list(two.dismissed)) == (
        "D-7",
        {"quantity": 3, "material": "316L"},
        ["runaway"],
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"tag": ""}, "Tag: This field is required"),
        ({"tag": "A"}, "same tag"),
        ({"colour": "red"}, "“colour” does not belong"),
        ({"inputs": []}, "wrong type of value"),
        ({"inputs": {"flow": "1 kg/h"}}, "“flow” does not belong"),
        ({"purchase": {"quantity": "many"}}, "Quantity"),
        ({"scenarios": [{"name": "A"}, {"name": "a"}]}, "same name"),
        ({"scenarios": [{"name": "A", "cause": "flood"}]}, "“flood”"),
        ({"scenarios": [7]}, "must be a JSON object"),
    ],
)
def test_a_bad_device_in_json_spares_the_others(change, cause, site):
    document = {"format": "discalc-project", "format_version": 1, "devices": [{"tag": "A"}, {"tag": "B"} | change]}
    job = site.imported(json.dumps(document), "project.json")
    assert cause in job.lines.get().details["errors"][0] and Device.objects.get().tag == "A"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[{}]", "not an exported project"),
        ('{"format": "discalc-project", "format_version": 99, "devices": []}', "later version"),
        ('{"format": "discalc-project", "format_version": 1, "devices": [NaN]}', "cannot be saved"),
        ('{"format": "discalc-project", "format_version": 1, "devices": ["\\u0000"]}', "cannot be saved"),
    ],
)
def test_json_that_is_refused(content, cause, site):
    assert cause in site.upload(content, "project.json").problem


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_a_list_has_results_and_warnings(kind, site, add, read):
    add("PSE-1", AIR, AIR | {"scenario": "Small", "flow": "100 lb/h"})
    add("PSE-2", AIR | {"back_presure": "50 psig"})
    large, small, misspelt = table(content := site.export(kind), kind)
    # A = W / (Kd C P) sqrt(T / M), with C = 356 for k = 1.4
    assert float(large["result_required_area"]) == pytest.approx(
        1e4 / (0.62 * 356 * 124.7) * (559.67 / 28.97) ** 0.5, 1e-3
    )
    assert (large["result_required_area_unit"], large["result_governs"], large["result_status"]) == (
        "in2",
        "Yes",
        "pass",
    )
    assert float(small["result_size"]) == float(large["result_size"]) == 1.5
    assert "MNFA" in large["result_warnings"] and "no field" in misspelt["result_errors"]
    assert [bool(entry.faults) for entry in read(content).entries] == [False, False, True]


def test_user_text_never_becomes_a_formula(site, plant):
    with zipfile.ZipFile(io.BytesIO(content := site.export("xlsx"))) as archive:
        assert b"<f>" not in archive.read("xl/worksheets/sheet1.xml")
    assert set(FORMULAS) <= {row["tag"] for row in table(content, "xlsx")}
    cells = [cell for row in table(site.export("csv"), "csv") for cell in row.values()]
    assert '\'=HYPERLINK("#A1","x")' in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@", "\t", "\r"))]


def test_the_template_imports_once_it_is_filled_in(client, site):
    book = load_workbook(io.BytesIO(client.get(reverse("list-template")).getvalue()))
    book.active.append(["PSE-1", "V-1", "Fire", "gas", "Air", "100 psig", None, "100 degF", "10000 lb/h"])
    book.save(content := io.BytesIO())
    job = site.imported(content.getvalue(), "relief-list.xlsx")
    assert all(column["use"] for column in job.report["columns"])
    assert site.cases() == [AIR | {"tag": "PSE-1", "scenario": "Fire"}]


def test_the_relief_summary_is_an_export_too(site, add):
    add("PSE-7", AIR)
    assert "PSE-7" in PdfReader(io.BytesIO(site.export("pdf"))).pages[0].extract_text()


def fetch_archive(site, work_off):
    site.export("zip")
    work_off()
    response = site.client.get(reverse("list-download", args=[site.project.pk, Job.objects.first().pk]))
    return zipfile.ZipFile(io.BytesIO(response.getvalue()))


@pytest.mark.django_db(transaction=True)
def test_the_zip_has_issued_bytes_fresh_sheets_and_reasons(site, add, issue, owner, work_off, monkeypatch):
    monkeypatch.setattr(sheet_archive, "TURN", 0)  # so that it stops and goes on after every device
    issued = issue(add("../A/1", AIR)).pdf()
    edited = add("A 1", AIR)
    earlier = issue(edited).pdf()
    editing.save_scenario(edited, owner, AIR | {"scenario": "More"}, "", edited.version)
    add("B", {"mawp": "1 barg"})
    archive = fetch_archive(site, work_off)
    paths = ["not-in-force/A-1-rev-A.pdf", "not-in-force/A-1-rev-A (2).pdf", "not-issued/A-1.pdf"]
    assert archive.namelist() == ["contents.csv", *paths]
    assert [archive.read(path) for path in paths[:2]] == [issued, earlier]
    assert b"/ByteRange" in archive.read(paths[2])
    contents = table(archive.read("contents.csv"), "csv")
    assert [row["file"] for row in contents] == [*paths, ""] and contents[-1]["remark"]
    assert "a document could not be made" in site.client.get(Job.objects.first().get_absolute_url()).content.decode()


@pytest.mark.django_db(transaction=True)
def test_a_viewer_signs_nothing(site, add, work_off):
    add("A", AIR)
    Membership.objects.update(role="viewer")
    pdf = fetch_archive(site, work_off).read("not-issued/A.pdf")
    assert b"/ByteRange" not in pdf and "DRAFT" in PdfReader(io.BytesIO(pdf)).pages[0].extract_text()


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_an_export_made_in_chinese_imports_again_unchanged_in_english(kind, site, add):
    add("PSE-1", AIR | {"fluid": "氮气", "disc_type": "反拱型"})
    site.client.get("/language/zh-hans/")
    content = site.export(kind)
    assert "爆破片：额定" in str(table(content, kind))
    site.client.get("/language/en/")
    assert {line.outcome for line in site.upload(content, f"again.{kind}").lines.all()} == {"same"}


def test_the_grade_follows_the_released_columns(site, add):
    add("Doubtful", AIR | {"kd": "0.9"})
    add("Empty")
    doubtful, empty = table(site.export("csv"), "csv")
    assert list(doubtful)[-10:-7] == ["result_notes", "result_grade", "result_to_confirm"]
    assert (doubtful["result_status"], doubtful["result_grade"], empty["result_grade"]) == (
        "pass",
        "doubtful",
        "invalid",
    )
    assert "MNFA" in doubtful["result_to_confirm"] and "overstates" not in doubtful["result_to_confirm"]


def test_required_flow_over_capacity_is_the_utilisation_in_an_export_and_on_the_command_line(site, add, tmp_path):
    cases = [*(example.case for example in EXAMPLES), TUBE | {"low_side_fluid": "Water"}]
    overrated = AIR | {"size": "1 in", "z": 0.5}  # The code's capacity just suffices, and the real one does not.
    cases.append(overrated | {"flow": f"{solve(overrated).values['capacity'].value * 0.99:.0f} lb/h"})
    for number, case in enumerate(cases):
        add(f"PSE-{number}", case)
    content = site.export("csv")
    rows = [row for row in table(content, "csv") if row["result_utilisation"]]
    assert any("liquid," in row["result_duty"] for row in rows) and "real fluid" in rows[-1]["result_duty"]
    for row in rows:
        assert row["result_required_flow_unit"] == row["result_capacity_unit"]
        ratio = float(row["result_required_flow"]) / float(row["result_capacity"])
        assert ratio == pytest.approx(float(row["result_utilisation"]), rel=1e-4), row["tag"]

    (file := tmp_path / "list.csv").write_bytes(content)
    with pytest.raises(SystemExit):
        call_command("size", str(file), stdout=(printed := io.StringIO()), stderr=io.StringIO())
    tables = [
        dict(re.findall(r"(?m)^  (\w.{27})(\d[\d,.]*)(?: \S+)?$", each)) for each in printed.getvalue().split("\n\n")
    ]
    tables = [{label.strip(): float(text.replace(",", "")) for label, text in each.items()} for each in tables]
    rated = [each for each in tables if value_label("utilisation") in each]
    assert len(rated) == len(rows)
    for each in rated:
        ratio = 100 * each["Required flow"] / each["Rated capacity"]
        assert ratio == pytest.approx(each[value_label("utilisation")], rel=2e-3, abs=0.06)
