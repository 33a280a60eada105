"""Rules of the engine's design that neither mypy nor the import check can hold."""

import ast
from collections import Counter
from pathlib import Path

from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import only_printed
from sizing.engine.model.device import Breather, Device, Disc, Piping, Valve
from sizing.engine.model.equipment import Equipment
from sizing.engine.model.scenario import Scenario

ROOT = Path(__file__).parents[2]
ENGINE = {path: ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "sizing/engine").rglob("*.py")}


def _nodes(kind, trees=ENGINE):
    return [(path, node) for path, tree in trees.items() for node in ast.walk(tree) if isinstance(node, kind)]


def _called(call):
    return ast.unparse(call.func).rpartition(".")[2]


def test_no_check_and_no_calculation_is_made_and_then_dropped():
    """Without its `yield`, a failed check would vanish, and nothing else would notice."""
    returns = {each.name: ast.unparse(each.returns) for _path, each in _nodes(ast.FunctionDef) if each.returns}
    speaking = {name for name, kind in returns.items() if kind == "Check" or kind.startswith("Calculation[")}
    speaking |= {
        each.name for each in ENGINE[ROOT / "sizing/engine/record/statements.py"].body if isinstance(each, ast.ClassDef)
    }
    assert {"fail", "step", "check_band", "Assumption"} <= speaking
    dropped = [
        f"{path.name}:{each.lineno}"
        for path, each in _nodes(ast.Expr)
        if isinstance(each.value, ast.Call)
        and (_called(each.value) in speaking or isinstance(each.value.func, ast.IfExp))
    ]
    assert dropped == []


def test_every_field_that_counts_is_a_part_of_the_model():
    of_scenario = Scenario.__annotations__.keys() & FIELDS.keys()
    of_the_rest = {name for part in (Equipment, Device, Disc, Valve, Breather, Piping) for name in part.__annotations__}
    counting = {name: field for name, field in FIELDS.items() if field.decides is not only_printed}
    del counting["refused_row"]  # The parser refuses every value of it.
    del counting["devices"]  # Each of them is read as a case of its own.
    assert {name for name, field in counting.items() if field.per_scenario} <= of_scenario
    assert {name for name, field in counting.items() if not field.per_scenario} <= of_the_rest
    assert all(FIELDS[name].per_scenario for name in of_scenario)


def test_one_name_is_one_class():
    """Stored tables and the API's schemas keep their released names, which are those of what they stand for."""
    paths = [path for package in ("sizing", "discalc") for path in (ROOT / package).rglob("*.py")]
    named_elsewhere = {"models", "models.py", "migrations", "answers.py", "commands"}
    trees = {
        path: ast.parse(path.read_text(encoding="utf-8")) for path in paths if named_elsewhere.isdisjoint(path.parts)
    }
    names = Counter(each.name for _path, each in _nodes(ast.ClassDef, trees) if each.name not in {"Meta", "Media"})
    assert [name for name, count in names.items() if count > 1] == []
