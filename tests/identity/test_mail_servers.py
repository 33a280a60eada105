"""Mail servers as they really behave: their refusals, their delays, their encryption and their passwords."""

import asyncio
from datetime import timedelta

import pytest
from aiosmtpd.smtp import AuthResult
from cryptography.hazmat.primitives.serialization import Encoding
from django.urls import reverse
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from discalc.accounts.models import User
from discalc.mail import sending
from discalc.mail import smtp as conversation
from discalc.mail.models import Letter
from tests.sheets import authority

RELAY_DENIED = "554 5.7.1 <new@example.com>: Relay access denied"
NO_MAILBOX = "550 5.1.1 <new@example.com>: Recipient address rejected: User unknown"


def every_attempt(smtp):
    return [mail for _ in range(len(sending.PAUSES) + 2) for mail in smtp.collect(later=True)]


@pytest.mark.parametrize(
    "refusal",
    [
        NO_MAILBOX,
        "550 5.1.1 <sender.relay@example.com>: Recipient address rejected: User unknown in relay recipient table",
        "550 5.1.10 RESOLVER.ADR.RecipientNotFound; Recipient not found by SMTP address lookup",
        "550 5.4.1 Recipient address rejected: Access denied. AS(201806281)",
        "550 5.2.1 The email account that you tried to reach is disabled.",
        "550 Unrouteable address",
        "550 Mailbox not found",
        "550 User not found: new@example.com",
    ],
)
def test_refusals_of_the_address(refusal):
    assert conversation.blames_the_address(refusal)


@pytest.mark.parametrize(
    "refusal",
    [
        RELAY_DENIED,
        "554 Relay access denied",
        "550 relay not permitted",
        "550 5.7.54 SMTP; Unable to relay recipient in non-accepted domain",
        "550 5.7.64 TenantAttribution; Relay Access Denied",
        "553 sorry, that domain isn't in my list of allowed rcpthosts (#5.7.1)",
        "530 Authentication required",
        "550 5.1.0 <discalc@example.com>: Sender address rejected: User unknown in virtual mailbox table",
        "554 5.7.1 Service unavailable; Client host [192.0.2.1] blocked",
        "552 5.2.2 Mailbox full",
        "450 4.1.1 <new@example.com>: Recipient address rejected: User unknown",
        "",
    ],
)
def test_refusals_that_may_be_put_right(refusal):
    assert not conversation.blames_the_address(refusal)


def test_a_mail_leaves_once_the_relay_is_put_right(smtp):
    smtp.refusal = RELAY_DENIED
    sending.post("new@example.com", "Subject", "Body")
    smtp.collect()
    letter = Letter.objects.get()
    assert DBTaskResult.objects.get(pk=letter.task_id).run_after == letter.next_attempt
    assert letter.next_attempt <= timezone.now() + timedelta(minutes=2)
    smtp.refusal = ""
    assert len(every_attempt(smtp)) == 1


def test_a_server_that_scans_a_mail_before_it_answers_gets_one_copy(smtp, settings):
    settings.EMAIL_TIMEOUT = 2
    smtp.after_data = lambda server: asyncio.sleep(2.5)
    sending.post("new@example.com", "Subject", "Body")
    assert (len(every_attempt(smtp)), Letter.objects.count()) == (1, 0)


def test_no_second_worker_starts_while_the_first_may_wait_for_its_answer(smtp):
    sending.post("new@example.com", "Subject", "Body")
    letter = Letter.objects.get()
    following = DBTaskResult.objects.get(pk=sending._take_up(letter.pk, letter.task_id).task_id)
    assert following.run_after > timezone.now() + timedelta(seconds=conversation.ANSWER_WAIT)


@pytest.fixture
def invite(smtp, owner, confirmed, project, client_of):
    """Gives a function for the text of the sharing page."""
    browser = client_of(confirmed(owner))

    def invite():
        browser.post(reverse("member-role", args=[project.pk]), {"email": "new@example.com", "role": "viewer"})
        return lambda: browser.get(reverse("project-members", args=[project.pk])).text

    smtp.refused = "new@example.com"
    return invite


@pytest.mark.parametrize("hangs_up", [False, True])
def test_a_server_that_never_answers_gets_one_copy_and_an_administrator_decides(smtp, invite, monkeypatch, hangs_up):
    async def say_nothing(server):
        if hangs_up:
            server.transport.close()
        await asyncio.Event().wait()

    monkeypatch.setattr(conversation, "ANSWER_WAIT", 1)
    smtp.after_data = say_nothing
    sharing_page = invite()
    assert [mail["To"] for mail in every_attempt(smtp)] == ["new@example.com"]
    assert "may have arrived" in Letter.objects.in_trouble().get().problem
    assert "not delivered" not in sharing_page()


def test_a_mail_that_is_put_off_after_its_last_line_is_sent_again(smtp):
    smtp.after_data = lambda server: asyncio.sleep(0, "451 4.7.1 Greylisted")
    sending.post("new@example.com", "Subject", "Body")
    smtp.collect()
    assert Letter.objects.get().problem == "451 4.7.1 Greylisted"
    smtp.after_data = None
    assert len(every_attempt(smtp)) == 1


@pytest.mark.parametrize(("refusal", "advice"), [(NO_MAILBOX, "Check its spelling"), (RELAY_DENIED, "still valid")])
def test_the_sender_of_an_invitation_is_told_once_when_it_bounces(smtp, invite, owner, project, refusal, advice):
    smtp.refusal = refusal
    sharing_page = invite()
    (mail,) = every_attempt(smtp)
    assert (mail["To"], mail["Subject"]) == (owner.email, "Your invitation to new@example.com was not delivered")
    assert advice in mail.text and project.name in mail.text
    assert mail.links == [f"http://testserver{reverse('project-members', args=[project.pk])}"]
    assert "The invitation was not delivered" in sharing_page()

    smtp.refusal = ""
    invite()
    assert [mail["To"] for mail in smtp.collect()] == ["new@example.com"]
    assert "not delivered" not in sharing_page()


def test_a_bounce_is_told_in_the_senders_language(smtp, invite):
    smtp.refusal = NO_MAILBOX
    invite()
    User.objects.update(language="zh-hans")
    assert "未能送达" in smtp.collect()[0]["Subject"]


def test_the_notice_of_a_bounce_may_bounce_too(smtp, invite, owner):
    smtp.refusal, smtp.refused = NO_MAILBOX, None
    invite()
    every_attempt(smtp)
    assert sorted(Letter.objects.values_list("to", flat=True)) == ["new@example.com", owner.email]


def test_any_script_travels_in_seven_bits(smtp, settings):
    settings.DEFAULT_FROM_EMAIL = "爆破片 <discalc@example.com>"
    body = f"Größe 反应釜 = 2 m²\n.\nhttps://discs.example/{'a' * 120}?b=c\n{'釜' * 900}\n"
    sending.post("new@example.com", "主题", body)
    (mail,) = smtp.collect()  # which refuses any 8-bit byte
    assert (mail["From"], mail["Subject"], mail.text) == (settings.DEFAULT_FROM_EMAIL, "主题", body)


@pytest.fixture
def demand_password(smtp, settings, tmp_path, monkeypatch):
    root = authority.certify_authority("Company root")
    (tmp_path / "root.pem").write_bytes(root.certificate.public_bytes(Encoding.PEM))
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "root.pem"))

    def demand(password, mechanism="PLAIN", *, starttls=True):
        def check(server, session, envelope, used, given):
            return AuthResult(success=tuple(given) == (b"discalc", password.encode()), handled=False)

        tls = authority.tls_for_loopback(root, tmp_path)
        smtp.options = {"authenticator": check, "auth_exclude_mechanism": {"PLAIN", "LOGIN"} - {mechanism}}
        smtp.options |= {"auth_required": True, "auth_require_tls": starttls}
        if starttls:
            smtp.options |= {"tls_context": tls, "require_starttls": True}
        else:
            smtp.listen(ssl=tls)
        settings.EMAIL_USE_TLS, settings.EMAIL_USE_SSL = starttls, not starttls
        settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "discalc", password

    return demand


@pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS", "ignore:Session.login_data")
@pytest.mark.parametrize("starttls", [True, False], ids=["STARTTLS", "TLS"])
@pytest.mark.parametrize("mechanism", ["PLAIN", "LOGIN"])
@pytest.mark.parametrize("secret", ["s3cret phrase", "Größe€密码"])
def test_a_password_over_tls(smtp, demand_password, settings, caplog, secret, mechanism, starttls):
    demand_password(secret, mechanism, starttls=starttls)
    settings.EMAIL_HOST_PASSWORD = secret + "!"
    sending.post("new@example.com", "Subject", "Body")
    assert smtp.collect() == []
    assert "535" in Letter.objects.get().problem and secret not in caplog.text
    settings.EMAIL_HOST_PASSWORD = secret
    assert len(smtp.collect(later=True)) == 1


@pytest.mark.parametrize("fault", ["STARTTLS extension not supported", "CERTIFICATE_VERIFY_FAILED"])
def test_nothing_goes_to_a_server_that_cannot_prove_its_name(smtp, demand_password, monkeypatch, fault):
    demand_password("s3cret phrase")
    monkeypatch.delenv("SSL_CERT_FILE")
    if "STARTTLS" in fault:
        smtp.options = {}
    sending.post("new@example.com", "Subject", "Body")
    assert smtp.collect() == []
    letter = Letter.objects.get()
    assert fault in letter.problem and letter.next_attempt
