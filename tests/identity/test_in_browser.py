"""Chromium, the provider and the mail server together."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse
from playwright.sync_api import expect

from discalc.projects.models import Revision

SLOW = {"timeout": 60_000}


@pytest.fixture
def open_page(new_page):
    def without_the_internet(user=None, **options):
        page = new_page(user, **options)
        page.route(re.compile("^https://"), lambda route: route.abort())  # The provider's pages ask for a stylesheet.
        return page

    return without_the_internet


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def sign_in_at_provider(page, subject):
    page.get_by_placeholder("sub").fill(subject)
    press(page, "Authorize")


def assert_accessible(page):
    found = Axe().run(page)
    assert not found.violations_count, found.generate_report()


def test_from_an_invitation_to_a_checked_sheet_without_passwords(
    smtp, provider, switch_passwords_off, open_page, owner, password, project, device, tmp_path
):
    switch_passwords_off()
    for subject in ("owner", "checker"):
        provider.knows(subject)
    mine, theirs = open_page(), open_page()

    mine.goto(reverse("project-members", args=[project.pk]))
    assert_accessible(mine)
    press(mine, "Use your company account")
    sign_in_at_provider(mine, "owner")
    mine.get_by_label("This account's password").fill(password)
    assert_accessible(mine)
    press(mine, "Link and sign in")
    mine.get_by_label("E-mail address").fill("checker@example.com")
    press(mine, "Add")
    expect(mine.get_by_text("has not joined yet")).to_be_visible()

    theirs.goto(smtp.collect()[0].links[0])
    press(theirs, "Use your company account")
    sign_in_at_provider(theirs, "checker")
    expect(theirs.get_by_role("link", name="Compressor house")).to_be_visible()

    mine.goto(reverse("device-issue", args=[device.pk]))
    mine.get_by_label("Purpose").fill("For purchase")
    press(mine, "Sign and issue")
    sign_in_at_provider(mine, "checker")
    expect(mine.get_by_role("heading", name="Nothing was signed")).to_be_visible()
    assert not Revision.objects.exists()
    press(mine, "Send it again")
    sign_in_at_provider(mine, "owner")
    expect(mine.get_by_text("Revision A is signed and issued")).to_be_visible(**SLOW)

    theirs.goto(smtp.collect()[0].links[0])
    comment = '\n"Checked" <against> V-101\n第二行\n'
    theirs.get_by_label("Comment for the history").fill(comment)
    press(theirs, "Sign as checked")
    sign_in_at_provider(theirs, "checker")
    expect(theirs.get_by_text("Your signature is on the sheet")).to_be_visible(**SLOW)
    assert project.events.first().note == comment.strip()

    (tmp_path / "sheet.pdf").write_bytes(Revision.objects.get().pdf())
    theirs.goto(reverse("verify"))
    theirs.locator("[type=file]").set_input_files(tmp_path / "sheet.pdf")
    press(theirs, "Verify")
    expect(theirs.get_by_text("Identified by single sign-on")).to_have_count(2, **SLOW)


def test_a_signature_needs_no_script(provider, switch_passwords_off, open_page, owner, device):
    provider.link(owner)
    switch_passwords_off()
    page = open_page(owner, java_script_enabled=False)
    page.goto(reverse("device-issue", args=[device.pk]))
    page.get_by_label("Purpose").fill("For purchase")
    press(page, "Sign and issue")
    sign_in_at_provider(page, "owner")
    press(page, "Finish signing")
    expect(page.get_by_text("Identified by single sign-on")).to_be_visible(**SLOW)
