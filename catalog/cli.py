"""The `splinecat` command."""

import gc
import os
import sys

from . import console


def main() -> None:
    console.prepare()
    # Starting makes many objects that stay, and at Python's default would search them for garbage again and again.
    gc.set_threshold(20_000, 10, 10)
    try:
        if sys.argv[1:2] == ["lookup"]:
            # A lookup needs no settings, home folder or database, and starts faster without Django.
            from .lookup import main as lookup

            sys.exit(lookup(sys.argv[2:]))
        _run_django_command()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)


def _run_django_command() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "catalog.settings")
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    try:
        django.setup()
    except ImproperlyConfigured as error:
        sys.exit(f"Error: {error}")
    # Python would take all that is loaded apart at the end, which is a fifth of a short command's time.
    gc.freeze()
    execute_from_command_line(["splinecat", *sys.argv[1:]])
