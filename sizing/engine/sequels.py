"""What a load can ask to have done once the device has been rated."""

from collections.abc import Mapping
from dataclasses import dataclass

from sizing.engine.equations.burst_band import Band
from sizing.engine.record.checks import Check


@dataclass(frozen=True)
class Stage:
    """Another duty of the same event, which the same device must pass."""

    label: str
    scenario: Mapping[str, object]  # its fields, as read, in place of the case's fluid and load
    fields: Mapping[str, str]  # which of the case's own fields each of them came from
    capacity: str = ""  # the name of the value that its capacity is reported as


@dataclass(frozen=True)
class BurstSweep:
    """The load depends on the burst pressure, and can be worked out between these two specified ones."""

    band: Band
    lowest: float
    highest: float


@dataclass(frozen=True)
class Reserve:
    """The load may be `factor` times as large. A device that would then be too small gets `doubt`."""

    factor: float
    doubt: Check


Sequel = Stage | BurstSweep | Reserve
