"""The machine-readable record that a signed sheet carries as two JSON attachments."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any
from uuid import UUID

from .content import Case, Heading, StoredResult

if TYPE_CHECKING:
    from pyhanko.pdf_utils.reader import PdfFileReader

FORMAT = 1
CASES_FILE = "cases.json"  # A plain list of cases, which `discalc size` reads as it is.
RECORD_FILE = "record.json"


class NewerRecordError(Exception):
    """A later version wrote the record, so it may not mean what this one would take it to."""


@dataclass(frozen=True, kw_only=True)
class Record:
    identifier: UUID
    issued: bool
    heading: Heading
    language: str
    program_version: str
    libraries: Mapping[str, str] = field(default_factory=dict)  # name: version; release 1.0.0 named none
    cases: Sequence[Case]
    results: Sequence[StoredResult]  # Each case's status and values; after release 1.0.0, its grade and checks too.
    header: Mapping[str, Any] | None = None  # the report of a discharge header, which has no cases

    def attachments(self) -> dict[str, bytes]:
        record = {
            "format": FORMAT,
            "identifier": str(self.identifier),
            "issued": self.issued,
            "heading": asdict(self.heading),
            "language": self.language,
            "program_version": self.program_version,
            "libraries": dict(self.libraries),
            "results": [_attached(each) for each in self.results],
        } | ({"header": self.header} if self.header else {})
        return {CASES_FILE: _encode([dict(c) for c in self.cases]), RECORD_FILE: _encode(record)}


def _attached(result: StoredResult) -> StoredResult:
    checks = [check for check in result["checks"] if check["level"] != "note"]
    return {key: result[key] for key in ("status", "grade", "values")} | {"checks": checks}


def read_record(reader: "PdfFileReader") -> Record | None:
    try:
        entries = reader.root["/Names"]["/EmbeddedFiles"]["/Names"]
        specifications = [entries[index] for index in range(1, len(entries), 2)]
        files = {str(each["/UF"]): each["/EF"]["/F"].data for each in specifications}
        record, cases = json.loads(files[RECORD_FILE]), json.loads(files[CASES_FILE])
    except KeyError:
        return None
    if record["format"] > FORMAT:
        raise NewerRecordError
    names = {each.name for each in fields(Heading)}
    return Record(
        identifier=UUID(record["identifier"]),
        issued=record["issued"],
        heading=Heading(**{k: v for k, v in record["heading"].items() if k in names}),
        language=record["language"],
        program_version=record["program_version"],
        libraries=record.get("libraries", {}),
        cases=cases,
        results=record["results"],
        header=record.get("header"),
    )


def _encode(content: Any) -> bytes:
    # A lone surrogate has no UTF-8 form; the backslash escape that replaces it is valid JSON.
    return json.dumps(content, ensure_ascii=False, indent=1).encode(errors="backslashreplace")
