"""Revisions, from issue to approval."""

import pytest
from django.db.models import ProtectedError

from discalc import sheets
from discalc.projects import editing, managing, review
from discalc.projects.errors import RefusedError
from discalc.projects.models import Device, Event, PermanentError, Revision, Signature
from discalc.sheets import ReviewState, SignerRole


@pytest.fixture
def issuing(mine, device, password):
    """Sends the issue form as its page offers it, with these changes."""

    def send(offered=None, **changes):
        address = f"/devices/{device.pk}/issue/"
        offered = offered or mine.get(address).context["form"].initial
        return mine.post(address, offered | {"purpose": "For review", "password": password} | changes, follow=True)

    return send


@pytest.fixture
def signing(client_of, password):
    def send(revision, user, role, **changes):
        form = {"role": role, "password": password} | changes
        return client_of(user).post(f"/revisions/{revision.pk}/sign/", form, follow=True).text

    return send


def state_of(revision):
    return Revision.objects.get(pk=revision.pk).state


def waiting(user):
    return [each.label for each in Revision.objects.waiting_for(user)]


def test_three_signatures_go_onto_one_file(mine, owner, checker, approver, issuing, signing, poppler):
    issuing()
    revision = Revision.objects.get()
    files = [revision.pdf()]
    assert (waiting(owner), waiting(checker)) == ([], ["A"])
    for user, role in ((checker, "checked"), (approver, "approved")):
        signing(revision, user, role)
        files.append(mine.get(f"/revisions/{revision.pk}/sheet.pdf").getvalue())
        assert files[-1].startswith(files[-2])
    assert [poppler.valid(each) for each in files] == [[True], [True, True], [True, True, True]]
    assert (state_of(revision), waiting(checker)) == ("approved", [])
    assert [each.name for each in revision.signatures.all()] == ["Owner", "Checker", "Approver"]
    assert poppler.valid(mine.get(f"/revisions/{revision.pk}/review-copy.pdf").getvalue()) == []


def test_signing_asks_for_the_password(checker, issuing, signing, issue_revision):
    page = issuing(password="wrong", purpose="For purchase").text
    assert "not your password" in page
    assert 'value="For purchase"' in page
    assert not Revision.objects.exists()
    revision = issue_revision()
    page = signing(revision, checker, "checked", password="wrong", comment="Looked at the flows")
    assert "not your password" in page
    assert "Looked at the flows" in page
    assert state_of(revision) == "awaiting_check"


def test_the_preparer_reviews_nothing_but_a_checker_may_approve(mine, owner, checker, issue_revision, signing):
    revision = issue_revision()
    assert "Sign as" not in mine.get(revision.get_absolute_url()).text
    assert "someone else must review" in mine.post(f"/revisions/{revision.pk}/return/", {"comments": "No"}).text
    assert "Nothing was changed" in signing(revision, checker, "approved")
    for role in ("checked", "approved"):
        assert "someone else must review" in signing(revision, owner, role)
        signing(revision, checker, role)
    assert [each.name for each in revision.signatures.all()] == ["Owner", "Checker", "Checker"]


def test_someone_alone_issues_an_unchecked_sheet(issuing, add_member, signing, poppler):
    issuing()
    revision = Revision.objects.get()
    assert "UNCHECKED" in poppler.pages(revision.pdf())[0]
    checker = add_member("reviewer")
    assert "Nothing was changed" in signing(revision, checker, "checked")
    assert (state_of(revision), waiting(checker)) == ("unchecked", [])


def test_a_failed_check_needs_a_reason_which_is_printed_on_page_one(change, issuing, issue_revision, poppler):
    change(size="1 in")
    assert "failure_reason" in issuing(failure_reason=" ").context["form"].errors
    with pytest.raises(sheets.SheetError):
        issue_revision()
    assert "A second disc follows" in issuing(failure_reason="A second disc follows").text
    assert "A second disc follows" in poppler.pages(Revision.objects.get().pdf())[0]


def test_a_returned_revision_waits_for_its_preparer_until_the_next(client_of, mine, owner, checker, issuing, signing):
    issuing()
    first = Revision.objects.get()
    address = f"/revisions/{first.pk}/return/"
    assert "required" in client_of(checker).post(address, {"comments": ""}).text
    for _click in range(2):
        assert client_of(checker).post(address, {"comments": "Add the fire case"}).status_code == 302
    assert (waiting(owner), waiting(checker)) == (["A"], [])
    assert all("Add the fire case" in mine.get(each).text for each in ("/waiting/", first.device.get_absolute_url()))
    assert "Nothing was changed" in signing(first, checker, "checked")
    assert "Choose another label" in issuing(label="a").text
    issuing()
    assert (waiting(owner), waiting(checker), state_of(first)) == ([], ["B"], "returned")


def test_comments_that_come_too_late_are_given_back(client_of, owner, checker, issue_revision):
    revision = issue_revision()
    review.withdraw(revision, owner, "Wrong vessel")
    page = client_of(checker).post(f"/revisions/{revision.pk}/return/", {"comments": "An hour of notes"}).text
    assert "Nothing was changed" in page
    assert "An hour of notes" in page


def test_a_revision_is_frozen_and_an_edit_starts_the_next(mine, project, owner, change, issue_revision, monkeypatch):
    revision = issue_revision()
    pdf = revision.pdf()
    change(flow="40000 lb/h")
    managing.edit_project(project, owner, project.details() | {"client": "Another"}, project.version)
    assert "draft of the next revision" in mine.get(revision.device.get_absolute_url()).text
    assert "40000 lb/h" in mine.get(f"/devices/{revision.device.pk}/compare/").text
    with monkeypatch.context() as patch:
        patch.setattr(Device, "solve", None)
        assert "1-1/2 in disc" in mine.get(revision.get_absolute_url()).text
        assert mine.get(f"/revisions/{revision.pk}/sheet.pdf").getvalue() == pdf
    assert Revision.objects.get().record.heading["client"] == "Client A"
    change(flow="10000 lb/h")
    assert not Device.objects.get().edited_since_issue


def test_any_two_revisions_can_be_compared(mine, device, change, issue_revision):
    for label, flow in (("A", "3000 lb/h"), ("B", "2000 lb/h"), ("0", "1000 lb/h")):
        change(flow=flow)
        issue_revision(label)
    [section] = mine.get(f"/devices/{device.pk}/compare/?from=3&to=1").context["changes"]
    assert [(each.before, each.after) for each in section.inputs] == [("1000 lb/h", "3000 lb/h")]
    assert mine.get(f"/devices/{device.pk}/compare/?from=4").status_code == 404
    assert [each.state for each in device.revisions.all()] == ["awaiting_check", "withdrawn", "withdrawn"]


def test_nobody_signs_a_device_that_changed_behind_the_form(mine, device, change, issuing):
    offered = mine.get(f"/devices/{device.pk}/issue/").context["form"].initial
    change(flow="40000 lb/h")
    page = issuing(offered)
    assert "the equipment was changed after you opened this page" in page.text
    assert "3 in disc" in page.text
    assert not Revision.objects.exists()
    assert "signed and issued" in issuing(page.context["form"].data).text


def test_the_verify_page_learns_the_state_and_grade_and_nothing_else(client, owner, checker, issue_revision, settings):
    first = issue_revision(unchecked=True)
    assert review.standing(first.identifier).is_in_force
    second = issue_revision("B")
    assert review.standing(first.identifier).is_in_force and review.standing(second.identifier).another_in_force
    page = client.get(f"/verify/{second.identifier}/").text
    assert "waiting to be checked" in page
    assert not any(text in page for text in ("PSE-101", "Compressor house", "Owner"))
    review.send_back(second, checker, "No")
    assert not review.standing(first.identifier).superseded


def test_the_sheet_points_to_the_sites_own_address(issuing, settings, monkeypatch):
    settings.SITE_URL, seen, real = "https://discs.example", [], sheets.issued_sheet
    monkeypatch.setattr(sheets, "issued_sheet", lambda *given: seen.append(given[1]) or real(*given), raising=False)
    issuing()
    assert seen[0].verify_url == f"https://discs.example/verify/{Revision.objects.get().identifier}/"


def test_only_an_owner_withdraws_an_approved_revision(mine, add_member, checker, issue_revision):
    revision = issue_revision()
    for role in (SignerRole.CHECKED, SignerRole.APPROVED):
        review.sign(revision, checker, role)
    with pytest.raises(RefusedError, match="Only an owner"):
        review.withdraw(revision, add_member("editor"), "Wrong MAWP")
    assert "Wrong MAWP" in mine.post(f"/revisions/{revision.pk}/withdraw/", {"reason": "Wrong MAWP"}, follow=True).text
    assert review.standing(revision.identifier).state == ReviewState.WITHDRAWN
    assert "There is no purchase datasheet" in mine.get(f"/revisions/{revision.pk}/datasheet.pdf", follow=True).text


def test_documents_come_from_the_frozen_record(mine, project, owner, device, issue_revision, poppler):
    def text(address):
        return poppler.text(mine.get(address).getvalue())

    editing.edit_device(device, owner, device.details() | {"material": "Nickel", "quantity": 3}, device.version)
    revision = issue_revision(unchecked=True)
    assert "Issued unchecked" in text(f"/projects/{project.pk}/summary.pdf")
    editing.edit_device(device, owner, device.details() | {"material": "Tantalum"}, device.version)
    assert all(each in text(f"/revisions/{revision.pk}/datasheet.pdf") for each in ("Nickel", "A (Issued unchecked)"))
    assert "Tantalum" in text(f"/devices/{device.pk}/datasheet.pdf")
    assert "Draft, edited since revision A" in text(f"/projects/{project.pk}/summary.pdf")


def test_revisions_and_history_outlive_their_users(client_of, owner, checker, approver, issue_revision, signing):
    revision = issue_revision()
    signing(revision, checker, "checked")
    owner.delete()
    checker.delete()
    assert waiting(approver) == ["A"]
    page = signing(revision, approver, "approved")
    assert all(text in page for text in ("owner@example.com", "checker@example.com", "approver@example.com"))
    assert "Checker" in client_of(approver).get(f"/devices/{revision.device.pk}/history/").text


@pytest.mark.parametrize("kind", ["device", "project"])
def test_what_holds_revisions_is_deleted_only_by_name(mine, request, checker, issue_revision, kind):
    revision, doomed = issue_revision(), request.getfixturevalue(kind)
    address = f"{doomed.get_absolute_url()}delete/"
    assert "holds an issued revision" in mine.post(address).text
    assert "Nothing was deleted" in mine.post(address, {"name": "yes"}).text
    assert waiting(checker) == ["A"]
    mine.post(address, {"name": str(doomed)})
    assert (waiting(checker), mine.get(revision.get_absolute_url()).status_code) == ([], 404)
    assert review.standing(revision.identifier).state == ReviewState.AWAITING_CHECK


def test_the_record_cannot_be_rewritten_or_deleted_from_code(device, issue_revision):
    issue_revision()
    for model in (Revision, Signature, Event):
        row, rows = model.objects.first(), model.objects.all()
        for attempt in (row.save, row.delete, rows.delete, rows.update):
            with pytest.raises(PermanentError):
                attempt()
    with pytest.raises(PermanentError):
        Revision.objects.get().save(update_fields=["state", "frozen"])
    for holder in (device, device.project):
        with pytest.raises(ProtectedError):
            holder.delete()
