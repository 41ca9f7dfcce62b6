from typing import Any

from django.core.management import CommandError

from ...loading.tables import extend_tables
from ...models import Standard
from ..base import CatalogCommand


class Command(CatalogCommand):
    help = "Add calculated rows for the valid sizes that the tables omit. Safe to repeat."

    def run(self, **options: Any) -> None:
        if not Standard.objects.exists():
            raise CommandError("The standards are not loaded. Run: splinecat setup")
        sizes, rows = extend_tables()
        self.stdout.write(f"The catalog has {sizes} calculated sizes and {rows} calculated rows.")
