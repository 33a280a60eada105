"""A real SMTP server and a real OpenID provider, each on a free port of loopback."""

import asyncio
import json
import re
import threading
import time
from email import message_from_bytes, policy
from functools import cache
from html import unescape
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from aiosmtpd.smtp import SMTP
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from django.utils.http import http_date
from django_tasks_db.models import DBTaskResult

from discalc import sheets
from discalc.accounts import confirming
from discalc.accounts.configuration import ways_of_signing_in
from discalc.accounts.models import User
from discalc.lists.worker import queue_runner


class MailServer:
    def __init__(self):
        self.envelopes = []
        self.refusal = ""  # such as "451 Try later"
        self.refused = None  # the one address that gets the refusal, or None for all
        self.options = {}  # of aiosmtpd's SMTP, for the next connection
        self.after_data = None  # a coroutine function of the server, which may give its answer

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if self.refusal and self.refused in (None, address):
            return self.refusal
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.envelopes.append(envelope)
        return (self.after_data and await self.after_data(server)) or "250 OK"

    def collect(self, *, later=False):
        """Works off the queue, `later` also what is not due yet, and gives the mails that arrived."""
        if later:
            DBTaskResult.objects.update(run_after=timezone.now())
        while task := DBTaskResult.objects.ready().first():
            task.claim("test")
            queue_runner("test").run_task(task)
        envelopes, self.envelopes = self.envelopes, []
        assert all(each.content.isascii() for each in envelopes)
        mails = [message_from_bytes(each.content, policy=policy.default) for each in envelopes]
        assert [each.rcpt_tos for each in envelopes] == [[mail["To"]] for mail in mails]
        for mail in mails:
            mail.text = mail.get_content().replace("\r\n", "\n")
            mail.links = re.findall(r"^https?://\S+", mail.text, re.MULTILINE)
        return mails


@pytest.fixture
def smtp(settings, transactional_db):
    """The worker closes its database connection, which a test inside a transaction would not survive."""
    handler, loop, servers = MailServer(), asyncio.new_event_loop(), []

    def listen(**options):
        def converse():
            return SMTP(handler, hostname="localhost", loop=loop, **handler.options)

        listening = loop.create_server(converse, "127.0.0.1", 0, **options)
        servers.append(asyncio.run_coroutine_threadsafe(listening, loop).result())
        settings.EMAIL_HOST, settings.EMAIL_PORT = servers[-1].sockets[0].getsockname()

    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    listen()
    handler.listen = listen
    settings.EMAIL_BACKEND = "discalc.mail.smtp.EmailBackend"
    settings.EMAIL_USE_TLS = False
    handler.stop = lambda: asyncio.run_coroutine_threadsafe(close(), loop).result()

    async def close():
        for server in servers:
            server.close()

    yield handler
    handler.stop()
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    loop.close()


@pytest.fixture
def confirmed():
    def confirm(*users):
        for user in users:
            confirming.confirm(user)
        return users[0]

    return confirm


class Provider:
    def __init__(self, url, monkeypatch):
        self.url, self._monkeypatch = url, monkeypatch

    def responds(self, ahead_by=0, **fields):
        """Its responses bear the time of a clock that is `ahead_by` seconds, or none. Tokens come with `fields`."""
        from authlib.oauth2.rfc6750 import BearerTokenGenerator
        from werkzeug.serving import WSGIRequestHandler

        def date(handler):
            return "" if ahead_by is None else http_date(time.time() + ahead_by)

        generate = BearerTokenGenerator.generate
        self._monkeypatch.setattr(WSGIRequestHandler, "date_time_string", date)
        self._monkeypatch.setattr(BearerTokenGenerator, "generate", lambda *a, **k: generate(*a, **k) | fields)

    def knows(self, subject, **claims):
        """knows("checker") is Checker, checker@example.com, verified. The claims go into each ID token as they are."""
        usual = {"name": subject.title(), "email": f"{subject}@example.com", "email_verified": True}
        claims = {name: value for name, value in (usual | claims).items() if value is not None or name not in usual}
        requests.put(f"{self.url}/users/{subject}", json=claims, timeout=30).raise_for_status()

    def question(self, leaving_page):
        return unescape(re.search(r'content="0; url=([^"]+)"', leaving_page.text)[1])

    def parameters(self, leaving_page):
        return {name: value for name, (value,) in parse_qs(urlsplit(self.question(leaving_page)).query).items()}

    def answer(self, leaving_page, subject, **claims):
        """Signs in at the provider, and gives the address of the answer."""
        self.knows(subject, **claims)
        sent = requests.post(self.question(leaving_page), {"sub": subject}, allow_redirects=False, timeout=30)
        return sent.headers["Location"]

    def sign_on(self, subject, client=None, onward="", **claims):
        """The last page, with the browser as its `client`."""
        client = client or Client()
        leaving = client.post(reverse("sign-on"), {"next": onward})
        return client.get(self.answer(leaving, subject, **claims), follow=True)

    def link(self, user):
        """The user's browser, signed in. Their subject is the first part of their address."""
        subject = user.email.partition("@")[0]
        user.sign_ons.create(issuer=self.url, subject=subject)
        return self.sign_on(subject).client


@pytest.fixture(scope="session")
def provider_url():
    from authlib.oidc.core.grants import code
    from oidc_provider_mock import run_server_in_thread

    # The provider would check the primes of its own key for every token that it signs.
    load, loaded = code.import_any_key, cache(lambda text: load(json.loads(text)))
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread(require_nonce=True) as server:
        patch.setattr(code, "import_any_key", lambda key: loaded(json.dumps(key)))
        yield f"http://localhost:{server.server_port}"


@pytest.fixture
def provider(provider_url, settings, monkeypatch, db):
    monkeypatch.setenv("no_proxy", "localhost,127.0.0.1")
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")  # for the provider's side
    settings.OIDC_ISSUER, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = provider_url, "discalc", "secret"
    settings.AUTHENTICATION_BACKENDS = ways_of_signing_in(True, provider_url, "discalc", "secret")
    return Provider(provider_url, monkeypatch)


@pytest.fixture
def switch_passwords_off(provider, settings):
    def switch():
        settings.PASSWORDS = False
        settings.AUTHENTICATION_BACKENDS = ways_of_signing_in(False, provider.url, "discalc", "secret")

    return switch


@pytest.fixture
def admin(client_of, password):
    return client_of(User.objects.create_superuser("admin@example.com", password, name="Administrator"))


@pytest.fixture
def issue_form(device):
    """The address of the form that issues the first revision, and what is typed into it."""
    device.refresh_from_db()
    typed = {"label": "A", "purpose": "For purchase", "version": device.version, "number": 1}
    return reverse("device-issue", args=[device.pk]), typed | {"language": "en", "paper": "A4"}


@pytest.fixture
def identified():
    """How each signer of a PDF was identified, as the file says."""
    return lambda pdf: [signature.signer.identified_by for signature in sheets.verify(pdf).signatures]
