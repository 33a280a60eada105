"""What a list leaves open is asked once, for all the rows that it concerns."""

import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from sizing.engine.fields.kinds import key

# An answer's key is its topic, or "topic:subject". The subject is a column's key, a field or a worksheet.
Answers = Mapping[str, str]

UNUSED, APPLY = "unused", "apply"


@dataclass
class Question:
    topic: str
    subject: str
    text: str
    options: Mapping[str, str]  # answer: label; empty if the answer is free text
    answer: str = ""
    takes: Callable[[str], bool] = lambda _answer: False  # accepts an answer that is not among the options
    rows: set[tuple[str, int]] = field(default_factory=set)  # worksheet and number

    @property
    def key(self) -> str:
        return f"{self.topic}:{self.subject}" if self.subject else self.topic


def subject_of(text: str) -> str:
    """Identifies a note or a row by its text, since its position changes between revisions of a list."""
    return f"{key(text)[:16]}{zlib.crc32(' '.join(text.split()).encode()) % 16**6:06x}"


class CellError(Exception):
    """A cell cannot be used. The message says why."""


class Interview:
    """The answers given so far, and every question that has come up, answered or not."""

    def __init__(self, answers: Answers, recalled: Answers) -> None:
        self.answers = answers
        self.recalled = recalled  # from an earlier revision; they answer questions, but overrule nothing in the file
        self._supposing = False
        self.questions: dict[str, Question] = {}
        self.row = ("", 0)  # the one being read
        self._unanswered: list[Question] = []

    @contextmanager
    def reading_cell(self) -> Iterator[None]:
        """Collects all of a cell's open questions at once, and only then fails."""
        self._unanswered.clear()
        yield
        if self._unanswered:
            raise CellError(" ".join(question.text for question in self._unanswered))

    @contextmanager
    def supposing(self) -> Iterator[None]:
        """Nothing is asked inside. An open question takes its first option, unless its answer is free text."""
        self._supposing = True
        try:
            yield
        finally:
            self._supposing = False

    def answer_to(self, question: Question, *, about: str = "") -> str:
        """The answer for this column, else for the field that it is `about`, else for the whole list."""
        keys = (question.key, f"{question.topic}:{about.replace('_', '')}", question.topic)
        answer = next((given[each] for given in (self.answers, self.recalled) for each in keys if given.get(each)), "")
        return answer if answer in question.options or question.takes(answer) else ""

    def record(self, question: Question, answer: str = "") -> Question:
        question = self.questions.setdefault(question.key, question)
        question.rows.add(self.row)
        question.answer = answer
        return question

    def ask(self, question: Question, *, about: str = "") -> str:
        answer = self.answer_to(question, about=about)
        if not self._supposing:
            question = self.record(question, answer)
        if not answer and (not self._supposing or question.topic not in {"pressure", "range", "gas-volume", "scale"}):
            self._unanswered.append(question)
        return answer or next(iter(question.options), "")
