"""The conversation with the mail server, where smtplib's own falls short."""

import re
import smtplib
from base64 import b64encode
from typing import Any

from django.core.mail.backends import smtp

ANSWER_WAIT = 600  # seconds after a mail's last line, as RFC 5321 asks: a server may scan the mail before it answers
_END_OF_MAIL = b"\r\n.\r\n"
_CONTINUE, _AUTHENTICATED = 334, 235

# The status codes are those of RFC 3463. Many servers give none, or one that is too general, so their words count too.
_NO_SUCH_MAILBOX = re.compile(r"\b5\.(1\.(1|2|3|6|10)|2\.1)\b")
_UNKNOWN = re.compile(
    r"no such|unknown (user|recipient|mailbox|local)|(user|recipient|mailbox) (is )?(unknown|not found|unavailable)"
    r"|does ?n.t exist|invalid (recipient|mailbox|address|user)|unroute?able|5\.4\.1 recipient address rejected"
)
_ABOUT_THIS_SERVER = re.compile(r"\b5\.7\.\d|\b5\.1\.[78]\b|relay(?! recipient table)|sender|authenticat")


class UnansweredError(smtplib.SMTPException):
    """The server has the whole mail, and did not say whether it took it."""


class _Connection(smtplib.SMTP):
    _awaits_answer = False

    def login(self, user: str, password: str, *, initial_response_ok: bool = True) -> tuple[int, bytes]:
        """smtplib can send only ASCII, where RFC 4616 has UTF-8."""
        if (user + password).isascii():
            return super().login(user, password, initial_response_ok=initial_response_ok)
        self.ehlo_or_helo_if_needed()
        answers = {"PLAIN": [f"\0{user}\0{password}"], "LOGIN": [user, password]}
        offered = self.esmtp_features.get("auth", "").upper().split()
        if not (mechanism := next((each for each in answers if each in offered), None)):
            raise smtplib.SMTPNotSupportedError("The server offers neither AUTH PLAIN nor AUTH LOGIN.")
        code, words = self.docmd("AUTH", mechanism)
        for answer in answers[mechanism]:
            if code == _CONTINUE:
                code, words = self.docmd(b64encode(answer.encode(errors="surrogateescape")).decode())
        if code != _AUTHENTICATED:
            raise smtplib.SMTPAuthenticationError(code, words)
        return code, words

    def send(self, s: Any) -> None:
        super().send(s)
        self._awaits_answer = isinstance(s, bytes) and s.endswith(_END_OF_MAIL)
        if self.sock:
            self.sock.settimeout(ANSWER_WAIT if self._awaits_answer else self.timeout)

    def getreply(self) -> tuple[int, bytes]:
        try:
            return super().getreply()
        except smtplib.SMTPServerDisconnected as error:  # smtplib reports a timeout so too
            if self._awaits_answer:
                raise UnansweredError(
                    "The server got the whole mail, but did not answer. It may have arrived."
                ) from error
            raise


class _ConnectionInTLS(_Connection, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _ConnectionInTLS if self.use_ssl else _Connection


def refusal_in(error: Exception) -> str:
    """The server's answer to the recipient or to the mail itself, with its code. Empty for any other error."""
    answers: list[tuple[Any, ...]] = [error.args] if isinstance(error, smtplib.SMTPDataError) else []
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        answers += error.recipients.values()
    return " ".join(f"{code} {words.decode(errors='replace')}" for code, words in answers)


def blames_the_address(refusal: str) -> bool:
    """Whether the e-mail address is wrong. Other refusals, such as "Relay access denied", may be temporary."""
    words = re.sub(r"\S*@\S*", "", refusal.lower())
    is_unknown = _NO_SUCH_MAILBOX.search(words) or _UNKNOWN.search(words)
    return bool(words.startswith("5") and is_unknown and not _ABOUT_THIS_SERVER.search(words))
