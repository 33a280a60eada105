"""The settings that need no installation. `discalc size` uses only these, and so starts sooner."""

from pathlib import Path

INSTALLED_APPS = ["sizing"]
AUTH_USER_MODEL = "accounts.User"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("zh-hans", "Simplified Chinese")]
LOCALE_PATHS = [Path(__file__).resolve().parent / "locale"]
