"""What Compare marks, where Inspect puts a reading, and how lists are paged."""

import re

import pytest

from catalog.views import paging
from tests.catalog.test_pages import text_of


def marked_cells(page, label):
    row = next(row for row in page.split("<tr") if f'"row">{label} ' in row)
    return ["differs" in cell for cell in re.findall(r'<td class="([^"]*)"', row)]


def test_compare_marks_the_cells_that_differ_from_the_first_column(client):
    texts = ["W45x2x21x9g", "W45x2x21x8f", "W50x2x24x9g", "N45x2x21x9H"]
    limits, tolerances = client.get("/compare/", {"d": texts}).text.split("<details")
    assert marked_cells(limits, "Number of teeth") == [False, False, True, False]
    assert marked_cells(limits, "Module") == [False] * 4
    assert marked_cells(limits, "Dimension over pins, min.") == [False, True, True, False]
    assert marked_cells(limits, "Dimension between pins, max.") == [False] * 4
    assert "Total tolerance" not in limits
    assert marked_cells(tolerances, "Actual tolerance") == [False] * 4


def test_api_says_which_values_differ_from_the_first(client):
    rows = client.get("/api/v1/compare", {"designation": ["W45x2x21", "EXT 21z x 1.5m x 30P", "W32x1.5x20"]}).json()[
        "rows"
    ]
    by_key = {row["key"]: row["differs_from_first"] for row in rows}
    assert (by_key["teeth"], by_key["pressure_angle"]) == ([False, False, True], [False] * 3)


def band(client, **query):
    """The ends of the band, and the place and sign of each reading, in per cent of the width."""
    page = client.get("/inspect/", query).text
    left, width = map(float, re.search(r'class="zone[^"]*" x="([\d.]+)%" y="\d+" width="([\d.]+)%"', page).groups())
    marks = re.findall(r'<g class="reading (\w+)">.*?<text x="([\d.]+)%" y="\d+">(.)', page)
    return left, left + width, [(verdict, float(place), sign) for verdict, place, sign in marks]


def test_readings_stand_on_their_band_to_scale(client):
    left, right, marks = band(client, d="W45x2x21x9g", pins="48.818 48.851 48.884 48.785")
    assert [(place - left) / (right - left) for _, place, _ in marks] == pytest.approx([0, 0.5, 1, -0.5], abs=0.001)
    assert [verdict for verdict, *_ in marks] == ["pass", "pass", "pass", "fail"]


def test_far_readings_leave_the_band_wide_and_point_outward(client):
    left, right, marks = band(client, d="W45x2x21x9g", pins="48.2 49.5")
    assert right - left > 30
    assert [(sign, 0 < place < 100) for _, place, sign in marks] == [("«", True), ("»", True)]


def test_no_band_without_limits_and_the_fields_are_folded(client):
    page = client.get("/inspect/", {"d": "W45x2x21", "pins": "48.85"}).text
    assert 'class="band"' not in page
    assert re.search(r"<details><summary>Other tolerance fields</summary>\s*<p>[^<]*9g", page)


@pytest.fixture
def pager(client_of, load):
    load("part_number,name\n" + "".join(f"P-{n},Shaft\n" for n in range(720)))

    def shown(**query):
        markup = re.search(r'(?s)<nav class="pager".*?</nav>', client_of("viewer").get("/parts/", query).text)[0]
        return " ".join(re.sub("<[^>]*>", " ", markup).split())

    return shown


def test_list_gives_its_count_and_page_numbers(pager):
    assert pager() == "1 to 50 of 720 1 2 3 … 15 Next"
    assert pager(page=8) == "351 to 400 of 720 Previous 1 … 6 7 8 9 10 … 15 Next"
    assert pager(page=15) == "701 to 720 of 720 Previous 1 … 13 14 15"
    assert pager(page=16) == pager()
    assert pager(number="P-71") == "1 to 11 of 11"


def test_long_list_is_not_counted_to_its_end(pager, monkeypatch):
    monkeypatch.setattr(paging, "MOST_COUNTED", 500)
    assert pager() == "1 to 50 of more than 500 1 2 3 … Next"
    assert pager(page=6).startswith("251 to 300 of 720 ")


def test_groups_are_counted_by_reading_ahead(client_of, load, monkeypatch):
    load("part_number,spline\n" + "".join(f"P-{n},unknown {n % 120}\n" for n in range(240)))
    assert "1 to 50 of 120" in text_of(client_of("viewer").get("/reports/unresolved/"))
    monkeypatch.setattr(paging, "_PAGES_AHEAD", 1)
    assert "1 to 50 of more than 100" in text_of(client_of("viewer").get("/reports/unresolved/"))
