"""A wrong setting is named in one sentence."""

import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured

from discalc.hosting import environment

ROOT = Path(__file__).parents[2]


@pytest.fixture
def read_settings(monkeypatch):
    def read(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(f"DISCALC_{name}", value)
        return runpy.run_path(ROOT / "discalc" / "settings.py")

    return read


@pytest.mark.parametrize(
    ("name", "typed", "said"),
    [
        ("TIME_ZONE", "Asia/Shangai", "Did you mean Asia/Shanghai?"),
        ("TIME_ZONE", "berlin", "Did you mean Europe/Berlin?"),
        ("TIME_ZONE", "Europe", "must be a time zone"),
        ("TIME_ZONE", "../UTC", "must be a time zone"),
        ("TIME_ZONE", "GMT+8", r"not 'GMT\+8'\.$"),
        ("SITE_URL", "discalc.example.com", "must look like"),
        ("SITE_URL", "https://[::1", "must look like"),
        ("SITE_URL", "https://discalc.example.com:http", "must look like"),
        ("SITE_URL", "https://example.com/discalc", "without a path"),
        ("SITE_URL", "https://example.com?site=1", "without a path"),
        ("ALLOWED_HOSTS", "plant-pc, https://plant-pc", "without a scheme or a port"),
        ("ALLOWED_HOSTS", "plant-pc:8000", "without a scheme or a port"),
        ("SMTP_HOST", "mail.example.com:587", "without a scheme or a port"),
        ("SMTP_PORT", "70000", "from 1 to 65535"),
        ("SMTP_PORT", "smtp", "whole number"),
        ("MAIL_FROM", "discalc", "must be an e-mail address"),
        ("TIMESTAMP_URL", "timestamp.example.com", "must look like"),
        ("DATA_DIR", f"{__file__}/data", "is a file"),
        ("DATA_DIR", "~nobody-at-all/data", "must name a folder"),
        ("DEBUG", "maybe", "true or false"),
    ],
)
def test_a_wrong_value_is_named(read_settings, name, typed, said):
    with pytest.raises(ImproperlyConfigured, match=f"^DISCALC_{name} .*{said}"):
        read_settings(**{name: typed})


def test_right_values_of_every_form_are_taken(read_settings):
    read = read_settings(
        TIME_ZONE="Asia/Shanghai",
        SITE_URL="http://[::1]:8000/",
        ALLOWED_HOSTS=".example.com, 10.0.0.7 [fd00::7] *",
        SMTP_HOST="::1",
        MAIL_FROM="Relief sizing <discalc@example.com>",
    )
    assert (read["TIME_ZONE"], read["SITE_URL"], read["EMAIL_HOST"]) == ("Asia/Shanghai", "http://[::1]:8000", "::1")
    assert read["ALLOWED_HOSTS"][-4:] == [".example.com", "10.0.0.7", "[fd00::7]", "*"]


def test_a_misspelt_name_is_pointed_out_and_an_orchestrators_is_not(read_settings):
    read_settings(TIMEZONE="Asia/Shanghai", DATABASE_URL="postgres://db/discalc", SERVICE_HOST="10.0.0.7", PORT="80")
    assert list(environment.misspelt()) == [
        "DISCALC_DATABASE_URL is not a setting, and is ignored. Did you mean DATABASE_URL?",
        "DISCALC_TIMEZONE is not a setting, and is ignored. Did you mean DISCALC_TIME_ZONE?",
    ]


@pytest.mark.parametrize("command", ["serve", "verify", "migrate"])
def test_a_command_prints_the_sentence_alone(command):
    wrong = os.environ | {"DISCALC_TIME_ZONE": "Mars/Olympus"}
    done = subprocess.run([sys.executable, ROOT / "manage.py", command], env=wrong, capture_output=True, text=True)
    sentence = "discalc: DISCALC_TIME_ZONE must be a time zone such as Europe/Berlin, not 'Mars/Olympus'.\n"
    assert (done.returncode, done.stdout, done.stderr) == (2, "", sentence)
