"""Every link into the manual, and within it, leads to a page and a heading that exist."""

import re
from pathlib import Path
from typing import get_args
from urllib.parse import urlencode, urljoin, urlsplit

import pytest
from django.urls import resolve, reverse

from discalc.manual import contents
from sizing.engine.fields.case import FIELDS
from sizing.engine.record.codes import CheckCode
from sizing.presentation.manual_links import CHECK_SECTIONS, CHOICE_SECTIONS, check_link, check_url

ROOT = Path(__file__).parents[2]


def links_in(html):
    return re.findall(r'(?:href|src)="([^"]+)"', html)


def manual_links_in(response):
    return {link for link in links_in(response.text) if link.startswith("/manual/")}


@pytest.fixture
def broken(client):
    """Of these links into the manual, those with no page or no such heading."""
    fetched = {}

    def resolves(link):
        path, _, anchor = link.partition("#")
        if path not in fetched:
            fetched[path] = client.get(path)
        return fetched[path].status_code == 200 and (not anchor or f' id="{anchor}"' in fetched[path].text)

    return lambda links: sorted(link for link in links if not resolves(link))


def test_a_broken_link_is_noticed(broken):
    wrong = ["/manual/burst/#nothing", "/manual/nothing.png", "/manual/nothing/"]
    assert broken([*wrong, "/manual/burst/#the-burst-band"]) == wrong


def test_every_link_on_the_manuals_pages_resolves(client, broken):
    links = set()
    for page in contents.pages().values():
        served = client.get(page.url, headers={"Accept-Language": "zh-CN"})  # It has one link more than in English.
        links |= {urljoin(page.url, link) for link in links_in(served.text) if not link.startswith("/static/")}
    within = {link for link in links if link.startswith("/manual/")}
    assert broken(within) == []
    for link in links - within:
        assert link.startswith("https://") or resolve(urlsplit(link).path), link


def test_the_readme_and_the_source_name_only_pages_that_exist(broken):
    folders = ("discalc", "sizing", "benchmarks", "tools")
    files = [ROOT / "README.md", ROOT / "compose.yaml", *(f for name in folders for f in (ROOT / name).rglob("*.py"))]
    named = {each for file in files for each in re.findall(r"docs/[\w-]+\.[\w#-]*\w", file.read_text(encoding="utf-8"))}
    assert len(named) > 5
    assert broken(each.replace("docs/", "/manual/").replace(".md", "/") for each in named) == []


def test_the_contents_list_every_page_once_and_every_picture_is_shown():
    listed = [page.name for part in contents.parts().values() for page in part]
    assert sorted([*listed, "README"]) == sorted(contents.pages())
    html = "".join(page.html for page in contents.pages().values())
    assert set(re.findall(r'src="/manual/(.+?)\.png"', html)) == contents.pictures().keys()


def test_no_page_has_two_headings_with_one_anchor():
    for page in contents.pages().values():
        anchors = [passage.anchor for passage in page.passages]
        assert len(set(anchors)) == len(anchors), page.name


def test_every_check_has_a_section(broken):
    assert CHECK_SECTIONS.keys() == set(get_args(CheckCode)), "List it in sizing/presentation/manual_links.py"
    assert broken(map(check_url, CHECK_SECTIONS)) == []


def test_a_code_that_only_an_earlier_release_stored_gets_no_link():
    assert check_link("withdrawn_check") == ""


@pytest.mark.parametrize("field", CHOICE_SECTIONS)
def test_the_form_links_every_method_and_load_to_its_own_section(client, db, broken, field):
    links = []
    for value in FIELDS[field].kind.options:
        page = client.get("/", {field: value}).text
        links += re.findall(f'href="([^"]+)"[^>]*>Explain this {field}<', page)
    assert len(set(links)) == len(FIELDS[field].kind.options)
    assert broken(links) == []


def test_the_live_panel_links_fails_and_items_to_confirm(client, air):
    panel = client.get(f"/?{urlencode(air | {'size': '1 in'})}", headers={"HX-Request": "true"})
    assert manual_links_in(panel) >= {"/manual/verdicts/#capacity-and-load", "/manual/disc-alone/#the-8-and-5-rule"}


def test_saved_work_links_its_checks(client_of, owner, device, issue_revision):
    pages = {"device": device, "scenario": device.scenarios.get(), "revision": issue_revision()}
    for name, shown in pages.items():
        links = manual_links_in(client_of(owner).get(reverse(name, args=[shown.pk])))
        assert links >= {"/manual/", "/manual/disc-alone/#size-and-flow-area"}, name
