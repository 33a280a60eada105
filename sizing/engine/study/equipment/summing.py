"""Rate, for several devices: their capacities added, and the share of the load that falls to each."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from sizing.engine.common import sources
from sizing.engine.common.limits import fits
from sizing.engine.common.text import _, listed
from sizing.engine.model.flow_unit import FlowUnit
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty, RealCapacity
from sizing.engine.rating.rating import record_of
from sizing.engine.record.statements import Calculated, Calculation, run, step
from sizing.engine.study.equipment.lineups import InService, Lineup, refusals_of
from sizing.engine.study.possible_loads import PossibleSearch
from sizing.engine.study.refusals import FAILURES
from sizing.engine.study.selection import SizeSearch
from sizing.engine.study.steps import Loaded, LoadedDuty, rater_for

Fitted = Mapping[str, Hardware]  # by tag


@dataclass(frozen=True)
class SharedDuty:
    """One duty, and each device that counts as it is rated for the whole of it."""

    whole: LoadedDuty
    rated: Mapping[str, RatedDuty]  # by tag

    def capacity_of(self, tag: str) -> float:
        return self._in_common(self.rated[tag], self.rated[tag].dependable_capacity)

    def code_capacity_of(self, tag: str) -> float:
        return self._in_common(self.rated[tag], self.rated[tag].capacity or 0)

    def share_of(self, tag: str) -> float:
        """Shared in proportion to the capacities, the load uses each device as much as it does the equipment."""
        return self.capacity_of(tag) / (sum(map(self.capacity_of, self.rated)) or 1)

    @cached_property
    def total(self) -> RatedDuty:
        devices = listed(f"{tag} ({each.device})" for tag, each in self.rated.items())  # Their sizes may be selected.
        record, parts = record_of(self.whole.duty.value, devices or _("No device")), self.rated.values()
        capacity = sum(map(self.code_capacity_of, self.rated))
        lower = [each for each in parts if each.lower_real]
        real = None
        if lower and (first := lower[0].real):
            flows = (
                self._in_common(each, each.real.flow if each.real and each in lower else each.capacity or 0)
                for each in parts
            )
            real = RealCapacity(first.label, sum(flows), is_decisive=True)
        has_losses = any(each.capacity_between_lines is not None for each in parts)
        left = sum(map(self.capacity_of, self.rated)) if has_losses else None
        return replace(record, capacity=capacity, real=real, capacity_between_lines=left)

    def _in_common(self, rated: RatedDuty, capacity: float) -> float:
        """Back pressures and methods differ, and with them the mass flow that a device would need for the same load."""
        required = self.whole.duty.value.required
        return capacity * required / rated.flow if required and rated.flow else capacity


def fitted_at(lineup: Lineup, size: float) -> dict[str, Hardware]:
    """Each device as it is entered, or in the first of its sizes that is at least `size` and can be built."""
    fitted = {}
    for each in lineup.devices:
        if each.loaded:
            with refusals_of(each.member):
                fitted[each.member.tag] = each.loaded.duties[0].search.first(size)
    return fitted


def shared_duties(lineup: Lineup, fitted: Fitted) -> list[SharedDuty]:
    """A duty that only some devices meet is carried by those alone."""
    wholes = {_name(duty): duty for loaded in (*lineup.counted.values(), lineup.loaded)[::-1] for duty in loaded.duties}
    rated: dict[str, dict[str, RatedDuty]] = {name: {} for name in wholes}
    for each in lineup.devices:
        for duty in each.loaded.duties if each.loaded else ():
            with refusals_of(each.member):
                rated[_name(duty)][each.member.tag] = duty.search.rated(fitted[each.member.tag])
    return [SharedDuty(whole, rated[name]) for name, whole in wholes.items()]


def _name(duty: LoadedDuty) -> str:
    return further.name if (further := duty.duty.value.further) else ""


def covers_its_duties(lineup: Lineup, fitted: Fitted) -> bool:
    return not any(each.total.is_short for each in shared_duties(lineup, fitted))


def _by_kind(loaded: Loaded) -> dict[tuple[str, int], PossibleSearch]:
    """The same possible load has the same key for each device. Two loads may have one code."""
    codes = [each.warning.code for each in loaded.possible]
    return {(codes[n], codes[:n].count(codes[n])): each for n, each in enumerate(loaded.possible)}


def _possible_at_share(
    lineup: Lineup, fitted: Fitted, device: InService, kind: tuple[str, int]
) -> PossibleSearch | None:
    """With no searches if the devices together do not cover it; None if they do without this one."""
    tag, hardware = device.member.tag, fitted[device.member.tag]
    met = {each: found for each, loaded in lineup.counted.items() if (found := _by_kind(loaded).get(kind))}
    count = max(len(each.searches) for each in met.values())
    parts = [
        {each: _part(own.searches[n], fitted[each]) for each, own in met.items() if own.searches[n:]}
        for n in range(count)
    ]
    if not (count and all(fits(1, sum(each.values())) for each in parts)):
        return PossibleSearch(met[tag].warning, ())
    searches = []
    for search, each in zip(met[tag].searches, parts, strict=False):
        if each[tag]:
            duty = search.rating(hardware).duty
            duty = replace(duty, required=(duty.required or 0) * each[tag] / sum(each.values()))
            searches.append(SizeSearch([hardware], run(rater_for(device.setting.device, hardware, duty)).value))
    return PossibleSearch(met[tag].warning, tuple(searches)) if searches else None


def _part(search: SizeSearch, hardware: Hardware) -> float:
    with suppress(*FAILURES):
        rated = search.rated(hardware)
        return rated.dependable_capacity / rated.flow if rated.flow else 1.0
    return 0.0


def at_their_shares(lineup: Lineup, fitted: Fitted) -> dict[str, Loaded]:
    """Each device that counts, with its hardware and its share of each duty and possible load."""
    shared, found = {_name(each.whole): each for each in shared_duties(lineup, fitted)}, {}
    for each in lineup.devices:
        if (loaded := each.loaded) is None:
            continue
        tag = each.member.tag
        with refusals_of(each.member):
            duties = tuple(
                _at_share(each, fitted[tag], duty, shared[_name(duty)].share_of(tag)) for duty in loaded.duties
            )
            possible = tuple(
                filter(None, (_possible_at_share(lineup, fitted, each, kind) for kind in _by_kind(loaded)))
            )
        found[tag] = replace(
            loaded, options=replace(loaded.options, value=[fitted[tag]]), duties=duties, possible=possible
        )
    return found


def _at_share(device: InService, hardware: Hardware, whole: LoadedDuty, share: float) -> LoadedDuty:
    duty, statements = replace(whole.duty.value, openings_covered=None), whole.duty.statements
    if duty.required and 0 < share < 1:
        flow = run(_share_steps(duty.required, share, duty.unit))
        duty, statements = replace(duty, required=flow.value), (*statements, *flow.statements)
    rater = run(rater_for(device.setting.device, hardware, duty))
    return LoadedDuty(Calculated(duty, statements), SizeSearch([hardware], rater.value), rater.statements)


def _share_steps(required: float, share: float, unit: FlowUnit) -> Calculation[float]:
    detail = _("This device's capacity, divided by that of all the devices that count.")
    yield from step(_("Fraction of the required flow"), "f_s", share, detail=detail)
    flow = required * share
    return (
        yield from step(
            _("Required flow through this device"), "W = W * f_s", flow, "lb/h", sources.OURS, also=unit.also(flow)
        )
    )
