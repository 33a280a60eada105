"""A scenario's inputs and calculation steps as its sheet prints them: what a revision freezes for its reviewers."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from django.utils.translation import gettext as _

from sizing.engine import Result
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Rows
from sizing.engine.record.statements import Table
from sizing.engine.record.step import PRIME, SYMBOL, Step
from sizing.engine.report.result import DevicePart, Input
from sizing.presentation.inputs import set_in_type, table_of_rows

from .content import Case, StoredResult

_PRINTED_ELSEWHERE = frozenset({"units", "pressure_unit", "tag", "scenario", "load_note"})
# A list field, and the result's table that has all that was entered in its rows.
_TABLE_OF = {
    "piping": "line",
    "outlet_piping": "outlet_line",
    "composition": "composition",
    "calorimetry": "calorimetry",
}


@dataclass(frozen=True, kw_only=True)
class Transcript:
    """The names of these fields, and of those of their items, are stored."""

    inputs: Sequence[Input] = ()
    lists: Sequence[Table] = ()  # the inputs that have rows
    steps: Sequence[Step] = ()
    tables: Sequence[Table] = ()
    devices: Mapping[str, "Transcript"] = field(default_factory=dict)  # by tag, where there are several

    def __bool__(self) -> bool:
        return bool(self.inputs or self.lists or self.steps or self.tables or self.devices)

    @property
    def has_primes(self) -> bool:
        return any(step.symbol.endswith(PRIME) for step in self.steps)

    @classmethod
    def of(cls, result: Result) -> Self:
        if result.case is None:
            return cls()
        inputs = (each for each in result.inputs if not each.idle)
        steps = [each for each in result.working if not each.device]
        whole = cls._arranged(inputs, steps, result.tables, result.case.entered, result.case.system)
        return replace(whole, devices={each.tag: cls._of_device(each, result) for each in result.several_devices})

    @classmethod
    def _of_device(cls, part: DevicePart, whole: Result) -> Self:
        own, shared = part.result, {each.name for each in whole.inputs}
        assert own.case is not None
        return cls._arranged(
            (each for each in own.inputs if not each.idle and (each.name not in shared or each not in whole.inputs)),
            [replace(each, device="") for each in whole.working if each.device == part.tag],
            [each for each in own.tables if each not in whole.tables],
            own.case.entered,
            own.case.system,
        )

    @classmethod
    def of_stored(cls, case: Case, stored: StoredResult) -> Self:
        """For release 1.0.0, which froze its results alone. Its sheets had their steps in the same US units."""
        inputs = [
            Input(each["field"], _(FIELDS[each["field"]].label), each["value"], each["origin"])
            for each in stored["inputs"]
        ]
        steps, tables = map(_stored_step, stored["steps"]), map(_table, stored["tables"])
        return cls._arranged(inputs, list(steps), list(tables), case, "")

    @classmethod
    def _arranged(
        cls, inputs: Iterable[Input], steps: Sequence[Step], tables: Sequence[Table], entered: Case, system: str
    ) -> Self:
        plain, lists = [], []
        for each in inputs:
            if isinstance(FIELDS[each.name].kind, Rows):
                shown = next((table for table in tables if table.name == _TABLE_OF.get(each.name)), None)
                lists.append(shown or table_of_rows(each.name, entered[each.name], system))
            elif each.name not in _PRINTED_ELSEWHERE:
                plain.append(set_in_type(each, system))
        return cls(inputs=plain, lists=lists, steps=steps, tables=[each for each in tables if each not in lists])

    def frozen(self) -> dict[str, Any]:
        stored = asdict(replace(self, devices={}))
        stored["devices"] = [[tag, each.frozen()] for tag, each in self.devices.items()]  # A database may sort keys.
        for each in stored["inputs"]:
            del each["value"]  # Only the form has a use for it.
        return stored

    @classmethod
    def thawed(cls, frozen: Mapping[str, Any]) -> Self:
        return cls(
            inputs=[Input(**each) for each in frozen["inputs"]],
            lists=[_table(each) for each in frozen["lists"]],
            steps=[Step(**each) for each in frozen["steps"]],
            tables=[_table(each) for each in frozen["tables"]],
            devices={tag: cls.thawed(each) for tag, each in frozen.get("devices", ())},
        )


def _table(stored: Mapping[str, Any]) -> Table:
    return Table(**{**stored, "header": tuple(stored["header"]), "rows": tuple(map(tuple, stored["rows"]))})


def _stored_step(stored: Mapping[str, Any]) -> Step:
    """Its numbers were stored written into its formula, so each is found where its symbol stood.

    >>> _stored_step({"what": "", "equation": "P = 2 * a + b", "numbers": "2 * 1.5e+06 + (-3)",
    ...     "result": {"value": 2999997, "unit": ""}, "source": "", "detail": ""}).numbers
    {'a': 1500000.0, 'b': -3.0}
    """
    symbol, _equals, formula = stored["equation"].partition(" = ")
    pattern = r"(\(-[0-9.e+-]+\)|-?[0-9.]+(?:e[+-][0-9]+)?)".join(map(re.escape, SYMBOL.split(formula)))
    found = re.fullmatch(pattern, stored["numbers"])
    assert found is not None
    numbers = {
        name: float(text.strip("()")) for name, text in zip(SYMBOL.findall(formula), found.groups(), strict=True)
    }
    value, unit = stored["result"]["value"], stored["result"]["unit"]
    return Step(stored["what"], symbol, value, unit, stored["source"], formula, numbers, detail=stored["detail"])
