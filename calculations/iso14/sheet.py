"""The limits and the datasheet of a straight-sided spline."""

from collections.abc import Iterator

from .. import iso286, terms
from ..datasheet import Datasheet, Entry, Member, Origin, Source
from ..flanks import ParallelFlanks
from ..members import MEASURED_DIRECTLY, MemberPlan, build_member
from ..messages import Message
from ..shape import Kind, Limits, Shape
from . import tables
from .designation import StraightDesignation, split_field

_KEYS = (("minor_diameter", "d"), ("major_diameter", "D"), ("actual_width", "B"))


def _names(designation: StraightDesignation, kind: Kind) -> tuple[str, ...]:
    fields = designation.tolerance(kind)
    return fields.names if fields else ("", "", "")


def shape(designation: StraightDesignation, kind: Kind) -> Shape:
    minor, major, width = designation.dimensions
    internal = kind is Kind.INTERNAL
    minor_limits, major_limits, width_limits = (
        iso286.limits(value, *split_field(name)) if name else Limits()
        for value, name in zip(designation.dimensions, _names(designation, kind), strict=True)
    )
    return Shape(
        flanks=ParallelFlanks.between(designation.teeth, minor, major, internal),
        tolerance=designation.tolerance(kind),
        nominal_width=width,
        nominal_major=major,
        nominal_minor=minor,
        major_diameter=major_limits,
        minor_diameter=minor_limits,
        form_diameter=major if internal else minor,
        actual_width=width_limits,
        effective_width=Limits(),
        root_radius=0.0,
        assumed=frozenset({"form_diameter", "root_radius"}),
    )


def datasheet(designation: StraightDesignation) -> Datasheet:
    row, source = designation.row, tables.SIZES.citation
    members = {kind: _member(designation, kind) for kind in designation.kinds}
    return Datasheet(
        parsed=designation,
        standard=row["standard"],
        alpha=None,
        origin=Origin.PRINTED,
        entries=(
            Entry("teeth", terms.TEETH, row["N"], Source("N", "", source), "", 0),
            Entry(
                "minor_diameter", terms.nominal(terms.MINOR_DIAMETER), row["d"], Source("d", "", source), decimals=None
            ),
            Entry(
                "major_diameter", terms.nominal(terms.MAJOR_DIAMETER), row["D"], Source("D", "", source), decimals=None
            ),
            Entry("nominal_width", Message("Nominal width"), row["B"], Source("B", "", source), decimals=None),
        ),
        internal=members.get(Kind.INTERNAL),
        external=members.get(Kind.EXTERNAL),
        warnings=tuple(_warnings(designation)),
        discrepancies=(),
    )


def _warnings(designation: StraightDesignation) -> Iterator[Message]:
    if designation.centring != "d":
        yield Message("ISO 14 centres on the minor diameter. This centring is that of GOST 1139.")
    if designation.row["standard"] != tables.DOCUMENT and not designation.is_complete:
        yield Message(
            "The fits of DIN 5464 are not held. Write the fields of the drawing, as in 10 x 16f7 x 20a11 x 2.5d10."
        )


def _member(designation: StraightDesignation, kind: Kind) -> Member:
    sources, binding, notes = {"width.nominal": Source("B", "", tables.SIZES.citation)}, set(), {}
    for (key, symbol), name in zip(_KEYS, _names(designation, kind), strict=True):
        sources[f"{key}.nominal"] = Source(symbol, "", tables.SIZES.citation)
        if name:
            sources |= iso286.sources(key, symbol, symbol, *split_field(name))
            binding |= {f"{key}.min", f"{key}.max"}
        elif designation.tolerance(kind):
            notes[key.removeprefix("actual_")] = Message("No field is written, so there are no limits.")
    if kind is Kind.EXTERNAL and designation.centring != "d" and "minor_diameter" in notes:
        notes["minor_diameter"] = Message("GOST 1139 lets this root go deeper, down to a diameter that is not held.")
    symmetry = tables.SYMMETRY.band(designation.row["B"], "B_over", "B_to")
    assert symmetry is not None
    source = Source("t", "IT7(B)", tables.SYMMETRY.citation)
    plan = MemberPlan(
        designation=designation.member_text(kind),
        shape=shape(designation, kind),
        binding=frozenset(binding),
        sources=sources,
        notes=notes,
        tolerance_entries=[
            Entry("symmetry", tables.SYMMETRY_LABEL, 1000 * symmetry["symmetry_mm"], source, "µm", None)
        ],
        **MEASURED_DIRECTLY,
    )
    return build_member(plan, {}, [])
