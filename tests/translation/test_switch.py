"""Choosing the page's language, and the sheet's."""

from urllib.parse import parse_qs, urlencode, urlsplit

import pytest
from django.urls import reverse
from playwright.sync_api import expect

TO_CHINESE = "/language/zh-hans/"


def language_of(response):
    return response["Content-Language"]


def test_the_browsers_preference_holds_until_a_language_is_chosen(client):
    chinese_browser = {"Accept-Language": "zh-CN,zh;q=0.9"}
    assert language_of(client.get("/")) == "en"
    assert language_of(client.get("/", headers=chinese_browser)) == "zh-hans"
    client.get("/language/en/")
    assert language_of(client.get("/", headers=chinese_browser)) == "en"


def test_the_switch_returns_to_an_address_of_any_length(client):
    address = "/?service=gas&tag=" + "x" * 20_000
    assert client.get(TO_CHINESE, {"next": address})["Location"] == address
    assert language_of(client.get("/")) == "zh-hans"


@pytest.mark.parametrize("elsewhere", ["https://example.com/", "//example.com/", ""])
def test_the_switch_stays_on_the_site(client, elsewhere):
    assert client.get(TO_CHINESE, {"next": elsewhere})["Location"] == "/"


def test_an_unknown_language_is_refused(client):
    response = client.get("/language/fr/")
    assert response.status_code == 404
    assert "django_language" not in response.cookies


def test_the_answer_to_a_form_leads_back_to_the_forms_page(client_of, owner):
    response = client_of(owner).post(reverse("token-new"), headers={"Referer": "http://testserver/account/?a=1"})
    assert f'href="{TO_CHINESE}?next=/account/%3Fa%3D1"' in response.text


@pytest.mark.parametrize("script", [True, False])
def test_switching_keeps_what_was_typed(new_page, script):
    page = new_page(java_script_enabled=script)
    page.goto("/?service=gas&fluid=Air&temperature=100+degF&flow=10000+lb/h")
    page.fill("[name=mawp]", "123")
    if script:
        page.wait_for_url("**mawp=123**")
    page.locator(".masthead [lang=zh-hans]:visible").click()
    expect(page.locator("h1")).to_have_text("爆破片或安全阀口径计算")
    expect(page.locator("[name=mawp]")).to_have_value("123")
    expect(page.locator("#result")).to_contain_text("所需 10,000")
    assert parse_qs(urlsplit(page.url).query)["mawp"] == ["123 psig"]


def test_without_script_enter_calculates_and_keeps_the_language(new_page):
    page = new_page(java_script_enabled=False)
    page.goto("/")
    page.fill("[name=mawp]", "123")
    page.press("[name=mawp]", "Enter")
    page.wait_for_url("**mawp=123**")
    expect(page.locator("html")).to_have_attribute("lang", "en")


def test_in_chinese_the_calculator_starts_metric_but_a_case_keeps_its_units(client, air):
    client.get(TO_CHINESE)
    empty = client.get("/").context
    assert (empty["untouched"], empty["form"]["units"].initial) == (True, "metric")
    assert client.get("/", air).context["result"].values["relieving_pressure"].unit == "psia"


@pytest.mark.parametrize(
    ("locale", "offered", "chosen", "title"),
    [("zh-CN", "zh-hans", "en", "Rupture disc sizing calculation"), ("en-GB", "en", "zh-hans", "爆破片口径计算书")],
)
def test_the_sheets_language_is_chosen_apart_from_the_pages(new_page, air, poppler, locale, offered, chosen, title):
    page = new_page(locale=locale)
    page.goto(f"/?{urlencode(air)}")
    choice = page.locator("[name=_sheet-language]")
    expect(choice).to_have_value(offered)
    choice.select_option(chosen)
    with page.expect_download() as download:
        page.click("[formaction='/sheet.pdf']")
    assert title in poppler.text(download.value.path().read_bytes())
    expect(page.locator("html")).to_have_attribute("lang", offered)
