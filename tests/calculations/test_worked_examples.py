from functools import reduce

import pytest

from calculations import lookup
from tests.reference import read_csv


@pytest.mark.parametrize(
    "row", read_csv("tests/data/worked_examples.csv"), ids=lambda row: f"{row['designation']} {row['field']}"
)
def test_published_example(row):
    value = reduce(dict.get, row["field"].split("."), lookup(row["designation"]).as_dict())
    assert value == pytest.approx(float(row["value"]), abs=float(row["within"]) + 1e-9)
