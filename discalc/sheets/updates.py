"""A strict reader of the incremental updates that strangers append to a PDF.

PDF libraries repair what they read, each in its own way, so a file can show one thing to a checker and another to a
viewer. This reader repairs nothing. Every byte must belong to an object, a cross-reference section or a trailer, and
the cross-references must name just the objects that stand before them, where they stand.
"""

import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

MOST_UPDATES = 100
MOST_STEPS = 200_000
MOST_UNPACKED = 32 * 2**20
DEEPEST = 20

SPACE = rb"[\0\t\n\f\r ]"
END = rb"(?=[\0\t\n\f\r ()<>\[\]/]|\Z)"
EOL = rb"(?:\r\n|\n|\r)"
GAP = re.compile(SPACE + rb"*+")
OBJECT = re.compile(rb"(\d{1,9}) 0 obj" + END)
STREAM = re.compile(rb"stream\r?\n")
STREAM_END = re.compile(EOL + rb"?endstream" + END)
SUBSECTION = re.compile(rb"(\d{1,9}) (\d{1,9}) ?" + EOL)
ENTRY = re.compile(rb"(\d{10}) (\d{5}) ([nf])(?: \r| \n|\r\n)")
ENDING = re.compile(rb"(?:%%[ -~]{0,80}%b)?startxref%b(\d{1,10})%b%%%%EOF%b?" % (EOL, EOL, EOL, EOL))
REFERENCE = re.compile(rb"(\d{1,9})%b++0%b++R%b" % (SPACE, SPACE, END))
NUMBER = re.compile(rb"[+-]?(?:\d{1,10}|(\d{1,10}\.\d{0,20}|\.\d{1,20}))" + END)
NAME = re.compile(rb"/(?:[^\0- #%()/<>\[\]{}]|#(?!00)[0-9A-Fa-f]{2}){0,127}+" + END)
KEYWORD = re.compile(rb"(?:true|false|null)" + END)
HEX_STRING = re.compile(rb"<([0-9A-Fa-f\0\t\n\f\r ]*+)>")
STRING_PART = re.compile(rb"[^\\()]++|\\[0-7]{1,3}|\\\r\n|\\.|[()]", re.DOTALL)
ESCAPES = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"b": b"\b", b"f": b"\f", b"\n": b"", b"\r": b"", b"\r\n": b""}
# A viewer that rebuilds a file's index looks for these everywhere, even inside a string or a stream.
LANDMARK = re.compile(
    rb"(?:\d%b++|[\r\n])\d++%b*+obj|trailer%b*+(?:<<|%%)|endobj|endstream|startxref|%%%%EOF" % (SPACE, SPACE, SPACE)
)

STREAM_KEYS = {"/Length", "/Filter"}
TRAILER_KEYS = {"/Size", "/Root", "/Info", "/ID", "/Prev"}
INDEX_KEYS = {"/Type", "/W", "/Index", "/DecodeParms"}


class UnacceptableError(Exception):
    """The message is for a developer; a user is told only that something was added."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise UnacceptableError(fault)


# Besides these: a name is a `str`, a string `bytes`, and the rest `int`, `list` and `dict`.
@dataclass(frozen=True)
class Reference:
    number: int


@dataclass(frozen=True)
class Real:
    """Never equal to an integer: viewers ignore a flag or a count that is written as a real."""

    value: Decimal


@dataclass(frozen=True)
class Keyword:
    word: bytes


@dataclass(frozen=True, eq=False)
class Stream:
    entries: dict[str, Any]
    content: bytes  # unpacked


@dataclass(frozen=True)
class Update:
    objects: dict[int, Any]
    containers: set[int]  # The numbers of its object and cross-reference streams.
    trailer: dict[str, Any]
    index_at: int
    end: int


class Budget:
    """Bounds the work that one upload can ask for."""

    def __init__(self) -> None:
        self.steps, self.room = MOST_STEPS, MOST_UNPACKED

    def step(self) -> None:
        self.steps -= 1
        require(self.steps > 0, "too many parts")

    def inflate(self, packed: bytes) -> bytes:
        inflater = zlib.decompressobj()
        content = inflater.decompress(packed, self.room)
        self.room -= len(content)
        require(inflater.eof and self.room > 0, "a stream is unfinished or too large")
        return content


class Scanner:
    def __init__(self, data: bytes, budget: Budget, position: int = 0) -> None:
        self.data, self.budget, self.position = data, budget, position

    def skip_space(self) -> int:
        self.take_here(GAP)
        return self.position

    def take_here(self, pattern: re.Pattern[bytes]) -> re.Match[bytes] | None:
        if match := pattern.match(self.data, self.position):
            self.position = match.end()
        return match

    def take(self, pattern: re.Pattern[bytes]) -> re.Match[bytes] | None:
        self.skip_space()
        return self.take_here(pattern)

    def expect_here(self, pattern: re.Pattern[bytes]) -> re.Match[bytes]:
        self.budget.step()
        if match := self.take_here(pattern):
            return match
        raise UnacceptableError(f"bad syntax at byte {self.position}")

    def skip(self, word: bytes) -> bool:
        if found := self.data.startswith(word, self.skip_space()):
            self.position += len(word)
        return found

    def value(self, depth: int = 0) -> Any:
        self.budget.step()
        require(depth < DEEPEST, "nested too deeply")
        if self.skip(b"<<"):
            return self._dictionary(depth + 1)
        if self.skip(b"["):
            items = []
            while not self.skip(b"]"):
                items.append(self.value(depth + 1))
            return items
        if self.skip(b"("):
            return self._string()
        if match := self.take_here(NAME):
            return re.sub("#(..)", lambda code: chr(int(code[1], 16)), match[0].decode("latin-1"))
        if match := self.take_here(REFERENCE):
            return Reference(int(match[1]))
        if match := self.take_here(NUMBER):
            return Real(Decimal(match[0].decode())) if match[1] else int(match[0])
        if match := self.take_here(HEX_STRING):
            return bytes.fromhex(match[1].decode())
        return Keyword(self.expect_here(KEYWORD)[0])

    def _dictionary(self, depth: int) -> dict[str, Any]:
        entries = {}
        while not self.skip(b">>"):
            key = self.value(depth)
            require(isinstance(key, str) and key not in entries, "a key is repeated, or is no name")
            entries[key] = self.value(depth)
        return entries

    def _string(self) -> bytes:
        parts: list[bytes] = []
        depth = 1
        while True:
            part = self.expect_here(STRING_PART)[0]
            depth += (part == b"(") - (part == b")")
            if not depth:
                return b"".join(parts)
            if part.startswith(b"\\"):
                code = part[1:]
                part = bytes([int(code, 8) % 256]) if code[:1] in b"01234567" else ESCAPES.get(code, code)
            parts.append(part)


def read_updates(pdf: bytes, start: int, budget: Budget) -> Iterator[Update]:
    scanner = Scanner(pdf, budget, start)
    for _ in range(MOST_UPDATES):
        yield _update(scanner)
        if scanner.position == len(pdf):
            return
    raise UnacceptableError("too many updates")


def _update(scanner: Scanner) -> Update:
    objects: dict[int, Any] = {}
    places: dict[int, tuple[int, int, int]] = {}  # as a cross-reference stream states them
    while match := scanner.take(OBJECT):
        number = int(match[1])
        require(number and number not in objects, "an object is repeated")
        require(scanner.data[match.start() - 1] in b"\r\n ", "an object runs on from what is before it")
        objects[number], places[number] = _object(scanner), (1, match.start(), 0)

    containers = {number for number, each in objects.items() if _is_stream(each, "/ObjStm")}
    for container in containers:
        for place, (number, value) in enumerate(_unpack(objects.pop(container), scanner.budget)):
            require(number and number not in places, "an object is repeated")
            objects[number], places[number] = value, (2, container, place)

    index_at = scanner.skip_space()
    if scanner.skip(b"xref"):
        listed = list(_table(scanner))
        trailer = _plain_value(scanner)
    else:
        (own,) = (number for number, each in objects.items() if _is_stream(each, "/XRef"))
        index, index_at = objects.pop(own), places[own][1]
        containers.add(own)
        listed = list(_index(index, scanner.budget))
        if own not in dict(listed):  # It need not list itself.
            listed.append((own, places[own]))
        trailer = {key: value for key, value in index.entries.items() if key not in STREAM_KEYS | INDEX_KEYS}
    in_use = [(number, place) for number, place in listed if number or place[0]]  # Object 0 is always free.
    require(sorted(in_use) == sorted(places.items()), "the cross-references and the objects disagree")
    require(trailer.keys() <= TRAILER_KEYS, "an unknown entry in the trailer")
    require(max(places, default=0) < trailer["/Size"], "an object beyond the stated size")
    scanner.skip_space()
    ending = scanner.expect_here(ENDING)
    require(len(LANDMARK.findall(ending[0])) == 2, "a landmark in a comment")
    require(int(ending[1]) == index_at, "startxref points elsewhere")
    return Update(objects, containers, trailer, index_at, scanner.position)


def _is_stream(value: Any, kind: str) -> bool:
    return isinstance(value, Stream) and value.entries.get("/Type") == kind


def _plain_value(scanner: Scanner) -> Any:
    start = scanner.position
    value = scanner.value()
    require(not LANDMARK.search(scanner.data, start, scanner.position), "a landmark in a value")
    return value


def _object(scanner: Scanner) -> Any:
    value = _plain_value(scanner)
    if scanner.take(STREAM):
        start, length = scanner.position, value["/Length"]
        require(length >= 0, "a negative length")
        scanner.position += length
        require(not LANDMARK.search(scanner.data, start - 1, start + length), "a landmark in a stream")
        scanner.expect_here(STREAM_END)
        content = scanner.data[start : start + length]
        if "/Filter" in value:
            require(value["/Filter"] in ("/FlateDecode", ["/FlateDecode"]), "an unknown filter")
            content = scanner.budget.inflate(content)
        value = Stream(value, content)
    require(scanner.skip(b"endobj"), "an object does not end")
    return value


def _unpack(container: Stream, budget: Budget) -> Iterator[tuple[int, Any]]:
    entries = container.entries
    require(entries.keys() <= STREAM_KEYS | {"/Type", "/N", "/First"}, "an unknown entry in an object stream")
    scanner = Scanner(container.content, budget)
    contents = [(scanner.value(), scanner.value()) for _ in range(entries["/N"])]
    for number, offset in contents:
        require(scanner.position <= entries["/First"] + offset <= scanner.skip_space(), "a misplaced object")
        require(isinstance(number, int), "an object without a number")
        yield number, scanner.value()
    require(scanner.skip_space() == len(container.content), "spare bytes in an object stream")


def _table(scanner: Scanner) -> Iterator[tuple[int, tuple[int, ...]]]:
    require(scanner.position < scanner.skip_space(), "xref runs on")
    while not scanner.skip(b"trailer"):
        first, count = map(int, scanner.expect_here(SUBSECTION).groups())
        for number in range(first, first + count):
            offset, generation, kind = scanner.expect_here(ENTRY).groups()
            yield number, (int(kind == b"n"), int(offset), int(generation))


def _index(stream: Stream, budget: Budget) -> Iterator[tuple[int, tuple[int, ...]]]:
    entries, content = stream.entries, stream.content
    kind, place, detail = widths = entries["/W"]
    require(kind == 1 and 1 <= place <= 8 and 0 <= detail <= 4, "odd widths")
    width = sum(widths)
    predicted = entries.get("/DecodeParms")
    if predicted is not None:
        require("/Filter" in entries and predicted == {"/Predictor": 12, "/Columns": width}, "an unknown predictor")
    ranges = entries["/Index"]
    position, row = 0, bytes(width)
    for first, count in zip(ranges[::2], ranges[1::2], strict=True):
        require(first >= 0 and count >= 0, "a negative range")
        for number in range(first, first + count):
            budget.step()
            if predicted:  # PNG's "up": each byte is the difference from the one above.
                require(content[position] == 2, "an unknown predictor")
                changes = content[position + 1 : position + 1 + width]
                row = bytes((above + change) % 256 for above, change in zip(row, changes, strict=True))
            else:
                row = content[position : position + width]
            position += width + bool(predicted)
            yield number, (row[0], int.from_bytes(row[1 : 1 + place]), int.from_bytes(row[1 + place :]))
    require(position == len(content), "the cross-reference stream has the wrong length")
