import json
import os
import pty
import subprocess
import sys
import termios
from contextlib import suppress
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from sizing.management import in_parallel

GOOD = {
    "tag": "PSE-1",
    "service": "gas",
    "molar_mass": 28.97,
    "k": 1.4,
    "mawp": "100 psig",
    "temperature": "100 °F",
    "flow": "10000 lb/h",
}
FAILING, INVALID = GOOD | {"size": "1 in"}, GOOD | {"mawp": "high"}


@pytest.fixture
def size(tmp_path, capsys):
    def run(content, *flags):
        (path := tmp_path / "cases.json").write_bytes(
            content if isinstance(content, bytes) else json.dumps(content).encode()
        )
        try:
            call_command("size", str(path), *flags)
        except SystemExit as stop:
            return stop.code, capsys.readouterr().out
        return 0, capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("cases", "code", "statuses"),
    [
        ([], 0, []),
        ([GOOD], 0, ["pass"]),
        ([FAILING, GOOD], 1, ["fail", "pass"]),
        ([INVALID, FAILING, 7], 2, ["invalid", "fail", "invalid"]),
    ],
)
def test_a_list_gives_a_list_and_the_worst_status_is_the_exit_code(cases, code, statuses, size):
    exit_code, printed = size(cases, "--json")
    assert (exit_code, [result["status"] for result in json.loads(printed)]) == (code, statuses)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_one_case_gives_one_result(encoding, size):
    result = json.loads(size(json.dumps(GOOD, ensure_ascii=False).encode(encoding), "--json")[1])
    assert result["values"]["size"] == {"value": 1.5, "unit": "in"}
    area = next(step for step in result["steps"] if step["what"] == "Required area")
    assert area["numbers"] == "10000 / (0.62 * 356.06 * 124.7) * sqrt(559.67 * 1 / 28.97)"
    assert "2019" in area["source"]


def test_without_json_it_prints_for_people(size):
    printed = size([GOOD, INVALID])[1]
    assert "PASS (provisional, 2 to confirm)  PSE-1  1-1/2 in disc" in printed and printed.count("  to confirm: ") == 2
    assert "error: mawp: “high” is not a number" in printed


def test_a_doubtful_pass_says_so_and_still_exits_with_0(size):
    code, printed = size(GOOD | {"kd": 0.9})[:2]
    assert code == 0 and printed.startswith("PASS (doubtful)  PSE-1")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "line 1"),
        (b'{"mawp": }', "column 10"),
        (b'"gas"', "must hold a case"),
        (b'{"k": 1, "k": 2}', "given twice"),
        (b"[" * 10**5, "too deeply"),
    ],
)
def test_a_file_that_cannot_be_read_names_the_cause(content, cause, size):
    with pytest.raises(CommandError, match=cause) as refusal:
        size(content)
    assert refusal.value.returncode == 2


def test_it_needs_no_set_up_and_leaves_nothing_behind(tmp_path):
    command = [sys.executable, str(Path(__file__).parents[2] / "manage.py"), "size", "-", "--json"]
    environment = os.environ | {"DISCALC_DATA_DIR": str(tmp_path / "data")}
    run = subprocess.run(
        command, input=json.dumps(GOOD), capture_output=True, text=True, env=environment, cwd=tmp_path, check=True
    )
    assert json.loads(run.stdout)["status"] == "pass"
    assert list(tmp_path.iterdir()) == []


LISTS = Path(__file__).parents[1] / "lists" / "files"
OPEN_LIST = """Tag;Phase;Fluid;MAWP (bar);Back pressure (kg/cm2);Temp (°C);Flow;Area;Vent rate
PSE-1;gas;Air;10;0,5-1,2;20;900 kg/h;300;1
PSE-2;gas;Air;10;Atm;20;900 kg/h;300;1
"""


@pytest.fixture
def size_list(tmp_path, capsys):
    def run(content, *flags):
        (path := tmp_path / "list.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        code = 0
        try:
            call_command("size", str(path), "--json", *flags)
        except SystemExit as stop:
            code = stop.code
        printed = capsys.readouterr()
        return code, json.loads(printed.out), printed.err

    return run


def test_a_list_as_saved_gives_the_results_of_the_clean_one(size_list):
    (_, clean, silence), (code, saved, said) = (
        size_list((LISTS / n).read_bytes()) for n in ("clean.csv", "as-saved.csv")
    )
    assert (code, len(saved), silence) == (0, 4, "")
    for result in saved:  # The saved list says N2 for nitrogen.
        result["checks"] = [check for check in result["checks"] if check["code"] != "fluid_read_as"]
    assert [(each["values"], each["checks"]) for each in saved] == [(each["values"], each["checks"]) for each in clean]
    assert "Column K “Remarks” is not used." in said


def test_an_open_question_names_its_cause_and_its_option_and_spares_other_rows(size_list):
    code, results, said = size_list(OPEN_LIST, "--column", "Vent rate=unused")
    assert (code, [result["status"] for result in results]) == (2, ["invalid", "pass"])
    (error,) = results[0]["errors"]
    assert error["field"] == "back_pressure" and error["message"].startswith("Row 2: Column E")
    assert "--range backpressurekgcm2=upper|lower" in said
    assert "--pressure backpressurekgcm2=gauge|absolute" in said
    assert "Column H “Area” is not used. This column is read as the location in the plant" in said


@pytest.mark.parametrize("subject", ["", "back_pressure=", "Back pressure (kg/cm2)="])
def test_options_answer_the_questions(subject, size_list):
    answers = "--range", f"{subject}upper", "--pressure", f"{subject}gauge", "--column", "Vent rate=unused"
    code, results, _ = size_list(OPEN_LIST, *answers)
    assert code == 0
    assert "1.2 kg/cm" in next(each["value"] for each in results[0]["inputs"] if each["field"] == "back_pressure")


def test_options_correct_the_matching(size_list):
    flags = "--column", "Flow=unused", "--column", "Vent rate=flow", "--unit", "flow=t/h"
    assert size_list(OPEN_LIST, *flags)[1][1]["values"]["required_flow"] == {"value": pytest.approx(1), "unit": "t/h"}


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (OPEN_LIST, ("--column", "Vent rat=flow"), "Did you mean “ventrate”"),
        (OPEN_LIST, ("--column", "Vent rate=flo"), "no field “flo”"),
        (OPEN_LIST, ("--pressure", "g"), "gauge|absolute"),
        (OPEN_LIST, ("--encoding", "klingon"), "no encoding"),
        ("tag,mawp\n", (), "No device was found"),
    ],
)
def test_an_option_that_cannot_be_heeded_is_refused(content, flags, cause, size_list):
    with pytest.raises(CommandError, match=cause):
        size_list(content, *flags)


def test_progress_shows_on_a_terminal_and_stays_out_of_the_results(tmp_path):
    (path := tmp_path / "cases.json").write_text(json.dumps([GOOD] * 3))
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    command = [sys.executable, str(Path(__file__).parents[2] / "manage.py"), "size", str(path), "--json"]
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, check=True)
    os.close(terminal)
    shown = b""
    with suppress(OSError):  # how a terminal ends
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert len(json.loads(run.stdout)) == 3 and b"0/3" in shown


def test_a_long_list_comes_out_whole_and_in_order_through_a_pipe(tmp_path):
    flows = list(range(1, in_parallel.ALONE_UP_TO + 150))
    cases = json.dumps([GOOD | {"flow": f"{flow} lb/h"} for flow in flows] + [INVALID])
    command = [sys.executable, str(Path(__file__).parents[2] / "manage.py"), "size", "-", "--json"]
    run = subprocess.run(command, input=cases, capture_output=True, text=True, check=False)
    *solved, last = json.loads(run.stdout)
    assert [result["values"]["required_flow"]["value"] for result in solved] == flows
    assert (last["status"], run.returncode) == ("invalid", 2)
