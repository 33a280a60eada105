"""A site that release 1.1.0 made, with a revision A on each device, restored into this release.

PSE-1  one disc, signed with two burst pressures; approved    PSE-5  "Hydrogen" beside an LPG's composition
PSE-2  a hybrid runaway in a fire, with a heat input          PSE-6  hydrochloric acid, read as the gas; in review
PSE-3  the same, with no heat input stated                    PSE-7  a valve, issued despite its back pressure
PSE-4  a valve with no outlet line stated                     PSE-8  an approved fail, then an unchecked pass B

PSE-8 has the document number of PSE-7. The only owner of a second project is deactivated.
"""

from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from discalc.accounts.models import User
from discalc.projects.models import Device, Project, Revision

BACKUP = Path(__file__).with_name("site-outdated-passes-1.1.0.zip")


@pytest.fixture
def mine(restore_afresh, client_of):
    restore_afresh(BACKUP)
    return client_of(User.objects.get(name="Owner"))


def revision_of(tag):
    return Revision.objects.get(device__tag=tag, label="A")


def verify(client, revision):
    return client.post(reverse("verify"), {"sheet": SimpleUploadedFile("sheet.pdf", revision.pdf())}).text


def test_passes_that_no_longer_hold_are_flagged_and_a_new_item_to_confirm_is_not(mine):
    assert {each.record.program_version for each in Revision.objects.all()} == {"1.1.0"}
    flags = {each.device.tag: each.flag.grade for each in Revision.objects.all() if each.flag}
    assert flags == {"PSE-1": "fail", "PSE-2": "fail", "PSE-5": "doubtful", "PSE-6": "invalid"}
    waiting = mine.get(reverse("waiting")).context["page"]
    assert [each.device.tag for each in waiting] == sorted(flags)

    for tag in ("PSE-3", "PSE-4"):
        assert (revision_of(tag).grade, revision_of(tag).device.grade) == ("clear", "provisional")
    assert revision_of("PSE-7").grade == revision_of("PSE-7").device.grade == "doubtful"

    # A burst pressure of 110 / 1.15 psig would pass. The disc that was signed for may burst at 1.15 × 100.
    two_bursts = revision_of("PSE-1")
    assert [row.value("burst_pressure", 5) for row in two_bursts.record.rows] == ["95.652 psig", "100 psig"]
    assert two_bursts.device.status == "fail"
    assert "115 psig" in two_bursts.flag.reasons[0] and "95.65" in two_bursts.flag.reasons[-1]
    assert "short of the required flow" in revision_of("PSE-2").flag.reasons[0]

    for revision in Revision.objects.all():  # The file alone leads to the same flags as the register does.
        page = verify(mine, revision)
        assert "Unaltered" in page and ("passed when the sheet was" in page) == (revision.device.tag in flags)
        assert not revision.flag or revision.flag.reasons[-1][:40] in page


def test_the_list_and_the_summary_count_the_revisions_in_force_by_todays_verdict(mine, poppler):
    project = Project.objects.get(name="Resin plant")
    counts = {grade: count for grade, _label, count in mine.get(project.get_absolute_url()).context["grades"]}
    assert counts == {"clear": 2, "doubtful": 2, "fail": 3, "invalid": 1}
    failing = mine.get(project.get_absolute_url(), {"grade": "fail"}).context["devices"]
    assert [(each.tag, each.revision_in_force.label) for each in failing] == [
        ("PSE-1", "A"),
        ("PSE-2", "A"),
        ("PSE-8", "A"),
    ]
    summary = poppler.text(mine.get(reverse("project-summary", args=[project.pk])).getvalue())
    assert "Equipment 8 · Pass 2 · Doubtful 2 · Fail 3 · Incomplete 1" in summary
    assert "Revision B (Issued unchecked, not in force)" in summary
    assert "Revision A (Awaiting check, not in force). Its verdict: Now refused" in summary


def test_every_page_opens_and_what_was_wrong_in_the_stored_data_is_pointed_out(mine, client_of):
    for revision in Revision.objects.all():
        assert mine.get(revision.get_absolute_url()).status_code == 200
    shared = [
        each.tag for each in Device.objects.all() if "also has the document" in mine.get(each.get_absolute_url()).text
    ]
    assert shared == ["PSE-7", "PSE-8"]
    users = client_of(User.objects.get(name="Administrator")).get(reverse("admin:accounts_user_changelist"))
    assert "depends on the account of leaver@example.com" in users.text
