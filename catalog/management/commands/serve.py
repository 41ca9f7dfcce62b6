import sys
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser

from ...accounts import first_admin
from ...loading.setup import is_current, set_up
from ..base import CatalogCommand

_EVERY_ADDRESS = ("0.0.0.0", "::", "*")


class Command(CatalogCommand):
    help = "Run setup if it is due, then serve the catalog."
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
        parser.add_argument("--port", default=8000, type=int, help="default: %(default)s")
        parser.add_argument(
            "--workers", type=int, metavar="N", help="processes; on Linux by default one a core, up to 4"
        )

    def run(self, **options: Any) -> None:
        from ... import serving
        from ...wsgi import application

        host, port = options["host"], options["port"]
        if not 0 <= port <= 65535:
            raise CommandError("The port must be between 0 and 65535.")
        if options["workers"] not in (None, *range(1, 65 if sys.platform == "linux" else 2)):
            raise CommandError("There can be 1 to 64 workers on Linux, and elsewhere one.")
        if not is_current():
            self.stdout.write("Setting up the database …")
            self.stdout.flush()
            self.stdout.write(set_up())
        name = f"[{host}]" if ":" in host else host
        if host not in _EVERY_ADDRESS:
            settings.ALLOWED_HOSTS.append(name)
        elif not settings.NAMED_HOSTS:
            settings.ALLOWED_HOSTS.append("*")
        try:
            sockets = serving.listen(host, port)
        except (OSError, ValueError) as error:
            raise CommandError(f"Cannot listen on {name}:{port}: {getattr(error, 'strerror', error)}") from error
        url = f"http://{'localhost' if host in _EVERY_ADDRESS else name}:{sockets[0].getsockname()[1]}"
        self.stdout.write(f"splinecat is running at {url}/")
        if first_admin.is_needed():
            self.stdout.write(first_admin.invitation(url))
        self.stdout.flush()
        serving.run(application, sockets, options["workers"] or serving.usual_workers())
