"""The unit that a duty's flows are shown in. The engine calculates in lb/h."""

from dataclasses import dataclass

from sizing.engine.common import units
from sizing.engine.common.text import figure


@dataclass(frozen=True)
class FlowUnit:
    name: str
    lbh: float  # in one of it

    def show(self, lbh: float, digits: int = 4) -> str:
        return f"{figure(lbh / self.lbh, digits)} {units.printed(self.name)}"

    def also(self, lbh: float, written_in: str = "lb/h") -> str:
        return "" if self.name == written_in else self.show(lbh)
