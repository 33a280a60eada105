"""Every setting, read from the environment. docs/server.md describes the variables."""

import os
from pathlib import Path
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import lazy
from platformdirs import user_data_dir

from discalc import core_settings as core
from discalc.accounts.configuration import ways_of_signing_in
from discalc.hosting import environment as env
from discalc.hosting.database import database_settings

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DATA_DIR = env.folder("DATA_DIR", user_data_dir("discalc"))
DEBUG = env.flag("DEBUG")
# Lazy, so that a command with no use for the key writes nothing.
SECRET_KEY = env.text("SECRET_KEY") or lazy(env.stored_secret, str)(DATA_DIR)

# Where the server is reached

SITE_URL = env.url("SITE_URL", "https://discalc.example.com").rstrip("/")
_site = urlsplit(SITE_URL)
if _site.path or _site.query or _site.fragment or _site.username:
    raise ImproperlyConfigured("DISCALC_SITE_URL must look like https://discalc.example.com, without a path.")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *filter(None, [_site.hostname]), *env.hosts("ALLOWED_HOSTS")]
CSRF_TRUSTED_ORIGINS = [SITE_URL] if SITE_URL else []
PROXIES = env.number("PROXIES", int(_site.scheme == "https"))  # reverse proxies, each of which adds to X-Forwarded-For
if _site.scheme == "https":  # HTTPS needs a reverse proxy, since the server itself speaks plain HTTP.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = _site.netloc
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]  # A health check does not come through the proxy.
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
RATE_SCALE = env.number("RATE_SCALE", 1)
REQUEST_SECONDS = env.number("REQUEST_SECONDS", 120)  # of processor time; 0 is no limit

# Django

INSTALLED_APPS = [
    "discalc",
    "discalc.accounts",
    "discalc.headers",
    "discalc.limits",
    "discalc.lists",
    "discalc.mail",
    "discalc.plant",
    "discalc.projects",
    "discalc.sheets",
    "sizing",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "discalc.web.middleware.CompressPages",
    "discalc.web.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "discalc.api.middleware.errors_as_json",
    "django.middleware.common.CommonMiddleware",
    "discalc.limits.middleware.SizeLimit",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "discalc.limits.middleware.time_limit",
    "discalc.limits.middleware.RateLimit",
    "discalc.accounts.language.note_language",
    "discalc.mail.site.note_address",
    "discalc.web.middleware.keep_form_through_sign_in",
]
ROOT_URLCONF = "discalc.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "discalc.accounts.context.offers",
                "discalc.mail.context.outbox",
                "discalc.web.language.context",
                "discalc.projects.context.saved_work",
                "discalc.sheets.context.signing",
            ],
        },
    },
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # A line has up to 200 parts, and a longer one must reach its error message.

STATIC_URL = "/static/"
STATIC_ROOT = DATA_DIR / "static"
STATICFILES_DIRS = [_ASSETS / "static"]
STORAGES = {"staticfiles": {"BACKEND": "discalc.hosting.static_files.Storage"}}

LANGUAGE_CODE = core.LANGUAGE_CODE
LANGUAGES = core.LANGUAGES
LOCALE_PATHS = core.LOCALE_PATHS
TIME_ZONE = env.time_zone("TIME_ZONE", "UTC")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {"redact": {"()": "discalc.hosting.redaction.Redact"}},
    "handlers": {
        "errors": {"class": "logging.StreamHandler", "formatter": "plain", "level": "ERROR", "filters": ["redact"]},
    },
    "root": {"handlers": ["errors"]},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}, "gunicorn.error": {"filters": ["redact"]}},
}

# Database

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASES = {"default": database_settings(os.environ.get("DATABASE_URL", ""), DATA_DIR)}
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend", "QUEUES": []}}  # any name: each user has one

# Accounts

AUTH_USER_MODEL = core.AUTH_USER_MODEL
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
    {
        "NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["name", "email"]},
    },
]
SIGN_UP = env.flag("SIGN_UP", True)
SIGN_UP_DOMAINS = env.domains("SIGN_UP_DOMAINS")
PASSWORDS = env.flag("PASSWORDS", True)
OIDC_ISSUER = env.text("OIDC_ISSUER").removesuffix("/.well-known/openid-configuration").rstrip("/")
OIDC_CLIENT_ID = env.text("OIDC_CLIENT_ID")
OIDC_CLIENT_SECRET = env.text("OIDC_CLIENT_SECRET")
OIDC_VERIFIED_DOMAINS = env.domains("OIDC_VERIFIED_DOMAINS")
AUTHENTICATION_BACKENDS = ways_of_signing_in(PASSWORDS, OIDC_ISSUER, OIDC_CLIENT_ID, OIDC_CLIENT_SECRET)
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "projects"
LOGOUT_REDIRECT_URL = "calculator"

EMAIL_HOST = env.host("SMTP_HOST")
EMAIL_BACKEND = "discalc.mail.smtp.EmailBackend" if EMAIL_HOST else "django.core.mail.backends.console.EmailBackend"
# On a shared server the console is the log, where a reset link would hand the account to whoever reads it.
RESETS_BY_LINK = bool(EMAIL_HOST or not (SITE_URL or env.names("ALLOWED_HOSTS")))
EMAIL_PORT = env.port("SMTP_PORT", 587)
EMAIL_HOST_USER = env.text("SMTP_USER")
EMAIL_HOST_PASSWORD = env.text("SMTP_PASSWORD")
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = not EMAIL_USE_SSL and env.flag("SMTP_STARTTLS", True)
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = env.sender("MAIL_FROM", f"discalc@{_site.hostname or 'localhost'}")

# Sheets

ORGANISATION = env.text("ORGANISATION")
SIGNING_PKCS12 = env.text("SIGNING_PKCS12")
SIGNING_PKCS12_PASSWORD = env.text("SIGNING_PKCS12_PASSWORD")
TIMESTAMP_URL = env.url("TIMESTAMP_URL", "https://timestamp.example.com/tsr")
SHEET_REGISTER = "discalc.projects.review.standing"
