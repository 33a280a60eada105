import json
import os
import subprocess
import sys
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

MANAGE = Path(__file__).parents[2] / "manage.py"


def discalc(folder, *arguments):
    environment = os.environ | {"DISCALC_DATA_DIR": str(folder / "fresh")}
    command = [sys.executable, MANAGE, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)


def test_sheet_then_verify_in_a_new_data_folder(tmp_path, case, poppler):
    del case["fluid"]  # Spares both processes the import of CoolProp.
    (tmp_path / "case.json").write_text(json.dumps(case | {"molar_mass": 28.97, "k": 1.4}))
    made = discalc(tmp_path, "sheet", "case.json", "--output", "sheet.pdf")
    assert (made.returncode, made.stderr) == (0, "")
    assert poppler.valid((tmp_path / "sheet.pdf").read_bytes()) == [True]

    verified = discalc(tmp_path, "verify", "sheet.pdf")
    assert (verified.returncode, verified.stderr) == (0, "")
    assert "Tag: PSE-101" in verified.stdout
    assert "the same numbers" in verified.stdout


def test_verify_tells_a_refusal_from_an_unread_file(tmp_path, approved):
    file = tmp_path / "sheet.pdf"
    with pytest.raises(CommandError, match="Cannot read") as unread:
        call_command("verify", file)
    file.write_bytes(approved + b" ")
    with pytest.raises(CommandError, match="was added") as refused:
        call_command("verify", file)
    assert (refused.value.returncode, unread.value.returncode) == (1, 2)


def test_a_list_is_one_devices_scenarios_and_a_failure_is_told(tmp_path, case, poppler):
    small = case | {"size": "1 in"}
    (tmp_path / "cases.json").write_text(json.dumps([small, small | {"scenario": "Fire"}]))
    said, pdf = StringIO(), tmp_path / "sheet.pdf"
    call_command("sheet", tmp_path / "cases.json", output=pdf, project="Plant", stdout=said)
    assert "FAIL" in said.getvalue()
    assert "2. Fire" in poppler.text(pdf.read_bytes())
    assert "Project: Plant" in poppler.text(pdf.read_bytes())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not valid JSON"),
        (b"\xff\xfe\x00", "UTF-8"),
        (b"[" * 100_000, "too deeply"),
        (b"[]", "must hold a case"),
        (b"[1]", "must hold a case"),
        (b'{"service": "gas", "mawp": NaN}', "inputs are corrected"),
        (b'{"servise": "gas"}', "servise"),
        (b'{"mawp": "1 barg", "mawp": "2 barg"}', "twice"),
        (b'[{"mawp": "1 barg"}, {"mawp": "2 barg"}]', "differ in: mawp"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_file_is_named_and_an_earlier_sheet_is_kept(tmp_path, content, message):
    (tmp_path / "case.json").write_bytes(content)
    (tmp_path / "sheet.pdf").write_bytes(b"earlier")
    with pytest.raises(CommandError, match=message) as caught:
        call_command("sheet", tmp_path / "case.json", output=tmp_path / "sheet.pdf")
    assert caught.value.returncode == 2
    assert (tmp_path / "sheet.pdf").read_bytes() == b"earlier"


def test_an_output_that_cannot_or_must_not_be_written(tmp_path, case):
    file = tmp_path / "case.json"
    file.write_text(json.dumps(case))
    with pytest.raises(CommandError, match="would overwrite"):
        call_command("sheet", file, output=file)
    with pytest.raises(CommandError, match="Cannot write"):
        call_command("sheet", file, output=tmp_path / "missing" / "sheet.pdf")


def test_a_server_without_the_chinese_font_says_so(tmp_path, monkeypatch):
    (tmp_path / "fonts.conf").write_text(
        f"<fontconfig><dir>/usr/share/fonts/truetype/liberation</dir><cachedir>{tmp_path}</cachedir></fontconfig>"
    )
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    (tmp_path / "case.json").write_text('{"method": "burst", "mawp": "10 barg", "tag": "\\u7206"}')
    made = discalc(tmp_path, "sheet", "case.json", "--output", "sheet.pdf")
    assert made.returncode == 2
    assert "U+7206" in made.stderr
    assert "fonts-noto-cjk" in made.stderr
    assert not (tmp_path / "sheet.pdf").exists()
