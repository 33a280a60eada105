"""Confirmed addresses, sign-up domains and invitations."""

import json
from datetime import timedelta

import pytest
from django.contrib.auth import get_user
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from discalc.accounts import confirming
from discalc.accounts.models import User
from discalc.accounts.tokens import make_token
from discalc.limits import rates
from discalc.lists import running
from discalc.projects.models import Invitation, Revision


@pytest.fixture
def sign_up(password):
    typed = {"name": "New", "password1": password, "password2": password}
    return lambda email: Client().post(reverse("sign-up"), typed | {"email": email}, follow=True)


@pytest.fixture
def share(client_of, owner, project):
    address = reverse("member-role", args=[project.pk])
    return lambda email, role="reviewer": client_of(owner).post(address, {"email": email, "role": role}, follow=True)


def roles(project):
    return dict(project.memberships.exclude(role="owner").values_list("user__email", "role"))


def test_without_a_mail_server_a_signature_is_by_its_own_word(issue_revision, identified, client_of, owner):
    revision = issue_revision()
    assert identified(revision.pdf()) == ["word"]
    assert "Identity not verified" in client_of(owner).get(revision.get_absolute_url()).text


def test_so_is_the_command_lines(air, tmp_path, identified):
    (tmp_path / "case.json").write_text(json.dumps(air))
    call_command("sheet", tmp_path / "case.json", output=tmp_path / "sheet.pdf")
    assert identified((tmp_path / "sheet.pdf").read_bytes()) == ["word"]


def test_an_account_from_before_confirms_at_its_next_signature(
    smtp, owner, client_of, issue_form, password, identified
):
    mine, (address, typed) = client_of(owner), issue_form
    page = mine.post(address, typed | {"password": password}).text
    assert ("First confirm your e-mail address" in page, 'value="For purchase"' in page) == (True, True)
    assert not Revision.objects.exists()
    (mail,) = smtp.collect()
    mine.post(mail.links[0])
    mine.post(address, typed | {"password": password})
    assert identified(Revision.objects.get().pdf()) == ["address"]


def test_nothing_else_signs_for_an_unconfirmed_address(
    smtp, owner, confirmed, project, device, issue_revision, outsider, client_of, air, password
):
    confirmed(owner)
    revision = issue_revision()
    project.memberships.create(user=outsider, role="owner")
    theirs, token = client_of(outsider), {"Authorization": f"Bearer {make_token(outsider, 'Script')}"}
    answers = [
        theirs.post(reverse("case-sheet"), air, follow=True),
        theirs.get(reverse("device-sheet", args=[device.pk]), follow=True),
        theirs.post(reverse("revision-sign", args=[revision.pk]), {"role": "checked", "password": password}),
        Client().get(f"/api/v1/devices/{device.pk}/sheet", headers=token),
    ]
    assert ["First confirm your e-mail address" in answer.text for answer in answers] == [True] * 4
    assert (answers[-1].status_code, revision.signatures.count()) == (409, 1)
    job = running.start(project, outsider, "zip", "sheets.zip", is_small=True)
    assert "First confirm your e-mail address" in job.problem


def test_a_token_from_before_keeps_signing_by_its_own_word(smtp, owner, device, client, identified):
    token = {"Authorization": f"Bearer {make_token(owner, 'Script')}"}
    owner.tokens.update(predates_confirming=True)
    assert identified(client.get(f"/api/v1/devices/{device.pk}/sheet", headers=token).getvalue()) == ["word"]


def test_a_link_confirms_only_its_own_account_by_a_press_and_in_time(smtp, sign_up, outsider, client_of, monkeypatch):
    browser = sign_up("new@example.com").client
    link = smtp.collect()[0].links[0]
    assert browser.get(link).status_code == 200
    assert Client().post(link)["Location"].startswith(reverse("sign-in"))
    assert client_of(outsider).post(link).status_code == 400
    assert browser.post(f"{link[:-2]}/").status_code == 400
    with monkeypatch.context() as patch:
        patch.setattr(confirming, "LINK_LASTS", timedelta(seconds=-1))
        assert browser.post(link).status_code == 400
    assert not User.objects.exclude(confirmed_email="").exists()
    browser.post(link)
    assert get_user(browser).is_confirmed

    User.objects.filter(email="new@example.com").update(email="chief@example.com")
    assert browser.post(link).status_code == 400
    assert get_user(browser).must_confirm


def test_a_reset_by_mail_confirms(smtp, owner, client):
    client.post(reverse("password-reset"), {"email": owner.email})
    form = client.get(smtp.collect()[0].links[0])["Location"]
    client.post(form, dict.fromkeys(("new_password1", "new_password2"), "another long phrase"))
    assert User.objects.get().is_confirmed


def test_links_cannot_flood_an_inbox(smtp, owner, client_of):
    answers = [client_of(owner).post(reverse("address-link")).status_code for _ in range(6)]
    assert (answers, len(smtp.collect())) == ([302] * 5 + [429], 5)


@pytest.mark.parametrize(
    ("email", "is_let_in"),
    [
        ("a@PLANT.example", True),
        ("a@example.com", False),
        ("a@notplant.example", False),
        ("a@plant.example.com", False),
        ('"a@plant.example"@example.com', False),
    ],
)
def test_sign_up_is_limited_to_the_companys_domains(db, settings, sign_up, email, is_let_in):
    settings.SIGN_UP_DOMAINS = ["plant.example", "office.example"]
    assert ("plant.example, office.example" in sign_up(email).text) != is_let_in
    assert User.objects.exists() == is_let_in


def test_an_invitation_waits_for_an_account_and_its_confirmation(smtp, share, sign_up, project):
    assert "has not joined yet" in share("New@example.com").text
    (invitation,) = smtp.collect()
    assert invitation["Subject"] == "You are invited to the project “Compressor house”"
    assert invitation.links == ["http://testserver/account/sign-up/"]
    browser = sign_up("new@example.com").client
    assert browser.get(project.get_absolute_url()).status_code == 404
    assert "Compressor house" in browser.post(smtp.collect()[0].links[0], follow=True).text
    assert (roles(project), Invitation.objects.count()) == ({"new@example.com": "reviewer"}, 0)
    assert [str(event) for event in project.events.all()[:2]] == [
        "Joined as new@example.com, in the role Reviewer",
        "Invited new@example.com in the role Reviewer",
    ]


def test_only_a_confirmed_account_or_a_member_gets_a_role_at_once(smtp, share, project, make_user, confirmed):
    member, ready, unconfirmed = make_user("member"), confirmed(make_user("ready")), make_user("unconfirmed")
    project.memberships.create(user=member, role="viewer")
    for user in (member, ready, unconfirmed):
        share(user.email, "editor")
    assert roles(project) == {member.email: "editor", ready.email: "editor"}
    assert {mail["To"]: mail.links[0].removeprefix("http://testserver") for mail in smtp.collect()} == {
        ready.email: project.get_absolute_url(),
        unconfirmed.email: "/account/#mail",
    }


def test_a_withdrawn_or_expired_invitation_gives_nothing(smtp, share, project, make_user, confirmed):
    share("expired@example.com")
    Invitation.objects.update(invited_at=timezone.now() - timedelta(days=31))
    mine = share("withdrawn@example.com").client
    mine.post(reverse("invitation-withdraw", args=[project.pk, Invitation.objects.open().get().pk]))
    confirmed(make_user("expired"), make_user("withdrawn"))
    assert roles(project) == {}


def test_a_sign_on_takes_up_an_invitation_even_without_mail(provider, share, project):
    assert "tell them yourself" in share("new@example.com").text
    assert "Compressor house" in provider.sign_on("new").text


def test_nobody_is_invited_who_could_not_come_or_too_often(smtp, share, settings, monkeypatch):
    settings.SIGN_UP_DOMAINS = ["example.com"]
    assert "is not allowed to sign up" in share("new@other.example").text
    monkeypatch.setattr(rates.Rate, "allowed", 1)
    share("first@example.com")
    assert "Too many attempts" in share("second@example.com").text
    assert [mail["To"] for mail in smtp.collect()] == ["first@example.com"]
