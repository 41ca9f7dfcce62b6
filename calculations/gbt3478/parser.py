"""Reads the many spellings of a GB/T 3478.1 or ISO 4156 designation."""

import re
from dataclasses import replace

from .. import editions
from ..designation import Parsed
from ..errors import AmbiguousDesignationError, DesignationError
from ..fields import agree_on_members, read_fields, split_words
from ..messages import Message
from ..shape import Kind
from ..spelling import BOTH
from . import sizes
from .designation import STRAIGHT, GbtDesignation, involute_profile
from .tolerances import FIELDS

NAME = re.compile(
    r"(?:GB ?/? ?T?[ -]*3478(?:\.1)?|(?:DIN )?ISO[ -]*4156(?:-1(?![0-9]))?)"
    rf"(?:{editions.SUFFIX}|-(?:83|95)(?![0-9]| ?z))?",
    re.IGNORECASE,
)
_MEMBERS = re.compile(r"(INT[ /&+-]*EXT|EXT[ /&+-]*INT)|(INT)|(EXT)", re.IGNORECASE)
_GAP = r"[ x×:;,.-]*"
_TEETH, _MODULE = r"[0-9]{1,4}", r"[0-9]{1,3}(?:\.[0-9]{1,6})?"
_SIZE_FORMS = [
    re.compile(_GAP + form + r"(?:(?<![0-9])|(?![0-9.]))", re.IGNORECASE)
    for form in (
        rf"(?P<z>{_TEETH}) ?z{_GAP}(?P<m>{_MODULE})(?:{_GAP}m)?",
        rf"z ?=? ?(?P<z>{_TEETH}){_GAP}m ?=? ?(?P<m>{_MODULE})",
        rf"(?P<m>{_MODULE}) ?m{_GAP}(?P<z>{_TEETH}) ?z",
        rf"m ?=? ?(?P<m>{_MODULE}){_GAP}z ?=? ?(?P<z>{_TEETH})",
        rf"(?P<z>{_TEETH})[ x×]+(?P<m>{_MODULE})(?: ?m)?",
    )
]
_PROFILE = re.compile(
    _GAP + r"(?P<angle>[0-9]{2}(?:\.[0-9]+)?)(?![0-9]) ?°? ?(?P<hub>ST|P|R)?"
    r"(?: ?/ ?(?:(?P=angle)°?)? ?(?P<shaft>P|R|(?<=45)))?(?![a-wyz])",
    re.IGNORECASE,
)
_USUAL = re.compile(
    r"(?P<member>INT|EXT) (?P<z>[0-9]{1,3})z(?P<x> x |x| × |×)(?P<m>[0-9]{1,2}(?:\.[0-9]{1,2})?)m"
    r"(?P=x)(?P<profile>30P|30R|37\.5|45)(?P=x)(?P<field>[0-9][A-Za-z]{1,2})"
    r"(?: (?P<name>GB/T 3478\.1(?:-2008)?|ISO 4156))?"
)
_PROFILES = {"30P": "30P", "30R": "30R", "37.5": "37.5", "37.5R": "37.5", "45": "45", "45R": "45", "45ST": STRAIGHT}


def read_usual(text: str) -> Parsed | None:
    """Such as EXT 24z x 2.5m x 30R x 5f GB/T 3478.1-2008."""
    if not (found := _USUAL.fullmatch(text)):
        return None
    kind, profile = Kind.INTERNAL if found["member"] == "INT" else Kind.EXTERNAL, found["profile"]
    tolerance = FIELDS.find(kind, found["field"])
    designation = GbtDesignation(
        module=float(found["m"]),
        teeth=int(found["z"]),
        hub_profile=profile,
        shaft_profile=profile,
        iso=found["name"] == "ISO 4156",
        members=((kind, tolerance),),
    )
    if not tolerance or sizes.problem(designation):
        return None
    return Parsed(designation, () if found["name"] else tuple(_read_names("")[1]))


def recognises(text: str) -> bool:
    return bool(_MEMBERS.match(text) or any(form.match(text) for form in _SIZE_FORMS[:-1]))


def parse(text: str, name: str, kinds_by_word: tuple[Kind, ...]) -> Parsed:
    iso, warnings = _read_names(name)
    prefix = _MEMBERS.match(text)
    by_letter = (BOTH, (Kind.INTERNAL,), (Kind.EXTERNAL,))[(prefix.lastindex or 1) - 1] if prefix else ()
    kinds = agree_on_members(kinds_by_word, by_letter)
    rest = text[prefix.end() :] if prefix else text

    found = next(filter(None, (form.match(rest) for form in _SIZE_FORMS)), None)
    if not found:
        raise DesignationError(Message("Teeth and module are missing. Write them as in EXT 24z x 2.5m x 30R x 5f."))
    if "z" not in found[0].lower():
        warnings.append(Message("The first two numbers were read as the number of teeth and the module."))
    rest = rest[found.end() :]
    profile = _PROFILE.match(rest)
    fields = [field for word in split_words(rest[profile.end() :] if profile else rest) for field in read_fields(word)]
    choices, problem = _profiles(profile)

    size = GbtDesignation(
        module=float(found["m"]),
        teeth=int(found["z"]),
        hub_profile=choices[0][0],
        shaft_profile=choices[0][1],
        iso=iso,
    )
    in_capitals = "M" in found[0] and text.isupper()
    members = FIELDS.assign(fields, kinds, in_capitals, sizes.nearest_listed(size)[0].with_members, warnings)
    designation = size.with_members(members)
    if problem:
        others = (replace(size, hub_profile=hub, shaft_profile=shaft).with_members(members) for hub, shaft in choices)
        raise AmbiguousDesignationError(problem, others)
    if size.hub_profile == STRAIGHT and designation.kinds == (Kind.EXTERNAL,):
        raise DesignationError(Message("Only hubs have straight flanks (45ST); their shaft is 45."), [designation])
    if size.hub_profile not in (size.shaft_profile, STRAIGHT) and len(members) == 1:
        warnings.append(
            Message("Of the two roots, %(profile)s is this member's.", profile=size.profile(designation.kinds[0]))
        )
    sizes.check(designation)
    return Parsed(designation, tuple(warnings))


def _read_names(text: str) -> tuple[bool, list[Message]]:
    """Whether ISO 4156 is meant, which the first name decides, and what must be said about the names."""
    if not text:
        return False, [Message("No standard is named; GB/T 3478.1 was assumed.")]
    is_iso = {name: "ISO" in name.upper() for name in text.split(editions.SEPARATOR)}
    warnings = [note for name, iso in is_iso.items() for note in editions.warnings(name, "2005" if iso else "2008")]
    first, *others = is_iso.values()
    if any(other != first for other in others):
        warnings.append(
            Message(
                "GB/T 3478.1 and ISO 4156 are both named, and their root tolerances differ; %(standard)s was used.",
                standard="ISO 4156" if first else "GB/T 3478.1",
            )
        )
    return first, warnings


def _profiles(found: re.Match[str] | None) -> tuple[list[tuple[str, str]], Message | None]:
    """The profiles of hub and shaft; or those that the text leaves possible, and what is wrong with it."""
    everything = [(code, code) for code in ("30P", "30R", "37.5", "45")]
    if not found:
        return everything, Message("The profile is missing: 30P, 30R, 37.5, 45 or 45ST.")
    angle = f"{float(found['angle']):g}"
    hub_code = angle + (found["hub"] or "").upper()
    hub = _PROFILES.get(hub_code)
    if hub_code == "30":
        return everything[:2], Message("At 30° the root is missing: 30P is flat, 30R is a fillet.")
    shaft = _PROFILES.get(angle + found["shaft"].upper()) if found["shaft"] else hub and involute_profile(hub)
    if hub is None or shaft is None:
        written = found[0].strip(" xX×:;,.-")
        return everything, Message(
            "There is no profile %(profile)s; choose 30P, 30R, 37.5, 45 or 45ST.", profile=written
        )
    return [(hub, shaft)], None
