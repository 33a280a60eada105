"""Limits on the size of requests and the rate of costly ones."""

import io
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.urls import get_resolver, reverse

from discalc.accounts.tokens import make_token
from discalc.limits import middleware, rates, routes
from discalc.limits.clients import address_of
from discalc.limits.counting import ThrottledError, spend
from discalc.limits.models import Counter

TEN = rates.Rate("ten", 10, 1)


def passes(rate=TEN, who="someone", cost=1):
    try:
        spend(rate, who, cost)
    except ThrottledError:
        return False
    return True


def test_a_refusal_costs_nothing_and_an_ended_period_is_cleared_away(let_pass, django_assert_num_queries):
    assert [passes(cost=cost) for cost in (6, 5, 4, 1)] == [True, False, True, False]
    with django_assert_num_queries(1):
        assert not passes()
    assert passes(who="another")
    let_pass(1)
    assert (passes(cost=10), Counter.objects.count()) == (True, 1)


def test_separate_connections_share_one_exact_count(transactional_db):
    def worker(_number):
        try:
            return sum(passes() for _ in range(5))
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(worker, range(8))) == 10


@pytest.mark.parametrize(("scale", "allowed"), [(1, 10), (2, 20), (0, 25)])
def test_the_rates_can_be_raised_or_lifted(db, settings, scale, allowed):
    settings.RATE_SCALE = scale
    assert sum(passes() for _ in range(25)) == allowed


def test_a_database_that_cannot_count_stops_guesses_but_no_download(transactional_db):
    def full(execute, sql, *rest):
        if not sql.startswith("SELECT"):
            raise OperationalError("database or disk is full")
        return execute(sql, *rest)

    with connection.execute_wrapper(full):
        assert passes(rates.SHEETS)
        with pytest.raises(OperationalError):
            spend(rates.GUESSES, "someone")


@pytest.mark.parametrize(
    ("proxies", "forwarded", "expected"),
    [
        (0, "198.51.100.1", "192.0.2.1"),
        (1, "198.51.100.1", "198.51.100.1"),
        (1, "203.0.113.9, 198.51.100.1", "198.51.100.1"),
        (2, "203.0.113.9, 198.51.100.1:4711, 198.51.100.2", "198.51.100.1"),
        (2, "203.0.113.9", "192.0.2.1"),
        (1, "", "192.0.2.1"),
        (1, "anything", "192.0.2.1"),
        (1, "2001:db8::5:6", "2001:db8::/64"),
    ],
)
def test_only_what_our_own_proxies_saw_is_believed(rf, settings, proxies, forwarded, expected):
    settings.PROXIES = proxies
    assert address_of(rf.get("/", REMOTE_ADDR="192.0.2.1", headers={"X-Forwarded-For": forwarded})) == expected


def test_every_limited_route_exists_and_every_document_made_on_demand_is_limited():
    named = {name: ways[0][0][0] for name, ways in get_resolver().reverse_dict.items() if isinstance(name, str)}
    limited = routes.DOWNLOADS.keys() | routes.FORMS.keys()
    assert routes.UPLOADS - {"api:attach_file"} <= limited <= named.keys()  # The API counts for itself.
    assert {name for name, path in named.items() if path.endswith((".pdf", ".xlsx"))} - limited == {"revision-sheet"}


def test_the_manual_states_every_rate():
    manual = (Path(__file__).parents[2] / "docs" / "security.md").read_text()
    stated = sorted(tuple(map(str.strip, line.split("|")[2:4])) for line in manual.splitlines() if " min |" in line)
    actual = [each for each in vars(rates).values() if isinstance(each, rates.Rate)]
    assert stated == sorted((f"{each.count:,}", f"{each.minutes} min") for each in actual)


def test_the_live_panel_touches_no_table(client, air, db, django_assert_num_queries):
    with django_assert_num_queries(0):
        assert "1-1/2 in disc" in client.get("/", air, headers={"HX-Request": "true"}).text


def test_sheets_are_counted_by_account_through_pages_and_api_alike(client_of, owner, add_member, device, tighten):
    tighten(rates.SHEETS, 1)
    address = reverse("device-sheet", args=[device.pk]) + "?_sheet-paper=Letter"
    assert client_of(owner).get(address).status_code == 200
    refused = client_of(owner).get(address)
    assert (refused.status_code, int(refused["Retry-After"]) <= 300) == (429, True)
    assert f'href="{address}"' in refused.text
    token = {"Authorization": f"Bearer {make_token(owner, 'Script')}"}
    assert Client().get(f"/api/v1/devices/{device.pk}/sheet", headers=token).status_code == 429
    assert client_of(add_member("viewer")).get(address).status_code == 200


def test_a_throttled_form_comes_back_without_its_password(client_of, owner, device, password, tighten):
    tighten(rates.SHEETS, 1)
    address, typed = reverse("device-issue", args=[device.pk]), {"purpose": 'For "review" <b>', "password": password}
    _first, refused = (client_of(owner).post(address, typed) for _ in range(2))
    assert refused.status_code == 429
    assert 'name="purpose" value="For &quot;review&quot; &lt;b&gt;"' in refused.text
    assert password not in refused.text
    assert client_of(owner).get(address).status_code == 200


def test_a_forged_form_is_neither_counted_nor_handed_back(db, air):
    assert Client(enforce_csrf_checks=True).post(reverse("case-sheet"), air).status_code == 403
    assert not Counter.objects.exists()


@pytest.mark.parametrize(("name", "rate"), [("verify", rates.VERIFICATIONS), ("list-import", rates.WHOLE_PROJECTS)])
def test_uploads_are_throttled(client_of, owner, project, tighten, name, rate):
    tighten(rate, 1)
    address = reverse(name, args=[project.pk] if name == "list-import" else [])
    first, second = (client_of(owner).post(address, {"other": io.BytesIO(b"x")}) for _ in range(2))
    assert (first.status_code != 429, second.status_code, "Try again" in second.text) == (True, 429, True)


def test_the_api_counts_requests_and_cases(client, owner, outsider, tighten):
    tighten(rates.API_REQUESTS, 3)
    tighten(rates.API_CASES, 5)
    sized = [client.post("/api/v1/size", [{}] * count, content_type="application/json") for count in (4, 2, 1, 0)]
    assert [each.status_code for each in sized] == [200, 429, 200, 429]
    assert ("Try again" in sized[3].json()["errors"][0]["message"], int(sized[3]["Retry-After"]) <= 60) == (True, True)
    for user in (owner, outsider):
        token = {"Authorization": f"Bearer {make_token(user, 'Script')}"}
        assert [client.get("/api/v1/projects", headers=token).status_code for _ in range(4)] == [200, 200, 200, 429]


@pytest.mark.parametrize("sent", [{"name": "x" * 3_000_000}, {"name": "Big", "file": io.BytesIO(b"x" * 3_000_000)}])
def test_an_oversized_form_is_refused_in_words(client_of, owner, sent):
    refused = client_of(owner).post(reverse("project-new"), sent)
    assert (refused.status_code, "the limit of 2.5 MB" in refused.text) == (413, True)
    assert not owner.memberships.exists()


def test_an_upload_may_be_larger_but_not_endless(client, db, monkeypatch):
    def verify():
        return client.post(reverse("verify"), {"sheet": io.BytesIO(b"x" * 3_000_000)}).status_code

    assert verify() == 422
    monkeypatch.setattr(middleware, "LARGEST_UPLOAD", 2_900_000)
    assert verify() == 413
