"""What an edit is answered with, and how it is packed."""

import gzip

import pytest

from discalc.web.middleware import CompressPages
from tests.calculator.test_page import AIR, LIVE, feedback


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({}, {"psig": "100", "psia": "114.7"}),
        ({"burst_pressure_unit": "kPaa"}, {"psig": "100", "psia": "114.7", "kPaa": "790.8"}),
        ({"burst_pressure_unit": "degF"}, {"psig": "100", "psia": "114.7"}),
        ({"units": "metric"}, {"barg": "6.895", "bara": "7.908"}),
    ],
)
def test_a_default_comes_in_the_usual_units_and_in_the_one_beside_its_box(more, expected, client):
    assert feedback(client.get("/", AIR | more, headers=LIVE))["burst_pressure"]["in_unit"] == expected


def test_wording_that_is_kept_follows_the_language(client):
    english, chinese, again = (
        client.get("/", AIR, headers=LIVE | {"Accept-Language": each}).text for each in ("en", "zh-hans", "en")
    )
    for words in ("The 8 and 5 rule", "Explain this check", "Confirm…", "Provisional pass"):
        assert words in english and words not in chinese
    assert again == english


def test_a_long_answer_is_compressed_into_the_first_window(client):
    sent = AIR | {"_shape": client.get("/", AIR).context["shape"], "_steps": "open"}
    plain = client.get("/", sent, headers=LIVE)
    packed = [client.get("/", sent, headers=LIVE | {"Accept-Encoding": "gzip"}) for _each in range(8)]
    assert not plain.has_header("Content-Encoding") and len(plain.content) > CompressPages.FIRST_WINDOW
    for each in packed:
        assert each["Content-Encoding"] == "gzip" and "Accept-Encoding" in each["Vary"]
        assert gzip.decompress(each.content) == plain.content
        assert int(each["Content-Length"]) == len(each.content) < CompressPages.FIRST_WINDOW
    assert len({len(each.content) for each in packed}) > 1  # against BREACH
