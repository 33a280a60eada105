"""docs/interface.md is true. `python -m tests.api.test_interface_page` rewrites its tables from the declarations."""

import doctest
import json
import os
import re
import subprocess
from pathlib import Path

import pytest

from discalc.api.case_schema import default_of, takes
from sizing.engine import solve
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.line import PART_TYPES, Part

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "interface.md"


def table(header, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def field_rows():
    for name, field in FIELDS.items():
        yield f"`{name}`", "s" if field.per_scenario else "d", takes(field), default_of(field), field.label


def part_rows():
    for name, field in fields_of(Part).items():
        kinds = [f"`{kind}`" for kind in PART_TYPES.options if field.applies(Part(type=kind))]
        parts = "any" if len(kinds) == len(PART_TYPES.options) else ", ".join(kinds)
        yield f"`{name}`", takes(field), default_of(field), parts


def unit_rows():
    by_name = {}
    for field in (*FIELDS.values(), *fields_of(Part).values()):
        for dimension in getattr(field.kind, "dimensions", ()):
            by_name.setdefault(dimension.name, {}).update(dimension.units)
    return [(name.capitalize(), ", ".join(units)) for name, units in by_name.items()]


def page():
    tables = {
        "fields": table(("Field", "Of", "Takes", "Default", "Label"), field_rows()),
        "parts": table(("Field", "Takes", "Default", "Of which parts"), part_rows()),
        "units": table(("For", "Units"), unit_rows()),
    }
    written = PAGE.read_text(encoding="utf-8")
    return re.sub(
        r"(?s)<!-- (\w+) -->\n.*?<!-- end -->", lambda at: f"<!-- {at[1]} -->\n{tables[at[1]]}<!-- end -->", written
    )


def section(title):
    return PAGE.read_text(encoding="utf-8").partition(f"\n## {title}\n")[2].partition("\n## ")[0]


def rows_in(title):
    """The names in the first cell of each table row, and the other cells."""
    for line in section(title).splitlines():
        if line.startswith("| `"):
            first, *others = map(str.strip, line.split("|")[1:-1])
            yield re.findall("`(.+?)`", first), others


def test_the_tables_are_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == page(), "Run: python -m tests.api.test_interface_page"


def test_the_example_cases_pass():
    cases = re.findall(r"(?s)```json\n(.*?)```", section("Cases"))
    assert [solve(json.loads(case)).status for case in cases] == ["pass", "pass"]


def test_numbers_are_read_as_it_says():
    rows = list(rows_in("Numbers"))
    assert len(rows) == 6
    for texts, (number, _remark) in rows:
        for text in texts:
            if number == "an error":
                with pytest.raises(UnreadableError):
                    read_numeral(text)
            else:
                assert read_numeral(text).value == float(number), text


@pytest.mark.parametrize(("system", "column"), [("us", 0), ("metric", 1)])
def test_every_key_and_value_of_a_result_is_listed_with_its_unit(system, column):
    listed = {name: cells for names, cells in rows_in("Results") for name in names}
    entries = [entry for file in (ROOT / "tests" / "cases").glob("*.json") for entry in json.loads(file.read_text())]
    for entry in entries:
        result = solve(entry["case"] | {"units": system})
        assert result.as_dict().keys() <= listed.keys()
        on_a_tank = {"psi": "inH2O", "psig": "inH2O", "bar": "mbar", "barg": "mbarg"}  # as the page says of that basis
        in_place = on_a_tank if entry["case"].get("basis") == "api2000" else {}
        for name, value in result.values.items():
            unit = listed[name][column]
            assert in_place.get(unit, unit) == value.unit or name.endswith(("capacity", "required_flow")), name


def test_the_python_examples_run():
    outcome = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted) == (0, 10)


def test_the_curl_examples_run(live_server, django_db_reset_sequences, owner, tmp_path, poppler):
    from discalc.accounts.tokens import make_token

    script = "\n".join(re.findall(r"(?s)```sh\n(.*?)```", section("API")))
    strict = 'set -e; curl() { command curl --noproxy "*" --silent --show-error --fail-with-body "$@"; }\n'
    environment = os.environ | {"SITE": live_server.url, "TOKEN": make_token(owner, "Manual")}
    done = subprocess.run(
        ["bash", "-c", strict + script], cwd=tmp_path, env=environment, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stdout[-300:] + done.stderr
    assert "150 psig" in poppler.text((tmp_path / "PSE-101.pdf").read_bytes())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
