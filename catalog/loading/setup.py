"""Makes a database ready: schema, standards and roles."""

import hashlib
from pathlib import Path

from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

import calculations
from calculations.tables import FIXTURES

from ..accounts.roles import create_roles
from ..curation.workflow import flag_changed_numbers
from ..database import one_server_at_a_time
from ..models import Standard
from .tables import extend_tables, load_tables


def fingerprint() -> str:
    """Changes whenever a fixture or a calculation does."""
    digest = hashlib.sha256()
    for path in sorted([*Path(calculations.__file__).parent.rglob("*.py"), *FIXTURES.rglob("*.csv")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def is_current() -> bool:
    return is_migrated() and Standard.objects.filter(fingerprint=fingerprint()).exists()


def set_up() -> str:
    """Safe to repeat. Return a sentence about what was done."""
    with one_server_at_a_time():
        call_command("migrate", interactive=False, verbosity=0)
        call_command("createcachetable", verbosity=0)
        with transaction.atomic():
            printed = load_tables()
            sizes, _ = extend_tables()
            create_roles()
            flagged = flag_changed_numbers()
            Standard.objects.update(fingerprint=fingerprint())
    summary = f"Loaded {printed} printed rows and added {sizes} calculated sizes."
    return f"{summary} {flagged} approved splines now calculate differently and await review." if flagged else summary
