from typing import Any

from django.core.management import CommandParser

from ..base import CatalogCommand


class Command(CatalogCommand):
    help = "Create or upgrade the splinecat_ tables in another database, and replace their rows."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("url", help="a SQLAlchemy URL")

    def run(self, **options: Any) -> None:
        from ...warehouse.publishing import publish

        self.stdout.write(f"Published {publish(options['url'])} rows.")
