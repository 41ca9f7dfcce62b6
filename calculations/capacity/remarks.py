"""What every result says about itself."""

from collections.abc import Collection, Iterable, Iterator

from ..messages import Message
from . import tables
from .checks import LABELS, Check
from .duty import Duty
from .factors import NAMES, Factor

SCOPE = (
    Message("This is a design estimate by %(edition)s, not a proof of strength.", edition=tables.EDITION),
    Message("The hub's wall and root are not checked, nor is a hollow shaft."),
    Message("The method is for GB/T 3478.1 splines. Applying it to other involute splines is our extension."),
)


def one_source(factors: Iterable[Factor], duty: Duty) -> Message:
    names = {factor.name for factor in factors if factor.one_source}
    listed: list[str] = [symbol for name, (symbol, _) in NAMES.items() if name in names]
    if duty.long_term_hardness and tables.has_one_source(tables.LONG_TERM_WEAR.row(duty.treatment)):
        listed.append(Message("the limit of long-term wear"))
    return Message("These rest on one source: %(factors)s.", factors=listed)


def cautions(factors: Collection[Factor], duty: Duty) -> Iterator[Message]:
    if assumed := [factor.symbol for factor in factors if factor.is_assumed]:
        yield Message(
            "The worst service conditions are taken for %(factors)s. Yours may allow several times the load.",
            factors=assumed,
        )
    yield from dict.fromkeys(factor.caution for factor in factors if factor.caution)
    if duty.bending_moment:
        yield Message("No published example has a bending moment. Of two readings the safe one is taken, on D_ie.")


def not_checked(checks: Iterable[Check], duty: Duty) -> dict[str, Message]:
    """Why, by the name of the check."""
    reasons = {"wear": Message("Needs the hardness in HRC"), "long_term_wear": Message("Needs the hardness in HB")}
    made = {check.name for check in checks}
    return {
        name: reasons[name] if duty.treatment else Message("Needs treatment and hardness")
        for name in LABELS
        if name not in made
    }
