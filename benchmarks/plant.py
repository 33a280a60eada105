"""The page that tells where the plant stands, for a plant that has been worked on for years."""

import random
from collections.abc import Iterator
from copy import copy
from datetime import timedelta
from functools import partial
from uuid import uuid4

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from benchmarks.measuring import Figure, in_turns, milliseconds
from benchmarks.pages import signed_in
from discalc.accounts.models import User
from discalc.plant.models import Action
from discalc.projects import editing, managing, review
from discalc.projects.models import Device, Project, Reassessment, Revision
from sizing.calculator.examples import EXAMPLES


def _issued(owner: User) -> Revision:
    device = editing.create_device(managing.create_project(owner, {"name": "Pattern"}), owner, "PSE-0", "Receiver")
    editing.save_scenario(device, owner, {**EXAMPLES[0].case, "tag": "PSE-0", "scenario": "Design"}, "", device.version)
    request = review.IssueRequest(label="A", purpose="As built", version=device.version, number=1, unchecked=True)
    return review.issue(device, owner, request, lambda identifier: f"http://localhost/verify/{identifier}/")


def _plant_of(count: int, pattern: Revision, owner: User) -> Project:
    """Copies of one issued item, with their stored verdicts varied. Issuing 5,000 would take hours."""
    project, chance, today = (
        managing.create_project(owner, {"name": f"Plant of {count}"}),
        random.Random(5),
        timezone.localdate(),
    )
    devices, revisions = [copy(pattern.device) for _ in range(count)], []
    for serial, device in enumerate(devices, 1):
        device.pk, device.project, device.serial, device.tag = None, project, serial, f"PSE-{serial}"
        device.tag_key, device.sort_key = device.tag.lower(), f"pse-{serial:010}"
        device.grade = chance.choices(["clear", "provisional", "doubtful", "fail", "invalid"], [60, 25, 8, 5, 2])[0]
        device.differs_from_specified = chance.random() < 0.05
        device.replacement_due = today + timedelta(days=chance.randrange(-30, 1000))
    Device.objects.bulk_create(devices, 500)
    for device in (each for each in devices if each.grade != "invalid" and chance.random() < 0.9):
        for number in range(1, chance.choice((2, 3))):
            revisions.append(revision := copy(pattern))
            revision.pk, revision.device, revision.identifier, revision.grade = None, device, uuid4(), device.grade
            revision.number, revision.label, revision.state = number, str(number), "approved"
    Revision.objects.bulk_create(revisions, 100)
    flag = {"grade": "doubtful", "reasons": {"en": ["A warning is new."]}}
    Reassessment.objects.bulk_create(
        Reassessment(revision=each, **(flag if place % 50 == 0 else {})) for place, each in enumerate(revisions)
    )
    Action.objects.bulk_create(
        Action(project=project, device=each, number=each.serial, text="Confirm the MNFA.", owner="Process", due=today)
        for each in devices[::5]
    )
    return project


def plant() -> Iterator[Figure]:
    pattern, visits, queries = _issued(signed_in("preparer")[0]), [], []
    for count in (5000, 50):
        # Each plant has its own owner, because every page counts what is waiting in all of its user's projects.
        owner, client = signed_in(f"owner-of-{count}")
        visits.append(partial(client.get, reverse("project-status", args=[_plant_of(count, pattern, owner).pk])))
    for visit in visits:
        with CaptureQueriesContext(connection) as captured:
            if visit().text.count('class="findings"') != 50:
                raise RuntimeError("The page does not list 50 items.")
        queries.append(len(captured))
    large, small = in_turns(40, *visits)
    detail = f"{milliseconds(large)} against {milliseconds(small)}"
    yield Figure("The status of a plant of 5,000 items against one of 50", large / small, "times", detail, at_most=2)
    yield Figure("Further queries for it", abs(queries[0] - queries[1]), "queries", f"{queries[1]} for 50", at_most=0)
