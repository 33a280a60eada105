"""What the Chinese site shows may be typed back: in the form, in JSON or in a list, whatever the page's language."""

import json
import os
import subprocess
import sys

import pytest
from django.utils import translation

from sizing.engine import solve
from sizing.engine.common import tables
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.kinds import YES_OR_NO, Choice, Context, Rows
from sizing.engine.fluid.names import find_substance, substances
from sizing.lists.headings import claims
from tools.catalogue import ROOT


def in_chinese(text):
    with translation.override("zh-hans"):
        return translation.gettext(text)


def test_every_choice_is_read_from_its_chinese_label():
    fields = list(FIELDS.values())
    fields += [inner for each in fields if isinstance(each.kind, Rows) for inner in fields_of(each.kind.row).values()]
    for kind in [YES_OR_NO, *(field.kind for field in fields if isinstance(field.kind, Choice))]:
        assert [kind.read(in_chinese(label), Context()) for label in kind.options.values()] == list(kind.options)


@pytest.mark.parametrize("liquid", [False, True])
def test_every_fluid_is_found_by_its_chinese_name_and_by_no_other_fluids(liquid):
    for fluid in substances(liquid=liquid):
        names = [name for name in (in_chinese(fluid.name), *fluid.aliases) if not name.isascii()]
        assert [name for name in names if find_substance(name, liquid=liquid) is not fluid] == []


@pytest.mark.parametrize(
    ("name", "molar_mass"), [("氮气", 28.0), ("氯化氢", 36.5), ("一氧化氮", 30.0), ("液氨", 17.0), ("碳酸二甲酯", 90.1)]
)
def test_a_chinese_name_gives_the_fluid_of_that_formula(name, molar_mass):
    fluid = find_substance(name)
    row = fluid.gas or next(row for row in tables.rows("real_fluids") if row["name"] == fluid.coolprop_name)
    assert row["molar_mass"] == pytest.approx(molar_mass, abs=0.1)


def test_a_solution_is_not_taken_for_its_gas():
    assert [find_substance(name, liquid=True) for name in ("盐酸", "氨水")] == [None, None]


@pytest.mark.parametrize(
    ("field", "chinese", "english"),
    [
        ("mawp", "1MPa(表)", "10 barg"),
        ("mawp", "１．１兆帕（绝）", "11 bara"),
        ("back_pressure", "50 千帕（表压）", "0.5 barg"),
        ("flow", "2吨/时", "2000 kg/h"),
        ("flow", "500 公斤/小时", "0.5 t/h"),
        ("temperature", "40摄氏度", "104 degF"),
    ],
)
def test_units_in_chinese(air, field, chinese, english):
    areas = [solve(air | {field: typed}).values["required_area"].value for typed in (chinese, english)]
    assert areas[0] == pytest.approx(areas[1])


def test_a_pressure_in_plain_kilograms_is_not_guessed(air):
    assert [error.field for error in solve(air | {"mawp": "10公斤"}).errors] == ["mawp"]


def test_every_fields_chinese_label_heads_its_column():
    names = [name for name, field in FIELDS.items() if not isinstance(field.kind, Rows)]
    assert {name: claims((in_chinese(FIELDS[name].label),))[0].field for name in names} == {n: n for n in names}


def test_size_reads_a_list_in_the_sites_chinese_and_answers_in_english(tmp_path, air):
    case = air | {
        "tag": "PSE-1",
        "service": "气体",
        "fluid": "空气",
        "disc_type": "反拱型",
        "application": "单一泄放装置",
    }
    file = tmp_path / "list.csv"
    headings = [in_chinese(FIELDS[name].label) for name in case]
    file.write_text(f"{','.join(headings)}\n{','.join(case.values())}\n", encoding="gb18030")
    chinese_machine = os.environ | {"LANG": "zh_CN.UTF-8", "LANGUAGE": "zh_CN", "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, ROOT / "manage.py", "size", file, "--json"],
        capture_output=True,
        env=chinese_machine,
        check=True,
    )
    [result] = json.loads(done.stdout)
    expected = solve(air | {"disc_type": "reverse"}).as_dict()
    assert (result["values"], result["verdict"]) == (expected["values"], expected["verdict"])
    assert " rated, " in result["verdict"]
