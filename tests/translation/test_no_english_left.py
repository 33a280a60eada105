"""Chinese pages and documents made from Chinese data. English in them has escaped the catalogue."""

import re
from html.parser import HTMLParser

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import resolve, reverse
from django.utils import translation

from discalc import sheets
from discalc.projects import documents, editing, managing
from sizing.calculator.examples import EXAMPLES
from tools import catalogue

WORD = re.compile(r"(?<![\w./@-])[A-Za-z][a-z]{2,}(?![\w/@-])", re.ASCII)
KEPT = {"Letter", "Rev", "English"}  # the paper size, PV-2005 Rev. 1, and the language switch
# The reference lists the English names that a fluid is also found by, and the manual is in English.
IN_ENGLISH = re.compile(r"/reference/$|/manual/")


class Shown(HTMLParser):
    """What a page shows or speaks, and its links. Symbols, code and the other names of a fluid are left out."""

    def __init__(self, html):
        super().__init__()
        self.texts, self.links, self.inside = [], [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag in {"sub", "i", "code", "datalist"} and not self.inside:
            self.inside = tag
        if attributes.get("role") != "math" and not self.inside:
            self.texts += [attributes.get(name) or "" for name in ("aria-label", "placeholder", "title", "alt")]
        if tag == "a" and attributes.get("href", "").startswith("/"):
            self.links.append(attributes["href"].partition("#")[0])

    def handle_endtag(self, tag):
        if tag == self.inside:
            self.inside = None

    def handle_data(self, text):
        if not self.inside:
            self.texts.append(text)


@pytest.fixture(scope="module")
def english_in():
    """The words of the site's English, but for the units and names that its Chinese keeps too."""
    messages = [each for each in catalogue.stored() if each.id]
    english = set(WORD.findall(" ".join(str(each.id) for each in messages).lower()))
    chinese = re.sub(r"\{.*?\}|%\(\w+\)", " ", " ".join(str(each.string) for each in messages))
    kept = KEPT | set(WORD.findall(chinese))
    return lambda text: {word for word in WORD.findall(text) if word.lower() in english} - kept


@pytest.fixture
def owner(make_user):
    user = make_user("owner")
    user.name = "编制人"
    user.save()
    return user


@pytest.fixture
def project(owner):
    return managing.create_project(owner, {"name": "空压站", "client": "业主甲", "plant": "北厂"})


@pytest.fixture
def device(project, owner, air):
    device = editing.create_device(project, owner, "PSE-101", "空气储罐 V-101")
    for name, cause, more in (("出口堵塞", "blocked_outlet", {}), ("火灾", "fire", {"application": "fire"})):
        device.refresh_from_db()
        case = air | {"scenario": name, "fluid": "空气", "disc_type": "reverse"} | more
        editing.save_scenario(device, owner, case, cause, device.version)
    return device


@pytest.fixture
def revision(issue_revision):
    return issue_revision(purpose="供审查", layout=sheets.Layout(language="zh-hans"))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_an_example_gives_the_same_numbers_in_chinese(client, english_in, example):
    english = client.get(f"/?{example.query}").context["result"]
    with translation.override("zh-hans"):
        page = client.get(f"/?{example.query}", headers={"Accept-Language": "zh-CN"})
    chinese = page.context["result"]
    assert chinese.status == english.status != "invalid"
    assert chinese.values == english.values
    assert [check.code for check in chinese.checks] == [check.code for check in english.checks]
    assert english_in(" ".join(Shown(page.text).texts)) == set()


def test_every_page_that_a_link_leads_to(client_of, owner, revision, english_in):
    found, seen = {}, set()
    for user, start in ((owner, ["/", f"/verify/{revision.identifier}/", "/nowhere/"]), (None, ["/account/"])):
        client, addresses = client_of(user), start
        client.get("/language/zh-hans/")
        while addresses:
            address = addresses.pop()
            response = client.get(address, follow=True)
            if not response["Content-Type"].startswith("text/html"):
                continue
            page = Shown(response.text)
            if (words := english_in(" ".join(page.texts))) and not IN_ENGLISH.match(address):
                found[address] = words
            for link in page.links:
                name = resolve(link.partition("?")[0]).view_name
                if name not in seen and not name.startswith(("language", "api:")):
                    seen.add(name)
                    addresses.append(link)
    assert found == {}
    assert {"project", "device", "scenario", "revision", "list-import", "library", "sign-up"} <= seen


def test_the_documents(project, revision, poppler, english_in):
    chinese = sheets.Layout(language="zh-hans")
    made = {
        "爆破片口径计算书": revision.pdf(),
        "审阅副本": sheets.review_copy(revision.pdf()),
        "爆破片采购数据表": documents.revision_datasheet(revision, chinese),
        "泄放汇总表": documents.relief_summary(project, chinese),
    }
    for title, pdf in made.items():
        text = poppler.text(pdf)
        assert title in text
        assert english_in(text) == set()
        # Embedded, and in the Chinese forms of the characters: the font's fallback has the Japanese ones.
        assert set(re.findall(r"CJK-(\w\w).* yes +yes +yes", poppler.run("pdffonts", pdf))) == {"SC"}


def test_an_imports_preview(client_of, owner, project, english_in):
    rows = (
        "位号,相态,介质,设计压力,温度,泄放量,专业\nPSE-1,气体,氮气,1-2 barg,40,900 m3/h,工艺\nPSE-2,液体,水,高,20,,工艺"
    )
    client = client_of(owner)
    client.get("/language/zh-hans/")
    upload = {"file": SimpleUploadedFile("清单", rows.encode("gb18030"))}
    page = client.post(reverse("list-import", args=[project.pk]), upload, follow=True)
    assert "待确认的问题" in page.text
    assert english_in(" ".join(Shown(page.text).texts)) == set()
