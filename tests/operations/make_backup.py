"""Writes this release's backup beside this file, for later releases to open: python -m tests.operations.make_backup"""

import io
import os
import tempfile
from pathlib import Path

import django

from sizing.engine import __version__

ISSUER = "https://sign-on.example.com"
PASSWORD = "correct horse battery"
TOKEN = f"discalc_{'0' * 43}"
MIXTURE = {"composition": "Propane 60, n-Butane 40", "composition_basis": "mole"}
REVIEWED = "Tempered runaway, low burst pressure"
IN_REVIEW = "LPG drum in a fire"
SEVERAL, HEADER, ATTACHED = "V-201", "H-1", b"Made up."


def fill():
    from unittest.mock import patch

    from django.test import Client, override_settings
    from PIL import Image

    from discalc import sheets
    from discalc.accounts.models import User
    from discalc.accounts.tokens import make_token
    from discalc.plant import attachments
    from discalc.projects import editing, inviting, managing, review
    from discalc.projects.models import Device, Role
    from sizing.calculator.examples import EXAMPLES
    from sizing.models import LibraryFluid

    def account(name, **fields):
        return User.objects.create_user(f"{name.lower()}@example.com", PASSWORD, name=name, **fields)

    owner = account("Owner", confirmed_email="owner@example.com")
    checker = account("Checker", confirmed_email="checker@example.com", language="zh-hans", wants_mail=False)
    approver = account("Approver")
    checker.sign_ons.create(issuer=ISSUER, subject="checker-1")
    with patch("secrets.token_urlsafe", return_value=TOKEN.removeprefix("discalc_")):
        make_token(owner, "Script")
    LibraryFluid.objects.create(owner=owner, values={"fluid": "液化气", **MIXTURE})

    project, logo = managing.create_project(owner, {"name": "Ölraffinerie", "plant": "北厂"}), io.BytesIO()
    Image.new("RGB", (60, 20), "navy").save(logo, "PNG")
    managing.edit_project(project, owner, project.details() | {"company": "Company A"}, 1, logo.getvalue())
    project.refresh_from_db()
    for reviewer in (checker, approver):
        managing.give_role(project, owner, reviewer, Role.REVIEWER)
    with override_settings(OIDC_ISSUER=ISSUER):
        inviting.invite(project, owner, "invited@example.com", Role.EDITOR)

    fire = {"service": "gas", "properties": "computed", "mawp": "15 barg", "load": "fire_wetted"}
    fire |= {"wetted_area": "30 m2", "application": "fire"}
    cases = {str(example.title): example.case for example in EXAMPLES}
    cases |= {IN_REVIEW: fire | MIXTURE, "Solvent tank in a fire": fire | {"fluid": "Ethyl acetate", "mawp": "3 barg"}}
    devices = {}
    for number, (title, case) in enumerate(cases.items(), 101):
        devices[title] = device = editing.create_device(project, owner, f"PSE-{number}", title)
        editing.save_scenario(device, owner, case | {"scenario": "Design case"}, "", device.version)
        device.refresh_from_db()
        assert device.status != "invalid", title

    def issue(title, language):
        details = {"label": "A", "purpose": "For design", "number": 1, "failure_reason": "Accepted for this example."}
        request = review.IssueRequest(
            version=devices[title].version, layout=sheets.Layout(language=language), **details
        )
        return review.issue(devices[title], owner, request, "https://discalc.example.com/verify/{}/".format)

    revision = issue(REVIEWED, "en")
    review.sign(revision, checker, sheets.SignerRole.CHECKED, signed_on=True)
    review.sign(revision, approver, sheets.SignerRole.APPROVED)
    issue(IN_REVIEW, "zh-hans")

    # Several devices, a nameplate, a header, action items and an attachment.
    client = Client(headers={"Host": "localhost"})
    client.force_login(owner)
    client.post("/projects/sample/")
    client.logout()
    sample = Device.objects.exclude(project=project)
    attachments.attach(sample.get(tag=SEVERAL), owner, "试验报告.txt", "Test report", ATTACHED)
    for tag in (SEVERAL, HEADER):
        devices[tag] = sample.get(tag=tag)
        issue(tag, "en")


def make(target):
    from unittest.mock import patch

    from discalc.backup import keys
    from discalc.backup.making import back_up
    from discalc.hosting.installation import set_up

    set_up()
    fill()
    public = {name: content for name, content in keys.read_all().items() if name.startswith("certificates/")}
    with patch.object(keys, "read_all", return_value=public), target.open("wb") as file:
        back_up(file)
    print(f"Wrote {target}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="discalc-backup-") as folder:
        for name in [name for name in os.environ if name.startswith("DISCALC_") or name == "DATABASE_URL"]:
            del os.environ[name]
        os.environ.update(DISCALC_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="discalc.settings")
        django.setup()
        make(Path(__file__).with_name(f"site-{__version__}.zip"))
