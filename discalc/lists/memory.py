"""A project's answers, kept for each list. Another list's "Flow" may be in another unit, so it starts afresh."""

from collections.abc import Sequence

from discalc.lists.models import KnownList
from discalc.projects.models import Project
from sizing.lists.questions import Answers

_MOST_KEPT = 50
_SHARED = 0.75  # the fraction of their headings that two revisions of a list must have in common


def recall(project: Project, headings: Sequence[str]) -> Answers:
    if (known := _earlier(project, headings)) is None:
        return {}
    if known.headings == list(headings):
        return dict(known.answers)
    # A column without a unique heading is identified by its letter, which may now belong to another column.
    unique = {each for each in headings if each and headings.count(each) == known.headings.count(each) == 1}
    return {
        key: answer
        for key, answer in known.answers.items()
        if key.partition(":")[2] in {"", *unique} or key.startswith(("equipment:", "note:", "row:", "worksheet:"))
    }


def remember(project: Project, headings: Sequence[str], answers: Answers) -> None:
    answers = {**recall(project, headings), **answers}
    if known := _earlier(project, headings):
        known.delete()
    if answers and headings:
        KnownList.objects.create(project=project, headings=list(headings), answers=answers)
        own = KnownList.objects.filter(project=project)
        own.filter(pk__in=list(own.values_list("pk", flat=True)[_MOST_KEPT:])).delete()


def _earlier(project: Project, headings: Sequence[str]) -> KnownList | None:
    def likeness(known: KnownList) -> float:
        return len(set(known.headings) & set(headings)) / len({*known.headings, *headings})

    best = max(KnownList.objects.filter(project=project), key=likeness, default=None)
    return best if best and likeness(best) >= _SHARED else None
