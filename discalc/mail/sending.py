"""Writing a mail, and delivering it.

Each attempt queues the next before it starts, so a worker that dies in the middle of one loses nothing.
"""

import logging
from collections.abc import Mapping
from datetime import timedelta
from email.header import Header
from email.utils import make_msgid, parseaddr
from smtplib import SMTPRecipientsRefused
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django_tasks import TaskContext, task
from django_tasks_db.models import DBTaskResult

from discalc.hosting.redaction import redacted
from discalc.mail.models import Letter
from discalc.mail.site import site_address
from discalc.sheets.text import one_line, printable

logger = logging.getLogger(__name__)

PAUSES = tuple(timedelta(minutes=minutes) for minutes in (2, 5, 15, 60, 240, 720))  # between attempts
_LONGEST_SUBJECT = 200
_ENCODED_WORD = 60  # characters, so that the first fits on the line beside "Subject:"
_BEFORE_IMPORTS = 10  # a priority in the queue
_NO_AUTOMATIC_REPLIES = {"Auto-Submitted": "auto-generated", "X-Auto-Response-Suppress": "All"}


def write(to: str, language: str, name: str, context: Mapping[str, Any]) -> None:
    """From templates/mail/NAME.txt, which has a subject and a body. Without a mail server, nothing happens."""
    if settings.EMAIL_HOST:
        with translation.override(language or translation.get_language()):
            subject, body = (
                render_to_string(f"mail/{name}.txt", {**context, "site": site_address(), "part": part})
                for part in ("subject", "body")
            )
        post(to, subject, body)


def post(to: str, subject: str, body: str) -> None:
    """The queue is in the same database, so a change and its mail are written together or not at all."""
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    with transaction.atomic():
        letter = Letter.objects.create(
            to=to,
            subject=one_line(subject)[:_LONGEST_SUBJECT],
            body=printable(body.replace("\r\n", "\n")).strip() + "\n",
            message_id=make_msgid(domain=domain),
        )
        send_afresh(letter)


def send_afresh(letter: Letter) -> None:
    with transaction.atomic():
        queued = deliver.using(priority=_BEFORE_IMPORTS).enqueue(letter.pk)
        Letter.objects.filter(pk=letter.pk).update(attempts=0, next_attempt=timezone.now(), task_id=queued.id)


@task(takes_context=True)
def deliver(context: TaskContext, pk: int) -> None:
    letter = _take_up(pk, context.task_result.id)
    if letter is None:
        return
    stored, following = Letter.objects.filter(pk=pk), DBTaskResult.objects.filter(pk__in=filter(None, [letter.task_id]))
    try:
        _message(letter).send()
    except (OSError, ValueError) as error:  # smtplib's own errors are OSErrors.
        problem = redacted(one_line(_in_words(error)))
        logger.error("Mail %s was not sent: %s", pk, problem)
        stored.update(problem=problem)
        if _is_final(error):
            stored.update(next_attempt=None, task_id="")
            following.delete()
    else:
        stored.delete()
        following.delete()


def _take_up(pk: int, task_id: str) -> Letter | None:
    with transaction.atomic():
        letter = Letter.objects.select_for_update().filter(pk=pk, task_id=task_id).first()
        if letter:
            letter.next_attempt, letter.task_id = None, ""
            if letter.attempts < len(PAUSES):
                letter.next_attempt = timezone.now() + PAUSES[letter.attempts]
                letter.task_id = deliver.using(run_after=letter.next_attempt).enqueue(pk).id
            letter.attempts += 1
            letter.save()
        return letter


def _message(letter: Letter) -> EmailMessage:
    subject = letter.subject
    if "=?" in subject or not subject.isascii():  # A mail program would decode "=?…?=", unless that is itself encoded.
        subject = " ".join(Header(subject, "utf-8", _ENCODED_WORD).encode().split())
    headers = {"Message-ID": letter.message_id, **_NO_AUTOMATIC_REPLIES}
    return EmailMessage(subject, letter.body, to=[letter.to], headers=headers)


def _in_words(error: Exception) -> str:
    if isinstance(error, SMTPRecipientsRefused):
        return " ".join(f"{code} {words.decode(errors='replace')}" for code, words in error.recipients.values())
    return f"{type(error).__name__}: {error}"


def _is_final(error: Exception) -> bool:
    """Only a fault of the address. Any other may be put right on the server meanwhile."""
    if isinstance(error, SMTPRecipientsRefused):
        return all(code >= 500 for code, _words in error.recipients.values())
    return not isinstance(error, OSError)
