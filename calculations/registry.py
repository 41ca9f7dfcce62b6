"""The supported standards, and the way from text to datasheet."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, TypeVar

from . import editions, iso286, spelling
from .ansi_b92_1 import AnsiB921
from .datasheet import Datasheet
from .designation import Designation, Parsed
from .din5480 import Din5480
from .errors import DesignationError, SeveralDesignationsError, SplineError
from .gbt3478 import Gbt3478
from .iso14 import Iso14
from .laziness import changed
from .messages import Message
from .options import read_options
from .own import OwnSplines
from .standard import MetricStandard, SplineSystem, Standard, ToleranceLookup
from .tables import Table
from .verify import Discrepancy

# The two that have every ability. Programs rely on that, so the others are in `ALL_STANDARDS` alone.
STANDARDS: dict[str, MetricStandard] = {standard.key: standard for standard in (Din5480(), Gbt3478())}
ALL_STANDARDS: dict[str, Standard] = {item.key: item for item in (*STANDARDS.values(), Iso14(), AnsiB921())}
SYSTEMS: dict[str, SplineSystem] = {**ALL_STANDARDS, OwnSplines.key: OwnSplines()}
TOLERANCE_LOOKUPS: dict[str, ToleranceLookup] = {
    item.key: item for item in (*ALL_STANDARDS.values(), iso286.Iso286()) if isinstance(item, ToleranceLookup)
}
TABLES: dict[str, Table] = {
    table.file: table
    for table in (*(table for standard in ALL_STANDARDS.values() for table in standard.tables), *iso286.TABLES)
}
# DIN 5480 takes any text that starts with two numbers, so the more particular spellings are tried first.
_READING_ORDER = sorted(ALL_STANDARDS.values(), key=lambda standard: standard.key in STANDARDS)
_Subject = TypeVar("_Subject", bound=str | Designation | Parsed)


def standard_of(designation: Designation) -> SplineSystem:
    return SYSTEMS[designation.standard_key]


def parse(text: str) -> Parsed:
    """Read the one designation in a text, in any common spelling, or raise `DesignationError`.

    >>> print(parse("Welle W45X2X30X21X9G").designation)
    DIN 5480 - W 45 x 2 x 21 x 9g
    >>> parse("Antriebswelle W45x2x21x9g 42CrMo4").warnings
    ('Read: “W45x2x21x9g”. Left aside: “Antriebswelle … 42CrMo4”.',)
    """
    try:
        return _read_or_find(text)
    except DesignationError as error:
        # A suggestion mends one fault; text with two would otherwise be offered another invalid one.
        error.suggestions = tuple(filter(_is_valid, error.suggestions))
        raise


def _read_or_find(text: str) -> Parsed:
    try:
        return parse_exact(text)
    except DesignationError as refusal:
        if len(text) > spelling.MAX_LENGTH:
            raise
        # Its patterns take longer to compile than a plain lookup takes to run.
        from .finding import find

        try:
            found = find(text, ALL_STANDARDS.values(), _parse_piece)
        except DesignationError as error:
            # What can mend the whole text is worth more than what is wrong with a piece of it.
            raise (refusal if refusal.suggestions else error) from None
        if not found:
            raise
    if len(found) == 1:
        return found[0].parsed
    problem = Message("The text names %(count)s splines. Take them one at a time.", count=len(found))
    several = SeveralDesignationsError(problem, (item.parsed.designation for item in found))
    several.pieces, several.found = zip(*found, strict=True)
    raise several


def parse_exact(text: str) -> Parsed:
    """`parse` for a text that must hold nothing but the designation."""
    for usual in STANDARDS.values():
        if parsed := usual.read_usual(text):
            return parsed
    return _parse_any_spelling(text)


def _parse_any_spelling(text: str) -> Parsed:
    rest = spelling.normalise(text)
    named: dict[Standard, str] = {}
    for standard in ALL_STANDARDS.values():
        if found := [name[0] for name in standard.name_pattern.finditer(rest)]:
            named[standard] = editions.SEPARATOR.join(dict.fromkeys(found))
            rest = standard.name_pattern.sub(" ", rest)
    spelling.refuse_other_standards(rest)
    if len(named) > 1:
        raise spelling.two_standards()
    rest, kinds = spelling.cut_member_words(rest)
    rest = " ".join(rest.replace("()", " ").replace("( )", " ").split()).strip(" -:;,.")
    if not rest:
        raise DesignationError(Message("Enter a designation, such as W 45 x 2 x 21 x 9g or EXT 24z x 2.5m x 30R x 5f."))
    # The standards' patterns ignore case, which would let letters such as İ pass for I.
    if foreign := re.search(r"[^ -~×°]+", rest):
        raise spelling.unreadable(foreign[0])
    for standard in named or _READING_ORDER:
        if named or standard.recognises(rest):
            return standard.parse(rest, named.get(standard, ""), kinds)
    raise spelling.unreadable(rest)


# Many descriptions hold the same designation.
_parse_piece = lru_cache(maxsize=4096)(parse_exact)


def _is_valid(text: str) -> bool:
    try:
        parse_exact(text)
    except DesignationError:
        return False
    return True


def as_parsed(subject: str | Designation | Parsed) -> Parsed:
    if isinstance(subject, Designation):
        return Parsed(subject, ())
    return parse(subject) if isinstance(subject, str) else subject


def lookup(designation: str | Designation | Parsed, /, **options: Any) -> Datasheet:
    """The datasheet of a designation. `standard_of(designation).options(designation)` lists the options.

    >>> pins = lookup("W45x2x30x21x9g").external.pins
    >>> pins.diameter, pins.min, pins.max
    (4.0, 48.818, 48.884)
    """
    parsed, inferred = as_parsed(designation)
    standard = standard_of(parsed)
    standard.check(parsed)
    chosen = read_options(standard.options(parsed), options)
    sheet = standard.datasheet(parsed, chosen)
    return changed(sheet, warnings=(*inferred, *sheet.warnings), options=chosen, inferred=inferred)


def lookup_many(texts: Iterable[_Subject], /, **options: Any) -> Iterator[tuple[_Subject, Datasheet | SplineError]]:
    """Each text with its datasheet or, in its place, the error: one bad line does not stop a batch.

    >>> [type(result).__name__ for _, result in lookup_many(["W 45x2x21x9g", "W 45"])]
    ['Datasheet', 'DesignationError']
    """
    for text in texts:
        try:
            yield text, lookup(text, **options)
        except SplineError as error:
            yield text, error


def verify_tables() -> list[Discrepancy]:
    """Recalculate every printed cell that has a formula."""
    order = list(TABLES)
    found = [cell for standard in STANDARDS.values() for cell in standard.verify()]
    return sorted(found, key=lambda cell: (order.index(cell.file), cell.row))
