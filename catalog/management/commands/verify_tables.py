import csv
from typing import Any

from django.core.management import CommandParser

from calculations import verify_tables

from ..base import CatalogCommand


class Command(CatalogCommand):
    help = "Recalculate every printed cell that has a formula, and list those that are off. Needs no database."
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--csv", action="store_true", help="print file,row,column,printed,calculated")

    def run(self, **options: Any) -> None:
        found = verify_tables()
        if options["csv"]:
            columns = ("file", "row", "column", "printed", "calculated")
            rows = ([getattr(cell, name) for name in columns] for cell in found)
            csv.writer(self.stdout, lineterminator="\n").writerows([columns, *rows])
            return
        for cell in found:
            result = f"calculated {cell.calculated}" if cell.calculated else "no formula"
            self.stdout.write(
                f"{cell.file}:{cell.row} ({cell.label}) {cell.column}: printed {cell.printed}, {result} [{cell.cause}]"
            )
        self.stdout.write(f"{len(found)} discrepancies in our copy.")
