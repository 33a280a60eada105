"""A list's questions on the command line: the options that answer them, and what is said about the file."""

from argparse import ArgumentParser
from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from sizing.engine.common.text import quoted
from sizing.engine.fields.kinds import key, suggestion
from sizing.lists.case_files import FileError
from sizing.lists.questions import UNUSED, Answers, Question
from sizing.lists.reader import ReliefList
from sizing.lists.tags import near_duplicates, sentence_on
from sizing.lists.uses import uses

# The options that can be given per column: their syntax, their help, and their choices if there are few.
_PER_COLUMN = {
    "column": ("HEADING=FIELD", "match a column to a field, to unit_of_FIELD or to 'unused'", ()),
    "unit": ("HEADING=UNIT", "the unit of a column whose numbers have none", ()),
    "pressure": (
        "[HEADING=]gauge|absolute",
        "whether plain bar, psi or kg/cm2 is gauge or absolute",
        ("gauge", "absolute"),
    ),
    "range": ("[HEADING=]upper|lower", "which end of a range of values to size for", ("upper", "lower")),
}
# The rarer questions share one option.
_BY_KEY = (
    *("accumulation", "ambient", "blank", "device", "discharge", "equipment", "format"),
    *("formulas", "meaning", "note", "prefix", "row", "scale"),
)


def add_to(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("answers to questions about a list")
    for topic, (form, help_text, _answers) in _PER_COLUMN.items():
        group.add_argument(f"--{topic}", action="append", default=[], metavar=form, help=help_text)
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark in numbers such as 12.500")
    group.add_argument(
        "--gas-volume",
        choices=("normal", "standard", "actual"),
        help="the conditions at which a gas flow in plain m3/h is stated",
    )
    group.add_argument(
        "--answer",
        action="append",
        default=[],
        metavar="KEY=ANSWER",
        help="answer another question, by the key that is printed with it",
    )
    group.add_argument("--worksheet", action="append", default=[], metavar="NAME", help="read only this worksheet")
    group.add_argument("--encoding", help="the encoding of a CSV file, if it is detected wrongly")


def answers_from(options: Mapping[str, Any]) -> dict[str, str]:
    answers = {
        topic: given for topic in ("decimal", "gas-volume", "encoding") if (given := options[topic.replace("-", "_")])
    }
    if options["worksheet"]:
        answers |= {"worksheet": UNUSED} | {f"worksheet:{key(name)}": "read" for name in options["worksheet"]}
    for topic, (form, _help, allowed) in _PER_COLUMN.items():
        for given in options[topic]:
            subject, _equals, answer = given.rpartition("=")
            if not answer or (answer not in allowed if allowed else not subject):
                raise FileError(_("Write this option as {form}.").format(form=f"--{topic} {form}"))
            if topic == "column" and answer not in {UNUSED, *uses()}:
                raise FileError(_("There is no field {name}.").format(name=quoted(answer)) + suggestion(answer, uses()))
            answers[f"{topic}:{key(subject)}" if subject else topic] = answer
    for given in options["answer"]:
        question, _equals, answer = given.rpartition("=")
        topic, _colon, subject = question.partition(":")
        if topic not in _BY_KEY or not answer:
            message = _("Write this option as {form}.").format(form="--answer KEY=ANSWER")
            raise FileError(message + suggestion(topic, list(_BY_KEY)))
        answers[f"{topic}:{key(subject)}" if subject else topic] = answer
    return answers


def check_subjects(answers: Answers, found: ReliefList) -> None:
    """An answer for a column that does not exist is refused, so that the user does not think it was used."""
    for topic, _colon, subject in (each.partition(":") for each in answers):
        if topic in _BY_KEY:
            continue  # The question that it was meant for stays open.
        if topic == "worksheet":
            known = set(map(key, found.worksheets)) or {subject}
        else:
            known = {column.key for column in found.columns}
            known |= set() if topic == "column" else {key(column.use) for column in found.columns}
        if subject and subject not in known:
            message = _("{option} names {name}, which this list does not have.")
            raise FileError(
                message.format(option=f"--{topic}", name=quoted(subject)) + suggestion(subject, sorted(known))
            )


def remarks(found: ReliefList) -> Iterator[str]:
    if found.guessed_encoding:
        yield _("The file is read as {encoding}.").format(encoding=found.guessed_encoding)
    yield from found.notices
    tags = (entry.case["tag"] for entry in found.entries if "tag" in entry.case)
    yield from (sentence_on(tag, other) for tag, other in near_duplicates(tags).items())
    for column in found.columns:
        if not column.use and not column.is_result:
            yield f"{_('Column {column} is not used.').format(column=column.name)} {column.remark}".strip()
        elif column.remark:
            yield _("Column {column}: {remark}").format(column=column.name, remark=column.remark)
    if results := found.unused_results:
        yield _("Earlier results are not used: {columns}.").format(columns=", ".join(results))
    for question in found.questions:
        if not question.answer:
            count = len(question.rows)
            message = ngettext(
                "{count} row needs an answer: use {option}", "{count} rows need an answer: use {option}", count
            )
            yield f"{question.text} {message.format(count=count, option=_option_for(question))}"


def _option_for(question: Question) -> str:
    answers = "|".join(list(question.options)[:12]) or "25C"
    if question.topic in _BY_KEY:
        return f"--answer {question.key}={answers}"
    return f"--{question.topic} {question.subject}{'=' if question.subject else ''}{answers}"
