"""Subscripts in symbols and formulas, which the calculations write with an underscore."""

import re

_SUBSCRIPT = re.compile(r"_([A-Za-z0-9αβ]+)")


def symbol_parts(text: str) -> list[tuple[str, bool]]:
    """Runs of text, each with whether it is a subscript.

    >>> symbol_parts("d_B − 2·m")
    [('d', False), ('B', True), (' − 2·m', False)]
    """
    return [(part, index % 2 == 1) for index, part in enumerate(_SUBSCRIPT.split(text)) if part]
