"""A deactivated account counts for nothing in a project, and an administrator passes on what it held."""

import pytest
from django.urls import reverse

from discalc.accounts.models import User
from discalc.projects import editing, managing, review
from discalc.projects.errors import RefusedError
from discalc.projects.models import Event, Revision, Role

NO_REVIEWER = "No active member of the project can review"
LAST = "No other administrator can sign in"


@pytest.fixture
def administrator(db, password):
    return User.objects.create_superuser("admin@example.com", password, name="Administrator")


@pytest.fixture
def admin(client_of, administrator):
    return client_of(administrator)


@pytest.fixture
def save_account(admin):
    """Sends the administration's form with only these boxes ticked."""

    def save(user, *ticked):
        form = {"email": user.email, "name": user.name} | dict.fromkeys(ticked, "on")
        page = admin.post(reverse("admin:accounts_user_change", args=[user.pk]), form, follow=True)
        user.refresh_from_db()
        return page

    return save


def waiting(user):
    return [each.label for each in Revision.objects.waiting_for(user)]


def roles(project):
    return dict(project.memberships.values_list("user__name", "role"))


def test_the_last_active_owner_can_neither_leave_nor_step_down(admin, project, owner, add_member, save_account):
    second = add_member("owner", "second")
    save_account(second)
    with pytest.raises(RefusedError, match="needs an owner"):
        managing.remove_member(project, owner, owner)
    with pytest.raises(RefusedError, match="needs an owner"):
        managing.give_role(project, owner, owner, Role.EDITOR)
    change = reverse("admin:projects_membership_change", args=[owner.memberships.get().pk])
    assert "needs an owner" in admin.post(change, {"role": "viewer"}).text
    save_account(second, "is_active")
    managing.remove_member(project, owner, owner)
    assert roles(project) == {"Second": "owner"}


def test_a_deactivated_account_gets_no_role_and_changes_and_signs_nothing(
    admin, mine, project, device, outsider, add_member, save_account
):
    save_account(outsider)
    shared = mine.post(reverse("member-role", args=[project.pk]), {"email": outsider.email, "role": "owner"})
    given = admin.post(
        reverse("admin:projects_membership_add"), {"project": project.pk, "user": outsider.pk, "role": "owner"}
    )
    assert "is deactivated" in shared.text and "is deactivated" in given.text
    assert roles(project) == {"Owner": "owner"} and not project.invitations.exists()

    editor = add_member("editor")
    save_account(editor)
    assert "Deactivated" in mine.get(reverse("project-members", args=[project.pk])).text
    with pytest.raises(RefusedError):  # as a job would that was still in the queue
        editing.delete_device(device, editor)
    with pytest.raises(RefusedError):
        review.signer(editor)


def test_a_review_that_nobody_can_sign_comes_back_to_its_preparer(mine, owner, checker, issue_revision, save_account):
    revision = issue_revision()
    assert waiting(owner) == [] and NO_REVIEWER not in mine.get(revision.get_absolute_url()).text
    save_account(checker)
    assert all(NO_REVIEWER in mine.get(each).text for each in (revision.get_absolute_url(), reverse("waiting")))


def test_a_revision_returned_to_a_deactivated_preparer_waits_for_the_owners(
    owner, checker, add_member, issue_revision, save_account
):
    editor = add_member("editor")
    review.send_back(issue_revision(user=editor), checker, "Add the fire case")
    assert (waiting(editor), waiting(owner)) == (["A"], [])
    save_account(editor)
    assert (waiting(checker), waiting(owner)) == ([], ["A"])


def test_deactivating_tells_what_is_held_and_offers_to_hand_it_over(
    admin, project, owner, outsider, add_member, issue_revision, save_account
):
    issue_revision(user=add_member("editor"))
    page = save_account(owner)
    assert "has no other active owner" in page.text and "Nobody else can review PSE-101, revision A" in page.text
    users = reverse("admin:accounts_user_changelist")
    assert "depends on the account of owner@example.com" in admin.get(users).text

    [(holding, is_selected)] = page.context["rows"]
    address, form = page.request["PATH_INFO"], {"roles": holding.member.pk}
    assert is_selected and "successor" in admin.post(address, form | {"successor": owner.pk}).context["form"].errors
    assert "Nothing depends on it" in admin.post(address, form | {"successor": outsider.pk}, follow=True).text
    assert roles(project) == {"Owner": "owner", "Editor": "editor", "Outsider": "owner"} and waiting(outsider) == ["A"]
    event = Event.objects.first()
    assert (event.user_name, str(event)) == ("Administrator", "Gave Outsider (outsider@example.com) the role Owner")
    assert "depends on the account" not in admin.get(users).text


def test_handing_over_takes_no_right_from_the_successor(admin, project, owner, checker, add_member):
    editor, viewer = add_member("editor"), add_member("viewer")
    address = reverse("admin:accounts_user_hand_over", args=[checker.pk])
    pages = [
        admin.post(address, {"roles": checker.memberships.get().pk, "successor": each.pk}, follow=True).text
        for each in (owner, editor, viewer)
    ]
    assert ["already has another role" in page for page in pages] == [False, True, False]
    assert roles(project) == {"Owner": "owner", "Checker": "reviewer", "Editor": "editor", "Viewer": "reviewer"}


def test_the_question_before_deleting_an_account_says_what_depends_on_it(admin, project, owner):
    assert "depends on the account" in admin.get(reverse("admin:accounts_user_delete", args=[owner.pk])).text


def test_the_only_administrator_cannot_lock_themselves_out(admin, administrator, owner, save_account):
    save_account(owner, "is_staff")  # A deactivated administrator is no way in.
    assert LAST in save_account(administrator, "is_active").text
    assert LAST in save_account(administrator, "is_staff").text
    password_page = reverse("admin:auth_user_password_change", args=[administrator.pk])
    assert LAST in admin.post(password_page, {"usable_password": "false", "unset-password": "1"}).text
    admin.post(reverse("admin:accounts_user_delete", args=[administrator.pk]), {"post": "yes"})
    everyone = {"action": "delete_selected", "_selected_action": [administrator.pk, owner.pk], "post": "yes"}
    admin.post(reverse("admin:accounts_user_changelist"), everyone)
    administrator.refresh_from_db()
    assert administrator.is_active and administrator.is_superuser and administrator.has_usable_password()

    save_account(owner, "is_staff", "is_active")
    save_account(administrator, "is_active")
    assert not administrator.is_staff


def test_an_administrator_without_a_password_keeps_their_sign_on_link(administrator, client_of):
    administrator.set_unusable_password()
    administrator.save()
    link = administrator.sign_ons.create(issuer="https://sign-on.example.com", subject="1")
    address = reverse("admin:accounts_signon_delete", args=[link.pk])
    assert client_of(administrator).post(address, {"post": "yes"}).status_code == 403
