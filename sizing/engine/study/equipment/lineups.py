"""Load, for several devices: which are in service together, which count, and the accumulation that they earn."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import product

from sizing.engine.checks.counting import DeviceOnEquipment
from sizing.engine.common.errors import CaseError, NoReliefNeededError
from sizing.engine.common.work import spend
from sizing.engine.equations.burst_band import Band
from sizing.engine.fields.case import Case
from sizing.engine.inputs.members import Member
from sizing.engine.inputs.read import read
from sizing.engine.loads import LOADS
from sizing.engine.loads.load import Opening
from sizing.engine.record.statements import Supplied
from sizing.engine.study.refusals import refusals
from sizing.engine.study.selection import select_pressures
from sizing.engine.study.steps import Loaded, PreparedScenario, load, opening_in, prepare

Bands = Mapping[str, Sequence[Band | None]]  # by tag: those that the scenarios would each take alone


@dataclass(frozen=True, eq=False)
class InService:
    member: Member
    prepared: PreparedScenario
    setting: DeviceOnEquipment
    not_counted: str  # the reason; empty if it counts
    loaded: Loaded | None = None  # of one that counts
    as_a_back_up: Loaded | None = None  # of one that does not, but would load a header if it opened


@dataclass(frozen=True)
class Lineup:
    """The devices that are in service at one time, in one scenario."""

    devices: tuple[InService, ...]
    loaded: Loaded  # of one of them, for what the scenario demands

    @property
    def counted(self) -> dict[str, Loaded]:
        return {each.member.tag: each.loaded for each in self.devices if each.loaded}

    @property
    def spares(self) -> list[str]:
        return [each.member.tag for each in self.devices if each.member.spare_for]


@contextmanager
def refusals_of(member: Member) -> Iterator[None]:
    spend()
    reading = read(member.parsed)
    try:
        with refusals(reading.device, reading.scenario):
            yield
    except NoReliefNeededError:
        raise
    except CaseError as refusal:
        raise CaseError(**vars(member.placed(refusal.error))) from refusal


def prepared_alone(member: Member) -> PreparedScenario:
    """With the accumulation of a sole device. An open burst pressure suits that, whichever devices count."""
    return _prepared(member, _applications(member)[-1])


def lineups_of(alone: Mapping[Member, PreparedScenario], bands: Bands) -> list[Lineup]:
    """The usual one first; then one for each way to put spares in service."""
    places = [
        [each, *(spare for spare in alone if spare.spare_for == each.tag)] for each in alone if not each.spare_for
    ]
    return [_lineup({each: alone[each] for each in members}, bands) for members in product(*places)]


def _applications(member: Member) -> tuple[str, ...]:
    """The first holds if two or more devices count, and the last otherwise."""
    case = member.parsed.case
    if "application" in case.entered and case.application != "secondary":
        return (case.application,)
    return ("fire",) if is_taken_as_a_fire(case) else ("secondary", "primary")


def is_taken_as_a_fire(case: Case) -> bool:
    """By its load, and not by a saved scenario's cause: the case in a signed sheet must give its result by itself."""
    return "application" not in case.entered and LOADS[case.load].is_fire


def _prepared(member: Member, application: str) -> PreparedScenario:
    case = member.parsed.case
    with refusals_of(member):
        prepared = prepare(read(replace(member.parsed, case=case.with_values({"application": application}))))
    if "application" in case.entered and application == case.application:
        return prepared
    return replace(prepared, statements=(Supplied("application", application, "computed"), *prepared.statements))


def _lineup(alone: Mapping[Member, PreparedScenario], bands: Bands) -> Lineup:
    *with_several, _alone = _applications(next(iter(alone)))
    if with_several and len(alone) > 1:
        lineup = _counted({each: _prepared(each, with_several[0]) for each in alone}, bands)
        if len(lineup.counted) > 1:
            return lineup
    return _counted(alone, bands)


def _counted(prepared: Mapping[Member, PreparedScenario], bands: Bands) -> Lineup:
    devices = []
    for member, own in prepared.items():
        device, scenario = own.reading.device, own.reading.scenario
        assert own.accumulation is not None
        setting = DeviceOnEquipment(
            device,
            select_pressures(device, own.band, bands[member.tag]),
            scenario,
            own.accumulation,
            len(prepared) == 1,
        )
        with refusals_of(member):
            devices.append(InService(member, own, setting, setting.why_it_does_not_count()))
    candidates = [each for each in devices if not each.not_counted] or devices[:1]
    openings = []
    for each in candidates:
        with refusals_of(each.member):
            openings.append(opening_in(each.prepared, each.setting.pressures))
    opening = _latest(openings)
    for each in candidates:
        with refusals_of(each.member):
            loaded = load(each.prepared, bands[each.member.tag], opening)
            heads = [head.head for duty in loaded.duties if (head := duty.search.smallest().head) and head.is_located]
        reason = each.setting.why_it_does_not_count(max(heads, default=0))
        devices[devices.index(each)] = replace(each, not_counted=reason, loaded=None if reason else loaded)
    for at, each in enumerate(devices):
        if each.not_counted and _may_load_a_header(each):
            with refusals_of(each.member):
                devices[at] = replace(each, as_a_back_up=load(each.prepared, bands[each.member.tag], opening))
    return Lineup(tuple(devices), next((each.loaded for each in devices if each.loaded), loaded))


def _may_load_a_header(device: InService) -> bool:
    setting = device.setting
    return bool(setting.device.header_use) and setting.lowest_opening < setting.relieving


def _latest(openings: Sequence[Opening]) -> Opening:
    """Their capacities add only when the last is open, so a load that depends on the opening takes that one."""
    return Opening(*(max(each) for each in zip(*(vars(opening).values() for opening in openings), strict=True)))
