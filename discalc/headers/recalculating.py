"""Keeping headers solved.

A change first takes away every verdict that it may concern, in its own transaction. The header is solved after that
has been committed: at once if it is small, and otherwise in the background. So whatever happens in between, even a
crash, no verdict rests on old flows.
"""

import math
import time
from collections.abc import Collection, Iterator, Sequence
from datetime import timedelta
from typing import TypeVar

from django.db import transaction
from django.db.models import F
from django.utils import timezone, translation
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from discalc.headers import flagging
from discalc.headers.models import Header, linked
from discalc.headers.report import report_of
from discalc.headers.solution import SolvedHeaders, is_alike
from discalc.projects.connected import changes_the_grade
from discalc.projects.libraries import installed_libraries
from discalc.projects.models import Device, Project, Scenario
from discalc.projects.models.device import SUMMARY, Status
from discalc.projects.models.summarised import Grade
from sizing.engine import __version__
from sizing.engine.common.work import Interruption, watched_by
from sizing.engine.study.device import DeviceResult, solve_device

MOST_IN_A_REQUEST = 200  # scenarios
LONGEST_IN_A_REQUEST = 10  # seconds of processor time
PRESUMED_DEAD_AFTER = timedelta(seconds=60)
MOST_ATTEMPTS = 3
QUEUE = "user-headers-"  # and the project's number. It takes its turn as a user's queue does.
_STORED = ("header_data", "awaits_header", *SUMMARY)
_PASSES = 4  # over the equipment, if one round is enough
Item = TypeVar("Item")


class _Stopped(Interruption):
    pass


def outdate(headers: Collection[int], held: Device | None = None) -> None:
    """Inside the change. The caller's `held` copy of a device gets the new verdict too."""
    if not headers:
        return
    headers, equipment = linked(headers)
    Header.objects.filter(pk__in=headers).update(
        changes=F("changes") + 1, heartbeat=timezone.now(), attempts=0, done=0, total=0
    )
    without_verdict = {"awaits_header": True, "grade": Grade.INVALID, "status": Status.INVALID, "warning_count": 0}
    Device.objects.filter(pk__in=headers | equipment).update(**without_verdict)
    flagging.flag_as_pending(headers | equipment)
    if held:
        vars(held).update(without_verdict)

    def after_the_change() -> None:
        start(min(headers))
        if held:
            held.refresh_from_db(fields=("version", *_STORED))

    transaction.on_commit(after_the_change, robust=True)


def start(pk: int) -> None:
    if not Header.objects.pending().filter(pk=pk).exists():
        return
    is_small = Scenario.objects.live().filter(device__in=linked([pk])[1]).count() <= MOST_IN_A_REQUEST
    if not (is_small and recalculate(pk, LONGEST_IN_A_REQUEST)):
        _enqueue(pk)


def _enqueue(pk: int) -> None:
    project = Device.objects.values_list("project", flat=True).get(pk=pk)
    Header.objects.filter(pk__in=linked([pk])[0]).update(heartbeat=timezone.now())
    recalculate_in_background.using(queue_name=f"{QUEUE}{project}").enqueue(pk)


@task()
def recalculate_in_background(pk: int) -> None:
    if Header.objects.pending().filter(pk=pk).exists():
        Header.objects.filter(pk__in=linked([pk])[0]).update(attempts=F("attempts") + 1)
        recalculate(pk)


def take_up_abandoned_headers() -> None:
    """Those whose process died. One that keeps failing waits for a user to start it again."""
    silent = Header.objects.pending().filter(
        heartbeat__lt=timezone.now() - PRESUMED_DEAD_AFTER, attempts__lt=MOST_ATTEMPTS
    )
    for pk, project in silent.values_list("pk", "item__project"):
        if not DBTaskResult.objects.ready().filter(queue_name=f"{QUEUE}{project}").exists():
            _enqueue(pk)


def has_stopped(header: Header) -> bool:
    return header.heartbeat < timezone.now() - 2 * PRESUMED_DEAD_AFTER


def recalculate_after_an_upgrade() -> None:
    while pk := Header.objects.exclude(solved_by=_program()).values_list("pk", flat=True).first():
        Header.objects.filter(pk__in=linked([pk])[0]).update(solved_by=_program())
        with transaction.atomic():
            outdate([pk])


def _program() -> str:
    return f"{__version__} {installed_libraries()}"


def recalculate(pk: int, seconds: float = math.inf) -> bool:
    """False if it took too long. If something changes meanwhile, nothing is stored: that change starts it again."""
    # The counts are read first, so that they cannot be newer than what is solved.
    changes = dict(Header.objects.filter(pk__in=linked([pk])[0]).values_list("pk", "changes"))
    progress = _Progress(changes, seconds)
    try:
        with watched_by(progress.between_steps), translation.override("en"):
            _solve(changes, progress)
    except _Stopped:
        return progress.is_superseded
    return True


def _solve(changes: dict[int, int], progress: "_Progress") -> None:
    headers = list(Header.objects.filter(pk__in=changes).select_related("item__project"))
    project, live = headers[0].item.project, [each for each in headers if not each.item.deleted_at]
    dependants = Device.objects.filter(
        pk__in=Header.dependants.through.objects.filter(header__in=changes).values("device")
    )
    devices = {each.pk: each for each in dependants.with_scenarios()}
    progress.total = _PASSES * len(devices)
    found = SolvedHeaders(live, {pk: each for pk, each in devices.items() if not each.deleted_at}, progress.counting)
    results = {}
    for device in progress.counting([*devices.values()]):
        device.project = project
        results[device.pk] = _summarise(device, found)
    for header in headers:
        item = header.item
        report = report_of(header, found, results, progress.counting) if header in live else item.header_data
        if not is_alike(item.header_data, report):
            item.header_data, item.version = report, item.version + 1
        item.awaits_header = False
        item.summarise([])
        devices[item.pk] = item
    flags = list(flagging.reassessments(devices))
    with transaction.atomic():
        Project.objects.select_for_update().get(pk=project.pk)
        if not progress.is_current():
            return
        for device in devices.values():
            # Another change may have given it another checklist.
            names = [each for each in _STORED if not each.startswith("open_cause")] + ["version"] * device.is_header
            Device.objects.filter(pk=device.pk).update(**{name: getattr(device, name) for name in names})
        flagging.store(flags)
        for header in headers:
            header.dependants.set(header.connected_ids if header in live else ())
        Header.objects.filter(pk__in=changes).update(solved_by=_program())


def _summarise(device: Device, found: SolvedHeaders) -> DeviceResult:
    data, scenarios = found.data_of(device), list(device.scenarios.all())
    device.header_data = device.header_data if is_alike(device.header_data, data) else data
    device.awaits_header = False
    record = device.unsolved(scenarios)
    result = found.solution.results.get(device.pk)
    if result is None or device.header_data != data or any(map(changes_the_grade, record.cases)):
        result = solve_device(record.cases, causes=record.causes)
    device.summarise(scenarios, result)
    return result


class _Progress:
    def __init__(self, changes: dict[int, int], seconds: float) -> None:
        self.changes, self._ends_at, self._next_beat = changes, time.thread_time() + seconds, time.monotonic() + 1
        self.done = self.total = 0
        self.is_superseded = False

    def is_current(self) -> bool:
        return dict(Header.objects.filter(pk__in=self.changes).values_list("pk", "changes")) == self.changes

    def counting(self, items: Sequence[Item]) -> Iterator[Item]:
        for each in items:
            self.between_steps()
            yield each
            self.done += 1

    def between_steps(self) -> None:
        if time.monotonic() > self._next_beat:
            self._next_beat, self.is_superseded = time.monotonic() + 1, not self.is_current()
            shown = {"done": min(self.done, self.total), "total": self.total, "heartbeat": timezone.now()}
            if not self.is_superseded:
                Header.objects.filter(pk__in=self.changes).update(**shown)
        if self.is_superseded or time.thread_time() > self._ends_at:
            raise _Stopped
