"""Reading tolerance fields such as 9H/8f, and deciding which member each belongs to."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from . import terms
from .designation import Designation, Members
from .errors import AmbiguousDesignationError, DesignationError
from .laziness import kept
from .messages import Message
from .options import Option
from .shape import Kind, Tolerance
from .spelling import BOTH, unreadable


@dataclass(frozen=True)
class Field:
    """A tolerance field as written: 9g, or with the letter first, g9."""

    grade: int
    letter: str
    letter_first: bool

    def __str__(self) -> str:
        return f"{self.letter}{self.grade}" if self.letter_first else f"{self.grade}{self.letter}"

    @property
    def kind(self) -> Kind:
        """The member that the case of the letter points to."""
        return Kind.INTERNAL if self.letter.isupper() else Kind.EXTERNAL

    def letter_for(self, kind: Kind) -> str:
        return self.letter.upper() if kind is Kind.INTERNAL else self.letter.lower()

    def reading_note(self, kind: Kind, read: str) -> Message:
        return Message(
            "%(member)s tolerance %(written)s was read as %(read)s.", member=kind.label, written=str(self), read=read
        )

    def member_note(self, kind: Kind) -> Message:
        return Message("%(member)s inferred from the tolerance %(field)s.", member=kind.label, field=str(self))


def read_fields(word: str) -> list[Field]:
    """The fields in a word such as 9H8f or H7h6."""
    if re.fullmatch(r"(?:[0-9]{1,3}[A-Za-z]{1,2})+", word):
        return [Field(int(grade), letter, False) for grade, letter in re.findall(r"(\d+)(\D+)", word)]
    if re.fullmatch(r"(?:[A-Za-z]{1,2}[0-9]{1,3})+", word):
        return [Field(int(grade), letter, True) for letter, grade in re.findall(r"(\D+)(\d+)", word)]
    raise unreadable(word)


def refuse_stray_field(text: str, usual_letters: str) -> None:
    """Set apart at the end, M12 is a thread, R5 a radius and C10 a steel."""
    if (found := re.search(r"(?<=\d) ([A-Z])\d+$", text)) and found[1] not in usual_letters:
        raise unreadable(found[0])


def split_words(text: str) -> list[str]:
    """Split at every sign that people put between the parts of a designation."""
    text = re.sub(r"(?<=[0-9]) (?=(?:js|[a-wyz])(?:[ x×/.]|$))", "", text, flags=re.IGNORECASE)
    return [word for part in re.split(r"[xX× /:;,-]+", text) if (word := part.rstrip("."))]


@dataclass(frozen=True)
class FieldSystem:
    """The classes and letters of one standard."""

    grades: range
    letters: Mapping[Kind, tuple[str, ...]]

    def all(self, kind: Kind) -> list[Tolerance]:
        return list(self._by_text[kind].values())

    def find(self, kind: Kind, text: str) -> Tolerance | None:
        return self._by_text[kind].get(text)

    @kept
    def _by_text(self) -> dict[Kind, dict[str, Tolerance]]:
        every = {
            kind: [Tolerance(grade, letter) for grade in self.grades for letter in self.letters[kind]] for kind in Kind
        }
        return {kind: {str(tolerance): tolerance for tolerance in tolerances} for kind, tolerances in every.items()}

    def options(self, example: Tolerance) -> list[Option]:
        letters = [letter for kind in Kind for letter in self.letters[kind]]
        return [
            Option.among("grade", terms.TOLERANCE_CLASS, self.grades, example.grade),
            Option.among("letter", terms.DEVIATION_LETTER, letters, example.letter),
        ]

    def nearest(self, field: Field, kind: Kind) -> Tolerance:
        letter = field.letter_for(kind)
        fallback = "H" if kind is Kind.INTERNAL else "h"
        grade = min(max(field.grade, self.grades[0]), self.grades[-1])
        return Tolerance(grade, letter if letter in self.letters[kind] else fallback)

    def assign(
        self,
        fields: Sequence[Field],
        kinds: tuple[Kind, ...],
        in_capitals: bool,
        build: Callable[[Members], Designation],
        warnings: list[Message],
    ) -> Members:
        """Give each field to a member. `kinds` are the members that the text names; `build` makes suggestions."""
        if len(fields) > 2:
            raise DesignationError(Message("There are more tolerances than one hub and one shaft can have."))
        if not fields:
            return dict.fromkeys(kinds or BOTH)
        owners = self._owners(fields, kinds, in_capitals, build, warnings)
        members = {kind: self.nearest(field, kind) for kind, field in owners.items()}
        for kind, field in owners.items():
            self._check(field, kind, build(members))
            if str(field) != str(members[kind]):
                warnings.append(field.reading_note(kind, str(members[kind])))
        return members

    def _owners(
        self,
        fields: Sequence[Field],
        kinds: tuple[Kind, ...],
        in_capitals: bool,
        build: Callable[[Members], Designation],
        warnings: list[Message],
    ) -> dict[Kind, Field]:
        if len(fields) == 2:
            hub, shaft = reversed(fields) if (fields[1].kind, fields[0].kind) == BOTH else fields
            owners = {Kind.INTERNAL: hub, Kind.EXTERNAL: shaft}
            if len(kinds) == 1:
                members = {kind: self.nearest(field, kind) for kind, field in owners.items()}
                raise DesignationError(
                    Message("One member is named, but there are tolerances for two."),
                    [build({kinds[0]: members[kinds[0]]}), build(members)],
                )
            return owners
        field = fields[0]
        if len(kinds) == 1:
            return {kinds[0]: field}
        possible = [kind for kind in Kind if field.letter_for(kind) in self.letters[kind]]
        if len(possible) == 2 and in_capitals:
            raise AmbiguousDesignationError(
                Message("The text is in capitals, so %(field)s may be for the hub or the shaft.", field=str(field)),
                [build({kind: self.nearest(field, kind)}) for kind in Kind],
            )
        kind = possible[0] if len(possible) == 1 else field.kind
        warnings.append(field.member_note(kind))
        return {kind: field}

    def _check(self, field: Field, kind: Kind, suggestion: Designation) -> None:
        if field.grade not in self.grades:
            problem = Message(
                "There is no tolerance class %(grade)s; the classes are %(first)s to %(last)s.",
                grade=field.grade,
                first=self.grades[0],
                last=self.grades[-1],
            )
        elif field.letter_for(kind) not in self.letters[kind]:
            problem = Message(
                "%(member)s tolerances have no letter %(letter)s; the letters are %(letters)s.",
                member=kind.label,
                letter=field.letter,
                letters=self.letters[kind],
            )
        else:
            return
        raise DesignationError(problem, [suggestion])


def agree_on_members(by_word: tuple[Kind, ...], by_letter: tuple[Kind, ...]) -> tuple[Kind, ...]:
    """The members named by words (“hub”) and by the designation's own letters (N, INT), which must not differ."""
    if len(by_word) == 1 and by_letter and by_word != by_letter:
        raise members_differ()
    return by_letter or by_word


def members_differ(possible: Sequence[Designation] = ()) -> DesignationError:
    return DesignationError(Message("The text names a hub in one place and a shaft in another."), possible)
