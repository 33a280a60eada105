"""A real SMTP server and a real OpenID provider, each on a free port of loopback."""

import asyncio
import re
import threading
from email import message_from_bytes, policy
from html import unescape
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from aiosmtpd.smtp import SMTP
from django.test import Client
from django.urls import reverse
from django.utils import timezone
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

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if not self.refusal:
            envelope.rcpt_tos.append(address)
        return self.refusal or "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.envelopes.append(envelope)
        return "250 OK"

    def collect(self, *, later=False):
        """Works off the queue, `later` also what is not due yet, and gives the mails that arrived."""
        if later:
            DBTaskResult.objects.update(run_after=timezone.now())
        while task := DBTaskResult.objects.ready().first():
            task.claim("test")
            queue_runner("test").run_task(task)
        envelopes, self.envelopes = self.envelopes, []
        mails = [message_from_bytes(each.content, policy=policy.default) for each in envelopes]
        assert [each.rcpt_tos for each in envelopes] == [[mail["To"]] for mail in mails]
        for mail in mails:
            mail.text = mail.get_content().replace("\r\n", "\n")
            mail.links = re.findall(r"^https?://\S+", mail.text, re.MULTILINE)
        return mails


@pytest.fixture
def smtp(settings, transactional_db):
    """The worker closes its database connection, which a test inside a transaction would not survive."""
    handler, loop = MailServer(), asyncio.new_event_loop()
    listening = loop.create_server(lambda: SMTP(handler, hostname="localhost", loop=loop), "127.0.0.1", 0)
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    server = asyncio.run_coroutine_threadsafe(listening, loop).result()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = server.sockets[0].getsockname()
    settings.EMAIL_USE_TLS = False
    handler.stop = lambda: asyncio.run_coroutine_threadsafe(close(), loop).result()

    async def close():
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
    def __init__(self, url):
        self.url = url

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
    from oidc_provider_mock import run_server_in_thread

    with run_server_in_thread(require_nonce=True) as server:
        yield f"http://localhost:{server.server_port}"


@pytest.fixture
def provider(provider_url, settings, monkeypatch, db):
    monkeypatch.setenv("no_proxy", "localhost,127.0.0.1")
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")  # for the provider's side
    settings.OIDC_ISSUER, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = provider_url, "discalc", "secret"
    settings.AUTHENTICATION_BACKENDS = ways_of_signing_in(True, provider_url, "discalc", "secret")
    return Provider(provider_url)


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
