"""pyproject.toml names all that is imported, and the requirements files pin exactly that and what it needs."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions, requires
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
TO_RUN = [Requirement(each) for each in PROJECT["project"]["dependencies"]]
TO_DEVELOP = TO_RUN + [Requirement(each) for each in PROJECT["dependency-groups"]["dev"]]
OURS = {"benchmarks", "discalc", "sizing", "tests", "tools"}


def imported_in(folders):
    for file in (file for folder in folders for file in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


@pytest.mark.parametrize(
    ("folders", "declared"), [(("benchmarks", "discalc", "sizing"), TO_RUN), (("tests", "tools"), TO_DEVELOP)]
)
def test_all_that_is_imported_is_declared(folders, declared):
    names, providers = {canonicalize_name(each.name) for each in declared}, packages_distributions()
    modules = set(imported_in(folders)) - OURS - sys.stdlib_module_names
    assert {module for module in modules if names.isdisjoint(map(canonicalize_name, providers[module]))} == set()


def with_their_own(requirements):
    waiting, found = list(requirements), set()
    while waiting:
        if (requirement := waiting.pop()) not in found:
            found.add(requirement)
            extras = [{"extra": extra} for extra in ("", *requirement.extras)]
            needed = map(Requirement, requires(requirement.name) or ())
            waiting += [each for each in needed if not each.marker or any(map(each.marker.evaluate, extras))]
    return found


@pytest.mark.parametrize(
    ("files", "declared"), [(["requirements.txt"], TO_RUN), (["requirements.txt", "requirements-dev.txt"], TO_DEVELOP)]
)
def test_all_that_is_needed_is_pinned_within_its_range(files, declared):
    text = "".join((ROOT / name).read_text() for name in files)
    pins = {canonicalize_name(name): pin for name, pin in re.findall(r"^([\w.-]+)==([^\s;]+)", text, re.MULTILINE)}
    needed = with_their_own(declared)
    assert {canonicalize_name(each.name) for each in needed} - pins.keys() == set()
    assert [str(each) for each in needed if pins[canonicalize_name(each.name)] not in each.specifier] == []


@pytest.mark.parametrize("name", ["chemicals", "coolprop", "fluids", "gunicorn", "thermo"])
def test_a_library_whose_data_or_insides_we_rely_on_has_a_ceiling(name):
    (requirement,) = (each for each in TO_RUN if each.name == name)
    assert "<" in {clause.operator for clause in requirement.specifier}
