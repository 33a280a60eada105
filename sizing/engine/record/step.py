"""One calculation step."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sizing.engine.common.frozen import made_often
from sizing.engine.record.digits import digits_of_numbers

SYMBOL = re.compile(r"\b(?!(?:sqrt|ln|acos|log10|min|max|pi)\b)[A-Za-z]\w*")
PRIME = "_prime"  # is added to a symbol that already stands for another value


@made_often
@dataclass(frozen=True)
class Step:
    """`formula` is arithmetic in Python's notation over the symbols in `numbers`."""

    what: str
    symbol: str
    value: float
    unit: str
    source: str = ""
    formula: str = ""
    numbers: Mapping[str, float] = field(default_factory=dict)
    also: str = ""  # the value in the reader's units
    detail: str = ""
    units: Mapping[str, str] = field(default_factory=dict)  # of `numbers`
    carries: str = ""  # the units hidden in a coefficient that is printed without any
    device: str = ""  # the tag of the one that it is about, among several

    def as_dict(self) -> dict[str, Any]:
        digits = digits_of_numbers(self.formula, self.numbers, 6)

        def number(symbol: re.Match[str]) -> str:
            value = self.numbers[symbol[0]]
            return f"({value:.{digits}g})" if value < 0 else f"{value:.{digits}g}"

        return {
            "what": self.what,
            "equation": f"{self.symbol} = {self.formula}" if self.formula else self.symbol,
            "numbers": SYMBOL.sub(number, self.formula),
            "result": {"value": self.value, "unit": self.unit},
            "detail": self.detail,
            "source": self.source,
        } | ({"device": self.device} if self.device else {})
