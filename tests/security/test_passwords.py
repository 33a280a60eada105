"""Limits on signing in, signing, resetting and signing up."""

import re

import pytest
from django.test import Client
from django.urls import reverse

from discalc.accounts.models import User
from discalc.limits import rates

NEW = "another long phrase"


def sign_in(email, password, address="192.0.2.1", **headers):
    client = Client(REMOTE_ADDR=address, headers=headers)
    return client.post(reverse("sign-in"), {"username": email, "password": password, "next": "/?mawp=7+barg"})


def sign_up(client, role):
    typed = {"name": role, "email": f"{role}@example.com", "password1": NEW, "password2": NEW}
    return client.post(reverse("sign-up"), typed)


def test_ten_wrong_passwords_stop_even_the_right_one_for_a_while(owner, password, let_pass):
    spellings = [
        owner.email,
        owner.email.upper(),
        f" {owner.email}",
        owner.email.replace("o", "ｏ"),
        owner.email.title(),
    ]
    assert [sign_in(email, "wrong").status_code for email in spellings * 2] == [200] * 10
    refused = sign_in(owner.email, password)
    assert (refused.status_code, 800 < int(refused["Retry-After"]) <= 900) == (429, True)
    for kept in ("Try again in 15 minutes", f'value="{owner.email}"', 'value="/?mawp=7+barg"'):
        assert kept in refused.text
    assert password not in refused.text
    let_pass(15)
    assert sign_in(owner.email, password).status_code == 302


def test_the_limit_does_not_tell_which_accounts_exist(owner):
    for email in (owner.email, "nobody@example.com"):
        assert [sign_in(email, "wrong").status_code for _ in range(11)] == [200] * 10 + [429]


def test_guessing_locks_out_neither_the_owner_elsewhere_nor_a_colleague_here(owner, outsider, password):
    for _ in range(30):
        sign_in(owner.email, "wrong")
    assert sign_in(owner.email, password, "192.0.2.2").status_code == 302
    assert sign_in(outsider.email, password).status_code == 302


def test_guessing_from_many_addresses_is_stopped_and_a_new_password_ends_the_wait(owner, password, tighten):
    tighten(rates.GUESSES_AT_ACCOUNT, 3)
    assert [sign_in(owner.email, "wrong", f"192.0.2.{n}").status_code for n in range(4)] == [200, 200, 200, 429]
    owner.set_password(NEW)
    owner.save()
    assert sign_in(owner.email, NEW).status_code == 302


def test_one_guess_at_each_of_many_accounts_is_stopped_whatever_the_client_claims(db, tighten):
    tighten(rates.GUESSES_BY_ADDRESS, 3)
    tries = [sign_in(f"{n}@example.com", "wrong", **{"X-Forwarded-For": f"198.51.100.{n}"}) for n in range(4)]
    assert [each.status_code for each in tries] == [200, 200, 200, 429]


def test_lifting_the_rates_leaves_the_limit_on_guesses(owner, settings):
    settings.RATE_SCALE = 0
    assert [sign_in(owner.email, "wrong").status_code for _ in range(11)][-1] == 429


def test_fifty_colleagues_behind_one_address_sign_up_mistype_and_sign_in(db):
    for number in range(50):
        assert sign_up(Client(REMOTE_ADDR="192.0.2.1"), f"user{number}").status_code == 302
        attempts = [sign_in(f"user{number}@example.com", typed).status_code for typed in ("typo", "typo", NEW)]
        assert attempts == [200, 200, 302]


def test_signing_and_changing_the_password_share_a_limit(client_of, add_member, issue_revision, password, let_pass):
    checker, revision = add_member("reviewer", "checker"), issue_revision()
    pages, address = client_of(checker), reverse("revision-sign", args=[revision.pk])
    signing = {"role": "checked", "comment": "Flows agree."}
    change = {"new_password1": NEW, "new_password2": NEW}
    for _ in range(5):
        assert "not your password" in pages.post(address, signing | {"password": "wrong"}).text
        assert "entered incorrectly" in pages.post(reverse("password-change"), change | {"old_password": "wrong"}).text
    assert "Too many attempts" in pages.post(reverse("password-change"), change | {"old_password": password}).text
    refused = pages.post(address, signing | {"password": password}).text
    assert ("Too many attempts" in refused, "Flows agree." in refused, revision.signatures.count()) == (True, True, 1)
    let_pass(15)
    pages.post(address, signing | {"password": password})
    assert revision.signatures.count() == 2


def test_a_stranger_cannot_stop_a_user_from_signing(client_of, owner, device, password, tighten):
    pages, typed = client_of(owner), {"label": "A", "purpose": "For review", "version": device.version, "number": 1}
    tighten(rates.GUESSES_AT_ACCOUNT, 1)
    assert [sign_in(owner.email, "wrong", "127.0.0.1").status_code for _ in range(2)] == [200, 429]
    pages.post(reverse("device-issue", args=[device.pk]), typed | {"password": password})
    assert device.revisions.count() == 1


def test_reset_mail_cannot_flood_an_inbox(client, owner, mailoutbox):
    for email in (owner.email, "nobody@example.com"):
        asked = [client.post(reverse("password-reset"), {"email": each}) for each in [email, email.upper()] * 3]
        assert [each.status_code for each in asked] == [302] * 5 + [429]
    assert len(mailoutbox) == 5


def test_resets_and_sign_ups_are_limited_by_address(db, tighten):
    tighten(rates.RESETS_BY_ADDRESS, 1)
    tighten(rates.SIGN_UPS, 1)
    asked = [Client().post(reverse("password-reset"), {"email": f"{n}@example.com"}) for n in range(2)]
    joined = [sign_up(Client(), role) for role in ("preparer", "checker")]
    assert [each.status_code for each in asked + joined] == [302, 429, 302, 429]
    assert ('value="checker@example.com"' in joined[1].text, User.objects.count()) == (True, 1)


def test_a_reset_link_leads_to_the_site_whatever_host_was_named(client, owner, mailoutbox, settings):
    settings.SITE_URL = "https://discs.example"
    client.post(reverse("password-reset"), {"email": owner.email}, headers={"Host": "localhost:9999"})
    assert re.search(r"https://discs\.example/account/reset/\w+/", mailoutbox[0].body)


def test_a_shared_server_without_mail_makes_no_reset_link(client, owner, mailoutbox, settings):
    settings.RESETS_BY_LINK = False
    assert "This server sends no mail" in client.post(reverse("password-reset"), {"email": owner.email}).text
    assert not mailoutbox


@pytest.mark.parametrize("is_open", [True, False])
def test_sign_up_can_be_closed(client, db, settings, is_open):
    settings.SIGN_UP = is_open
    for page in ("calculator", "sign-in"):
        assert (reverse("sign-up") in client.get(reverse(page)).text) == is_open
    assert (sign_up(client, "preparer").status_code, User.objects.count()) == ((302, 1) if is_open else (403, 0))
