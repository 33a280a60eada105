"""The grade of a result in a word, the same on a page, on paper and in a terminal."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from sizing.engine import Result
from sizing.engine.record.codes import ONLY_RATED

UNGRADED = "ungraded"  # A pass with warnings, stored by a release that did not tell warnings from items to confirm.

# From best to worst.
WORDS = {
    "clear": gettext_lazy("Pass"),
    "provisional": gettext_lazy("Provisional pass"),
    UNGRADED: gettext_lazy("Ungraded pass"),
    "doubtful": gettext_lazy("Doubtful"),
    "fail": gettext_lazy("Fail"),
    "invalid": gettext_lazy("Incomplete"),
}
_MEANINGS = {
    "clear": gettext_lazy("Every check passes, with no warning and nothing to confirm."),
    "provisional": gettext_lazy("No check fails, but the pass depends on items that are still to be confirmed."),
    UNGRADED: gettext_lazy(
        "No check failed, but the older discalc version that made this calculation did not assess how serious the "
        "warnings are. Read the warnings."
    ),
    "doubtful": gettext_lazy("No check fails, but a warning shows that the device may not protect the equipment."),
    "fail": gettext_lazy("At least one check fails, so the device is not acceptable as it is."),
    "invalid": gettext_lazy("There is no result, because an input is missing or not valid."),
}
_SIGNS = {"clear": "✓", "provisional": "○", "doubtful": "▲", "fail": "✕"}


@dataclass(frozen=True)
class Badge:
    grade: str
    warning_count: int = 0
    only_rated: bool = False  # there is no load to carry

    @classmethod
    def of(cls, result: Result) -> Self:
        return cls._counting(result.grade, [check.code for check in result.checks if check.level == "warning"])

    @classmethod
    def of_stored(cls, stored: Mapping[str, Any]) -> Self:
        """As it was stored. Release 1.0.0 stored no grade, and in a sheet's attachment no checks either."""
        codes = [check["code"] for check in stored.get("checks", ()) if check["level"] == "warning"]
        grade = stored.get("grade", stored["status"])
        if grade == "pass":
            grade = "clear" if "checks" in stored and not codes else UNGRADED
        return cls._counting(grade, codes)

    @classmethod
    def of_device(cls, scenarios: Sequence["Badge"], warning_count: int) -> Self:
        return cls(worst_of(scenarios), warning_count, bool(scenarios) and all(each.only_rated for each in scenarios))

    @classmethod
    def _counting(cls, grade: str, warning_codes: Sequence[str]) -> Self:
        return cls(grade, len(warning_codes), ONLY_RATED in warning_codes)

    @property
    def sign(self) -> str:
        return _SIGNS.get(self.grade, "")

    @property
    def word(self) -> str:
        return _("Rated") if self._is_a_rating else str(WORDS[self.grade])

    @property
    def meaning(self) -> str:
        if self._is_a_rating:
            return _("The capacity is calculated, but there is no required flow to compare it with.")
        return str(_MEANINGS[self.grade])

    @property
    def _is_a_rating(self) -> bool:
        return self.only_rated and self.grade == "provisional"

    @property
    def tally(self) -> str:
        count = self.warning_count
        if count and self.grade == "provisional":
            return ngettext("%(count)s to confirm", "%(count)s to confirm", count) % {"count": count}
        if count and self.grade == UNGRADED:
            return ngettext("%(count)s warning", "%(count)s warnings", count) % {"count": count}
        return ""

    def __str__(self) -> str:
        return " · ".join(filter(None, (self.word, self.tally)))


def worst_of(badges: Iterable[Badge]) -> str:
    """A device with no scenario is incomplete."""
    return max((badge.grade for badge in badges), key=list(WORDS).index, default="invalid")
