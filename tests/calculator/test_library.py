import json
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.test import Client

from sizing.models import LibraryDisc, LibraryFluid

pytestmark = pytest.mark.django_db

AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "10000 lb/h"}
DISC = {
    "disc_maker": "Maker",
    "disc_model": "<R>",
    "disc_type": "reverse",
    "size": "2 in",
    "mnfa": "2.5 in2",
    "kr": "0.6",
    "kr_kind": "krgl",
}


@pytest.fixture
def mine(client, owner):
    client.force_login(owner)
    return client


def picked(client, **sent):
    address = client.get("/", AIR | sent, headers={"HX-Request": "true"})["HX-Replace-Url"]
    return dict(parse_qsl(urlsplit(address).query))


def test_a_disc_is_saved_listed_edited_and_removed(mine):
    page = mine.post("/library/discs/new/", DISC | {"mnfa": "2.5", "mnfa_unit": "in2"}, follow=True).text
    assert "Maker &lt;R&gt;, 2 in" in page
    disc = LibraryDisc.objects.get()
    assert disc.values == DISC
    mine.post(f"/library/discs/{disc.pk}/", DISC | {"kr": "0.7"})
    assert 'name="kr" value="0.7"' in mine.get(f"/library/discs/{disc.pk}/").text
    assert "Remove Maker" in mine.get(f"/library/discs/{disc.pk}/delete/").text
    mine.post(f"/library/discs/{disc.pk}/delete/")
    assert not LibraryDisc.objects.exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"size": ""}, "Fill this in"),
        ({"kr": "-1"}, "at least"),
        ({"kr_kind": ""}, "kind of KR"),
        ({"mnfa": "50 in2"}, "larger than the inside area"),
        ({"mnfa": "1,500 mm2"}, "read as 1500"),
        ({"disc_model": "<r>"}, "already listed"),
    ],
)
def test_a_bad_disc_is_refused_and_the_form_kept(change, message, mine, owner):
    LibraryDisc.objects.create(owner=owner, values=DISC)
    page = mine.post("/library/discs/new/", DISC | change).text
    assert message in page and 'value="Maker"' in page
    assert LibraryDisc.objects.count() == 1


def test_a_picked_disc_is_copied_and_replaces_the_one_before(mine, owner):
    disc = LibraryDisc.objects.create(owner=owner, values=DISC)
    line = {"method": "kr", "certificate": "old", "piping": '[{"type": "disc", "k": 0.1}]'}
    case = picked(mine, _disc=f"size:{disc.pk}", **line)
    assert case == AIR | DISC | {"method": "kr", "piping": '[{"type":"disc"}]'}


def test_a_picked_model_gives_its_smallest_passing_size_whatever_happens_to_the_library(mine, owner):
    small = LibraryDisc.objects.create(owner=owner, values=DISC | {"size": "1.5 in", "mnfa": "1.5 in2"})
    LibraryDisc.objects.create(owner=owner, values=DISC)
    case = picked(mine, _disc=f"model:{small.pk}")
    assert [row["size"] for row in json.loads(case["disc_sizes"])] == ["1.5 in", "2 in"]
    LibraryDisc.objects.all().delete()
    assert "2 in disc: 15,660 lb/h rated" in mine.get("/", case).text  # 10,000 × 2.5 / 1.5967


def test_a_fluid_is_offered_for_its_service_and_copied(mine):
    assert "the molar mass and k" in mine.post("/library/fluids/new/", {"fluid": "Flare gas"}).text
    mine.post("/library/fluids/new/", {"fluid": "Flare gas", "molar_mass": "22", "k": "1.25"})
    assert "Flare gas" in mine.get("/").text and "Flare gas" not in mine.get("/?service=liquid").text
    case = picked(mine, z="0.5", _fluid=LibraryFluid.objects.get().pk)
    assert case == AIR | {"fluid": "Flare gas", "molar_mass": "22", "k": "1.25"}


def test_nobody_else_reaches_an_entry(owner, outsider, client):
    disc = LibraryDisc.objects.create(owner=owner, values=DISC)
    fluid = LibraryFluid.objects.create(owner=owner, values={"fluid": "Secret", "molar_mass": "2", "k": "1.4"})
    client.force_login(outsider)
    for path in (f"/library/discs/{disc.pk}/", f"/library/fluids/{fluid.pk}/"):
        for address in (path, path + "delete/"):
            assert (
                client.get(address).status_code,
                client.post(address).status_code,
                Client().post(address).status_code,
            ) == (404, 404, 302)
    for visitor in (client, Client()):
        assert picked(visitor, _disc=f"size:{disc.pk}", _fluid=fluid.pk) == AIR
    assert "Secret" not in client.get("/library/").text


def test_a_mixture_is_checked_kept_and_picked_as_rows(mine):
    lpg = {"fluid": "Our LPG", "composition": "propane 60; n-butane 40", "composition_basis": "mole"}
    for wrong, message in (
        ({"composition": "propane 60; butane 30"}, "add up"),
        ({"composition_basis": ""}, "by mole"),
    ):
        assert message in mine.post("/library/fluids/new/", lpg | wrong).text
    assert "propane 60; n-butane 40" in mine.post("/library/fluids/new/", lpg, follow=True).text
    sent = AIR | {"_fluid": LibraryFluid.objects.get().pk, "molar_mass": "29"}
    case = dict(parse_qsl(urlsplit(mine.post("/", sent).url).query))
    assert [row["fluid"] for row in json.loads(case["composition"])] == ["propane", "n-butane"]
    assert (case["fluid"], case["composition_basis"], "molar_mass" in case) == ("Our LPG", "mole", False)
