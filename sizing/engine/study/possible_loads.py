"""Whether a device also serves the load that may occur at worst."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace

from sizing.engine.checks.sized_device import check_rating
from sizing.engine.checks.valve import check_sizing_coefficient
from sizing.engine.common.text import _
from sizing.engine.model.hardware import Hardware
from sizing.engine.rating.rating import Rating
from sizing.engine.record.checks import Check
from sizing.engine.record.statements import Calculation, only, run
from sizing.engine.study.refusals import FAILURES
from sizing.engine.study.selection import SizeSearch


@dataclass(frozen=True)
class PossibleSearch:
    warning: Check
    searches: tuple[SizeSearch, ...]  # none, if the device cannot be rated for that load

    def warning_for(self, hardware: Hardware, said: Collection[str]) -> Check | None:
        """`said` are the codes of what the scenario's own load already has against the device."""
        ratings = [rating for each in self.searches if (rating := each.covering_with(hardware))]
        if not ratings or len(ratings) < len(self.searches):
            return self.warning
        # A valve's capacity holds only with the right coefficient, and within its limits on the lines.
        with suppress(*FAILURES):
            for rating in (each for each in ratings if each.device.valve):
                against = (
                    each
                    for each in only(Check, run(_valve_checks(rating)).statements)
                    if each.level == "fail" or each.is_doubt
                )
                if broken := next((each for each in against if each.code not in said), None):
                    message = _("{warning} In that case: {reason}")
                    return replace(
                        self.warning, message=message.format(warning=self.warning.message, reason=broken.message)
                    )
            return None
        return self.warning


def _valve_checks(rating: Rating) -> Calculation[None]:
    if (valve := rating.device.valve) and not valve.is_listed:
        yield from check_sizing_coefficient(valve, rating.duty)
    yield from check_rating(rating, run(rating.calculation()).value, "")
