"""Valves, headers and fires are known by what the cells say, whatever their headings."""

import pytest

from tests.lists.test_what_is_left_out import is_read_as, text_of, the_question

LOAD = {"Required flow (kg/h)": "1500"}
SMALL = {"flow": "1500 kg/h"}
VALVE = SMALL | {"method": "valve"}
COMBINATION = SMALL | {"method": "combination"}
D = {"orifice": "D"}


@pytest.mark.parametrize(
    ("columns", "meant"),
    [
        ({"Device type": "PSV conventional", "Set pressure (barg)": "10", "Orifice": "D"}, VALVE | D),
        *(({"Type": cell}, VALVE) for cell in ("PSV", "PRV", "Relief valve", "Safety relief valve", "RV", "安全阀")),
        ({"Type": "Spring loaded PSV", "Orifice": "D"}, VALVE | D),
        ({"Type": "Conventional", "Orifice": "D"}, VALVE | D),
        ({"Method": "PSV", "Orifice": "D"}, VALVE | D),
        ({"Tag": "V-101", "Orifice": "D"}, VALVE | D),
        ({"Tag": "PSV-1", "Set pressure (barg)": "9"}, VALVE | {"set_pressure": "9 barg"}),
        ({"Type": "PSV", "Set/burst pressure (barg)": "9"}, VALVE | {"set_pressure": "9 barg"}),
        ({"Type": "RD", "Set/burst pressure (barg)": "14"}, SMALL | {"burst_pressure": "14 barg"}),
        *(({"Tag": "PSV-1", "Size": cell}, VALVE | D) for cell in ("1D2", '1" D 2"', "1 x D x 2", "DN25 D DN50")),
        ({"Tag": "PSV-1", "Orifice": "1E2"}, VALVE | {"orifice": "E"}),
        ({"Orifice": "D (0.110 in2)"}, VALVE | D),
        ({"Disc type": "RD + PSV", "Orifice": "D"}, COMBINATION | D),
        ({"Type": "PSV", "Orifice": "D", "Kc": "1.0"}, VALVE | D),
        *(
            ({"Device type": cell, "Orifice": "D"}, COMBINATION | D)
            for cell in ("RD + PSV", "PSV/RD", "PSV w/ rupture disk", "Disc upstream of PSV", "爆破片+安全阀")
        ),
        ({"Tag": "PSV-1", "Device type": "Rupture disc"}, SMALL),
        (
            {"Tag": "X-1", "Disc size": "1 in", "Set pressure (barg)": "9"},
            SMALL | {"size": "1 in", "burst_pressure": "9 barg"},
        ),
    ],
)
def test_what_is_fitted_is_read(columns, meant, read):
    found = read(text_of({"Tag": "X-1"} | LOAD | columns))
    assert found.questions == [] and is_read_as(found, meant)
    assert found.entries[0].case.get("method") == meant.get("method")


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("PSV, balanced bellows", {"method": "valve", "valve_type": "bellows"}),
        ("POSRV", {"method": "valve", "valve_type": "pilot"}),
        ("Reverse buckling disc", {"disc_type": "reverse"}),
        ("Reverse-acting RD + pilot PSV", {"method": "combination", "disc_type": "reverse", "valve_type": "pilot"}),
        ("PSV with disc at outlet", {"method": "combination", "disc_position": "outlet"}),
    ],
)
def test_every_word_of_a_type_counts(cell, meant, read):
    (entry,), (plain,) = (read(text_of({"Tag": "X-1"} | more)).entries for more in ({"Device type": cell}, {}))
    assert (entry.case, entry.faults) == (plain.case | meant, [])


@pytest.mark.parametrize(
    "columns",
    [
        {"Tag": "PSV-1"},
        {"Tag": "X-1", "Set pressure (barg)": "10"},
        {"Orifice": "D"},
        {"Burst pressure (barg)": "10", "Set pressure (barg)": "10"},
        {"Tag": "PSV-1", "Orifice": "D", "Burst pressure (barg)": "10"},
        {"Tag": "PSV-1", "Orifice": "D", "Kc": "0.9"},
        {"Tag": "PSV-1", "Orifice": "D", "Rupture disc?": "Yes"},
        {"Tag": "PSV-1", "Orifice": "D", "Accessories": "RD upstream"},
        {"Device type": "Rupture disc", "Orifice": "D"},
        {"Method": "kd", "Device type": "PSV"},
        *({"Xyz": cell} for cell in ("PSV", "RD + PSV", "SV", "Pilot operated", "PVRV", "Sicherheitsventil", "P.S.V.")),
        {"Remarks": "Installed below PSV-101"},
        {"Associated tag": "PSV-101"},
        {"Upstream of PSV?": "Yes"},
        {"PSV no.": "101"},
        {"Devise type": "PSV"},
        {"Service": "PSV"},
        {"Tag": "X-1", "Type": "Conventional"},
    ],
)
def test_what_is_fitted_is_asked_where_it_is_unclear(columns, read):
    text = text_of(LOAD | columns)
    question = the_question(read(text))
    assert question.topic == "device"
    assert read(text, {question.key: "combination"}).entries[0].case["method"] == "combination"
    assert read(text, {question.key: "disc"}).entries[0].case.get("method", "kd") == "kd"


@pytest.mark.parametrize("columns", [{"Xyz": "1D2"}, {"Xyz": "D"}, {"Orif.": "D"}])
def test_a_valves_orifice_is_not_lost_under_an_unknown_heading(columns, read):
    text = text_of({"Tag": "PSV-1", "Type": "PSV"} | LOAD | columns)
    assert is_read_as(read(text, {the_question(read(text)).key: "orifice"}), VALVE | D)


def test_a_note_that_puts_the_discs_under_valves_is_asked_about_and_a_title_is_not(read):
    assert the_question(read(text_of(below=[["Note: all discs are installed upstream of PSVs"]]))).topic == "device"
    assert read(text_of(above=[["List of PSVs and rupture discs"]])).questions == []


def test_each_device_of_a_mixed_list_has_its_own_method_and_one_answer_serves_like_rows(read):
    rows = ["PSE-1;A;9;", "PSV-1;A;9;D", "PSV-1;B;;", "X-1;A;9;", "X-2;A;8;"]
    found = read("\n".join(["Tag;Scenario;Set pressure (barg);Orifice", *rows]))
    assert [entry.case.get("method") for entry in found.entries[:3]] == [None, "valve", "valve"]
    assert found.entries[0].case["burst_pressure"] == found.entries[1].case["set_pressure"] == "9 barg"
    assert len(the_question(found).rows) == 2


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        *(
            ("Discharge", cell, "discharge", "header")
            for cell in ("LP Flare", "HP flare hdr", "To KO drum", "高压火炬")
        ),
        *(("Discharge location", cell, "discharge", "atmosphere") for cell in ("ATM", "Atm. (safe location)")),
        ("Outlet", "Flare", "discharge", "header"),
        ("Relieves to", "Scrubber", "discharge", "header"),
        *(
            ("Disc type", cell, "disc_type", "reverse")
            for cell in ("Reverse buckling", "Reverse acting, scored", "反拱型")
        ),
        ("Disc type", "Tension loaded, cross-scored", "disc_type", "forward_scored"),
        ("Type", "Flat composite", "disc_type", "composite_flat"),
        ("Phase", "Sat. steam", "service", "steam"),
    ],
)
def test_a_choice_in_the_trades_words(heading, cell, field, value, read):
    found = read(text_of({heading: cell}))
    assert (found.entries[0].case[field], found.questions) == (value, [])


@pytest.mark.parametrize(
    ("heading", "cell", "answer"),
    [
        ("Discharge", "Atm or flare", "header"),
        ("Discharge", "V-102", "header"),
        ("Disc type", "Forward acting", "forward_solid"),
        ("Device type", "RD in parallel with PSV", "disc"),
    ],
)
def test_words_that_are_not_understood_are_asked_about(heading, cell, answer, read):
    text = text_of({heading: cell})
    question = the_question(read(text))
    assert cell in question.text and read(text, {question.key: answer}).entries[0].faults == []


@pytest.mark.parametrize(
    "text",
    [
        *(text_of({"Xyz": cell}) for cell in ("Flare", "LP-Flare", "Header", "Closed drain", "Catch tank", "Fackel")),
        text_of({"Location": "Flare header"}),
        text_of({"Remarks": "Tail pipe goes to the scrubber"}),
        text_of({"Outlet routing": "V-102"}),
        text_of({"Discharge point": "V-102"}),
        text_of({"Service description": "Vent to flare"}),
        text_of({"To flare?": "Y"}),
        text_of({"Discharge": "Atm", "Remarks": "Rerouted to flare in 2021"}),
        text_of(below=[["Note: all devices relieve to the flare"]]),
    ],
)
def test_a_header_is_asked_about_wherever_it_is_named(text, read):
    question = the_question(read(text))
    assert is_read_as(read(text, {question.key: "header"}), {"discharge": "header"})
    assert is_read_as(read(text, {question.key: "unused"}), {})


@pytest.mark.parametrize(
    "columns",
    [
        {"To flare?": "No"},
        {"Remarks": "Control valve fails open; replace the disc yearly"},
        {"Protected equipment": "Flare KO drum"},
        {"Type": "Vessel"},
        {"Scenario": "Fire water pump dead-head"},
        {"Scenario": "External fire", "Application": "primary"},
    ],
)
def test_words_that_ask_nothing(columns, read):
    found = read(text_of(columns))
    assert found.questions == [] and is_read_as(found, {})


@pytest.mark.parametrize("columns", [{"Scenario": "External fire"}, {"Scenario": "外部火灾"}, {"Cause": "Pool fire"}])
def test_a_fire_is_asked_for_its_accumulation(columns, read):
    text = text_of(columns)
    question = the_question(read(text))
    assert is_read_as(read(text, {question.key: "fire"}), {"application": "fire"})
    assert is_read_as(read(text, {question.key: "primary"}), {})


def test_a_scenario_named_just_fire_keeps_ten_per_cent_until_it_is_answered(read):
    text = text_of({"Scenario": "Fire"})
    assert is_read_as(read(text), {}) and is_read_as(read(text, {"accumulation": "fire"}), {"application": "fire"})


@pytest.mark.parametrize(
    "columns", [{"Flow (Mlb/hr)": "27.558"}, {"Flow": "27.558 MLB/HR"}, {"Flow": "27.558", "Unit": "M lb/h"}]
)
def test_the_m_before_pounds_is_asked_about(columns, read):
    text = text_of({"Required flow (kg/h)": None, "Z": "1.0"} | columns)
    assert is_read_as(read(text, {the_question(read(text)).key: "thousand"}), {"z": 1})


def test_saturated_vapour(read):
    def entry(fluid, phase="Vapour"):
        return read(text_of({"Phase": phase, "Fluid": fluid, "Relieving temp (°C)": "Sat"})).entries[0]

    assert (entry("Steam").case["service"], entry("Steam").solve().status) == ("steam", "pass")
    # By the tables of NIST, propane boils at 34.4 °C under 12 bara.
    assert float(entry("Propane").case["temperature"].split()[0]) == pytest.approx(34.4, abs=0.2)
    assert entry("Propane").solve().status == "pass"
    assert "dew point" in entry("Off-gas").solve().errors[0].message
    assert "Two-phase" in entry("Water", "Liquid").solve().errors[0].message


@pytest.mark.parametrize(
    ("heading", "basis"),
    [("Composition (% m/m)", "mass"), ("Composition (kg/h)", "mass"), ("Gas composition, mol %", "mole")],
)
def test_the_basis_in_a_compositions_heading(heading, basis, read):
    (entry,) = read(text_of({"Fluid": None, heading: "Hydrogen 50, Nitrogen 50"})).entries
    assert entry.case["composition_basis"] == basis


@pytest.mark.parametrize("heading", ["Composition (liq vol %)", "Composition (ppm)", "组成 (液体体积%)"])
def test_a_basis_that_is_not_understood_is_not_dropped(heading, read):
    columns = {"Fluid": None, heading: "Propane 50, Ethane 50", "Composition basis": "mole"}
    assert heading in read(text_of(columns)).entries[0].solve().errors[0].message


def test_the_words_over_a_heading_are_not_dropped(read):
    over = [""] * 6
    for words in ("Per train", "x 2"):
        assert "flow" in the_question(read(text_of(above=[[*over, words]]))).options
    text = text_of({"MAWP (barg)": None, "MAWP (bar)": "10"}, above=[[*over, "Absolute"]])
    assert is_read_as(read(text), {"mawp": "10 bara"})
