"""Signing in through the provider, and which account that opens."""

import re
import socket
import time

import pytest
from django.contrib.auth import get_user
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.urls import reverse

from discalc.accounts.configuration import ways_of_signing_in
from discalc.accounts.models import SignOn, User
from discalc.accounts.sign_on import trips
from discalc.accounts.tokens import holder_of, make_token
from discalc.hosting import environment
from discalc.limits import rates

LINK = reverse("sign-on-link")
NEW_PASSWORD = "another long phrase"


def who(page):
    return getattr(get_user(page.client), "email", None)


def test_a_first_sign_on_makes_a_confirmed_account_and_goes_onward(provider):
    page = provider.sign_on("new", onward="/library/?q=1", name="工程师\n<b>Ö</b>", email="New@Example.com")
    user = get_user(page.client)
    assert (user.email, user.name, user.is_confirmed) == ("new@example.com", "工程师 <b>Ö</b>", True)
    assert not user.has_usable_password()
    assert page.redirect_chain == [("/library/?q=1", 302)]
    assert "&lt;b&gt;Ö" in page.text


def test_the_question_uses_pkce_and_the_sites_own_address(provider, client, settings):
    settings.SITE_URL = "https://discs.example"
    leaving = client.post(reverse("sign-on"))
    asked = provider.parameters(leaving)
    assert asked["redirect_uri"] == "https://discs.example/account/sign-on/answer/"
    assert (asked["response_type"], asked["code_challenge_method"]) == ("code", "S256")
    assert "prompt" not in asked
    assert "form-action 'self';" in leaving["Content-Security-Policy"]


def test_signing_on_never_leads_to_another_site(provider):
    assert provider.sign_on("new", onward="//other.example/").redirect_chain == [("/projects/", 302)]


def test_the_subject_finds_the_account_and_the_provider_names_it(provider, owner):
    provider.sign_on("new")
    page = provider.sign_on("new", name=None, given_name="Re", family_name="Named", email="renamed@example.com")
    page.client.post(reverse("account"), {"name": "Chief Engineer"})
    user = get_user(page.client)
    assert (user.name, user.email, user.is_confirmed) == ("Re Named", "renamed@example.com", True)
    assert who(provider.sign_on("new", email=owner.email)) == "renamed@example.com"
    assert User.objects.count() == 2


@pytest.mark.parametrize(
    ("claims", "is_verified"),
    [
        ({"email_verified": None, "xms_edov": True}, True),
        ({"email_verified": None, "xms_edov": "1"}, True),
        ({"email_verified": None, "xms_edov": "True"}, True),
        ({"email_verified": None, "xms_edov": "0"}, False),
        ({"email_verified": "true"}, True),
        ({"email_verified": False}, False),
        ({"email_verified": None}, False),
        ({"email_verified": False, "xms_edov": True}, False),
        ({"email_verified": "false"}, False),
        ({"email": None}, False),
        ({"email": "a@example.com\nBcc: b@example.com"}, False),
    ],
)
def test_only_a_verified_address_makes_an_account(provider, claims, is_verified):
    page = provider.sign_on("new", **claims)
    assert User.objects.exists() == is_verified
    assert ("no verified e-mail address" in page.text) != is_verified


@pytest.mark.parametrize(
    ("claims", "is_verified"),
    [
        ({"email_verified": False}, True),  # Okta, for a user from a directory
        ({"email_verified": None, "email": "New@EXAMPLE.com"}, True),
        ({"email": "new@contractor.example"}, True),
        ({"email_verified": False, "email": "new@contractor.example"}, False),
        ({"email_verified": False, "email": "new@plant.example.com"}, False),
        ({"email_verified": False, "email": "new@notexample.com"}, False),
        ({"email_verified": None, "xms_edov": False}, False),
        ({"email_verified": None, "xms_edov": "0", "name": None}, False),
    ],
)
def test_an_administrator_declares_the_domains_that_the_provider_vouches_for(
    provider, settings, caplog, claims, is_verified
):
    settings.OIDC_VERIFIED_DOMAINS = ["example.com"]
    provider.sign_on("new", **claims)
    assert [user.is_confirmed for user in User.objects.all()] == [True] * is_verified
    assert ("DISCALC_OIDC_VERIFIED_DOMAINS" in caplog.text) != is_verified


def test_a_declared_domain_still_takes_no_account_without_its_password(provider, settings, owner):
    settings.OIDC_VERIFIED_DOMAINS = ["example.com"]
    page = provider.sign_on("owner", email_verified=False)
    assert (who(page), page.redirect_chain) == (None, [(LINK, 302)])


def test_domains_are_declared_whole(monkeypatch):
    monkeypatch.setenv("DISCALC_OIDC_VERIFIED_DOMAINS", "@Example.com, plant.example.com")
    assert environment.domains("OIDC_VERIFIED_DOMAINS") == ["example.com", "plant.example.com"]
    for entered in ("*", "*.example.com", ".example.com", "a@example.com", "https://example.com"):
        monkeypatch.setenv("DISCALC_OIDC_VERIFIED_DOMAINS", entered)
        with pytest.raises(ImproperlyConfigured, match="whole domains"):
            environment.domains("OIDC_VERIFIED_DOMAINS")


@pytest.mark.parametrize(("ahead_by", "is_accepted"), [(300, True), (420, False)])
def test_the_providers_clock_may_be_six_minutes_ahead(provider, ahead_by, is_accepted):
    then = int(time.time()) + ahead_by
    assert bool(who(provider.sign_on("new", iat=then, nbf=then))) == is_accepted


def test_an_access_token_with_a_short_life_still_fetches_the_name(provider):
    provider.responds(expires_in=5)
    assert who(provider.sign_on("new", name=None)) == "new@example.com"


@pytest.mark.parametrize("limit", [{"SIGN_UP": False}, {"SIGN_UP_DOMAINS": ["plant.example"]}])
def test_the_limits_on_sign_up_hold(provider, settings, admin, limit):
    for name, value in limit.items():
        setattr(settings, name, value)
    assert "has no account here" in provider.sign_on("new").text
    made = {"email": "new@example.com", "name": "New", "usable_password": "false"}
    admin.post(reverse("admin:accounts_user_add"), made)
    assert who(provider.sign_on("new")) == "new@example.com"


def test_an_existing_account_is_linked_only_with_its_password(provider, owner, password):
    token = make_token(owner, "Script")
    browser = provider.sign_on("owner", onward="/library/").client
    for wrong in ("wrong", ""):
        assert who(browser.post(LINK, {"password": wrong})) is None
    assert not SignOn.objects.exists()
    assert browser.post(LINK, {"password": password})["Location"] == "/library/"
    assert who(provider.sign_on("owner")) == owner.email
    assert holder_of(token) == owner
    assert who(Client().post(reverse("sign-in"), {"username": owner.email, "password": password})) == owner.email


def test_no_link_is_offered_on_an_unverified_address_or_for_long(provider, owner, password, monkeypatch):
    unverified, slow = provider.sign_on("owner", email_verified=False).client, provider.sign_on("owner").client
    unverified.post(LINK, {"password": password})
    monkeypatch.setattr(trips, "TRIP_LASTS", -1)
    assert "took too long" in slow.post(LINK, {"password": password}).text
    assert not SignOn.objects.exists()


def test_linking_is_no_way_to_guess_a_password(provider, owner, password):
    browser = provider.sign_on("owner").client
    for _ in range(rates.GUESSES.count):
        browser.post(LINK, {"password": "wrong"})
    assert browser.post(LINK, {"password": password}).status_code == 429


def test_a_successor_to_an_address_does_not_inherit_its_account(provider):
    provider.sign_on("leaver", email="lead@example.com")
    page = provider.sign_on("successor", email="lead@example.com")
    assert (who(page), "linked to another sign-on" in page.text) == (None, True)
    SignOn.objects.update(issuer="https://earlier.example")
    page = provider.sign_on("leaver", email="lead@example.com")
    assert (who(page), "That account has no password" in page.text) == (None, True)


def test_the_owner_of_an_address_takes_it_from_whoever_signed_up_under_it(
    provider, switch_passwords_off, owner, client_of, mailoutbox
):
    token = make_token(owner, "Left behind")
    switch_passwords_off()
    browser = provider.sign_on("owner").client
    browser.post(reverse("password-reset"), {"email": owner.email})
    form = browser.get(re.search(r"/account/reset/\S+", mailoutbox[0].body)[0])["Location"]
    browser.post(form, {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD})
    assert who(browser.post(LINK, {"password": NEW_PASSWORD})) == owner.email
    assert holder_of(token) is None
    browser.post(reverse("password-reset"), {"email": owner.email})
    assert len(mailoutbox) == 1


def test_someone_who_is_signed_in_cannot_link_another_persons_sign_on(provider, owner, client_of):
    page = provider.sign_on("stranger", client_of(owner))
    assert (who(page), "identified another person" in page.text, User.objects.count()) == (owner.email, True, 1)


def test_deactivating_or_unlinking_ends_the_session(provider, owner, outsider, admin):
    deactivated, unlinked = provider.link(owner), provider.link(outsider)
    User.objects.filter(pk=owner.pk).update(is_active=False)
    admin.post(reverse("admin:accounts_signon_delete", args=[outsider.sign_ons.get().pk]), {"post": "yes"})
    assert [who(browser.get("/projects/")) for browser in (deactivated, unlinked)] == [None, None]
    assert "deactivated" in provider.sign_on("owner").text
    assert admin.get(reverse("admin:accounts_signon_add")).status_code == 403


def test_with_passwords_off_none_opens_anything_but_tokens_work(
    provider, switch_passwords_off, owner, outsider, client, client_of, password
):
    by_password, signed_on, token = client_of(owner), provider.link(outsider), make_token(owner, "Script")
    switch_passwords_off()
    assert who(by_password.get("/projects/")) is None
    page = client.post(reverse("sign-in"), {"username": owner.email, "password": password})
    assert (who(page), 'type="password"' in page.text, "Sign up" in client.get("/verify/").text) == (None, False, False)
    client.post(
        reverse("sign-up"), {"name": "N", "email": "n@example.com", "password1": password, "password2": password}
    )
    assert User.objects.count() == 2
    assert signed_on.get(reverse("password-change")).status_code == 403
    assert client.get("/api/v1/projects", headers={"Authorization": f"Bearer {token}"}).status_code == 200


def test_a_form_waits_through_a_sign_on(provider, client):
    client.post(reverse("project-new"), {"name": "Typed before"}, headers={"Accept": "text/html"})
    assert 'value="Typed before"' in provider.sign_on("new", client, reverse("project-new")).text


def test_an_answer_serves_once_and_only_the_browser_that_asked(provider, client):
    answer = provider.answer(client.post(reverse("sign-on")), "new")
    assert who(Client().get(answer)) is None
    assert who(client.get(answer)) == "new@example.com"
    client.post(reverse("sign-out"))
    assert who(client.get(answer)) is None


@pytest.mark.parametrize("claims", [{"aud": "another", "azp": "discalc"}, {"nonce": "old"}, {"exp": time.time() - 600}])
def test_a_wrong_answer_lets_nobody_in(provider, claims):
    page = provider.sign_on("new", **claims)
    assert (page.status_code, who(page), User.objects.count()) == (400, None, 0)


def test_a_provider_that_is_down_or_is_another_is_reported(provider, client, settings, caplog):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.OIDC_ISSUER = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        assert client.post(reverse("sign-on")).status_code == 503
    settings.OIDC_ISSUER = provider.url.replace("localhost", "LOCALHOST")
    assert "could not be reached" in client.post(reverse("sign-on")).text
    assert "which is not DISCALC_OIDC_ISSUER" in caplog.text


def test_sign_ons_are_counted(provider, client, monkeypatch):
    monkeypatch.setattr(rates.Rate, "allowed", 1)
    first, second = client.post(reverse("sign-on")), client.post(reverse("sign-on"))
    assert (first.status_code, second.status_code, "Retry-After" in second) == (200, 429, True)


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ((False, "", "", ""), "nobody could sign in"),
        ((True, "https://id.example", "discalc", ""), "needs all of"),
        ((True, "", "discalc", "secret"), "needs all of"),
        ((True, "http://id.example", "discalc", "secret"), "https address"),
        ((True, "https://[", "discalc", "secret"), "https address"),
    ],
)
def test_settings_that_cannot_work_are_refused(given, complaint):
    with pytest.raises(ImproperlyConfigured, match=complaint):
        ways_of_signing_in(*given)
