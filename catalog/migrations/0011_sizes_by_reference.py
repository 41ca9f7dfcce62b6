from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0010_indexes_for_lists"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="size",
            index=models.Index(fields=["reference_diameter"], name="sizes_by_reference"),
        ),
    ]
