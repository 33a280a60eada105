from discalc.backup.tables import LEFT_OUT
from discalc.lists.importing import open_questions
from discalc.lists.models import KnownList
from discalc.projects.models import Device
from discalc.projects.models.device import SUMMARY

LIST = "Tag,Scenario,Phase,Fluid,MAWP (barg),Temp (°C),Flow,Downstream (barg)\nA-1,Blocked,Gas,Air,10,AMB,900,9"
ANSWERS = {"ambient": "25 °C", "unit:flow": "kg/h", "column:downstreambarg": "back_pressure"}


def answered(site):
    return site.answer(site.answer(site.upload(LIST), ANSWERS), save=True)


def test_the_next_revision_asks_nothing_and_another_list_or_project_asks_anew(site, make_site):
    assert answered(site).state == "done"
    site.imported(LIST.replace("Tag,", "Rev,Tag,").replace("A-1", "B,A-2"))
    assert [(c["temperature"], c["flow"], c["back_pressure"]) for c in site.cases()] == [
        ("25 °C", "900 kg/h", "9 barg")
    ] * 2
    assert open_questions(site.upload("Tag,Phase,MW,MAWP (psig),Temp (°F),Flow\nB-1,Gas,29,100,70,900")) == 1
    assert open_questions(make_site("Unit 13").upload(LIST)) == 3
    assert KnownList._meta.label_lower not in LEFT_OUT


def test_a_remembered_answer_can_be_changed(site):
    answered(site)
    site.answer(site.answer(site.upload(LIST), {"unit:flow": "lb/h"}), save=True)
    assert site.cases()[0]["flow"] == "900 lb/h"
    assert KnownList.objects.get().answers == ANSWERS | {"unit:flow": "lb/h"}


def test_saving_solves_nothing_again(site, monkeypatch):
    job = site.answer(site.upload(LIST), ANSWERS)
    with monkeypatch.context() as patch:
        patch.delattr("discalc.limits.calculating.solve_device")
        assert site.answer(job, save=True).state == "done"
    saved, fresh = Device.objects.get(), Device.objects.get()
    fresh.summarise()
    assert [getattr(saved, name) for name in SUMMARY] == [getattr(fresh, name) for name in SUMMARY]


def test_a_column_is_weighed_with_what_the_project_has(site):
    start = "Tag,Scenario,Phase,Fluid,MAWP (barg),Temp (°C),Flow (kg/h)"
    site.imported(f"{start}\nA-1,Blocked,Gas,Air,10,20,900")
    update = "Tag,Scenario,Flow (kg/h),Downstream (barg)\nA-1,Blocked,950,{}"
    assert [open_questions(site.upload(update.format(barg))) for barg in (0.2, 9)] == [0, 1]
