"""A linked account's signature needs a fresh sign-in by the same person, for that very form."""

import time
from urllib.parse import parse_qs, urlsplit

import pytest
from authlib.integrations.django_client import DjangoOAuth2App
from django.urls import reverse
from joserfc.jwk import RSAKey

from discalc.accounts.sign_on import trips
from discalc.accounts.tokens import make_token
from discalc.projects.models import Revision, Signature


@pytest.fixture
def mine(provider, owner):
    return provider.link(owner)


@pytest.fixture
def signs_nothing(mine, issue_form):
    """The page says so and keeps the form, which sent again leads to the provider again."""

    def check(page, reason):
        assert (page.status_code, reason in page.text) == (400, True), page.text
        assert "sign_on_leaving" in mine.post(*issue_form).templates[0].name
        assert not Signature.objects.exists()

    return check


def test_each_signature_takes_a_trip_and_says_so(provider, mine, issue_form, add_member, password, identified, poppler):
    address, typed = issue_form
    assert 'type="password"' not in mine.get(address).text
    leaving = mine.post(address, typed | {"password": password})
    assert provider.parameters(leaving).items() >= {"prompt": "login", "max_age": "0"}.items()
    mine.get(provider.answer(leaving, "owner", name="Owner, as the company has it"))
    assert not Revision.objects.exists()
    mine.post(address, typed)
    revision = Revision.objects.get()

    checker, sign = provider.link(add_member("reviewer", "checker")), reverse("revision-sign", args=[revision.pk])
    checker.get(provider.answer(checker.post(sign, {"role": "checked"}), "checker"))
    checker.post(sign, {"role": "checked"})
    assert provider.question(checker.post(sign, {"role": "approved"}))
    assert identified(revision.pdf()) == ["sso", "sso"]
    assert [each.name for each in revision.signatures.all()] == ["Owner, as the company has it", "Checker"]
    assert mine.get(revision.get_absolute_url()).text.count("Identified by single sign-on") == 2
    assert poppler.pages(revision.pdf())[0].count("Identified by single sign-on") == 2


@pytest.mark.parametrize(
    ("claims", "reason"),
    [
        (lambda now: {"iss": "https://other.example"}, "was not valid"),
        (lambda now: {"aud": "another"}, "was not valid"),
        (lambda now: {"nonce": "of an earlier question"}, "was not valid"),
        (lambda now: {"exp": now - 600}, "was not valid"),
        (lambda now: {"auth_time": "just now"}, "was not valid"),
        (lambda now: {"auth_time": None}, "did not say when"),
        (lambda now: {"auth_time": now - 120}, "must sign in again"),
        (lambda now: {"auth_time": now - 3000, "iat": now - 3000}, "must sign in again"),
        (lambda now: {"auth_time": now + 3000}, "must sign in again"),
    ],
    ids=["issuer", "audience", "nonce", "expired", "no number", "no time", "stale", "old", "future"],
)
def test_a_wrong_or_stale_answer(provider, mine, issue_form, signs_nothing, claims, reason):
    page = mine.get(provider.answer(mine.post(*issue_form), "owner", **claims(int(time.time()))))
    assert 'name="purpose" value="For purchase"' in page.text
    signs_nothing(page, reason)


@pytest.mark.parametrize("age", [0, 20, 290])
@pytest.mark.parametrize("ahead_by", [-300, 0, 300, None], ids=["behind", "right", "ahead", "unstated"])
@pytest.mark.parametrize("dated_early_by", [0, 300], ids=["Okta", "Entra"])
def test_only_a_sign_in_after_the_question_is_fresh_on_any_clock(
    provider, mine, issue_form, signs_nothing, dated_early_by, ahead_by, age
):
    provider.responds(ahead_by)
    leaving, now = mine.post(*issue_form), int(time.time()) + (ahead_by or 0)
    dates = {"iat": now - dated_early_by, "nbf": now - dated_early_by, "auth_time": now - age}
    page = mine.get(provider.answer(leaving, "owner", **dates))
    if age:
        signs_nothing(page, "must sign in again")
    else:
        assert "Finish signing" in page.text


@pytest.mark.parametrize("ahead_by", [-300, 0])
def test_a_token_whose_life_entra_has_cut_to_max_age(provider, mine, issue_form, ahead_by):
    provider.responds(ahead_by, expires_in=0)
    leaving, now = mine.post(*issue_form), int(time.time()) + ahead_by
    claims = {"iat": now - 300, "exp": now - 300, "auth_time": now, "email_verified": None}
    assert "Finish signing" in mine.get(provider.answer(leaving, "owner", **claims)).text
    mine.post(*issue_form)
    assert Signature.objects.get().identified_by == "sso"


def test_an_answer_under_another_key(provider, mine, issue_form, signs_nothing, monkeypatch):
    published, other = DjangoOAuth2App.fetch_jwk_set, RSAKey.generate_key(2048).as_dict(private=False)

    def with_another_modulus(client, force=False):
        return {"keys": [key | {"n": other["n"]} for key in published(client, force)["keys"]]}

    monkeypatch.setattr(DjangoOAuth2App, "fetch_jwk_set", with_another_modulus)
    signs_nothing(mine.get(provider.answer(mine.post(*issue_form), "owner")), "was not valid")


@pytest.mark.parametrize("subject", ["outsider", "unknown"])
def test_another_persons_answer(provider, mine, owner, outsider, issue_form, signs_nothing, subject):
    provider.link(outsider)
    signs_nothing(mine.get(provider.answer(mine.post(*issue_form), subject, email=owner.email)), "Someone else")


def test_a_cancelled_sign_in(provider, mine, issue_form, signs_nothing):
    state = provider.parameters(mine.post(*issue_form))["state"]
    signs_nothing(mine.get(reverse("sign-on-answer"), {"state": state, "error": "access_denied"}), "cancelled")


def test_a_late_answer(provider, mine, issue_form, signs_nothing, monkeypatch):
    monkeypatch.setattr(trips, "TRIP_LASTS", -1)
    signs_nothing(mine.get(provider.answer(mine.post(*issue_form), "owner")), "took too long")


@pytest.mark.parametrize("is_spent", [True, False])
def test_the_code_of_another_question(provider, mine, issue_form, signs_nothing, is_spent):
    earlier = provider.answer(mine.post(reverse("sign-on")), "owner")
    if is_spent:
        mine.get(earlier)
    spliced = parse_qs(urlsplit(earlier).query) | {"state": provider.parameters(mine.post(*issue_form))["state"]}
    signs_nothing(mine.get(reverse("sign-on-answer"), spliced), "was not valid")


def test_a_proof_is_for_one_form_and_its_answer_cannot_be_replayed(provider, mine, issue_form, signs_nothing):
    address, typed = issue_form
    answer = provider.answer(mine.post(address, typed), "owner")
    assert "Finish signing" in mine.get(answer).text
    assert provider.question(mine.post(address, typed | {"purpose": "For construction"}))
    signs_nothing(mine.get(answer), "already used")


def test_a_proof_expires(provider, mine, issue_form, monkeypatch):
    monkeypatch.setattr(trips, "PROOF_LASTS", -1)
    assert "Finish signing" in mine.get(provider.answer(mine.post(*issue_form), "owner")).text
    assert provider.question(mine.post(*issue_form))
    assert not Signature.objects.exists()


def test_a_working_sheet_says_how_the_one_who_asked_came_in(mine, owner, client_of, device, identified):
    page, api = reverse("device-sheet", args=[device.pk]), f"/api/v1/devices/{device.pk}/sheet"
    by_token = client_of(None).get(api, headers={"Authorization": f"Bearer {make_token(owner, 'Script')}"})
    downloads = (mine.get(page), client_of(owner).get(page), by_token)
    assert [identified(each.getvalue()) for each in downloads] == [["sso"], ["address"], ["address"]]
