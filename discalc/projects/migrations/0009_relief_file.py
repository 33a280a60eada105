from collections.abc import Collection
from typing import Any

from django.apps.registry import Apps
from django.db import migrations, models

USUAL = ["blocked_outlet", "fire", "control_valve", "tube_rupture", "thermal_expansion", "loss_of_cooling", "runaway"]
ADDED = ["overfilling", "backflow", "abnormal_heat", "gas_blow_by", "underpressure"]


def note_open_causes(apps: Apps, _editor: object) -> None:
    """A revision keeps the checklist that it was issued with."""

    def note(model: Any, pk: int, listed: list[str], considered: Collection[str]) -> None:
        causes = [cause for cause in listed if cause not in considered]
        model.objects.filter(pk=pk).update(open_causes=causes, open_cause_count=len(causes))

    device, scenario, revision = (apps.get_model("projects", name) for name in ("Device", "Scenario", "Revision"))
    for pk, dismissed in list(device.objects.values_list("pk", "dismissed")):
        causes = scenario.objects.filter(device=pk, deleted_at=None).values_list("cause", flat=True)
        note(device, pk, USUAL + ADDED, {*causes, *dismissed})
    for pk in list(revision.objects.values_list("pk", flat=True)):
        frozen = revision.objects.values_list("frozen", flat=True).get(pk=pk)
        note(revision, pk, USUAL, {*frozen["causes"], *frozen["dismissed"]})


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0008_plain_labels"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="revision",
            name="revisions_in_force",
        ),
        migrations.AddField(
            model_name="device",
            name="attachments",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="device",
            name="description",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="device",
            name="drawings",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="device",
            name="open_cause_count",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="device",
            name="open_causes",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="project",
            name="own_causes",
            field=models.JSONField(blank=True, default=list, editable=False),
        ),
        migrations.AddField(
            model_name="revision",
            name="open_cause_count",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="revision",
            name="open_causes",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="scenario",
            name="narrative",
            field=models.TextField(blank=True),
        ),
        migrations.AlterField(
            model_name="event",
            name="kind",
            field=models.CharField(
                choices=[
                    ("project_created", "Created the project"),
                    ("project_copied", "Copied the project from “%(subject)s”"),
                    ("project_edited", "Edited the project's details"),
                    ("project_deleted", "Deleted the project"),
                    ("project_restored", "Restored the project"),
                    ("role_given", "Gave %(subject)s the role %(role)s"),
                    ("invited", "Invited %(subject)s in the role %(role)s"),
                    ("uninvited", "Withdrew the invitation of %(subject)s"),
                    ("joined", "Joined as %(subject)s, in the role %(role)s"),
                    ("member_removed", "Removed %(subject)s from the project"),
                    ("device_created", "Created the equipment"),
                    ("device_copied", "Copied the equipment from %(subject)s"),
                    ("device_imported", "Imported the equipment from %(subject)s"),
                    ("device_edited", "Edited the equipment's details"),
                    ("device_deleted", "Deleted the equipment"),
                    ("device_restored", "Restored the equipment"),
                    ("scenario_added", "Added the scenario “%(subject)s”"),
                    ("scenario_edited", "Edited the scenario “%(subject)s”"),
                    ("scenario_deleted", "Deleted the scenario “%(subject)s”"),
                    ("scenario_restored", "Restored the scenario “%(subject)s”"),
                    ("cause_dismissed", "Dismissed a cause"),
                    ("cause_reopened", "Reopened a cause"),
                    ("cause_listed", "Added the cause “%(subject)s” to the project"),
                    ("cause_unlisted", "Removed the cause “%(subject)s” from the project"),
                    ("attached", "Attached the file “%(subject)s”"),
                    ("attachment_removed", "Removed the attachment “%(subject)s”"),
                    ("action_added", "Added action item %(subject)s"),
                    ("action_edited", "Edited action item %(subject)s"),
                    ("issued", "Signed and issued revision %(subject)s for review"),
                    ("issued_unchecked", "Signed and issued revision %(subject)s without a check"),
                    ("checked", "Signed revision %(subject)s as checked"),
                    ("approved", "Signed revision %(subject)s as approved"),
                    ("returned", "Returned revision %(subject)s"),
                    ("withdrawn", "Withdrew revision %(subject)s"),
                ],
                max_length=30,
            ),
        ),
        migrations.AlterField(
            model_name="project",
            name="document_prefix",
            field=models.CharField(
                blank=True,
                default="CALC-",
                help_text="Each calculation sheet is numbered with this prefix and a running number, such as CALC-001.",
                max_length=60,
                verbose_name="document number prefix",
            ),
        ),
        migrations.AlterField(
            model_name="scenario",
            name="cause",
            field=models.CharField(blank=True, max_length=64, verbose_name="cause"),
        ),
        migrations.AddIndex(
            model_name="revision",
            index=models.Index(
                fields=["device", "state", "number", "grade", "document_number", "open_cause_count", "fingerprint"],
                name="revisions_in_force",
            ),
        ),
        migrations.RunPython(note_open_causes, migrations.RunPython.noop),
    ]
