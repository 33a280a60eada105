import django.db.models.deletion
from django.db import migrations, models

GRADES = [
    ("clear", "Clear"),
    ("provisional", "Provisional"),
    ("doubtful", "Doubtful"),
    ("fail", "Fail"),
    ("invalid", "Incomplete"),
]


class Migration(migrations.Migration):
    """The start that follows fills the new columns and the new table, because the program's version has changed."""

    dependencies = [("projects", "0002_warning_count")]

    operations = [
        migrations.AddField("device", "grade", models.CharField(choices=GRADES, default="invalid", max_length=20)),
        migrations.AddField("device", "only_rated", models.BooleanField(default=False)),
        migrations.RemoveIndex("device", "devices_by_status"),
        migrations.AddIndex("device", models.Index(fields=["project", "deleted_at", "grade"], name="devices_by_grade")),
        migrations.CreateModel(
            name="Reassessment",
            fields=[
                (
                    "revision",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="reassessment",
                        serialize=False,
                        to="projects.revision",
                    ),
                ),
                ("program_version", models.CharField(max_length=40)),
                ("grade", models.CharField(blank=True, max_length=20)),
                ("reasons", models.JSONField(default=dict)),
            ],
        ),
    ]
