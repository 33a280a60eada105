"""What a neighbour or a nameplate changes reaches the verdict, the list and the datasheet."""

import re
from io import BytesIO

import pytest
from pypdf import PdfReader

from discalc import sheets
from discalc.projects import documents
from discalc.projects.hardware import installing
from sizing.engine import solve
from tests.headers.plant import DISC, GAS, LINE, VALVE, flow_in_the_main, together

INSTALLED = {"installed_on": "2025-01-01"}
MARKED = INSTALLED | {"marked_burst_pressure": "4 barg @ 47 C"}
SHORT = {"inlet_length": "0 m", "outlet_length": "0 m"}
WATER = {"units": "metric", "service": "liquid", "fluid": "Water", "temperature": "20 degC", "method": "kr"}
WATER |= {"mawp": "5 barg", "size": "3 in", "kr": "1", "piping": LINE, "flow": "10 m3/h"}
NARROW = [{"name": "Branch 1", "into": "outlet", "bore": "200 mm", "length": "200 m", "k": "2"}]


def installed(plant, case, **stamped):
    plant.add("R-1", case)
    plant.issue("R-1")
    installation = installing.Installation.on(plant["R-1"])
    form = installation.form(0, stamped)
    assert installation.add(0, form, plant.user) is not None, form.errors
    installing.store(plant.project, plant.user, [installation])
    return plant["R-1"]


def test_a_higher_kr_on_the_nameplate_raises_the_total_k(plant):
    case = DISC | {"piping": None, "kr": "0.5", "total_k": "4"}
    installed(plant, case, **MARKED, kr="3.5")
    plant.add("R-2", case | {"total_k": "7"})
    assert plant.value("R-1", "capacity") == pytest.approx(plant.value("R-2", "capacity"))


def test_without_the_kr_that_the_total_includes_it_is_to_confirm(plant):
    installed(plant, DISC | {"piping": None, "kr": None, "total_k": "4"}, **MARKED, kr="3.5")
    assert "Confirm that the total K includes the nameplate's KR of 3.5." in plant.messages("R-1")


@pytest.mark.parametrize(
    ("maker", "model", "grade"),
    [("ACME Corp.", "A-1", "clear"), ("Other", "A1", "provisional"), ("Acme", "A2", "provisional"), ("", "", "clear")],
)
def test_another_model_does_not_inherit_the_certified_figures(plant, maker, model, grade):
    case = GAS | SHORT | {"mawp": "5 barg", "burst_pressure": "4 barg", "size": "3 in", "flow": "2.4 kg/s"}
    case |= {"mnfa": "7.3 in2", "disc_maker": "Acme", "disc_model": "A1"}
    assert installed(plant, case, **MARKED, disc_maker=maker, disc_model=model).grade == grade


def test_no_liquid_coefficient_is_above_the_stamped_one(plant):
    case = {"units": "metric", "method": "valve", "service": "liquid", "fluid": "Water", "mawp": "10 barg"}
    case |= {"valve_area": "1 in2", "valve_kd_liquid": "0.72", "flow": "74 m3/h"}  # It passes 78.5 m³/h.
    assert installed(plant, case, **INSTALLED, valve_kd="0.55").grade == "fail"


def test_other_hardware_without_a_result_is_not_listed_as_a_pass(plant):
    device = installed(plant, DISC | {"bore": "77.9 mm", "piping": LINE}, **MARKED, size="2 in")
    listed = plant.project.devices.with_listed_grade().get(pk=device.pk)
    assert (device.grade, device.listed_revision, listed.listed_grade) == ("invalid", None, "invalid")


@pytest.mark.parametrize(
    ("valve", "flow", "reason"),
    [
        ({"valve_type": "conventional", "mawp": "10 barg"}, "2 kg/s", "raises the opening pressure"),
        ({"valve_type": "bellows", "mawp": "3 barg", "kb": "0.95"}, "4.2 kg/s", "API 520 gives a Kb"),
    ],
)
def test_a_revision_is_flagged_when_a_neighbour_brings_a_question_for_the_maker(plant, valve, flow, reason):
    plant.add("R-1", VALVE | valve | {"flow": "0.8 kg/s"})
    plant.add("R-2", VALVE | {"flow": flow})
    connections = [{"equipment": tag, "segment": "Branch 1"} for tag in ("R-1", "R-2")]
    plant.connect(segments=NARROW, connections=connections, events=[])
    plant.issue("R-1")
    assert plant.flag("R-1") is None
    plant.edit(events=[together("Power", "R-1", "R-2")])
    assert reason in " ".join(plant.flag("R-1").reasons)


def datasheet(plant, tag):
    pages = PdfReader(BytesIO(documents.draft_datasheet(plant[tag], sheets.Layout()))).pages
    return " ".join(word for page in pages for word in page.extract_text().split())


def test_the_datasheet_of_a_disc_states_the_headers_pressures_and_the_reverse_rating(reactors):
    text = datasheet(reactors, "R-1")
    assert "Reverse pressure rating 3 bar" in text
    printed = re.search(r"Header pressure before the device opens ([0-9.]+) bara", text)
    assert float(printed[1]) == pytest.approx(reactors.value("R-1", "header_superimposed_pressure"), rel=1e-3)
    assert "calculated with: none" not in text
    assert "There is no back pressure before the device opens." not in reactors["R-1"].solve().results[0]["assumed"]


def test_that_of_a_liquid_states_the_header_that_is_a_part_of_its_line(plant):
    plant.add("R-1", WATER)
    plant.connect("R-1")
    assert "200 mm, 60 m, K 1" in datasheet(plant, "R-1")


EVAPORATES = {"units": "metric", "service": "gas", "fluid": "Nitrogen", "load": "tube_rupture", "mawp": "6 barg"}
EVAPORATES |= {"source_pressure": "40 barg", "source_temperature": "30 degC", "source_bore": "10 mm"}
EVAPORATES |= {"liquid_full": "false", "low_side_fluid": "n-Hexane", "operating_temperature": "130 degC"}


def test_a_neighbour_allows_for_a_possible_load(plant):
    """By Dalton's law, the 5,366 kg/h of nitrogen leave as 36,840 kg/h with a molar mass of 66, at 403 K."""
    plant.add("R-1", EVAPORATES | {"method": "valve", "valve_type": "pilot"})
    plant.add("R-2", VALVE)
    plant.connect("R-1", "R-2")
    as_nitrogen = 36840 / 3600 * (403 / 320 * 28 / 66) ** 0.5
    assert flow_in_the_main(plant.value("R-2", "header_superimposed_pressure")) > as_nitrogen


def test_a_vendor_is_told_of_a_possible_load(plant):
    """That vapour needs over 7,000 mm² at a Kd of 0.62. The nitrogen alone needs 1,381 mm²."""
    plant.add("R-1", EVAPORATES | SHORT)
    text = datasheet(plant, "R-1")
    assert "Possible load" in text
    for wording, said in (("flow area \\(MNFA\\)", text), ("MNFA must be at least", plant.messages("R-1"))):
        assert int(re.search(wording + r" ([0-9,]+)", said)[1].replace(",", "")) > 7000
    [table] = [each for each in plant["R-1"].solve().results[0]["tables"] if each["name"] == "possible_loads"]
    assert table["rows"][0][0] == "Low side that evaporates"
    assert "The size also covers a possible load" in plant.messages("R-1")


def test_the_outlets_pressure_delays_a_disc_on_a_liquid_too(plant):
    plant.add("R-1", WATER | {"burst_pressure": "5 barg"})
    plant.connect("R-1", outlet_pressure="0.8 barg")
    assert "burst_above_mawp" in {each["code"] for each in plant["R-1"].solve().results[0]["checks"]}


def test_a_liquid_loses_its_velocity_head_only_once_as_it_enters_the_header(plant):
    """With the exit's 1, the line and the header have a K of 3.32. By Bernoulli, 0.9 of their flow is 281 m³/h."""
    plant.add("R-1", WATER)
    plant.connect("R-1")
    assert plant.value("R-1", "second_opinion_capacity") == pytest.approx(281, rel=0.01)


def test_a_lower_set_pressure_does_not_raise_an_entered_capacity(plant):
    case = VALVE | {"mawp": "10 barg", "set_pressure": "10 barg", "valve_capacity": "5800 SCFM"}
    plant.add("R-2", case)
    installed(plant, case, **INSTALLED, set_pressure="8 barg")
    assert plant.value("R-1", "capacity") == pytest.approx(plant.value("R-2", "capacity"), rel=1e-3)


def test_no_figure_of_another_maker_gives_a_pass_unasked(plant):
    line = [{"type": "entrance"}, {"type": "disc", "k": "0.5"}, *LINE[2:]]
    device = installed(plant, DISC | {"kr": None, "piping": line, "disc_maker": "Acme"}, **MARKED, disc_maker="Other")
    listed = plant.project.devices.with_listed_grade().get(pk=device.pk)
    assert (device.differs_from_specified, device.listed_revision, listed.listed_grade) == (True, None, "provisional")


def test_a_design_vacuum_adds_to_the_reverse_pressure(reactors):
    for design_vacuum, status in ((None, "pass"), ("0.5 bar", "fail")):
        reactors.change("R-1", reverse_pressure_rating="0.4 bar", design_vacuum=design_vacuum)
        assert reactors["R-1"].status == status


def test_a_vacuum_disc_on_a_header_is_not_open_to_the_air(plant):
    case = {"units": "metric", "service": "gas", "direction": "vacuum", "flow": "400 Nm3/h", "design_vacuum": "0.5 bar"}
    plant.add("R-1", case | SHORT | {"mawp": "5 barg", "vacuum_burst_pressure": "0.2 bar", "size": "6 in"})
    plant.connect("R-1")
    assert "as if it drew air from the atmosphere" in plant.messages("R-1")


def test_a_closed_valve_must_withstand_the_header_too(plant):
    """By Fanno flow, the neighbour gives 2.64 barg."""
    plant.add("R-1", VALVE | {"flow": "0.5 kg/s", "valve_outlet_rating": "2 barg"})
    plant.add("R-2", VALVE | {"flow": "6.5 kg/s"})
    connections = [{"equipment": tag, "segment": "Branch 1"} for tag in ("R-1", "R-2")]
    plant.connect(segments=[NARROW[0] | {"length": "400 m"}], connections=connections, events=[])
    assert "above its outlet rating" in plant.messages("R-1")
    plant.change("R-1", valve_outlet_rating="3 barg")
    assert "above its outlet rating" not in plant.messages("R-1")


def test_a_confirmation_ends_when_a_neighbour_changes_its_figure(reactors):
    reactors.change("R-1", reverse_pressure_rating=None)
    [asked] = [each for each in reactors["R-1"].solve().results[0]["checks"] if each["code"] == "reverse_pressure"]
    reactors.change(
        "R-1", confirmed=[{"check": asked["code"], "note": "The maker agrees.", "figures": asked["figures"]}]
    )
    assert reactors["R-1"].grade == "clear"
    reactors.change("R-2", flow="3 kg/s")
    assert "may not be enough. This has changed since it was confirmed." in reactors.messages("R-1")


def least_mnfa(text):
    return int(re.search(r"flow area \(MNFA\) ([0-9,]+) mm²", text)[1].replace(",", ""))


def test_a_margin_that_settles_a_warning_is_ordered_too(plant):
    """Toluene has 316.6 kJ/kg there, and then needs 3,051 mm²."""
    case = {"units": "metric", "service": "gas", "load": "boil_up", "fluid": "Toluene", "heat_input": "800 kW"}
    plant.add("R-1", case | SHORT | {"mawp": "3 barg", "latent_heat": "348 kJ/kg", "size": "4 in"})
    assert least_mnfa(datasheet(plant, "R-1")) == pytest.approx(3051, rel=0.01)


def test_a_disc_under_a_valve_is_ordered_with_the_area_of_its_inlet(plant):
    plant.add("R-1", GAS | {"method": "combination", "mawp": "10 barg", "flow": "1 kg/s", "valve_inlet_size": "2 in"})
    assert least_mnfa(datasheet(plant, "R-1")) == pytest.approx(2165, abs=1)


def test_a_disc_is_ordered_for_its_share_beside_a_smaller_spare():
    discs = [{"tag": "A", "size": "3 in"}, {"tag": "B", "size": "4 in"}, {"tag": "S", "size": "2 in", "spare_for": "B"}]
    parts = solve(GAS | {"mawp": "10 barg", "flow": "30000 kg/h", "devices": discs}).as_dict()["devices"]
    most = {
        each["tag"]: max(it["flow"]["value"] for it in (*each["duties"], *each["possible_duties"])) for each in parts
    }
    assert most["A"] + most["S"] == pytest.approx(30000)
