"""Double clicks, people acting at once on real connections, and crashes."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

import pytest
from django.db import connection

from discalc import sheets
from discalc.projects import editing, managing, review
from discalc.projects.errors import RefusedError
from discalc.projects.models import Device, Event, Project, Revision, Signature
from discalc.sheets import SignerRole

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(*actions):
    """Whether each went through."""
    start = Barrier(len(actions))

    def run(action):
        try:
            start.wait()
            action()
        except RefusedError:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))


@pytest.fixture
def then(monkeypatch):
    """Runs an action when a PDF has been signed and is not yet stored."""

    def arrange(function, action):
        real = getattr(sheets, function)
        monkeypatch.setattr(sheets, function, lambda *given: (real(*given), action())[0], raising=False)

    return arrange


def issuer(device, user, label):
    request = review.IssueRequest(label=label, purpose="For review", version=device.version, number=1)
    return lambda: review.issue(Device.objects.get(), user, request, str)


def signer(user):
    return lambda: review.sign(Revision.objects.get(), user, SignerRole.CHECKED)


@pytest.mark.parametrize(("labels", "outcomes"), [("AA", [True, True]), ("AB", [False, True])])
def test_two_issues_at_once_leave_one_revision(device, owner, then, labels, outcomes):
    then("issued_sheet", Barrier(2, timeout=60).wait)
    assert sorted(at_once(*(issuer(device, owner, label) for label in labels))) == outcomes
    assert (Revision.objects.count(), Signature.objects.count(), Event.objects.filter(kind="issued").count()) == (
        1,
        1,
        1,
    )


@pytest.mark.parametrize("double_click", [True, False])
def test_two_checks_at_once_leave_one_signature(issue_revision, checker, approver, then, poppler, double_click):
    issue_revision()
    then("add_signature", Barrier(2, timeout=60).wait)
    outcomes = at_once(signer(checker), signer(checker if double_click else approver))
    assert sorted(outcomes) == [double_click, True]
    revision = Revision.objects.get()
    assert (revision.state, poppler.valid(revision.pdf())) == ("awaiting_approval", [True, True])
    assert Event.objects.filter(kind="checked").count() == 1


def test_a_return_during_signing_wins(issue_revision, checker, approver, then):
    revision = issue_revision()
    then("add_signature", partial(review.send_back, revision, approver, "No"))
    assert at_once(signer(checker)) == [False]
    assert (Revision.objects.get().state, Signature.objects.count()) == ("returned", 1)


def test_an_edit_during_issuing_wins(device, owner, change, then):
    then("issued_sheet", partial(change, flow="5 lb/h"))
    assert at_once(issuer(device, owner, "A")) == [False]
    assert not Revision.objects.exists()


def test_a_crash_at_the_last_step_leaves_no_trace_and_a_retry_works(device, owner, checker, monkeypatch):
    def snapshot():
        return list(Revision.objects.values_list("state")), Signature.objects.count(), Event.objects.count()

    for action in (issuer(device, owner, "A"), signer(checker)):
        before = snapshot()
        with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
            patch.setattr(review, "log", lambda *_given, **_named: 1 / 0)
            action()
        assert snapshot() == before
        action()
    assert Revision.objects.get().state == "awaiting_approval"


def test_of_many_saves_from_one_version_one_goes_through(device, scenario, owner):
    def save(flow):
        mine = Device.objects.get()
        case = device.case_of(scenario) | {"flow": f"{flow} lb/h"}
        editing.save_scenario(mine, owner, case, scenario.cause, device.version, mine.scenarios.get())

    outcomes = at_once(*(partial(save, flow) for flow in range(1, 7)))
    assert outcomes.count(True) == 1
    assert Device.objects.get().solve().cases[0]["flow"] == f"{outcomes.index(True) + 1} lb/h"


def test_devices_and_projects_made_at_once_are_not_doubled(project, owner):
    at_once(*(partial(editing.create_device, Project.objects.get(), owner, tag) for tag in ("a", "A", "b", "c")))
    at_once(*[partial(managing.create_project, owner, {"name": "Tank farm"})] * 3)
    assert sorted(Device.objects.values_list("serial", flat=True)) == [1, 2, 3]
    assert Project.objects.count() == 2
