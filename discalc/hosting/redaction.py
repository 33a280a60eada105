"""Keeping secrets out of the log, whichever library's message or traceback quotes one."""

import logging
import re

from django.conf import settings

from discalc.hosting import environment as env

_HIDDEN = "[hidden]"
_SHAPES = re.compile(
    r"(?<=/reset/)[\w-]+/\w+-[0-9a-f]{8,}"  # a password reset link
    r"|(?<=discalc_)[\w-]{43}"  # an API token
    r"|(?<=://)[^\s/@:]{0,100}:\S{0,200}(?=@)"  # a user name and password in a URL; bounded, to stay quick
)
_SHORTEST = 4  # Hiding a shorter word wherever it occurs would garble the log, and give the word away.


class Redact(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        try:
            message = record.getMessage()
        except (TypeError, ValueError):  # A malformed log message from a library must not raise in its caller.
            message = str(record.msg)
        record.msg, record.args = redacted(message), None
        if record.exc_info:  # A formatter prints this text instead of making its own.
            record.exc_text = redacted(logging.Formatter().formatException(record.exc_info))
        return True


def redacted(text: str) -> str:
    """
    >>> redacted("no route to postgres://discalc:p@ss@db/discalc")
    'no route to postgres://[hidden]@db/discalc'
    """
    text = _SHAPES.sub(_HIDDEN, text)
    for secret in _configured():
        if isinstance(secret, str) and len(secret) >= _SHORTEST:
            text = text.replace(secret, _HIDDEN)
    return text


def _configured() -> list[object]:
    """Includes the secret key only if it was configured, since logging must not generate one."""
    passwords = [database.get("PASSWORD") for database in settings.DATABASES.values()]
    return [env.text("SECRET_KEY"), settings.EMAIL_HOST_PASSWORD, settings.SIGNING_PKCS12_PASSWORD, *passwords]
