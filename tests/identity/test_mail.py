"""Who is told what, and what becomes of a mail that cannot leave."""

from datetime import timedelta

import pytest
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from discalc import sheets
from discalc.accounts.models import User
from discalc.mail import sending
from discalc.mail.models import Letter
from discalc.projects import managing, review
from discalc.projects.models import Project, Role

OUTBOX = reverse("admin:mail_letter_changelist")


@pytest.fixture
def team(smtp, settings, owner, add_member, confirmed):
    settings.SITE_URL = "https://discs.example"
    roles = {"checker": "reviewer", "approver": "reviewer", "editor": "editor", "viewer": "viewer"}
    users = {name: add_member(role, name) for name, role in roles.items()}
    confirmed(owner, *users.values())
    smtp.collect()
    return users


def told(mails):
    return sorted((mail["To"].removesuffix("@example.com"), mail["Subject"]) for mail in mails)


def test_each_step_tells_those_whose_turn_it_is_once(smtp, team, issue_revision):
    revision = issue_revision(user=team["editor"])
    mails = smtp.collect()
    assert told(mails) == [
        (who, "PSE-101, revision A, waits for your check") for who in ("approver", "checker", "owner")
    ]
    assert mails[0].links == [f"https://discs.example/revisions/{revision.pk}/", "https://discs.example/account/#mail"]
    for _click in range(2):
        review.sign(revision, team["checker"], sheets.SignerRole.CHECKED)
    assert told(smtp.collect()) == [
        (who, "PSE-101, revision A, waits for your approval") for who in ("approver", "owner")
    ]
    review.sign(revision, team["approver"], sheets.SignerRole.APPROVED)
    assert told(smtp.collect()) == [(who, "PSE-101, revision A, was approved") for who in ("checker", "editor")]
    issue_revision("B", unchecked=True)
    assert smtp.collect(later=True) == []
    assert not Letter.objects.exists()


def test_a_return_brings_its_comments_in_the_readers_language(smtp, team, owner, issue_revision, client_of):
    client_of(owner).get(reverse("projects"), headers={"Accept-Language": "zh-CN"})
    revision = issue_revision()
    smtp.collect()
    review.send_back(
        revision, team["checker"], "Wrong MAWP.\n\nhttps://other.example/\n.\nSee <b>V-101</b> & its sheet"
    )
    (mail,) = smtp.collect()
    assert told([mail]) == [("owner", "PSE-101 版次 A 已退回")]
    assert "> Wrong MAWP.\n> \n> https://other.example/\n> .\n> See <b>V-101</b> & its sheet\n" in mail.text


def test_nobody_is_told_who_opted_out_is_deactivated_or_has_left(smtp, team, owner, project, issue_revision, client_of):
    theirs = client_of(team["checker"])
    theirs.post(reverse("mail-choice"))
    User.objects.filter(pk=team["approver"].pk).update(is_active=False)
    revision = issue_revision(user=team["editor"])
    managing.remove_member(project, owner, team["editor"])
    review.send_back(revision, owner, "No.")
    assert [mail["To"] for mail in smtp.collect()] == [owner.email]
    theirs.post(reverse("mail-choice"), {"wants_mail": "on"})
    issue_revision("B")
    assert [mail["To"] for mail in smtp.collect()] == ["checker@example.com"]


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("A\r\nBcc: b@example.com\r\n\r\nB", "A Bcc: b@example.com B"),
        ("A\u2028B\x85C\u202eD\x1b", "A B C D"),
        ("<a href='x'>R&D</a> {{ site }} %(role)s 100%", None),
        ("=?utf-8?b?QXBwcm92ZWQ=?=", None),
        ("反应釜" * 40, None),
    ],
)
def test_users_text_stays_text(smtp, project, owner, outsider, typed, shown):
    Project.objects.update(name=typed)
    owner.name = typed
    managing.give_role(project, owner, outsider, Role.VIEWER)
    sending.post(outsider.email, typed, "Alone in a subject that is otherwise plain.")
    (invitation, plain), shown = smtp.collect(), shown or typed
    assert (invitation["Subject"], plain["Subject"]) == (f"You are invited to the project “{shown}”", shown)
    assert invitation.text.startswith(f"{shown} (owner@example.com) has invited you to the project “{shown}” in")
    assert (invitation.get_content_type(), invitation["Bcc"], invitation.defects) == ("text/plain", None, [])


def test_a_change_that_is_rolled_back_sends_nothing(smtp, project, owner, outsider):
    with transaction.atomic():
        managing.give_role(project, owner, outsider, Role.VIEWER)
        transaction.set_rollback(True)
    assert smtp.collect() == []


def test_without_a_mail_server_nothing_is_queued(add_member, issue_revision):
    add_member("reviewer")
    issue_revision()
    assert (Letter.objects.count(), DBTaskResult.objects.count()) == (0, 0)


def test_a_refused_mail_is_shown_to_an_administrator_and_tried_again(smtp, admin, owner, client_of):
    smtp.refusal = "451 Mailbox <busy>"
    sending.post(owner.email, "Subject", "A link for its reader alone")
    assert smtp.collect() == []
    letter = Letter.objects.get()
    assert "1 mail has not been sent" in admin.get(reverse("projects")).text
    assert "not been sent" not in client_of(owner).get(reverse("projects")).text
    details = admin.get(reverse("admin:mail_letter_change", args=[letter.pk])).text
    assert ("451 Mailbox &lt;busy&gt;" in details, "reader alone" in details) == (True, False)

    smtp.refusal = ""
    assert smtp.collect() == []
    assert [mail["Message-ID"] for mail in smtp.collect(later=True)] == [letter.message_id]
    assert "not been sent" not in admin.get(reverse("projects")).text


def test_a_server_that_stays_down_is_given_up_after_seven_attempts(smtp):
    smtp.stop()
    sending.post("a@example.com", "Subject", "Body")
    for _ in range(10):
        smtp.collect(later=True)
    letter = Letter.objects.get()
    assert (letter.attempts, letter.next_attempt, "ConnectionRefusedError" in letter.problem) == (7, None, True)


def test_an_unknown_address_is_given_up_at_once_until_an_administrator_sends_again(smtp, admin):
    smtp.refusal = "550 No such mailbox"
    sending.post("a@example.com", "Subject", "Body")
    smtp.collect()
    smtp.refusal = ""
    assert smtp.collect(later=True) == []
    for _click in range(2):
        admin.post(OUTBOX, {"action": "send_again", "_selected_action": Letter.objects.get().pk})
    assert len(smtp.collect(later=True)) == 1


def test_a_mail_outlives_a_worker_that_dies_while_sending(smtp, monkeypatch):
    sending.post("a@example.com", "Subject", "Body")
    with monkeypatch.context() as patch:
        patch.setattr(sending, "_message", lambda letter: 1 / 0)
        assert smtp.collect() == []
    assert len(smtp.collect(later=True)) == 1


def test_mail_that_no_worker_takes_up_is_shown(smtp, admin):
    sending.post("a@example.com", "Subject", "Body")
    assert "not been sent" not in admin.get(reverse("projects")).text
    Letter.objects.update(written_at=timezone.now() - timedelta(minutes=16))
    assert "1 mail has not been sent" in admin.get(reverse("projects")).text
