from typing import Any

from ...loading.setup import set_up
from ..base import CatalogCommand


class Command(CatalogCommand):
    help = "Migrate the database and load the standards. Safe to repeat."
    needs_setup = False

    def run(self, **options: Any) -> None:
        self.stdout.write(set_up())
