"""Servers and workers that share a database and keys, and nothing else."""

import re
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from pathlib import Path
from urllib.parse import urlencode
from zipfile import ZipFile

import pytest
import yaml
from django.core.exceptions import ImproperlyConfigured
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse

from discalc import sheets
from discalc.hosting import installation
from discalc.hosting.database import database_settings
from discalc.hosting.environment import stored_secret
from discalc.lists import running
from discalc.lists.models import Job, JobKind
from discalc.lists.worker import queue_runner


def test_two_servers_set_up_at_once_and_complete_one_review(
    new_site, empty_database, settings, tmp_path, visitor, air, password, poppler
):
    url, keys = empty_database(), settings.DATA_DIR / "keys"
    sheets.prepare()
    stored_secret(settings.DATA_DIR)
    # SQLite is for one machine, and so for one data folder.
    sites = [new_site(name, url) for name in (("one", "one") if url.startswith("sqlite") else ("one", "two"))]
    for site in sites:
        shutil.copytree(keys, site.folder / "keys", dirs_exist_ok=True)
    one, two = servers = [site.serve() for site in sites]

    preparer, checker, approver = visitor(), visitor(), visitor()
    for name, person in {"Preparer": preparer, "Checker": checker, "Approver": approver}.items():
        account = {"name": name, "email": f"{name}@example.com", "password1": password, "password2": password}
        assert person.post(one, reverse("sign-up"), **account).location == "/projects/"
    placed = {"project_name": "Compressor house", "tag": "PSE-101", "scenario": "Blocked outlet"}
    device = preparer.post(two, f"/save/?{urlencode(air)}", **placed).location
    project = re.search(rb'href="(/projects/\d+/)"', preparer.get(one, device).content)[1].decode()
    for name in ("checker", "approver"):
        assert preparer.post(one, f"{project}members/role/", email=f"{name}@example.com", role="reviewer").location
    issue = {"label": "A", "purpose": "For review", "version": 2, "number": 1, "password": password}
    assert preparer.post(two, f"{device}issue/", **issue).location == "/revisions/1/"

    def sign(server, person, role):
        return person.post(server, "/revisions/1/sign/", role=role, password=password).location

    with ThreadPoolExecutor() as pool:  # A double click, of which the load balancer gives one to each.
        assert list(pool.map(sign, servers, [checker] * 2, ["checked"] * 2)) == ["/revisions/1/"] * 2
    one.kill()
    assert sign(two, approver, "approved") == "/revisions/1/"

    pdf = preparer.get(two, "/revisions/1/sheet.pdf").content
    assert poppler.valid(pdf) == [True] * 3
    sheet = sheets.verify(pdf)
    assert [each.signer.name for each in sheet.signatures] == ["Preparer", "Checker", "Approver"]
    assert b"Checked and approved" in visitor().get(two, f"/verify/{sheet.record.identifier}/").content

    assert sites[0].run("backup", tmp_path / "site.zip").returncode == 0  # while the other serves
    assert b"The server is running" in sites[1].run("restore", tmp_path / "site.zip").stderr


def test_the_commands_of_compose_export_a_sheet(postgresql, our_site, visitor_as, owner, device, tmp_path):
    services = yaml.safe_load((Path(__file__).parents[2] / "compose.yaml").read_text())["services"]
    assert services.keys() == {"web", "worker", "database"}
    assert all(services["web"][shared] == services["worker"][shared] for shared in ("environment", "volumes"))
    assert database_settings(services["web"]["environment"]["DATABASE_URL"], tmp_path)["HOST"] == "database"

    assert services["web"]["command"][:2] == ["discalc", "serve"]
    web = our_site.serve(*services["web"]["command"][2:], "--host=127.0.0.1").ready()
    job = running.start(device.project, owner, JobKind.SHEETS, "sheets.zip", options={"language": "en", "paper": "A4"})
    worker = our_site.start(*services["worker"]["command"][1:])
    for _look in range(1200):
        if Job.objects.at_rest().exists() or worker.process.poll() is not None:
            break
        time.sleep(0.1)
    response = visitor_as(owner).get(web, reverse("list-download", args=[device.project.pk, job.pk]))
    assert response.status == 200, worker.log.read_text()
    with ZipFile(BytesIO(response.content)) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith(".pdf"))
        assert sheets.verify(archive.read(name)).record.heading.tag == "PSE-101"


@pytest.mark.django_db(transaction=True)
def test_a_server_makes_no_keys_of_its_own_for_a_site_that_has_signed(issue_revision, settings, tmp_path):
    issue_revision()
    settings.DATA_DIR, settings.STATIC_ROOT = tmp_path, tmp_path / "static"
    with pytest.raises(CommandError, match="Copy the server's keys folder"):
        installation.set_up()
    assert not (tmp_path / "keys").exists()
    call_command("rotate_certificate")
    installation.set_up()
    assert (tmp_path / "static").is_dir()


def test_a_worker_waits_for_keys_and_makes_none(postgresql, settings, tmp_path, monkeypatch, capsys):
    sheets.prepare()
    given, settings.DATA_DIR = settings.DATA_DIR / "keys", tmp_path
    monkeypatch.setattr(time, "sleep", lambda _seconds: shutil.copytree(given, tmp_path / "keys"))
    monkeypatch.setattr("discalc.lists.management.commands.worker.watch", lambda parent: sheets.prepare())
    call_command("worker")
    assert "Waiting for the server's keys" in capsys.readouterr().err
    assert (tmp_path / "keys/signing-key.p12").read_bytes() == (given / "signing-key.p12").read_bytes()


@pytest.mark.django_db(transaction=True)
def test_a_null_character_never_reaches_the_database(client_of, owner, project, device, air):
    """PostgreSQL holds none, in text or in JSON."""
    client, nul = client_of(owner), "a\0b"
    case = air | {"fluid": nul, nul: nul, "piping": '[{"type": "\\u0000"}]', "_version": device.version}
    assert (
        client.post(reverse("scenario-save", args=[device.scenarios.get().pk]), case).url == device.get_absolute_url()
    )
    assert client.get(project.get_absolute_url(), {"q": nul}).status_code == 200
    assert client.post(reverse("library-fluid-new"), {"fluid": nul, "density": "900 kg/m3"}).status_code < 400
    assert client_of(None).post(reverse("sign-in"), {"username": nul, "password": nul}).status_code == 200
    assert client_of(None).post(reverse("project-new"), {"name": nul}, headers={"Accept": "text/html"}).url
    rows = (
        f"tag,scenario,service,fluid,mawp,{nul}\n"
        + "PSE-8,Fire,gas,Air,100 psig,1\n" * 200
        + f"{nul},{nul},gas,{nul},{nul},1\n"
    )
    sent = {"file": SimpleUploadedFile("list.csv", rows.encode())}
    client.post(reverse("list-import", args=[project.pk]), sent)
    queue_runner("tests").run()
    assert "went wrong" not in Job.objects.at_rest().get().problem


def test_the_address_of_a_database(tmp_path):
    postgresql = database_settings("postgres://discalc:p%40ss@db:5433/plant?sslmode=require", tmp_path)
    assert [postgresql[name] for name in ("PASSWORD", "HOST", "PORT", "NAME")] == ["p@ss", "db", 5433, "plant"]
    assert postgresql["OPTIONS"]["sslmode"] == "require"
    assert database_settings("", tmp_path)["NAME"] == tmp_path / "discalc.sqlite3"
    assert database_settings("sqlite:////srv/site.sqlite3", tmp_path)["OPTIONS"]["transaction_mode"] == "IMMEDIATE"


@pytest.mark.parametrize(
    "url", ["hunter2", "mysql://u:hunter2@db/x", "postgres://u:hunter2#@db/x", "postgres://u:hunter2@db", "sqlite://"]
)
def test_a_bad_address_is_refused_and_not_quoted(url, tmp_path):
    with pytest.raises(ImproperlyConfigured, match="DATABASE_URL must look like") as refusal:
        database_settings(url, tmp_path)
    assert "hunter2" not in str(refusal.value)
