"""The tables of GB/T 17855-1999. data/README.md names their sources."""

from functools import cached_property
from pathlib import Path

from ..messages import Message
from ..tables import Column, Table, TableRow

EDITION = "GB/T 17855-1999"


class _PackagedTable(Table):
    @cached_property
    def rows(self) -> tuple[TableRow, ...]:
        return self.read(Path(__file__).parent / "data")


def _table(file: str, row_count: int, key: tuple[str, ...], *columns: Column) -> Table:
    return _PackagedTable(file, Message("Load capacity"), EDITION, "", row_count, key, columns)


def _column(name: str, kind: type = float, optional: bool = False, positive: bool = False) -> Column:
    return Column(name, name, name, type=kind, optional=optional, positive=positive)


K4_BANDS = ("module", "diameter", "length_ratio")
_RANGE = _column("min", positive=True), _column("max", positive=True)
_SOURCES = _column("confidence", str), _column("sources", str)
_REMARK = _column("remark", str, optional=True)

K1 = _table(
    "k1.csv",
    9,
    ("driver", "driven"),
    *(_column("driver", str), _column("driven", str), _column("k1", positive=True), _column("or_more", str)),
    *_SOURCES,
)
K4 = _table(
    "k4.csv",
    45,
    tuple(f"{band}_over" for band in K4_BANDS),
    *(
        _column(f"{band}_{end}", optional=(band, end) == ("diameter", "to"))
        for band in K4_BANDS
        for end in ("over", "to")
    ),
    *(*_RANGE, *_SOURCES, _REMARK),
)
RANGES = _table(
    "factor_ranges.csv",
    10,
    ("factor", "condition"),
    _column("factor", str),
    _column("condition", str),
    *_RANGE,
    *_SOURCES,
)
WEAR = _table(
    "wear_1e8.csv",
    6,
    ("hrc",),
    *(_column("treatment", str), _column("hrc", positive=True), _column("allowable_mpa", positive=True)),
    *(*_SOURCES, _REMARK),
)
LONG_TERM_WEAR = _table(
    "wear_long_term.csv",
    4,
    ("treatment",),
    *(_column("treatment", str), _column("hardness_scale", str), _column("mpa_per_hardness_unit", positive=True)),
    *(*_SOURCES, _REMARK),
)


def has_one_source(row: TableRow) -> bool:
    return row["confidence"] != "two independent sources agree"
