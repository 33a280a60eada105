import os
import subprocess
import sys

import pytest
from django.core.management import call_command
from django.test import Client

from discalc.hosting.environment import stored_secret


def settings_under(tmp_path, expression, **variables):
    """What a fresh process makes of these DISCALC_ variables."""
    environment = os.environ | {f"DISCALC_{name}": value for name, value in variables.items()}
    environment["DISCALC_DATA_DIR"] = str(tmp_path / "data")
    program = f"from discalc.settings import *; print({expression})"
    done = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, text=True, check=False)
    return (done.stdout or done.stderr).strip().splitlines()[-1]


@pytest.mark.django_db
def test_no_migration_is_pending():
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)


def test_the_defaults_are_safe_and_write_nothing(tmp_path):
    found = settings_under(tmp_path, "DEBUG, EMAIL_BACKEND.split('.')[-2], ALLOWED_HOSTS")
    assert found == "False console ['localhost', '127.0.0.1', '[::1]']"
    assert not list(tmp_path.iterdir())


def test_the_site_address_sets_host_cookies_and_sender(tmp_path):
    expression = "ALLOWED_HOSTS[-1], SESSION_COOKIE_SECURE, DEFAULT_FROM_EMAIL, EMAIL_BACKEND.split('.')[-2]"
    found = settings_under(tmp_path, expression, SITE_URL="https://discs.example/", SMTP_HOST="mail.example")
    assert found == "discs.example True discalc@discs.example smtp"


@pytest.mark.parametrize(("name", "value"), [("DEBUG", "perhaps"), ("SMTP_PORT", "x"), ("SITE_URL", "discs.example")])
def test_a_bad_setting_is_named(tmp_path, name, value):
    assert f"DISCALC_{name} must" in settings_under(tmp_path, "1", **{name: value})


def test_each_site_makes_its_own_secret_once_and_keeps_it_private(tmp_path):
    first = stored_secret(tmp_path / "a")
    stored_secret.cache_clear()
    assert stored_secret(tmp_path / "a") == first != stored_secret(tmp_path / "b")
    assert len(first) >= 50
    assert [(each.name, each.stat().st_mode & 0o777) for each in (tmp_path / "a/keys").iterdir()] == [
        ("secret-key", 0o600)
    ]


def test_health_needs_no_database(client):
    assert client.get("/healthz").text == "ok\n"


def test_pages_allow_no_inline_script(client):
    policy = client.get("/account/sign-in/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def test_a_form_without_its_token_changes_nothing(project, owner):
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner)
    response = client.post(f"/projects/{project.pk}/delete/")
    assert (response.status_code, "The form has expired" in response.text) == (403, True)
    project.refresh_from_db()
    assert not project.deleted_at


def test_a_number_too_large_for_the_database_is_not_found(client_of, owner, project):
    huge = 10**30
    assert client_of(owner).get(f"/devices/{huge}/").status_code == 404
    assert client_of(owner).post(f"/projects/{project.pk}/members/{huge}/remove/").status_code == 302


def test_an_unknown_host_name_is_explained(client):
    response = client.get("/", headers={"Host": "other.example"})
    assert (response.status_code, "DISCALC_SITE_URL" in response.text) == (400, True)
