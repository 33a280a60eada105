"""In Chromium, where a breach of the content security policy fails the test."""

import pytest
from django.contrib.sessions.models import Session
from django.urls import reverse
from playwright.sync_api import expect

from discalc.limits import rates
from discalc.limits.counting import spend
from discalc.lists import importing


@pytest.fixture
def sign_in(password):
    def fill_in(page, user):
        page.get_by_label("E-mail address").fill(user.email)
        page.get_by_label("Password").fill(password)
        page.get_by_role("button", name="Sign in").click()

    return fill_in


def test_a_login_that_expires_during_typing_leads_to_sign_in_and_back_to_the_form(new_page, owner, device, sign_in):
    page, scenario = new_page(owner), device.scenarios.get()
    page.goto(scenario.get_absolute_url())
    Session.objects.all().delete()
    page.locator("[name=flow]").fill("23456")
    expect(page.locator("#result")).to_contain_text("you have been signed out")
    expect(page.locator("#result")).not_to_contain_text("1-1/2 in")
    expect(page.locator("[name=flow]")).to_have_value("23456")

    page.locator("#result").get_by_role("link", name="Sign in").click()
    sign_in(page, owner)
    expect(page.locator("[name=flow]")).to_have_value("23456")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("is saved")).to_be_visible()
    assert device.scenarios.get().inputs["flow"] == "23456 lb/h"


def test_a_plain_form_outlives_its_login_even_without_script(new_page, add_member, issue_revision, sign_in):
    checker, revision = add_member("reviewer", "checker"), issue_revision()
    page = new_page(checker, java_script_enabled=False)
    page.goto(revision.get_absolute_url())
    page.get_by_label("What must be corrected").fill('Add the "fire" case.\nCheck <MAWP>.')
    Session.objects.all().delete()
    page.get_by_role("button", name="Return with comments").click()
    expect(page.get_by_text("What you entered is kept")).to_be_visible()
    sign_in(page, checker)
    page.get_by_role("button", name="Send it again").click()
    page.wait_for_url(f"**{revision.get_absolute_url()}")
    revision.refresh_from_db()
    assert revision.closing_note == 'Add the "fire" case.\nCheck <MAWP>.'


def test_a_progress_bar_tells_of_a_lost_server_and_a_lost_login(new_page, owner, project, monkeypatch):
    monkeypatch.setattr(importing, "is_small", lambda content: False)  # It waits for a worker, and none runs.
    page = new_page(owner)
    page.goto(reverse("list-import", args=[project.pk]))
    page.locator("[type=file]").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": b"tag\nPSE-1\n"})
    page.locator("main form:has([type=file]) button").click()
    expect(page.locator(".job-progress")).to_be_visible()
    page.context.set_offline(True)
    expect(page.get_by_text("The server did not answer")).to_be_visible()
    page.context.set_offline(False)
    expect(page.get_by_text("The server did not answer")).to_be_hidden()
    Session.objects.all().delete()
    page.wait_for_url("**/account/sign-in/?next=/projects/**")


def test_a_throttled_sheet_is_had_by_one_click_later(page, tighten, let_pass, poppler):
    tighten(rates.SHEETS, 1)
    spend(rates.SHEETS, "127.0.0.1")
    page.goto("/?service=gas&fluid=Air&mawp=137+psig&temperature=100+degF&flow=10000+lb/h")
    page.get_by_role("button", name="Draft sheet").click()
    expect(page.get_by_role("alert")).to_contain_text("Try again in 5 minutes")
    let_pass(5)
    with page.expect_download() as download:
        page.get_by_role("button", name="Send it again").click()
    assert "137 psig" in poppler.text(download.value.path().read_bytes())


def test_back_from_an_oversized_form_finds_it_as_it_was(new_page, owner, device, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 500
    page = new_page(owner)
    page.goto(reverse("device-edit", args=[device.pk]))
    page.get_by_label("Notes to the vendor").fill("n" * 900)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", name="Too large")).to_be_visible()
    page.go_back()
    expect(page.get_by_label("Notes to the vendor")).to_have_value("n" * 900)


def test_the_admin_works_under_the_policy(page, django_user_model, password, sign_in, issue_revision):
    revision = issue_revision()
    page.goto("/admin/")
    sign_in(page, django_user_model.objects.create_superuser("admin@example.com", password, name="Administrator"))
    page.locator(".model-user").get_by_role("link", name="Add").click()
    for name, typed in {"email": "checker@example.com", "name": "Checker"}.items():
        page.locator(f"[name={name}]").fill(typed)
    for box in page.locator("[type=password]").all():
        box.fill(password)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("was added successfully")).to_be_visible()
    page.get_by_role("link", name="Reset password").or_(page.get_by_role("button", name="Reset password")).click()
    page.goto(reverse("admin:accounts_user_changelist"))
    page.locator("#action-toggle").check()
    expect(page.get_by_text("3 of 3 selected")).to_be_visible()  # Its script runs.
    for name in ("projects_membership_add", "projects_membership_changelist", "accounts_token_changelist"):
        assert page.goto(reverse(f"admin:{name}")).ok
    assert page.goto(reverse("admin:projects_revision_change", args=[revision.pk])).ok


def test_the_api_reference_needs_nothing_from_elsewhere_and_fits_a_phone(new_page, live_server):
    page, fetched = new_page(viewport={"width": 375, "height": 700}), []
    page.on("request", lambda request: fetched.append(request.url))
    page.goto("/api/v1/docs")
    page.locator("#size").get_by_role("link", name="Case").first.click()
    expect(page.locator("#Case")).to_be_in_viewport()
    expect(page.locator("#Case")).to_contain_text("back_pressure")
    links = page.locator("a[href^='#']").evaluate_all("links => links.map(link => link.hash.slice(1))")
    assert all(page.locator(f"#{name}").count() == 1 for name in set(links))
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert all(url.startswith(live_server.url) for url in fetched)
