from django.db import migrations, models


class Migration(migrations.Migration):
    """The start that follows fills the new columns from each revision's frozen record."""

    dependencies = [
        ("projects", "0006_libraries"),
    ]

    operations = [
        migrations.AddField(
            model_name="revision",
            name="document_number",
            field=models.CharField(blank=True, max_length=100),
        ),
        migrations.AddField(
            model_name="revision",
            name="governing",
            field=models.CharField(blank=True, max_length=120),
        ),
        migrations.AddField(
            model_name="revision",
            name="grade",
            field=models.CharField(
                choices=[
                    ("clear", "Clear"),
                    ("provisional", "Provisional"),
                    ("ungraded", "Ungraded pass"),
                    ("doubtful", "Doubtful"),
                    ("fail", "Fail"),
                    ("invalid", "Incomplete"),
                ],
                default="invalid",
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="only_rated",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="revision",
            name="size",
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.AddField(
            model_name="revision",
            name="utilisation",
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.AddField(
            model_name="revision",
            name="warning_count",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddIndex(
            model_name="revision",
            index=models.Index(
                fields=["device", "state", "number", "grade", "document_number"], name="revisions_in_force"
            ),
        ),
        migrations.AlterField(
            model_name="device",
            name="grade",
            field=models.CharField(
                choices=[
                    ("clear", "Clear"),
                    ("provisional", "Provisional"),
                    ("ungraded", "Ungraded pass"),
                    ("doubtful", "Doubtful"),
                    ("fail", "Fail"),
                    ("invalid", "Incomplete"),
                ],
                default="invalid",
                max_length=20,
            ),
        ),
    ]
