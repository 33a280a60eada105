from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0007_verdicts_of_revisions"),
    ]

    operations = [
        migrations.AlterField(
            model_name="project",
            name="company",
            field=models.CharField(
                blank=True,
                help_text="The company that issues the sheets. Its name and logo are at the top of every document.",
                max_length=120,
                verbose_name="company",
            ),
        ),
        migrations.AlterField(
            model_name="project",
            name="document_prefix",
            field=models.CharField(
                blank=True,
                default="CALC-",
                help_text="Each device's sheet is numbered with this prefix and a running number, such as CALC-001.",
                max_length=60,
                verbose_name="document number prefix",
            ),
        ),
        migrations.AlterField(
            model_name="signature",
            name="identified_by",
            field=models.CharField(
                blank=True,
                choices=[
                    ("sso", "Identified by single sign-on"),
                    ("address", "Identified by a confirmed e-mail address"),
                    ("word", "Identity not verified by this server"),
                ],
                max_length=20,
            ),
        ),
    ]
