"""Each quick way gives what the long way gives."""

import pickle
import random
from dataclasses import replace

import numpy as np
import pytest

from calculations import STANDARDS, DesignationError, Kind, involute, lookup
from calculations.registry import _parse_any_spelling
from tests.reference import bisect


def spellings(count):
    """Valid and invalid: neighbouring numbers, the other member's letters, and every separator."""
    chance = random.Random(16)
    for _ in range(count):
        standard = chance.choice(list(STANDARDS.values()))
        size, kind = chance.choice(standard.sizes).designation, chance.choice(list(Kind))
        size = replace(size, teeth=chance.choice([size.teeth] * 6 + [size.teeth + 1, 30, 0, 5, 201]))
        field = chance.choice(standard.tolerances(size, chance.choice([kind] * 9 + [kind.mate])))
        text = str(size.with_members({kind: field}))
        for old, new in (
            (f" x {size.teeth} x", f" x 30 x {size.teeth} x"),
            ("GB/T 3478.1-2008", chance.choice(["ISO 4156", "GB/T 3478.1", ""])),
            ("DIN 5480 - ", chance.choice(["", "DIN 5480 "])),
            ("W ", "W"),
            (" x ", chance.choice(["x", "×", " × "])),
        ):
            text = text.replace(old, new) if chance.random() < 0.4 else text
        yield standard, text.strip()


def test_usual_spellings_are_read_as_any_other():
    quick = refused = 0
    for standard, text in spellings(3000):
        try:
            expected = _parse_any_spelling(text)
        except DesignationError:
            expected, refused = None, refused + 1
        if found := standard.read_usual(text):
            quick += 1
            assert found == expected, text
    assert (quick > 1500, refused > 300) == (True, True)


def test_inverse_involute_of_long_arrays_and_single_numbers():
    angles = np.radians(np.linspace(0.5, 85, 5000))
    values = np.append(np.tan(angles) - angles, [0, -1, np.nan])
    found = involute.tangent_from_involute(values)
    assert np.isnan(found[-3:]).all()
    np.testing.assert_allclose(found[:-3], np.tan(angles), rtol=1e-9)
    for value, tangent in zip(values[:-3:50], found[:-3:50], strict=True):
        solved = bisect(lambda t, value=value: t - np.arctan(t) - value, 0, 12)
        assert (tangent, involute.tangent_from_involute(float(value))) == pytest.approx((solved, solved), rel=1e-9)


@pytest.mark.parametrize("most", [200, 300])
def test_chord_factors_of_long_arrays(most):
    spaces = np.resize(np.arange(3, most), 5000)
    opposite = abs(1 - np.exp(2j * np.pi * (spaces // 2) / spaces)) / 2
    np.testing.assert_allclose(involute.chord_factor(spaces), opposite, atol=1e-12)


@pytest.mark.parametrize("text", ["120x3x38x9H8f", "EXT 24z x 2.5m x 30R x 5f", "13T 16/32"])
def test_entries_that_wait_to_be_read_survive_pickling_and_replacing(text):
    sheet = lookup(text)
    for copy in (pickle.loads(pickle.dumps(lookup(text))), replace(lookup(text))):
        assert (copy, hash(copy), type(copy.entries), type(copy.external.entries)) == (sheet, hash(sheet), tuple, tuple)
