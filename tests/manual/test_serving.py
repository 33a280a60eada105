import re

import pytest

from discalc.manual import contents
from discalc.manual.rendering import render_page
from discalc.manual.search import search


def test_links_and_pictures_lead_to_where_they_are_served():
    links = "[a](burst.md#b) [c](README.md) [d](#e) ![f](g.png) [h](https://example.com/i.md)"
    html = render_page("any", f"# The disc's K, `k`\n{links} [j](http://127.0.0.1:8000/?k=1.4)").html
    assert re.findall('(?:id|href|src)="(.*?)"', html) == [
        *("the-discs-k-k", "/manual/burst/#b", "/manual/", "#e", "/manual/g.png"),
        *("https://example.com/i.md", "/?k=1.4"),
    ]


def test_no_page_needs_a_network_or_an_inline_style():
    for page in contents.pages().values():
        assert not re.search('src="(?!/manual/)|style=|<script', page.html), page.name


def test_a_picture_is_the_file_in_docs(client):
    picture = client.get("/manual/sheet.png")
    assert (picture["Content-Type"], picture.content) == ("image/png", (contents.FOLDER / "sheet.png").read_bytes())


@pytest.mark.parametrize("path", ["nothing/", "nothing.png", "burst.md", "burst.png", "../README/"])
def test_only_its_pages_and_pictures_are_served(client, path):
    assert client.get(f"/manual/{path}", follow=True).status_code == 404


def test_in_chinese_it_says_that_the_text_is_english(client):
    page = client.get("/manual/burst/", headers={"Accept-Language": "zh-CN"}).text
    assert "手册为英文版" in page
    assert '<article lang="en">' in page
    assert "The manual is in English" not in client.get("/manual/burst/").text


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("8 and 5", "/manual/disc-alone/#the-8-and-5-rule"),
        ("TUBE rupture?", "/manual/inflow/#tube-rupture"),
        ("disk at the outlet", "/manual/valves/#disc-at-the-outlet"),
        ("pad_gas", "/manual/runaway/#vapour-systems"),
        ("DISCALC_TIMESTAMP_URL", "/manual/signing/#signing-keys"),
        ("夹持器", "/manual/translation/#chinese-terms"),
    ],
)
def test_search_finds_the_section_first(query, first):
    assert search(query)[0].url == first


@pytest.mark.parametrize("query", ["", "  ", "?", "valve zeppelin", "\x00", ".*[(\\", "zeppelin " * 5000])
def test_a_search_that_finds_nothing_is_no_error(client, query):
    page = client.get("/manual/search/", {"q": query})
    assert (page.status_code, 'class="hits"' in page.text) == (200, False)


def test_a_query_and_an_excerpt_stay_text(client):
    assert "<b>" not in client.get("/manual/search/", {"q": '"><b>bold'}).text
    assert "<mark>&lt;0.5</mark>" in client.get("/manual/search/", {"q": "<0.5"}).text
