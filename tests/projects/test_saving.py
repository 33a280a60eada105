"""From the calculator into a project, and editing there."""

from html import unescape
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest
from django.urls import reverse

from discalc.projects import editing
from discalc.projects.models import Device, Project, Scenario

PLACE = {"project_name": "Tank farm", "tag": "PSE-7", "cause": "fire"}


def save(client, case, **place):
    return client.post(f"/save/?{urlencode(case)}", place, follow=True)


def form_of(device, scenario, **changes):
    return device.case_of(scenario) | {"_version": device.version, "_cause": scenario.cause} | changes


def send(client, scenario, form):
    return client.post(f"/scenarios/{scenario.pk}/save/", form, follow=True)


def stored(scenario):
    scenario = Scenario.objects.get(pk=scenario.pk)
    return scenario.device.case_of(scenario)


def test_a_visitors_case_survives_signing_up(client, db, air, password):
    sign_in = client.post("/save/", air | {"flow": "1,5", "flow_unit": "kg/s", "_shape": "kd"})["Location"]
    account = {"name": "Preparer", "email": "preparer@example.com", "password1": password, "password2": password}
    onward = client.post("/account/sign-up/", account | parse_qs(urlsplit(sign_in).query))["Location"]
    client.post(onward, PLACE)
    scenario = Scenario.objects.get()
    assert stored(scenario) == air | {"flow": "1,5 kg/s", "tag": "PSE-7", "scenario": "Fire"}
    assert (scenario.device.project.name, scenario.device.inputs) == ("Tank farm", {"mawp": "100 psig"})


@pytest.mark.parametrize("is_new", [True, False])
def test_going_back_after_a_save_edits_the_saved_scenario(mine, air, is_new):
    save(mine, air, **PLACE)
    device, scenario = Device.objects.get(), Scenario.objects.get()
    form = form_of(device, scenario, flow="2 kg/s") | {"scenario": "Large fire"}
    editor = f"/devices/{device.pk}/scenarios/new/" if is_new else f"/scenarios/{scenario.pk}/"
    mine.post(reverse("scenario-add", args=[device.pk]) if is_new else f"{editor}save/", form)
    page = mine.get(editor, form, follow=True)
    assert (page.context["scenario"], "Not saved" in page.text) == (Scenario.objects.get(name="Large fire"), False)
    assert "Not saved" in mine.get(editor, form | {"flow": "3 kg/s"}, follow=True).text


def test_saving_twice_saves_once(mine, air):
    pages = [save(mine, air, **PLACE, equipment="V-7") for _click in range(2)]
    assert all("“Fire” is saved" in page.text for page in pages)
    assert (Project.objects.count(), Device.objects.count(), Scenario.objects.count()) == (1, 1, 1)


def test_a_refused_save_leaves_nothing_behind(mine, air):
    assert "Enter a name for the new project" in save(mine, air, tag="PSE-7").text
    assert "at most 120 characters" in save(mine, air, **PLACE | {"tag": "x" * 121}).text
    assert not Project.objects.exists()


def test_a_case_cannot_be_saved_into_a_project_that_one_may_not_edit(client_of, project, outsider, add_member, air):
    for user in (outsider, add_member("viewer")):
        assert "Select a valid choice" in save(client_of(user), air, project=project.pk, tag="PSE-7").text
    assert not Device.objects.exists()


def test_an_invalid_case_is_kept_as_a_draft_that_says_what_it_lacks(mine, air):
    page = save(
        mine, {"service": "gas", "fluid": "Air", "mawp": "lots", "flow": "1 kg/s", "colour": "red"}, **PLACE
    ).text
    assert "Kept as a draft" in page
    assert "MAWP" in page.split("Kept as a draft")[1].split("</td>")[0]
    assert stored(Scenario.objects.get())["mawp"] == "lots"
    assert Device.objects.values_list("status", "size").get() == ("invalid", "")


@pytest.mark.parametrize(("answer", "mawp"), [("keep", "100 psig"), ("replace", "150 psig")])
def test_saving_under_an_existing_tag_asks_before_shared_inputs_change(mine, device, air, answer, mawp):
    case, place = air | {"mawp": "150 psig"}, {"project": device.project.pk, "tag": "pse-101", "cause": "fire"}
    question = save(mine, case, **place)
    assert [(each.before, each.after) for each in question.context["clash"]] == [("100 psig", "150 psig")]
    assert device.scenarios.count() == 1
    save(mine, case, **place, shared=f"{answer}:{question.context['seen']}")
    assert [stored(each)["mawp"] for each in device.scenarios.all()] == [mawp, mawp]


POOL_FIRE = {"load": "fire_wetted", "vessel": "sphere", "vessel_diameter": "3 m", "latent_heat": "300 kJ/kg"}


@pytest.mark.parametrize("answer", ["keep", "replace"])
def test_what_only_the_new_scenario_uses_is_saved_with_either_answer(mine, device, air, answer):
    case, place = air | POOL_FIRE | {"mawp": "150 psig"}, {"project": device.project.pk, "tag": "PSE-101"}
    question = save(mine, case, **place, cause="fire")
    assert [each.label for each in question.context["clash"]] == ["MAWP"]
    save(mine, case, **place, cause="fire", shared=f"{answer}:{question.context['seen']}")
    assert stored(device.scenarios.get(cause="fire"))["vessel_diameter"] == "3 m"


def test_a_scenario_with_no_use_for_the_vessels_shape_does_not_clear_it(mine, air):
    save(mine, air | POOL_FIRE, **PLACE)
    save(mine, air, project=Project.objects.get().pk, tag="PSE-7", cause="blocked_outlet")
    assert [stored(each)["vessel_diameter"] for each in Scenario.objects.all()] == ["3 m", "3 m"]


def test_keeping_the_devices_inputs_takes_over_none_that_would_change_its_results(mine, device, air):
    case = air | {"method": "kr", "total_k": "5", "size": "8 in"}
    place = {"project": device.project.pk, "tag": "PSE-101", "cause": "fire"}
    save(mine, case, **place, shared=f"keep:{save(mine, case, **place).context['seen']}")
    assert (device.scenarios.count(), Device.objects.get().inputs) == (2, {"mawp": "100 psig"})


def test_saving_never_replaces_a_scenario_of_the_same_name(mine, device, scenario, air):
    page = save(mine, air | {"flow": "5 lb/h"}, project=device.project.pk, tag="PSE-101", cause="blocked_outlet").text
    assert "Choose another name" in page
    assert stored(scenario)["flow"] == "10000 lb/h"


def test_an_edit_of_a_shared_input_reaches_the_other_scenarios_and_says_so(mine, device, scenario, add_scenario):
    other = add_scenario("Fire", flow="500 lb/h")
    page = send(mine, scenario, form_of(device, scenario, mawp="50 psig", flow="11000 lb/h")).text
    assert "other scenario: MAWP." in page
    assert (stored(other)["mawp"], stored(other)["flow"]) == ("50 psig", "500 lb/h")


def test_a_scenario_can_be_renamed_but_not_to_what_is_taken(mine, project, owner, device, scenario):
    editing.create_device(project, owner, "PSE-102")
    page = send(mine, scenario, form_of(device, scenario, tag="pse-102", flow="7 lb/h"))
    assert "Choose another tag" in page.text
    assert page.context["form"].typed["flow"] == "7 lb/h"
    send(mine, scenario, form_of(device, scenario, tag="PSE-103") | {"scenario": "Closed valve", "_cause": "other"})
    assert Scenario.objects.values_list("device__tag", "name", "cause").get() == ("PSE-103", "Closed valve", "")


def test_a_new_scenario_starts_from_the_device_and_its_cause_but_takes_no_load(mine, device):
    typed = mine.get(f"/devices/{device.pk}/scenarios/new/?_cause=fire").context["form"].typed
    started = {"service": "gas", "application": "fire", "load": "fire_wetted", "scenario": "Fire"}
    assert typed == started | {"tag": "PSE-101", "mawp": "100 psig"}


def test_a_duplicate_scenario_starts_from_the_original_under_a_free_name(mine, device, scenario):
    typed = mine.get(f"/devices/{device.pk}/scenarios/new/?_copy={scenario.pk}").context["form"].typed
    assert typed == stored(scenario) | {"scenario": "Blocked outlet (2)"}
    for _click in range(2):
        mine.post(f"/devices/{device.pk}/scenarios/add/", typed | {"_version": device.version})
    assert device.scenarios.count() == 2


def test_a_device_holds_a_limited_number_of_scenarios(mine, device, scenario, monkeypatch):
    monkeypatch.setattr(editing, "MAX_SCENARIOS", 1)
    form = form_of(device, scenario) | {"scenario": "Another"}
    assert "at most 1 scenarios" in mine.post(f"/devices/{device.pk}/scenarios/add/", form, follow=True).text
    assert "is saved" in send(mine, scenario, form).text


class TestTwoTabs:
    @pytest.fixture
    def second_tab(self, mine, device, scenario):
        """Has changed flow and temperature, after the first tab saved another MAWP and temperature."""
        form = form_of(device, scenario)
        send(mine, scenario, form | {"mawp": "120 psig", "temperature": "150 degF"})
        return form | {"flow": "9000 lb/h", "temperature": "200 degF"}

    def test_the_second_is_told_and_keeps_its_inputs(self, mine, scenario, second_tab):
        page = send(mine, scenario, second_tab)
        assert "Not saved: this equipment was changed" in page.text
        assert page.context["form"].typed["flow"] == "9000 lb/h"
        shown = {each.label: (each.before, each.after) for each in page.context["conflict"].differences}
        assert shown["MAWP"] == ("120 psig", "100 psig")
        assert stored(scenario)["flow"] == "10000 lb/h"

    @pytest.mark.parametrize(("answer", "mawp"), [("combine", "120 psig"), ("mine", "100 psig")])
    def test_it_chooses_what_is_saved(self, mine, device, scenario, second_tab, answer, mawp):
        send(mine, scenario, second_tab | {"_resolve": f"{answer}:{device.version + 1}"})
        assert [stored(scenario)[name] for name in ("mawp", "flow", "temperature")] == [mawp, "9000 lb/h", "200 degF"]
        assert "150 degF" in mine.get(f"/devices/{device.pk}/history/").text

    def test_a_third_change_is_not_overwritten_unseen(self, mine, device, scenario, second_tab, change):
        answer = {"_resolve": f"mine:{device.version + 1}"}
        change(size="4 in")
        assert "Not saved" in send(mine, scenario, second_tab | answer).text
        assert stored(scenario)["size"] == "4 in"

    def test_combining_takes_another_scenarios_shared_inputs_only(self, mine, device, scenario, add_scenario):
        form = form_of(device, scenario, temperature="200 degF")
        add_scenario("Fire", flow="5 lb/h", size="3 in")
        send(mine, scenario, form | {"_resolve": f"combine:{device.version}"})
        assert [stored(scenario)[name] for name in ("size", "flow", "temperature")] == [
            "3 in",
            "10000 lb/h",
            "200 degF",
        ]

    def test_the_inputs_of_a_scenario_deleted_meanwhile_can_be_saved_anew(self, mine, owner, scenario, second_tab):
        editing.delete_scenario(scenario, owner)
        page = send(mine, scenario, second_tab)
        assert "deleted while you were editing" in page.text
        assert "flow=9000" in page.redirect_chain[-1][0]

    def test_details_are_guarded_too(self, mine, device):
        address, form = f"/devices/{device.pk}/edit/", {"tag": "PSE-101", "version": device.version}
        mine.post(address, form | {"material": "Nickel"})
        page = mine.post(address, form | {"material": "Tantalum"})
        assert [(each.before, each.after) for each in page.context["overwritten"]] == [("Nickel", "Tantalum")]
        mine.post(address, page.context["form"].data)
        assert Device.objects.get().purchase == {"material": "Tantalum"}

    def test_and_a_projects(self, mine, project):
        address, form = f"/projects/{project.pk}/edit/", project.details() | {"version": project.version}
        mine.post(address, form | {"plant": "South"})
        page = mine.post(address, form | {"plant": "East"})
        assert [(each.before, each.after) for each in page.context["overwritten"]] == [("South", "East")]
        mine.post(address, page.context["form"].data)
        assert Project.objects.get().plant == "East"


def test_edits_survive_an_expired_sign_in(client, device, scenario, owner, password):
    form = form_of(device, scenario, flow="77 lb/h")
    typing = client.get(scenario.get_absolute_url(), form, headers={"HX-Request": "true"})
    saving = client.post(f"/scenarios/{scenario.pk}/save/", form)
    assert (typing.status_code, typing["X-Sign-In"]) == (401, saving["Location"])
    page = client.post(saving["Location"], {"username": owner.email, "password": password}, follow=True)
    assert page.context["form"].typed["flow"] == "77 lb/h"


def test_the_calculators_sheet_is_a_draft_for_a_visitor_and_signed_for_a_user(client, mine, air, poppler):
    draft, signed = (each.post("/sheet.pdf", air | {"_sheet-paper": "Letter"}).getvalue() for each in (client, mine))
    assert ("DRAFT" in poppler.text(draft), poppler.valid(draft)) == (True, [])
    assert ("owner@example.com" in poppler.text(signed), poppler.valid(signed)) == (True, [True])
    assert "letter" in poppler.run("pdfinfo", signed)


def test_an_invalid_case_gets_no_sheet_and_keeps_its_form(client, db, air):
    page = client.post("/sheet.pdf", air | {"flow": "-5 lb/h"}, follow=True)
    assert "The sheet cannot be made until" in unescape(page.text)
    assert page.context["form"].typed["flow"] == "-5 lb/h"
