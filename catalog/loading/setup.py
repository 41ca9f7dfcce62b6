"""Makes a database ready: schema, standards and roles."""

import hashlib
from pathlib import Path

from django.apps import apps
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

import calculations
from calculations.tables import FIXTURES

from .. import own_names, remembered, resolution, text
from ..accounts.roles import create_roles
from ..curation.rereading import reread_links
from ..curation.workflow import flag_changed_numbers
from ..database import one_server_at_a_time
from ..models import Link, Standard
from ..models.part_keys import fill_part_keys
from ..models.tally_triggers import has_triggers
from .ids import reserve_used_ids
from .tables import extend_tables, load_tables


def fingerprint() -> str:
    """Changes whenever a fixture, a calculation or the reading of a link's text does."""
    digest = hashlib.sha256()
    reader = (Path(str(module.__file__)) for module in (own_names, remembered, resolution, text))
    for path in sorted([*Path(calculations.__file__).parent.rglob("*.py"), *FIXTURES.rglob("*.csv"), *reader]):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes()) and has_triggers()


def is_current() -> bool:
    return is_migrated() and Standard.objects.filter(fingerprint=fingerprint()).exists()


def set_up() -> str:
    """Safe to repeat. Return what was done, in words."""
    with one_server_at_a_time():
        call_command("migrate", interactive=False, verbosity=0)
        call_command("createcachetable", verbosity=0)
        with transaction.atomic():
            printed = load_tables()
            sizes, _ = extend_tables()
            findings = update_company_data()
            Standard.objects.update(fingerprint=fingerprint())
    return " ".join([f"Loaded {printed} printed rows and added {sizes} calculated sizes.", *findings])


def update_company_data() -> list[str]:
    """Bring what an earlier release stored up to this one. Return what an administrator should know."""
    reserve_used_ids()
    create_roles()
    fill_part_keys(apps)
    counts = {
        "approved splines now calculate differently and await review.": flag_changed_numbers(),
        "links that could not be read before are now resolved or incomplete.": reread_links(),
        "links now read otherwise; they keep their splines and are listed on the workbench.": Link.objects.filter(
            needs_review=True
        ).count(),
    }
    return [f"{count} {words}" for words, count in counts.items() if count]
