import re
from urllib.parse import urlencode

import pytest
from django.contrib.auth import get_user

from discalc.accounts.models import User

pytestmark = pytest.mark.django_db
NEW_PASSWORD = "another long phrase"


@pytest.fixture
def signing_up(password):
    return {"name": "工程师 Ö", "email": "Preparer@Example.com", "password1": password, "password2": password}


def sign_in(client, email, password, **more):
    return client.post("/account/sign-in/", {"username": email, "password": password, **more})


def test_signing_up_signs_in(client, signing_up):
    assert client.post("/account/sign-up/", signing_up)["Location"] == "/projects/"
    assert (get_user(client).name, get_user(client).email) == ("工程师 Ö", "preparer@example.com")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"email": "OWNER@example.com"}, "An account with this e-mail address exists"),
        ({"email": "nobody"}, "valid email address"),
        ({"name": " "}, "required"),
        ({"name": "a\0b"}, "Null characters"),
        ({"password2": "something else"}, "didn’t match"),
        ({"password1": "password", "password2": "password"}, "too common"),
    ],
)
def test_a_refused_sign_up_says_why_and_keeps_the_way_back(client, owner, signing_up, change, message):
    page = client.post("/account/sign-up/", signing_up | change | {"next": "/?mawp=7"}).text
    assert message in page
    assert 'name="next" value="/?mawp=7"' in page
    assert User.objects.count() == 1


def test_signing_in_ignores_the_case_of_the_address_but_not_a_wrong_password(client, owner, password):
    assert "do not match an account" in sign_in(client, owner.email, "wrong").text
    assert not get_user(client).is_authenticated
    sign_in(client, " Owner@EXAMPLE.com", password)
    assert get_user(client) == owner
    client.post("/account/sign-out/")
    assert not get_user(client).is_authenticated


@pytest.mark.parametrize("length", [10, 3_000, 40_000])
def test_an_address_of_any_length_survives_signing_in(client, owner, password, length):
    onward = f"/?{urlencode({'piping': 'x' * length})}"
    assert sign_in(client, owner.email, password, next=onward)["Location"] == onward


@pytest.mark.parametrize("onward", ["https://other.example/", "//other.example/", "/\\other.example", "/\t/x.example"])
def test_signing_in_never_leads_to_another_site(client, owner, password, onward):
    assert sign_in(client, owner.email, password, next=onward)["Location"] == "/projects/"


def test_a_line_break_in_the_way_back_stays_in_the_address(client, owner, password):
    assert sign_in(client, owner.email, password, next="/?tag=a\r\nb")["Location"] == "/?tag=a%0D%0Ab"


def test_changing_the_password_needs_the_old_one_and_ends_other_sessions(client_of, owner, password):
    here, elsewhere = client_of(owner), client_of(owner)
    new = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    assert "incorrectly" in here.post("/account/password/", new | {"old_password": "wrong"}).text
    assert "is changed" in here.post("/account/password/", new | {"old_password": password}, follow=True).text
    assert (here.get("/projects/").status_code, elsewhere.get("/projects/").status_code) == (200, 302)


def test_a_reset_link_works_once(client, owner, mailoutbox):
    client.post("/account/reset/", {"email": "Owner@example.com"})
    link = re.search(r"http://testserver(\S+)", mailoutbox[0].body)[1]
    form = client.get(link)["Location"]
    client.post(form, {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD})
    assert "has been used" in client.get(link, follow=True).text
    sign_in(client, owner.email, NEW_PASSWORD)
    assert get_user(client) == owner


def test_a_reset_does_not_tell_whether_an_account_exists(client, owner, mailoutbox):
    answers = [client.post("/account/reset/", {"email": email}) for email in ("nobody@example.com", owner.email)]
    assert answers[0]["Location"] == answers[1]["Location"]
    assert [mail.to for mail in mailoutbox] == [[owner.email]]


def test_the_name_can_be_changed_and_stays_text(client_of, owner):
    page = client_of(owner).post("/account/", {"name": "<b>New</b>"}, follow=True).text
    assert "&lt;b&gt;New&lt;/b&gt;" in page
    assert "<b>New" not in page
