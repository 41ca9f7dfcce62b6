"""The published tables. docs/warehouse.md describes them; a change needs a revision in migrations/."""

from typing import Any

from sqlalchemy import BigInteger, Boolean, Column, DateTime, Double, ForeignKey, Integer, MetaData, String, Table

from calculations.registry import TABLES

PREFIX = "splinecat_"
VERSION_TABLE = f"{PREFIX}alembic_version"
LIMIT_COLUMNS = (
    *(
        f"{name}_{end}"
        for name in ("major_diameter", "minor_diameter", "actual_width", "effective_width")
        for end in ("min", "max")
    ),
    *("form_diameter", "pins_diameter", "pins_min", "pins_max", "span_k", "span_min", "span_max"),
)
_TYPES: dict[type, Any] = {float: Double, int: Integer, bool: Boolean, str: String(40)}

metadata = MetaData()


def _table(name: str, *columns: Column[Any]) -> Table:
    key = Column("id", BigInteger, primary_key=True, autoincrement=False)
    # Binary collation, or MariaDB would take part numbers that differ in an accent for the same.
    options = {"charset": "utf8mb4", "collate": "utf8mb4_bin", "engine": "InnoDB"}
    dialects: dict[str, Any] = {
        f"{dialect}_{name}": value for dialect in ("mysql", "mariadb") for name, value in options.items()
    }
    return Table(PREFIX + name, metadata, key, *columns, **dialects)


def _required(name: str, kind: Any, *args: Any, **options: Any) -> Column[Any]:
    return Column(name, kind, *args, nullable=False, **options)


publication = _table("publication", _required("published_at", DateTime), _required("version", String(20)))
sizes = _table(
    "sizes",
    _required("designation", String(80), index=True),
    _required("standard", String(20)),
    _required("module", Double),
    _required("teeth", Integer),
    _required("pressure_angle", Double),
    Column("reference_diameter", Double),
    _required("major_diameter", Double),
    _required("minor_diameter", Double),
    _required("origin", String(10)),
)
discrepancies = _table(
    "discrepancies",
    _required("table_name", String(60)),
    _required("line", Integer),
    _required("column_name", String(40)),
    _required("printed", String(40)),
    _required("calculated", String(40)),
    _required("cause", String(10)),
)
standard_tables = {
    file: _table(
        table.slug,
        _required("origin", String(10)),
        Column("line", Integer),
        *(Column(column.field, _TYPES[column.type], nullable=column.optional) for column in table.columns),
    )
    for file, table in TABLES.items()
}
splines = _table(
    "splines",
    _required("designation", String(100), index=True),
    _required("standard", String(20)),
    _required("member", String(10)),
    _required("size_designation", String(80)),
    _required("module", Double),
    _required("teeth", Integer),
    _required("status", String(10)),
    _required("needs_review", Boolean),
    Column("successor_id", BigInteger),
    *(Column(name, Integer if name == "span_k" else Double) for name in LIMIT_COLUMNS),
    Column("span_reliable", Boolean),
)
parts = _table(
    "parts",
    _required("part_number", String(100), index=True),
    _required("revision", String(20)),
    _required("name", String(200)),
    _required("material", String(100)),
    _required("drawing_number", String(100)),
    _required("active", Boolean),
)
links = _table(
    "links",
    _required("part_id", BigInteger, ForeignKey(parts.c.id), index=True),
    Column("spline_id", BigInteger, ForeignKey(splines.c.id), index=True),
    _required("position", String(100)),
    _required("written", String(200)),
    Column("length", Double),
)
