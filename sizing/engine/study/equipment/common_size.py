"""Select, for several devices: the one size that all those left open get."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache, partial

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.work import spend
from sizing.engine.study.equipment.lineups import Lineup, refusals_of
from sizing.engine.study.equipment.summing import Fitted, at_their_shares, covers_its_duties, fitted_at
from sizing.engine.study.refusals import FAILURES
from sizing.engine.study.size_advice import larger_hardware


def select_common_size(lineups: Sequence[Lineup]) -> float:
    """The smallest that passes, with the loads that are only possible if some size can; else the largest."""
    loaded = [each for lineup in lineups for each in lineup.counted.values()]
    sizes = sorted({option.size for each in loaded if each.options.value[1:] for option in each.options.value})
    affected = [lineup for lineup in lineups if any(each.options.value[1:] for each in lineup.counted.values())]

    def holds(rule: Callable[[Lineup, Fitted], bool], size: float) -> bool:
        spend()
        with suppress(CaseError):
            return all(rule(lineup, fitted_at(lineup, size)) for lineup in affected)
        return False

    covers = cache(partial(holds, covers_its_duties))
    # Lines can starve a large valve, so a search by halving that finds no size proves nothing.
    for size in sizes[bisect_left(sizes, True, key=covers) :] or sizes:
        if covers(size) and holds(_leaves_no_warning, size):
            return size
    return next(filter(covers, sizes), max(sizes, default=0.0))


def _leaves_no_warning(lineup: Lineup, fitted: Fitted) -> bool:
    return all(
        all(duty.search.smallest().suits_its_lines for duty in each.duties)
        and all(possible.warning.to_confirm or possible.searches for possible in each.possible)
        for each in at_their_shares(lineup, fitted).values()
    )


def require_one_kind_left_open(lineups: Iterable[Lineup]) -> None:
    """Discs and valves have no size in common."""
    left_open = [each for lineup in lineups for each in lineup.devices if each.loaded and each.loaded.options.value[1:]]
    discs = [each for each in left_open if not each.setting.device.valve]
    if discs and len(discs) < len(left_open):
        with refusals_of(discs[0].member):
            message = _(
                "A disc and a valve cannot both be selected. Enter this disc's size, or the orifice of each valve."
            )
            raise CaseError("size", message, missing=True)


def larger_device_advice(lineup: Lineup, fitted: Fitted) -> str:
    """For equipment that is short. Of the sizes that have been tried and pass, it names the smallest change."""
    tried = [
        (steps, each.member.tag, each.setting.device, hardware)
        for each in lineup.devices
        if each.loaded
        for steps, hardware in enumerate(larger_hardware(each.setting.device, fitted[each.member.tag]))
    ]
    for _steps, tag, device, hardware in sorted(tried, key=lambda each: each[:2]):
        with suppress(*FAILURES):
            if covers_its_duties(lineup, {**fitted, tag: hardware}):
                if hardware.orifice:
                    return _("The devices cover this flow if {tag} has orifice {letter}.").format(
                        tag=tag, letter=hardware.orifice
                    )
                return _("The devices cover this flow if {tag} has the size {size}.").format(
                    tag=tag, size=device.show_size(hardware.size)
                )
    return ""
