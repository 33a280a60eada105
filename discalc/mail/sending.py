"""Writing a mail, and delivering it.

Each attempt queues the next before it starts, so a worker that dies in the middle of one loses nothing.
"""

import logging
from collections.abc import Mapping
from datetime import timedelta
from email.charset import QP, Charset
from email.header import Header
from email.utils import make_msgid, parseaddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django_tasks import TaskContext, task
from django_tasks_db.models import DBTaskResult

from discalc.hosting.redaction import redacted
from discalc.mail import smtp
from discalc.mail.models import Letter
from discalc.mail.site import site_address
from discalc.sheets.text import one_line, printable

logger = logging.getLogger(__name__)

PAUSES = tuple(timedelta(minutes=minutes) for minutes in (2, 5, 15, 60, 240, 720))  # between attempts
_LONGEST_ATTEMPT = timedelta(seconds=smtp.ANSWER_WAIT, minutes=3)
_LONGEST_SUBJECT = 200
_ENCODED_WORD = 60  # characters, so that the first fits on the line beside "Subject:"
_BEFORE_IMPORTS = 10  # a priority in the queue
_NO_AUTOMATIC_REPLIES = {"Auto-Submitted": "auto-generated", "X-Auto-Response-Suppress": "All"}


def write(to: str, language: str, name: str, context: Mapping[str, Any], **on_bounce: Any) -> None:
    """From templates/mail/NAME.txt, which has a subject and a body. Without a mail server, nothing happens."""
    if settings.EMAIL_HOST:
        with translation.override(language or translation.get_language()):
            subject, body = (
                render_to_string(f"mail/{name}.txt", {**context, "site": site_address(), "part": part})
                for part in ("subject", "body")
            )
        post(to, subject, body, **on_bounce)


def post(to: str, subject: str, body: str, *, sender: Any = None, page: str = "") -> None:
    """The queue is in the same database, so a change and its mail are written together or not at all.

    If it bounces, the user `sender` is told, and is led to `page`.
    """
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    with transaction.atomic():
        if page:  # The new mail replaces earlier ones that bounced.
            Letter.objects.filter(to=to, page=page, has_bounced=True).delete()
        letter = Letter.objects.create(
            to=to,
            sender=sender,
            page=page,
            site=site_address() if page else "",
            subject=one_line(subject)[:_LONGEST_SUBJECT],
            body=printable(body.replace("\r\n", "\n")).strip() + "\n",
            message_id=make_msgid(domain=domain),
        )
        send_afresh(letter)


def send_afresh(letter: Letter) -> None:
    with transaction.atomic():
        queued = deliver.using(priority=_BEFORE_IMPORTS).enqueue(letter.pk)
        Letter.objects.filter(pk=letter.pk).update(
            attempts=0, has_bounced=False, next_attempt=timezone.now(), task_id=queued.id
        )


@task(takes_context=True)
def deliver(context: TaskContext, pk: int) -> None:
    letter = _take_up(pk, context.task_result.id)
    if letter is None:
        return
    try:
        with get_connection() as connection:
            connection.send_messages([_message(letter)])
    except (OSError, ValueError) as error:  # smtplib's own errors are OSErrors.
        _note_failure(letter, error)
    else:
        with transaction.atomic():
            Letter.objects.filter(pk=pk).delete()
            _next_task(letter).delete()


@transaction.atomic
def _note_failure(letter: Letter, error: Exception) -> None:
    refusal = smtp.refusal_in(error)
    problem = redacted(one_line(refusal or f"{type(error).__name__}: {error}"))
    logger.error("Mail %s was not sent: %s", letter.pk, problem)
    stored = Letter.objects.filter(pk=letter.pk, task_id=letter.task_id)  # unless it was sent afresh meanwhile
    may_have_arrived, is_bad_address = isinstance(error, smtp.UnansweredError), smtp.blames_the_address(refusal)
    if letter.task_id and not (may_have_arrived or is_bad_address):
        next_attempt = timezone.now() + PAUSES[letter.attempts - 1]
        stored.update(problem=problem, next_attempt=next_attempt)
        _next_task(letter).update(run_after=next_attempt)
        return
    _next_task(letter).delete()
    is_given_up = stored.update(problem=problem, next_attempt=None, task_id="", has_bounced=not may_have_arrived)
    if is_given_up and not may_have_arrived and (sender := letter.sender) and sender.is_active:
        context = {"letter": letter, "is_bad_address": is_bad_address}
        write(sender.email, sender.language or settings.LANGUAGE_CODE, "bounced", context)


def _next_task(letter: Letter) -> QuerySet[Any]:
    return DBTaskResult.objects.filter(pk__in=filter(None, [letter.task_id]))


def _take_up(pk: int, task_id: str) -> Letter | None:
    with transaction.atomic():
        letter = Letter.objects.select_for_update().filter(pk=pk, task_id=task_id).first()
        if letter:
            letter.next_attempt, letter.task_id = None, ""
            if letter.attempts < len(PAUSES):
                # Not while this attempt may still be waiting for its answer, or another worker would send a duplicate.
                letter.next_attempt = timezone.now() + max(PAUSES[letter.attempts], _LONGEST_ATTEMPT)
                letter.task_id = deliver.using(run_after=letter.next_attempt).enqueue(pk).id
            letter.attempts += 1
            letter.save()
        return letter


def _message(letter: Letter) -> EmailMessage:
    subject = letter.subject
    if "=?" in subject or not subject.isascii():  # A mail program would decode "=?…?=", unless that is itself encoded.
        subject = " ".join(Header(subject, "utf-8", _ENCODED_WORD).encode().split())
    headers = {"Message-ID": letter.message_id, **_NO_AUTOMATIC_REPLIES}
    message = EmailMessage(subject, letter.body, to=[letter.to], headers=headers)
    if not letter.body.isascii():  # Django would send 8-bit bytes, which not every server on the way need take.
        seven_bit = Charset("utf-8")
        seven_bit.body_encoding = QP
        message.encoding = seven_bit
    return message
