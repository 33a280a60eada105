"""When two tags or two names are the same, and their order."""

import re
import unicodedata

from sizing.engine.fields.kinds import Text

NAME_LENGTH = Text().longest  # of a tag or a scenario's name, as in a case


def name_key(name: str) -> str:
    """Two tags, or two scenarios of a device, are the same if their keys are.

    >>> name_key("PSE  101") == name_key("ｐｓｅ 101")
    True
    """
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())[: 2 * NAME_LENGTH]


def sort_key(tag: str) -> str:
    """PSE-9 comes before PSE-10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(10), name_key(tag))[: 2 * NAME_LENGTH]
