"""Reads the many spellings of a DIN 5480 designation."""

import re
from dataclasses import replace

from .. import editions
from ..designation import Parsed
from ..errors import AmbiguousDesignationError, DesignationError
from ..fields import Field, agree_on_members, read_fields, refuse_stray_field, split_words
from ..messages import Message
from ..shape import Kind
from ..spelling import BOTH, unreadable
from . import sizes, tables
from .designation import RECOMMENDED_FITS, Centring, DiameterFit, DinDesignation
from .formulas import ALPHA
from .tolerances import FIELDS

NAME = re.compile(
    r"(?:DIN[ -]*5480|(?<![\d.])5480(?![\d.]))"
    rf"(?: ?(?:-|T\.?|Teil|Part) ?(?P<part>[12])(?![\d.]| ?[x×]))?{editions.SUFFIX}?",
    re.IGNORECASE,
)
_EDITIONS = {"1": ["2006-03"], "2": ["2006-05"], None: ["2006-03", "2006-05"]}
_START = re.compile(r"(?:([NW] ?/ ?[NW]|[NW]) ?)?([AI])?[ :-]*(?=[0-9])", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]{1,6}(\.[0-9]{1,6})?")
_DOUBLE_TEETH = re.compile(r"([0-9]{1,4}) ?\( ?([0-9]{1,4}) ?\)")
_ANGLE = re.compile(r"([0-9.]+) ?°")
_LABEL = re.compile(r"(?<![a-wyz])(?:z ?=? ?|m ?= ?)(?=[0-9])", re.IGNORECASE)
_USUAL = re.compile(
    r"(?:DIN 5480 (?:- )?)?(?P<member>[NW]) ?(?P<d>[0-9]{1,3})(?P<x> x |x| × |×)(?P<m>[0-9]{1,2}(?:\.[0-9]{1,2})?)"
    r"(?:(?P=x)30)?(?P=x)(?P<z>[0-9]{1,3})(?P=x)(?P<field>[0-9]{1,2}[A-Za-z])"
)
_ISO_LETTERS = re.compile(r"[a-hjkmnpr-vyz]|js|cd|ef|fg|z[abc]", re.IGNORECASE)


def read_usual(text: str) -> Parsed | None:
    """Such as DIN 5480 - W 45 x 2 x 21 x 9g and W45x2x21x9g."""
    if not (found := _USUAL.fullmatch(text)) or found["z"] == "30":
        return None
    kind = Kind.INTERNAL if found["member"] == "N" else Kind.EXTERNAL
    tolerance = FIELDS.find(kind, found["field"])
    designation = DinDesignation(
        reference_diameter=float(found["d"]),
        module=float(found["m"]),
        teeth=int(found["z"]),
        members=((kind, tolerance),),
    )
    return Parsed(designation, ()) if tolerance and sizes.problem(designation) is None else None


def recognises(text: str) -> bool:
    """Two plain numbers come first, after the letters for member and centring."""
    start = _START.match(text)
    return start is not None and not re.match(r"[0-9]+ ?z", text[start.end() :], re.IGNORECASE)


def parse(text: str, name: str, kinds_by_word: tuple[Kind, ...]) -> Parsed:
    start = _START.match(text)
    if not start:
        raise unreadable(text)
    refuse_stray_field(text, "EFGHJKXZ")
    warnings = [] if name or start[1] else [Message("No standard is named; DIN 5480 was assumed.")]
    for named in NAME.finditer(name):
        warnings.extend(editions.warnings(named[0], *_EDITIONS[named["part"]]))
    by_letter = {"N": (Kind.INTERNAL,), "W": (Kind.EXTERNAL,)}.get((start[1] or "").upper(), ())
    kinds = agree_on_members(kinds_by_word, by_letter)
    centring = Centring((start[2] or "").upper())

    body, pairs = _cut_double_teeth(_cut_angle(text[start.end() :]))
    numbers, fields = _numbers_and_fields(body)
    if fields and len(numbers) == 2 and not (name or start[1]):
        warnings.append(Message("GOST 6033 is written like this too, and has other limits."))
    diameter_fields, flank_fields = _split_fields(fields, centring)
    size = DinDesignation(reference_diameter=numbers[0], module=numbers[1], teeth=0, centring=centring)

    if not kinds and len(diameter_fields) == 1 and not flank_fields:
        kinds = (diameter_fields[0].kind,)
        warnings.append(diameter_fields[0].member_note(kinds[0]))
    elif not kinds and len(diameter_fields) == 2:
        kinds = BOTH
    # The members come before the teeth are checked, so that a suggested size keeps its tolerance.
    candidates = _teeth_candidates(size, numbers[2:], warnings)
    size = replace(size, teeth=candidates[0], double_teeth=pairs is not None)
    in_capitals = "X" in text and text.isupper()
    valid = [size] if sizes.problem(size) is None else sizes.nearest(size)
    designation = size.with_members(FIELDS.assign(flank_fields, kinds, in_capitals, valid[0].with_members, warnings))

    sizes.check(designation)
    if len(candidates) > 1:
        raise AmbiguousDesignationError(
            Message(
                "The number of teeth is missing and could be %(one)s or %(other)s.",
                one=candidates[0],
                other=candidates[1],
            ),
            [replace(designation, teeth=teeth) for teeth in candidates],
        )
    if pairs is not None:
        _check_double_teeth(designation, pairs)
    return Parsed(_with_diameter_fits(designation, diameter_fields, warnings), tuple(warnings))


def _cut_angle(text: str) -> str:
    for angle in _ANGLE.findall(text):
        if not _NUMBER.fullmatch(angle):
            raise unreadable(angle)
        _check_angle(float(angle))
    return _ANGLE.sub(" ", text)


def _check_angle(angle: float) -> None:
    if angle != ALPHA:
        raise DesignationError(Message("DIN 5480 has a pressure angle of 30° only, not %(angle)s°.", angle=angle))


def _cut_double_teeth(text: str) -> tuple[str, int | None]:
    found = _DOUBLE_TEETH.search(text)
    return (f"{text[: found.start()]}{found[2]}×{text[found.end() :]}", int(found[1])) if found else (text, None)


def _numbers_and_fields(text: str) -> tuple[list[float], list[Field]]:
    words = split_words(_LABEL.sub("", text))
    numbers: list[float] = []
    while words:
        # A label may stand on the number that it belongs to: m2, 2m, 21z.
        label = {1: "mM", 2: "zZ", 3: "zZ"}.get(len(numbers), "")
        if not _NUMBER.fullmatch(word := words[0].strip(label)):
            break
        numbers.append(float(word))
        del words[0]
    fields = [field for word in words for field in read_fields(word)]
    if len(numbers) < 2:
        raise DesignationError(Message("The module is missing. Write diameter x module x teeth, such as 45 x 2 x 21."))
    if len(numbers) > 4:
        raise DesignationError(Message("There are too many numbers. Write diameter x module x teeth x tolerance."))
    return numbers, fields


def _split_fields(fields: list[Field], centring: Centring) -> tuple[list[Field], list[Field]]:
    """Fields of the centring diameter (H7) and of the flanks (9H, or turned round, H9)."""
    leading = [field for field in fields if field.letter_first]
    others = [field for field in fields if not field.letter_first]
    if not centring and not others and len(leading) <= 2:
        return [], leading
    if not centring and leading and others and leading[0].kind is not others[0].kind and len(fields) == 2:
        return [], fields
    return leading, others


def _teeth_candidates(size: DinDesignation, numbers: list[float], warnings: list[Message]) -> list[int]:
    """The tooth count as written, or those that the text leaves possible."""
    diameter, module = size.reference_diameter, size.module
    fitting = sizes.fitting_teeth(diameter, module) if module in sizes.MODULES else []
    if len(numbers) == 2:
        angle, teeth = numbers if numbers[0] == ALPHA or numbers[1] != ALPHA else reversed(numbers)
        if angle != ALPHA and angle in fitting:
            raise DesignationError(Message("The tolerance class %(grade)s has no letter, as in 9g or 9H.", grade=teeth))
        _check_angle(angle)
        numbers = [teeth]
    elif numbers == [ALPHA] and fitting and sizes.problem(replace(size, teeth=30)):
        warnings.append(Message("30 was read as the pressure angle, because 30 teeth do not fit this size."))
        numbers = []
    elif numbers == [ALPHA] and fitting and 30 not in fitting:
        warnings.append(Message("30 was read as the number of teeth, not as the pressure angle."))
    if numbers:
        if not numbers[0].is_integer():
            raise DesignationError(Message("The number of teeth must be whole, not %(teeth)s.", teeth=numbers[0]))
        return [int(numbers[0])]
    if len(fitting) == 1:
        warnings.append(Message("The number of teeth is missing; %(teeth)s was inferred.", teeth=fitting[0]))
        if not tables.PREFERRED_SERIES.get(module, diameter, fitting[0]) and sizes.tabulated_teeth(diameter, module):
            warnings.append(Message("DIN 5480-1 lists another tooth count for this size than DIN 5480-2. Count them."))
    return fitting or [0]


def _check_double_teeth(designation: DinDesignation, pairs: int) -> None:
    if 2 * pairs != designation.teeth:
        single = replace(designation, double_teeth=False)
        raise DesignationError(
            Message("%(pairs)s double teeth do not make %(teeth)s teeth.", pairs=pairs, teeth=designation.teeth),
            [single] if designation.teeth % 2 else [designation, single],
        )


def _with_diameter_fits(designation: DinDesignation, fields: list[Field], warnings: list[Message]) -> DinDesignation:
    kinds = designation.kinds
    if not designation.centring and not fields:
        return designation
    if not designation.centring:
        raise DesignationError(
            Message("%(field)s is a diameter fit, but the centring (A or I) is missing.", field=str(fields[0])),
            [replace(designation, centring=centring) for centring in (Centring.EXTERNAL, Centring.INTERNAL)],
        )
    if fields and len(fields) != len(kinds):
        raise DesignationError(Message("Give one diameter fit for each member, as in H7 h6."), [designation])
    if not fields:
        assumed = [str(RECOMMENDED_FITS[kind]) for kind in kinds]
        warnings.append(Message("The diameter fit is missing; the recommended %(fits)s was assumed.", fits=assumed))
        return designation
    fits = dict(RECOMMENDED_FITS)
    in_order = fields[::-1] if tuple(field.kind for field in fields[::-1]) == BOTH else fields
    for kind, field in zip(kinds, in_order, strict=True):
        if not _ISO_LETTERS.fullmatch(field.letter) or not 1 <= field.grade <= 18:
            raise DesignationError(Message("%(field)s is not a field of ISO 286.", field=str(field)), [designation])
        fits[kind] = DiameterFit(field.letter_for(kind), field.grade)
        if str(field) != str(fits[kind]):
            warnings.append(field.reading_note(kind, str(fits[kind])))
    return replace(designation, hub_fit=fits[Kind.INTERNAL], shaft_fit=fits[Kind.EXTERNAL])
