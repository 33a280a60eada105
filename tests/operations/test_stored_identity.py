"""Who is who, through an upgrade, a backup and a restore."""

from django.core.management import call_command

from discalc import sheets
from discalc.accounts import confirming
from discalc.accounts.models import User
from discalc.mail import sending
from discalc.projects import inviting
from discalc.projects.models import Device, Project, Role


def test_the_first_releases_token_signs_and_new_tables_are_restored(
    first_format, restore_afresh, contents, settings, client, tmp_path
):
    restore_afresh(first_format)
    sheets.prepare()
    settings.EMAIL_HOST = "127.0.0.1"  # Nothing is sent: no worker runs.
    address = f"/api/v1/devices/{Device.objects.get(tag='PSE-101').pk}/sheet"
    pdf = client.get(address, headers={"Authorization": f"Bearer discalc_{'0' * 43}"}).getvalue()
    assert sheets.verify(pdf).signatures[0].signer.identified_by == "word"

    owner = User.objects.get(name="Owner")
    confirming.confirm(owner)
    owner.sign_ons.create(issuer="https://id.example", subject="1")
    inviting.invite(Project.objects.get(), owner, "new@example.com", Role.VIEWER)
    sending.post(owner.email, "主题", "Body")
    before = contents()
    assert [len(before[table]) for table in ("accounts.signon", "projects.invitation", "mail.letter")] == [1, 1, 2]
    call_command("backup", tmp_path / "site.zip")
    restore_afresh(tmp_path / "site.zip")
    assert contents() == before
