"""The reference page lists every fluid, and can be searched."""

import pytest
from django.core.management import call_command


@pytest.fixture
def found(client, db):
    call_command("loaddata", "gases", "liquids", "real_fluids", "chemicals", verbosity=0)

    def search(query):
        page = client.get("/reference/", {"q": query})
        return [row.name for table in ("gases", "liquids", "real_fluids", "chemicals") for row in page.context[table]]

    return search


def test_without_a_query_it_lists_them_all(found, client):
    assert len(found("")) > 33 + 10 + 137 + 150
    assert "<td>C3H8O</td><td>67-63-0</td><td>IPA, isopropyl alcohol" in client.get("/reference/").text


@pytest.mark.parametrize("query", ["acetonitr", "MeCN", "75-05-8", "C2H3N", "乙腈", "dry acetonitrile"])
def test_a_fluid_is_found_by_any_of_its_names(query, found):
    assert found(query) == ["Acetonitrile"]


def test_a_query_that_finds_nothing_says_so_and_stays_text(found, client):
    page = client.get("/reference/", {"q": '"><b>unobtainium'}).text
    assert "No fluid is known by that name" in page and "<b>unobtainium" not in page
