"""Equipment on a header: where its devices join, and what they send."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sizing.engine.fields.choices import Choices
from sizing.engine.inputs.devices import flat_case, rows_of, tag_in
from sizing.engine.inputs.header import FromHeader, with_header_fields
from sizing.engine.inputs.parse import read_choices
from sizing.engine.report.result import Result
from sizing.engine.study.device import DeviceResult, solve_device
from sizing.engine.study.network.discharge import Inflow
from sizing.engine.study.network.tree import segment_key

Written = Mapping[int, FromHeader]  # by scenario


@dataclass(frozen=True, eq=False)
class ConnectedEquipment:
    key: int
    tag: str
    cases: Mapping[int, Mapping[str, Any]]  # by a key that is unique among all the scenarios
    causes: Sequence[str]
    connections: Mapping[str, tuple[str, str]]  # device's tag: header, segment

    @cached_property
    def choices(self) -> dict[int, dict[str, Choices]]:
        """Of each device in each scenario."""
        return {
            key: {tag_in(row): read_choices(flat_case(case, row)) for row in rows_of(case)}
            for key, case in self.cases.items()
        }

    @cached_property
    def units(self) -> str:
        return read_choices(next(iter(self.cases.values()), {})).units

    @cached_property
    def discs(self) -> set[str]:
        """The tags of the devices that have one."""
        devices = (pair for each in self.choices.values() for pair in each.items())
        return {tag for tag, each in devices if tag in self.connections and each.sizes and not each.is_without_a_disc}

    @cached_property
    def shares_its_rows(self) -> bool:
        """If all its devices join at one place, its case adds their flows by itself, and knows which opens first."""
        are_all = all(each.keys() == self.connections.keys() for each in self.choices.values())
        places = {(header, segment_key(segment)) for header, segment in self.connections.values()}
        return are_all and len(self.connections) > 1 and len(places) == 1

    def relieving(self, scenario: int) -> list[str]:
        """The connected devices. In a vacuum, nothing flows into the header."""
        return [
            tag for tag, each in self.choices[scenario].items() if tag in self.connections and not each.is_in_vacuum
        ]

    def solved(self, written: Written) -> DeviceResult:
        cases = [with_header_fields(case, written.get(key, {})) for key, case in self.cases.items()]
        return solve_device(cases, causes=self.causes)

    def inflows(self, scenario: int, result: Result, junctions: Mapping[str, int]) -> list[Inflow] | None:
        """None if they are not known."""
        tags = self.relieving(scenario)
        if result.status == "invalid":
            return None if tags else []
        parts = {tag: own for tag, own in result.by_device.items() if tag in tags and (own.duties or own.outflows)}
        choices = self.choices[scenario]
        if not all(own.outflows and choices[tag].may_use_a_header for tag, own in parts.items()):
            return None
        return [*self._by_place(result, parts, junctions)]

    def _by_place(self, result: Result, parts: Mapping[str, Result], junctions: Mapping[str, int]) -> Iterator[Inflow]:
        """Only one of a device and its spares is in service."""
        replaced, places = {each.tag: each.spare_for for each in result.devices}, dict[tuple[str, int], list[str]]()
        for tag in parts:
            places.setdefault((replaced.get(tag) or tag, junctions[tag]), []).append(tag)
        for (_place, junction), tags in places.items():
            outflows = tuple(each for tag in tags for each in parts[tag].outflows)
            yield Inflow(self.key, tuple(tags), junction, outflows, any(parts[tag].duties for tag in tags))
