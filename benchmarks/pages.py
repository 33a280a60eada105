"""The result panel, the calculator's first load, a large project and a signed sheet."""

import random
import re
from collections.abc import Iterator
from itertools import islice
from uuid import uuid4

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration

from benchmarks.cases import gas_case, mixed_cases
from benchmarks.measuring import Figure, in_turns, milliseconds
from benchmarks.server import Visitor, serving, unpacked
from discalc import sheets
from discalc.accounts.models import User
from discalc.projects import bulk, managing
from discalc.projects.models import Device, Project, Scenario
from discalc.sheets import calculation, rendering
from sizing.calculator.examples import EXAMPLES
from sizing.engine.study.device import split_case


def signed_in(name: str) -> tuple[User, Client]:
    user, client = User.objects.create(email=f"{name}@example.com", name=name), Client(headers={"Host": "localhost"})
    client.force_login(user)
    return user, client


def panel() -> Iterator[Figure]:
    chance = random.Random(3)
    with serving() as site:
        visitor = Visitor(site)
        if "Real-fluid check" not in (first := unpacked(visitor.panel(gas_case(chance)))) or "<svg" not in first:
            raise RuntimeError("The panel lacks its real-fluid check or its chart.")
        in_turns(100, lambda: visitor.panel(gas_case(chance)))
        for what, with_steps, at_most in (("A fresh Kd panel", False, 4), ("The same with its steps open", True, 6)):
            edits = visitor.edits([gas_case(chance) for _ in range(501)], with_steps=with_steps)
            full, bare = in_turns(500, edits, lambda: visitor.fetch("/healthz"))
            detail = f"{milliseconds(full)} against {milliseconds(bare)}"
            yield Figure(f"{what} against a bare view", full / bare, "times", detail, at_most=at_most)
        page = visitor.fetch(f"/?{EXAMPLES[0].query}")
        files = {path: len(visitor.fetch(path)) for path in re.findall(r'"(/static/[^"]+)"', unpacked(page))}
        detail = f"a solved page of {len(page) / 1000:.0f} kB and {len(files)} static files"
        yield Figure("The calculator's first load", (len(page) + sum(files.values())) / 1000, "kB", detail, at_most=150)


def _project_of(devices: int, owner: User) -> Project:
    project, prepared = managing.create_project(owner, {"name": f"{devices} devices"}), []
    for case in islice(mixed_cases(4), devices):
        tag, name = case.pop("tag"), case.pop("scenario")
        shared, own = split_case(case)
        prepared.append(
            bulk.prepare(Device(project=project, tag=tag, inputs=shared), [Scenario(name=name, inputs=own)])
        )
    bulk.save_all(project, owner, prepared, source="benchmark")
    return project


def project() -> Iterator[Figure]:
    owner, client = signed_in("owner")
    addresses, queries = [_project_of(devices, owner).get_absolute_url() for devices in (5000, 50)], []
    for address in addresses:
        with CaptureQueriesContext(connection) as captured:
            if "PSE-49" not in client.get(address).text:
                raise RuntimeError("The project's page lists no devices.")
        queries.append(len(captured))
    large, small = in_turns(40, lambda: client.get(addresses[0]), lambda: client.get(addresses[1]))
    detail = f"{milliseconds(large)} against {milliseconds(small)}"
    yield Figure("A project of 5,000 devices against one of 50", large / small, "times", detail, at_most=2)
    yield Figure("Further queries for it", abs(queries[0] - queries[1]), "queries", f"{queries[1]} for 50", at_most=0)


def sheet() -> Iterator[Figure]:
    one = sheets.Sheet(heading=sheets.Heading(project="Benchmark", tag="PSE-1"), cases=[EXAMPLES[0].case])
    html, fonts = calculation.compose(one, uuid4()).html, FontConfiguration()
    styles = [CSS(filename=rendering.static_path(name)) for name in rendering.DOCUMENT_STYLES]
    styles.append(CSS(string=rendering.page_style(one.layout) + calculation.ROOM_TO_SIGN))
    signed, bare = in_turns(
        15,
        lambda: sheets.signed_sheet(one, sheets.Signer(name="Preparer")),
        lambda: HTML(string=html).write_pdf(stylesheets=styles, font_config=fonts),
    )
    detail = f"{milliseconds(signed)} against {milliseconds(bare)}"
    yield Figure("A signed sheet against WeasyPrint alone", signed / bare, "times", detail, at_most=1.25)
    yield Figure("A signed sheet of one scenario", signed, "s", at_most=1.5)
