"""What is bought and fitted: a device with nothing left open."""

from dataclasses import dataclass

from sizing.engine.common.frozen import made_often
from sizing.engine.equations.burst_band import Band
from sizing.engine.fields.disc import DiscSize
from sizing.engine.fields.valve import ORIFICES


@made_often
@dataclass(frozen=True)
class Hardware:
    band: Band | None = None  # of the disc
    set_pressure: float | None = None  # psig, of the valve
    disc: DiscSize | None = None
    orifice: str | None = None

    @property
    def size(self) -> float:
        """What orders the candidates for one device: the orifice's area, or else the disc's nominal size."""
        if self.orifice:
            return ORIFICES[self.orifice]
        return self.disc.size if self.disc else 0.0
