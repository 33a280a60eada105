"""Reading cases from JSON, as editors and other programs save it."""

import json
import re
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine.common.text import quoted


class FileError(ValueError):
    """A file holds no cases that can be read. The message says why."""


def looks_like_json(content: bytes) -> bool:
    """A CSV file may open with a bracket too, as in "[Draft] Relief list"."""
    start = content[:400].decode(json.detect_encoding(content), "ignore")
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]])', start))


def read_json(content: bytes) -> Any:
    """One case or a list of cases. UTF-8, UTF-16 and UTF-32 are detected, with or without a byte order mark."""
    try:
        found = json.loads(content, object_pairs_hook=_without_repeats)
    except FileError:
        raise
    except UnicodeDecodeError as failure:
        raise FileError(_("This JSON is not in UTF-8. Save it as UTF-8.")) from failure
    except json.JSONDecodeError as failure:
        message = _("This is not valid JSON: {reason}, at line {line}, column {column}.")
        raise FileError(message.format(reason=failure.msg, line=failure.lineno, column=failure.colno)) from failure
    except (ValueError, RecursionError) as failure:
        raise FileError(_("This JSON is nested too deeply, or it has a number that is too long.")) from failure
    if not isinstance(found, dict | list):
        raise FileError(_("The JSON must hold a case, or a list of cases."))
    return found


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if found.setdefault(name, value) is not value and found[name] != value:
            raise FileError(_("The field {name} is given twice. Keep one.").format(name=quoted(name)))
    return found
