from django.db import migrations, models


class Migration(migrations.Migration):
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
