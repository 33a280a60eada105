"""Documents and lists state each duty as it was rated, so that a vendor can size it again."""

import json
import math
import re
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.utils import translation
from django.utils.html import strip_tags
from fluids.safety_valve import API520_A_g, API520_A_steam
from scipy.optimize import minimize_scalar

from discalc import sheets
from discalc.projects import editing
from discalc.projects.record import RevisionRecord
from discalc.sheets import Heading, Layout, Purchase, Sheet, SummaryDevice
from discalc.sheets.calculation import compose
from discalc.sheets.scenarios import list_scenarios
from sizing.engine.fields.choices import LOADS
from tests.sheets.examples import EXAMPLE, stored, with_a_valve_alone

SINCE_TANKS = {
    title for title, case in EXAMPLE.items() if "design_vacuum" in case or case.get("basis") == "api2000"
}  # tests/sheets/test_tanks.py
FULL_SHELL = EXAMPLE["Tube rupture into a full shell"]
TEMPERED = EXAMPLE["Tempered runaway, low burst pressure"]
HYBRID = EXAMPLE["Gassy runaway"] | {
    "reaction": "hybrid",
    "self_heat_rate": "20 degC/min",
    "specific_heat": "2.2 kJ/kg/K",
    "latent_heat": "350 kJ/kg",
    "vapour_density": "12 kg/m3",
}
METRIC = {"units": "metric", "mawp": "10 barg"}
HOT_WATER = METRIC | {"service": "liquid", "fluid": "Water", "properties": "computed", "temperature": "170 degC"}
HOT_WATER |= {"flow": "60 m3/h"}  # It flashes, so the real fluid passes far less than the code's equation says.
STARVED_VALVE = EXAMPLE["Relief valve alone"] | {"orifice": "J", "valve_inlet_size": "1.5 in", "size": "1.5 in"}
STARVED_VALVE["piping"] = [{"type": "entrance"}, {"type": "pipe", "length": "30 ft"}]
RATED = {
    **{title: case for title, case in EXAMPLE.items() if case.get("flow") or case.get("load")},
    "real fluid governs": HOT_WATER | {"size": "DN25"},
    "real fluid governs the second duty": FULL_SHELL | {"size": "DN150", "low_side_saturation_pressure": "8 bara"},
    "lines govern": STARVED_VALVE,
    "certified, on another gas": EXAMPLE["Certified capacity"]
    | {"mawp": "15 psig", "service": "gas", "fluid": "Methane", "temperature": "60 degF", "flow": "1500 lb/h"},
}
NUMBER = r"(-?[\d,]+(?:\.\d+)?)"
FLOW = rf"{NUMBER} (kg/h|lb/h|N?m³/h|gpm|SCFM|ft³/min)"
ON_PAPER = re.compile(rf"{FLOW} {FLOW} (?:real fluid |after line losses )?{NUMBER} %")
ON_A_PAGE = re.compile(rf"{NUMBER} % {FLOW} {FLOW}")


def number(text):
    return float(text.replace(",", ""))


def words(html):
    return " ".join(strip_tags(html.replace("<", " <")).split())


def as_released(results):
    return [{key: each for key, each in result.items() if key != "duties"} for result in results]


def summary_of(cases, results):
    return SummaryDevice(tag="PSE-1", equipment="", cases=cases, results=results, governing=0)


def assert_they_agree(rows, count):
    assert len(rows) == count
    for flow, unit, capacity, capacity_unit, utilisation in rows:
        assert unit == capacity_unit
        assert 100 * number(flow) / number(capacity) == pytest.approx(number(utilisation), rel=1e-3, abs=0.1)


def count_of_duties(case):
    return 2 if case.get("liquid_full") else 1


@pytest.fixture
def datasheet(poppler):
    def text(*cases, results=None, language="en"):
        layout = Layout(language=language)
        return poppler.text(sheets.purchase_datasheet(Heading(), cases, results or stored(*cases), Purchase(), layout))

    return text


@pytest.mark.parametrize("title", RATED)
def test_on_page_one_flow_over_capacity_is_the_utilisation(title):
    front = words(compose(Sheet(heading=Heading(), cases=[RATED[title]])).html.partition('class="chapter"')[0])
    rows = ON_PAPER.findall(front)
    assert_they_agree(rows, count_of_duties(RATED[title]))
    assert f"uses {max((row[-1] for row in rows), key=number)} %" in front


@pytest.mark.parametrize("kept", [list, as_released])
def test_in_the_summary_flow_over_capacity_is_the_utilisation(kept, poppler):
    devices = [summary_of([case], kept(stored(case))) for case in RATED.values()]
    text = poppler.text(sheets.relief_summary(Heading(), devices, Layout()))
    assert_they_agree(ON_PAPER.findall(text), sum(map(count_of_duties, RATED.values())))
    assert "real fluid" in text
    assert "after line losses" in text


@pytest.mark.parametrize("title", ["Tube rupture into a full shell", "real fluid governs", "lines govern"])
def test_on_the_pages_flow_over_capacity_is_the_utilisation(title, project, owner, client_of):
    device = editing.create_device(project, owner, "PSE-1", "")
    editing.save_scenario(device, owner, RATED[title] | {"scenario": "One"}, "", device.version)
    client = client_of(owner)
    rows = ON_A_PAGE.findall(words(client.get(device.get_absolute_url()).text))
    assert_they_agree([(*figures, used) for used, *figures in rows], count_of_duties(RATED[title]))
    assert f"{max((row[0] for row in rows), key=number)} %" in client.get(project.get_absolute_url()).text


def test_a_scenario_shows_the_capacity_that_its_margin_rests_on():
    text = words(compose(Sheet(heading=Heading(), cases=[RATED["real fluid governs"]])).html)
    capacity, margin = re.search(rf"Real-fluid capacity {NUMBER} m³/h Capacity margin −{NUMBER} %", text).groups()
    assert 100 * (1 - number(capacity) / 60) == pytest.approx(number(margin), abs=0.1)


def printed_duties(text):
    """Each duty's phase, its figures in SI, and its properties, from a metric datasheet."""
    row = rf"(Gas|Steam|Liquid|Two-phase)[^\d]*? {NUMBER} (kg/h|m³/h) {NUMBER} bara (?:at opening )?"
    row += rf"(?:{NUMBER} °C|—) {NUMBER} bara"
    conditions = text.partition("Relieving conditions")[2].partition(" Service ")[0]
    found = list(re.finditer(row, conditions))
    for each, end in zip(found, [*(each.start() for each in found[1:]), None], strict=True):
        phase, flow, unit, bara, degc, back = each.groups()
        listed = re.findall(rf"([A-Z][A-Za-z -]+) {NUMBER}", conditions[each.end() : end])
        properties = {label: number(figure) for label, figure in listed}
        kgs = (
            properties.get("Vapour flow to size for", number(flow))
            / 3600
            * (properties["Density"] if unit == "m³/h" else 1)
        )
        yield phase, kgs, 1e5 * number(bara), degc and number(degc) + 273.15, 1e5 * number(back), properties


def ideal_area(phase, kgs, p1, kelvin, p2, properties):
    """In m², with a coefficient of 1, by the fluids library's API 520 or from first principles."""
    if flux := properties.get("Real-fluid mass flux"):
        return kgs / flux
    if phase == "Gas":
        gas = {"Z": properties["Compressibility Z"], "MW": properties["Molar mass"]}
        return API520_A_g(kgs, kelvin, k=properties["Specific heat ratio k"], P1=p1, P2=p2, Kd=1, **gas)
    if phase == "Steam":
        return API520_A_steam(kgs, kelvin, p1, Kd=1, edition="7E")
    if phase == "Liquid":
        return kgs / math.sqrt(2 * properties["Density"] * (p1 - p2))
    omega = properties["Omega parameter"]

    def less_flux(ratio):
        return -math.sqrt(-2 * (omega * math.log(ratio) + (omega - 1) * (1 - ratio))) / (omega * (1 / ratio - 1) + 1)

    peak = -minimize_scalar(less_flux, bounds=(p2 / p1, 0.9999), method="bounded").fun
    return kgs / (peak * math.sqrt(p1 * properties["Density"]))


FOR_A_VENDOR = {
    **{
        title: case
        for title, case in EXAMPLE.items()
        if "load" in case and title not in SINCE_TANKS and "devices" not in case
    },
    **{title: EXAMPLE[title] for title in ("Hydrogen at 700 bar", "Flashing water")},
    "hybrid": HYBRID,
    "flashing liquid": HOT_WATER,
    "mixture in a fire": EXAMPLE["Propane drum in a pool fire"]
    | {"fluid": None, "composition_basis": "mole"}
    | {"composition": [{"fluid": name, "fraction": "0.5"} for name in ("Propane", "n-Butane")]},
}


def test_the_vendor_gets_every_load():
    cases = (*FOR_A_VENDOR.values(), *map(EXAMPLE.get, SINCE_TANKS))
    assert {case.get("load", "given") for case in cases} == set(LOADS.options)


@pytest.mark.parametrize("method", ["kd", "valve"])
@pytest.mark.parametrize("title", FOR_A_VENDOR)
def test_a_vendor_who_sizes_from_the_datasheet_finds_the_same_area(title, method, datasheet):
    case = FOR_A_VENDOR[title]
    if method == "valve":
        case = with_a_valve_alone(case) | {"valve_kd": 0.62, "valve_kd_liquid": 0.62}
    text = datasheet(case)
    duties = list(printed_duties(text))
    swells_into_a_valve = method == "valve" and " still " in title  # which gives it a two-phase duty
    assert len(duties) == count_of_duties(case) + swells_into_a_valve + len(stored(case)[0]["possible_duties"])
    asked = number(re.search(rf"(?:area \(MNFA\)|coefficients below) {NUMBER} mm²", text)[1])
    assert max(1e6 * ideal_area(*duty) / 0.62 for duty in duties) == pytest.approx(asked, rel=0.012)


def test_a_tempered_runaway_is_stated_at_its_opening_pressure(datasheet):
    for results in (stored(TEMPERED), as_released(stored(TEMPERED))):
        text = datasheet(TEMPERED, results=results)
        assert "kg/h 4.164 bara at opening" in text  # 3 barg, with its tolerance of 5 %
        assert "7.614 bara" not in text  # the maximum accumulated pressure


@pytest.mark.parametrize("kept", [list, as_released])
def test_a_full_shell_asks_for_a_disc_that_opens_on_liquid(kept, datasheet):
    case = FULL_SHELL | {"method": "kr", "total_k": 4}
    text = datasheet(case, results=kept(stored(case)))
    assert re.search(rf"Gas, Methane {NUMBER} kg/h.*Displaced liquid Liquid {NUMBER} m³/h", text)
    assert "Density 995 kg/m³" in text
    assert "Phase against the disc at burst Liquid" in text
    assert "Kind of KR KRL or KRGL" in text


def test_a_disc_that_meets_both_phases_needs_a_krgl(datasheet, air):
    line = {"method": "kr", "total_k": 4}
    water = {"service": "liquid", "fluid": "Water", "flow": "100 gpm"}
    assert "Kind of KR KRG or KRGL" in datasheet(air | line)
    assert "Kind of KR KRGL" in datasheet(air | line, air | line | water)
    assert "Kind of KR KRGL" in datasheet(TEMPERED | line)


def test_a_duty_is_named_in_the_language_of_the_document(datasheet):
    with translation.override("zh-hans"):
        results = stored(case := FULL_SHELL | {"vacuum": "yes"})
    text = datasheet(case, results=results)
    assert "Displaced liquid" in text
    assert "Vacuum possible Yes" in text
    assert "Displaced" not in datasheet(FULL_SHELL, language="zh-hans")


def test_the_datasheet_of_a_disc_under_a_valve_has_the_rules_for_that(datasheet, air):
    rules = ["Set pressure of the valve 100 psig", "must not fragment", "Telltale between disc and valve Required"]
    under = datasheet(air | {"method": "combination"})
    behind = datasheet(air | {"method": "combination", "disc_position": "outlet", "burst_pressure": "5 psig"})
    assert [rule in under for rule in rules] == [True, True, True]
    assert [rule in behind for rule in rules] == [True, False, True]
    assert "valve" not in datasheet(air).replace("Under a relief valve No", "")


def test_one_device_has_one_burst_pressure(datasheet, poppler, air):
    """110 psig / 1.15 suits the blocked outlet. Release 1.1.0 gave the fire its own, as it gets when solved alone."""
    cases = [air | {"burst_tolerance": "15 %"} | more for more in ({"application": "fire"}, {})]
    for results in (stored(*cases), as_released([*stored(cases[0]), *stored(cases[1])])):
        text = datasheet(*cases, results=results)
        assert "across the disc) 95.652 psig Disc temperature" in text
        assert "Marked burst pressure to be advised (calculated with: 95.652 psig)" in text
        summary = poppler.text(sheets.relief_summary(Heading(), [summary_of(cases, results)], Layout()))
        assert re.findall(r"Specified burst pressure (\S+)", summary) == ["95.652"]
    assert "Specified 95.652 psig (default) Disc" in words(compose(Sheet(heading=Heading(), cases=cases)).html)


@pytest.mark.parametrize("title", [title for title in RATED if title not in SINCE_TANKS])
def test_a_record_without_duties_gives_the_same_figures(title):
    def figures(results):
        duties = list_scenarios([RATED[title]], results, 0)[0].duties
        return [
            (each.name, each.governs, each.flow, each.capacity, each.utilisation, each.phase, each.pressure)
            for each in duties
        ]

    results = stored(RATED[title])
    assert figures(as_released(results)) == figures(results)


@pytest.mark.parametrize("name", ["site-format-1", "site-1.1.0", "site-outdated-passes"])
def test_the_revisions_of_earlier_releases_still_give_their_documents(name, poppler):
    with ZipFile(Path(__file__).parents[1] / "operations" / f"{name}.zip") as archive:
        at = json.loads(archive.read("manifest.json"))["tables"]["projects.revision"]["columns"].index("frozen")
        rows = archive.read("tables/projects.revision.jsonl").splitlines()
    records = [RevisionRecord(**json.loads(row)[at]) for row in rows]
    assert records
    assert not any("duties" in result for record in records for result in record.results)
    for record in records:
        text = poppler.text(sheets.purchase_datasheet(Heading(), record.cases, record.results, Purchase(), Layout()))
        flows = [result["values"].get("required_flow") for result in record.results]
        printed = [number(figure) for figure, _unit in re.findall(FLOW, text)]
        assert all(pytest.approx(flow["value"], rel=1e-3) in printed for flow in flows if flow)
    devices = [summary_of(record.cases, record.results) for record in records]
    rows = ON_PAPER.findall(poppler.text(sheets.relief_summary(Heading(), devices, Layout())))
    assert_they_agree(rows, max(len(rows), 1))


def test_the_datasheet_of_an_earlier_revision_states_its_possible_load(datasheet):
    """At F′ = 0.01 the air needs 793 mm², by `fluids`. Its calculated load needs 413 mm²."""
    case = {"units": "metric", "service": "gas", "load": "fire_gas", "fluid": "Air", "mawp": "10 barg", "size": "2 in"}
    case |= {"operating_pressure": "4.5 barg", "operating_temperature": "20 degC", "exposed_area": "100 m2"}
    case["application"] = "fire"
    earlier = [{key: each for key, each in stored(case)[0].items() if key != "possible_duties"}]
    asked = re.search(rf"area \(MNFA\) {NUMBER} mm²", datasheet(case, results=earlier))[1]
    assert number(asked) == pytest.approx(793, rel=0.01)
