import json
import random
import resource
import sqlite3
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from discalc import sheets
from discalc.accounts.models import Token, User
from discalc.backup import tables
from discalc.hosting import locks
from discalc.hosting.environment import stored_secret
from discalc.projects import editing, managing
from discalc.projects.models import Device, Project, Revision, Signature
from sizing.models import LibraryFluid


@pytest.fixture
def site(first_format, restore_afresh, settings):
    """A site with something of everything, and both its keys."""
    restore_afresh(first_format)
    sheets.prepare()
    stored_secret(settings.DATA_DIR)


@pytest.fixture
def back_up(tmp_path):
    def make(name="site.zip"):
        call_command("backup", tmp_path / name)
        return tmp_path / name

    return make


@pytest.fixture
def unused_site(transactional_db, settings, tmp_path):
    """Started once, so it has tables and keys of its own."""
    settings.DATA_DIR = tmp_path / "unused"
    sheets.prepare()
    stored_secret(settings.DATA_DIR)
    return settings.DATA_DIR


def keys_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.glob("keys/**/*") if path.is_file()}


def rewritten(backup, target, changes):
    """A sound ZIP whose entries went through the given functions."""
    with ZipFile(backup) as old, ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, changes.get(name, bytes)(old.read(name)))
    return target


def manifest_with(**fields):
    return {"manifest.json": lambda text: json.dumps(json.loads(text) | fields)}


def test_a_restored_site_has_every_row_and_key_and_carries_on(site, back_up, restore_afresh, contents, settings):
    owner = User.objects.get(name="Owner")
    odd = {"fluid": 'a\n"b" \\ \u2028 油 🙂', "k": 1.1 + 2.2, "z": None, "density": [], "viscosity": 2**70}
    LibraryFluid.objects.create(owner=owner, values=odd)
    project, logo = Project.objects.get(), bytes(range(256))
    managing.edit_project(project, owner, project.details() | {"company": "Company A"}, project.version, logo)
    rows, keys, backup = contents(), keys_in(settings.DATA_DIR), back_up()
    assert {"keys/secret-key", "keys/signing-key.p12"} < keys.keys()

    restore_afresh(backup)
    assert (contents(), keys_in(settings.DATA_DIR)) == (rows, keys)
    private = [backup, settings.DATA_DIR, *settings.DATA_DIR.glob("keys/**/*")]
    assert {path.stat().st_mode & 0o077 for path in private} == {0}
    assert len(sheets.verify(Revision.objects.get(state="approved").pdf()).signatures) == 3
    assert bytes(Project.objects.get(company="Company A").logo.png) == logo
    copy = managing.create_project(owner, {"name": "Copy"}, copy_of=Project.objects.get())
    assert copy.devices.earliest("pk").pk > max(row["id"] for row in rows["projects.device"])


def test_nothing_that_is_kept_depends_on_what_is_left_out():
    assert tables.stored_models(apps).keys() >= tables.LEFT_OUT
    kept = tables.kept_models(apps).values()
    targets = {field.related_model for model in kept for field in model._meta.fields if field.is_relation}
    assert targets <= set(kept)


def test_a_backup_is_of_one_instant_and_holds_up_no_writer(site, back_up, restore_afresh, contents, monkeypatch):
    dump, before = tables.dump, contents()

    def write(tag):
        with closing(connection):
            editing.create_device(Project.objects.get(), User.objects.get(name="Owner"), tag)

    def dump_after_a_write(model, file):
        with ThreadPoolExecutor(1) as pool:
            pool.submit(write, model._meta.label).result()
        return dump(model, file)

    monkeypatch.setattr(tables, "dump", dump_after_a_write)
    backup = back_up()
    assert Device.objects.count() == len(before["projects.device"]) + len(before)
    restore_afresh(backup)
    assert contents() == before


def test_rows_pass_through_a_few_at_a_time(owner, tmp_path):
    size, count = 20_000, 1000
    LibraryFluid.objects.bulk_create(LibraryFluid(owner=owner, values={"fluid": "x" * size}) for _each in range(count))
    with (tmp_path / "rows").open("w+b") as file:
        tracemalloc.start()
        try:
            table = tables.dump(LibraryFluid, file)
            connection.cursor().execute(f"DELETE FROM {LibraryFluid._meta.db_table}")
            file.seek(0)
            tables.load(LibraryFluid, table, file)
            _now, peak = tracemalloc.get_traced_memory()
        finally:
            tracemalloc.stop()
    assert LibraryFluid.objects.count() == count
    assert peak < size * count / 2


def test_an_older_database_is_backed_up_as_it_is_and_restored_through_the_migrations(site, back_up, restore_afresh):
    try:
        MigrationExecutor(connection).migrate([("accounts", "0001_initial")])
        backup = back_up()
    finally:
        call_command("migrate", verbosity=0)
    with ZipFile(backup) as archive:
        assert "tables/accounts.token.jsonl" not in archive.namelist()
    restore_afresh(backup)
    assert (User.objects.count(), Signature.objects.count(), Token.objects.count()) == (5, 5, 0)


def test_a_site_in_use_is_not_replaced(first_format, unused_site, owner, contents):
    before = contents(), keys_in(unused_site)
    with pytest.raises(CommandError, match=r"Nothing was restored.*is in use"):
        call_command("restore", first_format)
    assert (contents(), keys_in(unused_site)) == before


def test_a_running_site_is_not_replaced(first_format, unused_site):
    with locks.serving(), pytest.raises(CommandError, match="The server is running"):
        call_command("restore", first_format)


def test_a_server_on_another_machine_counts_as_running(postgresql, first_format, unused_site):
    with closing(connection.copy()) as other, pytest.raises(CommandError, match="The server is running"):
        other.connect()
        call_command("restore", first_format)


def test_keys_that_are_in_the_way_are_renamed(site, back_up, settings, request):
    keys, backup = keys_in(settings.DATA_DIR), back_up()
    call_command("flush", interactive=False)
    folder = request.getfixturevalue("unused_site")
    earlier = keys_in(folder)
    call_command("restore", backup)
    assert keys.items() <= keys_in(folder).items()
    assert set(earlier.values()) <= set(keys_in(folder).values())


def test_a_damaged_or_newer_backup_changes_nothing(first_format, unused_site, tmp_path, contents):
    whole, before = first_format.read_bytes(), (contents(), keys_in(unused_site))

    def refused(backup, reason):
        with pytest.raises(CommandError, match=f"Nothing was restored.*{reason}"):
            call_command("restore", backup)
        assert (contents(), keys_in(unused_site)) == before

    file, chance = tmp_path / "damaged.zip", random.Random(1)
    cuts = [whole[:length] for length in (0, 10, len(whole) // 2, len(whole) - 30)]
    places = chance.sample(range(len(whole) - 5000), 20)
    for content in (b"%PDF-1.7", *cuts, *(whole[:at] + bytes(200) + whole[at + 200 :] for at in places)):
        file.write_bytes(content)
        refused(file, "damaged")
    refused(tmp_path / "absent.zip", "No such file")
    for changes, reason in (
        (manifest_with(archive_version=2, program_version="99.0"), r"newer discalc \(99.0\)"),
        (manifest_with(format_version=99), "newer discalc"),
        (manifest_with(migrations=[["projects", "9999_later"]]), "newer discalc"),
        (manifest_with(keys=["../outside"]), "damaged"),
        ({"manifest.json": lambda _text: "[]"}, "damaged"),
        ({"tables/projects.event.jsonl": lambda text: text.partition(b"\n")[2]}, "rows of projects.event are missing"),
        # These two are found only once the old tables are gone and the new ones half filled.
        ({"tables/projects.project.jsonl": lambda text: text.replace(b"[1,", b"[7,")}, "do not fit"),
        ({"tables/projects.signature.jsonl": lambda text: text.replace(b"[5,", b"[")}, "do not fit"),
    ):
        refused(rewritten(first_format, file, changes), reason)


def test_text_that_postgresql_cannot_hold_is_named(postgresql, first_format, unused_site, tmp_path):
    for text in (rb"a\u0000b", b"x" * 300):
        changes = {"tables/projects.device.jsonl": lambda rows, text=text: rows.replace(b"Viscous oil", text)}
        with pytest.raises(CommandError, match="cannot hold row 3 of projects_device"):
            call_command("restore", rewritten(first_format, tmp_path / "site.zip", changes))
    assert not User.objects.exists()


def test_a_backup_that_fails_leaves_no_file_and_replaces_none(site, back_up, tmp_path, settings):
    content = back_up().read_bytes()
    with pytest.raises(CommandError, match="exists"):
        back_up()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(CommandError, match=r"No backup was made.*too large"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(content) // 2, limits[1]))
        try:
            back_up("cut.zip")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    settings.DATA_DIR = tmp_path / "elsewhere"
    with pytest.raises(CommandError, match="There are no keys"):
        back_up("keyless.zip")
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*.zip*")} == {"site.zip": content}


def test_there_is_no_backup_of_no_site(new_site, empty_database, tmp_path):
    outcome = new_site("nothing", empty_database()).run("backup", tmp_path / "site.zip")
    assert outcome.returncode == 1 and b"There is no installation in" in outcome.stderr
    assert not list(tmp_path.iterdir())


def test_a_site_moves_from_sqlite_to_postgresql_and_back(postgresql, first_format, new_site, empty_database, tmp_path):
    """Through pipes, as under Docker Compose."""
    old, moved, back = new_site("old"), new_site("moved", empty_database()), new_site("back")
    backup = first_format.read_bytes()
    for site in (old, moved, back):
        restoring = site.run("restore", "-", input=backup)
        assert restoring.returncode == 0, restoring.stderr
        backup = site.run("backup", "-").stdout if site != back else None
    assert not list(moved.folder.glob("*.sqlite3"))

    def read(site):
        with closing(sqlite3.connect(site.folder / "discalc.sqlite3")) as database:
            signatures = database.execute("SELECT pdf, signed_at, name FROM projects_signature ORDER BY id").fetchall()
            frozen = database.execute("SELECT frozen FROM projects_revision ORDER BY id")
            return signatures, [json.loads(text) for (text,) in frozen]

    assert read(old) == read(back)
    (tmp_path / "sheet.pdf").write_bytes(read(back)[0][3][0])
    assert b"Approver" in moved.run("verify", tmp_path / "sheet.pdf").stdout
