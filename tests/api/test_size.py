import json
from contextlib import suppress
from pathlib import Path

import pytest
from django.core.management import call_command

from discalc.api.answers import Result
from discalc.api.size import MAX_CASES


@pytest.fixture
def size(api_as):
    return lambda body: api_as(None)("POST", "size", body)


@pytest.fixture
def command(tmp_path, capsys):
    def run(body):
        (file := tmp_path / "case.json").write_text(json.dumps(body))
        with suppress(SystemExit):
            call_command("size", str(file), "--json")
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize(
    ("change", "code", "status"),
    [({}, 200, "pass"), ({"size": "1 in"}, 200, "fail"), ({"mawp": "high"}, 422, "invalid")],
)
def test_one_case_is_answered_as_by_the_command(size, command, air, change, code, status):
    response = size(air | change)
    assert (response.status_code, response.json()["status"]) == (code, status)
    assert response.json() == command(air | change)


def test_a_list_keeps_its_order_and_spares_the_good_cases(size, command, air):
    cases = [air | {"flow": "-1 lb/h"}, air, 7, air | {"size": "1 in"}]
    response = size(cases)
    assert response.status_code == 200
    assert [each["status"] for each in response.json()] == ["invalid", "pass", "invalid", "fail"]
    assert response.json() == command(cases)
    assert size([]).json() == []


def test_every_kind_of_result_is_as_the_schema_says(size):
    files = (Path(__file__).parents[1] / "cases").glob("*.json")
    results = size([entry["case"] for file in files for entry in json.loads(file.read_text())]).json()
    assert len(results) > 50
    for result in results:
        assert Result.model_validate(result).model_dump(exclude_unset=True) == result


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"back_presure": "5 psig"}, "back_presure"),
        ({"mawp": None}, "mawp"),
        ({"mawp": 100}, "mawp"),
        ({"flow": {"value": 1}}, "flow"),
        ({"k": float("nan")}, "k"),
        ({"k": 10**400}, "k"),
        ({"fluid": "\ud800\x00"}, "fluid"),
        ({"method": "kr", "piping": [{"type": "hose"}]}, "piping"),
    ],
)
def test_a_bad_case_names_its_field(size, faults, air, change, field):
    assert faults(size(air | change)) == (422, field)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b"", "not valid JSON"),
        (b'{"mawp": ', "line 1, column 10"),
        (b'"gas"', "a case, or a list"),
        (b'{"mawp": "1 barg", "mawp": "2 barg"}', "“mawp” is given twice"),
        (b'{"tag": "\xe9"}', "UTF-8"),
        (b"[" * 100_000, "too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_body_is_explained(size, api, body, words):
    for response in (size(body), *([api("POST", "projects", body)] if body else [])):
        assert response.status_code == 400
        assert words in response.json()["errors"][0]["message"]


def test_a_list_and_a_body_have_their_limits(size, faults):
    assert len(size([{}] * MAX_CASES).json()) == MAX_CASES
    assert faults(size([{}] * (MAX_CASES + 1))) == (413, "")
    assert faults(size({"tag": "x" * 3_000_000})) == (413, "")


def test_a_body_in_chunks_is_not_taken_for_an_empty_one(client, faults):
    assert faults(client.generic("POST", "/api/v1/size", headers={"Transfer-Encoding": "chunked"})) == (411, "")


def test_a_list_of_devices_is_answered_with_each_of_them(size, command):
    valves = [{"tag": tag, "method": "valve", "orifice": "J"} for tag in "AB"]
    case = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "60 degF", "flow": "20000 lb/h"}
    answer = size(case | {"devices": valves}).json()
    assert answer == command(case | {"devices": valves})
    assert [(each.tag, each.counts) for each in Result.model_validate(answer).devices] == [("A", True), ("B", True)]
