"""The five steps, for all the scenarios of equipment with two or more devices."""

from collections.abc import Sequence

from sizing.engine.common.errors import CaseError
from sizing.engine.equations.burst_band import Band
from sizing.engine.fields.case import Case
from sizing.engine.inputs.members import Member
from sizing.engine.report.result import Result
from sizing.engine.study.equipment.common_size import require_one_kind_left_open, select_common_size
from sizing.engine.study.equipment.judging import judge_equipment
from sizing.engine.study.equipment.lineups import Lineup, lineups_of, prepared_alone
from sizing.engine.study.equipment.summing import fitted_at
from sizing.engine.study.refusals import ScenariosInStep


def study_equipment(cases: Sequence[Case], members: Sequence[Sequence[Member]]) -> list[Result | CaseError]:
    """`members` has the devices of each case."""
    scenarios = ScenariosInStep()
    alone = scenarios.each(lambda devices: {each: prepared_alone(each) for each in devices}, dict(enumerate(members)))
    bands: dict[str, list[Band | None]] = {}
    for member, prepared in (pair for each in alone.values() for pair in each.items()):
        bands.setdefault(member.tag, []).append(prepared.band)
    lineups = scenarios.each(lambda prepared: lineups_of(prepared, bands), alone)
    every = [lineup for each in lineups.values() for lineup in each]

    def selectable(own: list[Lineup]) -> list[Lineup]:
        require_one_kind_left_open(every)
        return own

    lineups = scenarios.each(selectable, lineups)
    size = select_common_size([lineup for each in lineups.values() for lineup in each])
    fitted = scenarios.each(lambda own: [fitted_at(each, size) for each in own], lineups)
    selected = {tag: hardware for own in fitted.values() for each in own for tag, hardware in each.items()}
    results = scenarios.each(lambda n: judge_equipment(cases[n], lineups[n], size, selected), {n: n for n in fitted})
    return scenarios.outcomes(results)
