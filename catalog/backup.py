"""All company data in one file that does not depend on the kind of database.

The file is a zip archive: `manifest.json`, and for each table a file with one JSON array a line. The manifest names
the columns, so that a later release can fill the ones it adds with their defaults.
"""

import json
import zipfile
import zlib
from collections.abc import Callable, Iterator
from operator import methodcaller
from pathlib import Path
from typing import Any

from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import Group, Permission, User
from django.contrib.contenttypes.models import ContentType
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, connection, models, transaction
from django.utils import timezone

from calculations import __version__

from .database import batched, insert_rows, quoted, snapshot
from .files import replacing
from .loading.setup import update_company_data
from .models import (
    ApiToken,
    ColumnChoice,
    Decision,
    Equipment,
    FirstAdminLink,
    ImportChunk,
    ImportJob,
    ImportRun,
    IncompleteSpline,
    Link,
    Part,
    Reading,
    Spline,
    SsoIdentity,
)
from .models.tallying import recount, triggers_paused
from .spreadsheets.limits import FileError

FORMAT = 1
MODELS: tuple[Any, ...] = (
    *(Group, User, Group.permissions.through, User.groups.through, User.user_permissions.through),
    *(SsoIdentity, ApiToken, LogEntry, Spline, Decision, IncompleteSpline, Reading, Part, Link),
    *(model.history.model for model in (Spline, Part, Link)),
    *(ImportRun, ColumnChoice, Equipment, Equipment.history.model),
)
# The backups of the first release have none of these.
_LATER = (IncompleteSpline, Reading, ImportRun, ColumnChoice, Equipment, Equipment.history.model)
# They belong to the users that a restore replaces.
_TRANSIENT = (FirstAdminLink, ImportChunk, ImportJob, Session)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    ValueError,
    TypeError,
    ValidationError,
    IntegrityError,
    DataError,
)


def _names_by_id(model: Any) -> dict[int, str]:
    """Permissions and content types have other ids in every database, so they are stored by name."""
    if model is Permission:
        return {item.pk: ".".join(item.natural_key()) for item in Permission.objects.select_related("content_type")}
    return {item.pk: ".".join(item.natural_key()) for item in ContentType.objects.all()} if model is ContentType else {}


def write_backup(path: Path) -> int:
    """Write one consistent state, while the catalog stays in use. Return the number of records."""
    tables: dict[str, dict[str, Any]] = {}
    encode = json.JSONEncoder(default=methodcaller("isoformat"), sort_keys=True).encode
    # It holds password hashes, so only its owner may read it.
    with replacing(path, 0o600) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive, snapshot():
        for model in MODELS:
            fields, count = model._meta.concrete_fields, 0
            names = [_names_by_id(field.related_model) for field in fields]
            rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
            with archive.open(f"{model._meta.label_lower}.jsonl", "w", force_zip64=True) as table:
                for batch in batched(rows.iterator(chunk_size=5000), 5000):
                    named = (
                        [known.get(value) if known else value for known, value in zip(names, row, strict=True)]
                        for row in batch
                    )
                    table.write("".join(f"{encode(row)}\n" for row in named).encode())
                    count += len(batch)
            tables[model._meta.label_lower] = {"columns": [field.attname for field in fields], "rows": count}
        manifest = {"format": FORMAT, "version": __version__, "created": timezone.now().isoformat(), "tables": tables}
        archive.writestr("manifest.json", json.dumps(manifest, indent=1))
    return sum(table["rows"] for table in tables.values())


def has_company_data() -> bool:
    return any(model.objects.exists() for model in (User, Spline, Part, Equipment))


def restore_backup(path: Path, overwrite: bool) -> str:
    """Replace all company data, or leave it as it is. Return what was done, in words."""
    try:
        with zipfile.ZipFile(path) as archive, transaction.atomic():
            manifest = json.loads(archive.read("manifest.json"))
            if manifest["format"] > FORMAT:
                raise FileError(f"The backup is from splinecat {manifest['version']}; upgrade before restoring it.")
            if has_company_data() and not overwrite:
                raise FileError("The catalog already holds users, splines or parts. Add --overwrite to replace them.")
            with triggers_paused(), connection.cursor() as cursor:
                for model in (*_TRANSIENT, *reversed(MODELS)):
                    cursor.execute(f"DELETE FROM {quoted(model._meta.db_table)}")
                tables = manifest["tables"]
                stored = (model for model in MODELS if model not in _LATER or model._meta.label_lower in tables)
                count = sum(_restore_table(archive, model, tables[model._meta.label_lower]) for model in stored)
            recount()
            findings = update_company_data()
    except _DAMAGE as error:
        raise FileError(f"{path.name} is not a splinecat backup, or is damaged. Nothing was changed.") from error
    return " ".join([f"Restored {count} records.", *findings])


def _restore_table(archive: zipfile.ZipFile, model: Any, table: dict[str, Any]) -> int:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    if unknown := set(table["columns"]) - set(fields):
        raise FileError(
            f"The backup has columns that this release lacks ({', '.join(sorted(unknown))}); upgrade first."
        )
    added = [field for name, field in fields.items() if name not in table["columns"]]
    ordered = [*(fields[name] for name in table["columns"]), *added]
    readers, defaults = [_reader(field) for field in ordered], [field.get_default() for field in added]

    def rows() -> Iterator[list[Any]]:
        with archive.open(f"{model._meta.label_lower}.jsonl") as lines:
            for line in lines:
                yield [read(value) for read, value in zip(readers, json.loads(line) + defaults, strict=True)]

    count = 0
    for batch in batched(rows(), 5000):
        insert_rows(model, [field.column for field in ordered], batch)
        count += len(batch)
    if count != table["rows"]:
        raise ValueError(f"{model._meta.label_lower} has {count} rows, not {table['rows']}")
    return count


def _reader(field: Any) -> Callable[[Any], Any]:
    if names := _names_by_id(field.related_model):
        ids = {name: pk for pk, name in names.items()}
        return lambda name: None if name is None else ids[name]
    if isinstance(field, models.DateField | models.JSONField):
        return lambda value: field.get_db_prep_save(field.to_python(value), connection)
    return lambda value: value
