"""A new storage tank, with a breather valve, an emergency disc and the usual scenarios in place."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.limits.calculating import calculating_first
from discalc.projects import editing
from discalc.projects.access import changing
from discalc.projects.causes import Cause
from discalc.projects.models import Device, Project
from discalc.projects.models.project import EDIT


@calculating_first
def create_tank(project: Project, user: User, tag: str, equipment: str, stated: Mapping[str, str]) -> Device:
    """`stated` has inputs of the tank and of its liquid. What the scenarios still lack is entered in each of them."""
    devices = [{"tag": "PV-1", "method": "breather"}, {"tag": "PSE-1", "method": "kd"}]
    tank = {"basis": "api2000", "service": "gas", "devices": devices, "vessel": "vertical", "heads": "flat"}
    tank |= {name: text for name, text in stated.items() if text}
    scenarios = (
        (_("Inbreathing"), Cause.VACUUM, {"load": "inbreathing"}),
        (_("Outbreathing"), "", {"load": "outbreathing"}),
        (_("Fire"), Cause.FIRE, {"load": "fire_wetted", "application": "fire"}),
    )
    with changing(project, user, EDIT):
        device = editing.create_device(project, user, tag, equipment)
        for name, cause, load in scenarios:
            editing.save_scenario(device, user, {**tank, **load, "scenario": name}, str(cause), device.version)
    return device
