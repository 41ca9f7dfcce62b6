"""Before Python 3.11.5, `(?:…)*+` can match too much or never end. `(?>…)*+` means the same, and works."""

import re

import pytest

from tests.reference import ROOT

ESCAPES_AND_SETS = re.compile(r"\\.|\[(?:\\.|[^\]\\])+\]")
BRACKETS = re.compile(r"\((?:\?>)?|\)(?:(?:[*+?]|\{+[\d,]+\}+)\+)?")


def is_faulty(line):
    opened = []
    for bracket in BRACKETS.findall(ESCAPES_AND_SETS.sub("x", line)):
        if bracket.startswith("("):
            opened.append(bracket)
        elif (opened.pop() if opened else "") != "(?>" and bracket.endswith("+"):
            return True
    return False


@pytest.mark.parametrize("pattern", ["(?:ab?c)*+", "(?>(a|b)?+)", "(?:(?>a)b){1,2}+", r"(?:[)]\))++", "b)*+"])
def test_the_fault_is_noticed(pattern):
    assert is_faulty(pattern)


def test_every_possessively_repeated_group_is_atomic():
    sources = [path for package in ("calculations", "catalog") for path in (ROOT / package).rglob("*.py")]
    assert [line for path in sources for line in path.read_text(encoding="utf-8").splitlines() if is_faulty(line)] == []
