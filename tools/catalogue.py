"""Brings the Chinese catalogue into step with the source, compiles it, and names what is left to translate.

Django's own makemessages needs GNU gettext, and sees neither the engine's N_() nor a call inside an f-string.
"""

import ast
import io
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog, Message
from babel.messages.extract import extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

from sizing.engine.fluid.names import fluid_names

ROOT = Path(__file__).resolve().parent.parent
PO = ROOT / "discalc/locale/zh_Hans/LC_MESSAGES/django.po"
MO = PO.with_suffix(".mo")

# What the leading arguments of each marker are.
_MARKERS = {
    **dict.fromkeys(("_", "N_", "gettext", "gettext_lazy", "gettext_noop"), ("text",)),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), ("text", "plural")),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ("context", "text")),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), ("context", "text", "plural")),
}


class Marked(NamedTuple):
    text: str
    plural: str | None = None
    context: str | None = None


def in_python(source: str) -> Iterator[Marked]:
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        if roles := _MARKERS.get(ast.unparse(call.func).rpartition(".")[2]):
            texts = [each.value for each in call.args[: len(roles)] if isinstance(each, ast.Constant)]
            if len(texts) == len(roles):
                yield Marked(**{role: str(text) for role, text in zip(roles, texts, strict=True)})


def in_template(source: str) -> Iterator[Marked]:
    # Django blanks out everything but the marked strings. The rest is valid as Python tokens, but not in its
    # indentation.
    tokens = "\n".join(line.strip() for line in templatize(source).splitlines())
    for _line, texts, _comments, context in extract("python", io.BytesIO(tokens.encode())):
        text, plural = (texts, None) if isinstance(texts, str) else texts
        yield Marked(text, plural, context)


def extracted() -> Catalog:
    """Every marked string with its files, in the order of the source, which keeps a subject together."""
    catalogue = Catalog()
    for files, find in (
        ("sizing/**/*.py", in_python),
        ("discalc/**/*.py", in_python),
        ("templates/**/*.*", in_template),
    ):
        for path in sorted(ROOT.glob(files)):
            for text, plural, context in find(path.read_text(encoding="utf-8")):
                place = path.relative_to(ROOT).as_posix()
                catalogue.add((text, plural) if plural else text, locations=[(place, 0)], context=context)
    for name in fluid_names():
        catalogue.add(name, locations=[("sizing/fixtures", 0)])
    return catalogue


def stored() -> Catalog:
    with PO.open("rb") as file:
        return read_po(file, abort_invalid=True)


def compiled(catalogue: Catalog) -> bytes:
    file = io.BytesIO()
    write_mo(file, catalogue)
    return file.getvalue()


def untranslated(catalogue: Catalog) -> list[Message]:
    def is_blank(text: object) -> bool:
        return not (all(text) if isinstance(text, tuple | list) else text)

    return [message for message in catalogue if message.id and (message.fuzzy or is_blank(message.string))]


def main() -> int:
    catalogue = stored()
    # No guesses from similar sentences: two checks that differ in one word may say opposite things.
    catalogue.update(extracted(), no_fuzzy_matching=True, update_creation_date=False)
    with PO.open("wb") as file:
        write_po(file, catalogue, width=0, ignore_obsolete=True, include_lineno=False)
    MO.write_bytes(compiled(stored()))
    missing = untranslated(catalogue)
    for message in missing:
        print(f"{message.locations[0][0]}: {message.id!r}")
    print(f"{len(missing)} of {len(catalogue)} left to translate in {PO.relative_to(ROOT)}")
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
