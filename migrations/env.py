"""Alembic's entry. `splinecat publish` hands it an open connection."""

from alembic import context

from catalog.warehouse import schema

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=schema.metadata,
    version_table=schema.VERSION_TABLE,
    # The database belongs to somebody else: tables without our prefix are not compared, let alone changed.
    include_name=lambda name, kind, parents: kind != "table" or name.startswith(schema.PREFIX),
)
with context.begin_transaction():
    context.run_migrations()
