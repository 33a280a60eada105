"""Two reactors on one header, with pressures that the `fluids` library can check."""

import math

from fluids.compressible import isothermal_gas

from discalc.headers import editing as header_editing
from discalc.headers.layouts import EnteredHeader
from discalc.lists import running
from discalc.projects import editing, review

GAS = {"units": "metric", "service": "gas", "molar_mass": "28", "k": "1.4", "z": "1", "temperature": "320 K"}
LINE = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "3 m"}, {"type": "exit"}]
DISC = GAS | {"method": "kr", "mawp": "5 barg", "size": "3 in", "kr": "1", "piping": LINE, "flow": "2.4 kg/s"}
DISC |= {"burst_pressure": "4 barg", "reverse_pressure_rating": "3 bar"}
VALVE = GAS | {"method": "valve", "valve_type": "pilot", "mawp": "30 barg", "flow": "2 kg/s"}
SEGMENTS = [
    {"name": "Branch 1", "into": "Main", "bore": "300 mm", "length": "5 m", "k": "1"},
    {"name": "Branch 2", "into": "Main", "bore": "300 mm", "length": "5 m", "k": "1"},
    {"name": "Main", "into": "outlet", "bore": "200 mm", "length": "60 m", "k": "1"},
]


def flow_in_the_main(bara, mm=200, metres=60):
    """In kg/s, by `fluids`."""
    friction, bore = 0.25 / math.log10(0.04572 / (3.7 * mm)) ** 2, mm / 1000
    density = bara * 1e5 * 28 / (8314.46 * 320)
    return isothermal_gas(density, friction, P1=bara * 1e5, P2=101353, L=metres + bore / friction, D=bore)


def together(name, *tags, scenario="Cooling lost"):
    return {"name": name, "scenarios": [{"equipment": tag, "scenario": scenario} for tag in tags]}


def imported(project, user, name, content):
    job = running.start(project, user, "import", name, upload=content, is_small=True)
    assert running.move_on(job, job.ticket, "saving", {}), job.problem
    job.refresh_from_db()
    assert job.state == "done", job.problem


def exported(project, user, kind):
    return running.start(project, user, kind, f"plant.{kind}", is_small=True).content("export")


class Plant:
    def __init__(self, project, user):
        self.project, self.user = project, user

    def __getitem__(self, tag):
        return self.project.devices.tagged(tag).get()

    def add(self, tag, case, equipment="", scenario="Cooling lost"):
        device = self.project.devices.tagged(tag).first() or editing.create_device(
            self.project, self.user, tag, equipment
        )
        editing.save_scenario(device, self.user, case | {"scenario": scenario}, "", device.version)
        return device

    def change(self, tag, **fields):
        device = self[tag]
        scenario = device.scenarios.live().first()
        case = {name: value for name, value in (device.case_of(scenario) | fields).items() if value}
        editing.save_scenario(device, self.user, case, "", device.version, scenario)
        return device

    def connect(self, *tags, tag="H-1", **changes):
        connections = [{"equipment": each, "segment": f"Branch {1 + at % 2}"} for at, each in enumerate(tags)]
        entered = {"tag": tag, "segments": SEGMENTS, "connections": connections, "events": [together("Power", *tags)]}
        return header_editing.create_header(self.project, self.user, EnteredHeader(**entered | changes))

    def edit(self, tag="H-1", **changes):
        header = self[tag].header
        header_editing.change_header(
            header, self.user, lambda stored: EnteredHeader(**stored | changes), header.version
        )

    def report(self, tag="H-1"):
        return self[tag].solve().header_report

    def value(self, tag, name="header_pressure"):
        return self[tag].solve().results[0]["values"][name]["value"]

    def messages(self, tag):
        results = self[tag].solve().results
        return " ".join(each["message"] for result in results for each in (*result["errors"], *result["checks"]))

    def issue(self, tag, label="A", **details):
        device = self[tag]
        seen = {"version": device.version, "number": device.revisions.count() + 1, "unchecked": True}
        request = review.IssueRequest(label=label, purpose="For review", **seen | details)
        return review.issue(device, self.user, request, lambda identifier: f"http://testserver/verify/{identifier}/")

    def flag(self, tag):
        return self[tag].revisions.first().flag
