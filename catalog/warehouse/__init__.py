"""The schema that is published to other databases. SQLAlchemy and Alembic own it."""
