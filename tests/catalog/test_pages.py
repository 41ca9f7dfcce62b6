import csv
import io
import re
from html import unescape

import openpyxl
import pytest
from django.utils.html import strip_tags

from calculations.registry import TABLES
from catalog import search
from tests.reference import read_csv


def text_of(response):
    assert response.status_code == 200
    return " ".join(unescape(strip_tags(response.text.replace("</t", " </t"))).split())


def downloaded_rows(response):
    return list(csv.reader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


@pytest.mark.parametrize("row", read_csv("tests/data/designations.csv"), ids=lambda row: row["text"])
def test_search_box_leads_to_the_datasheet_or_names_the_fault(client, row):
    page = text_of(client.get("/search/", {"q": row["text"]}, follow=True))
    assert (row["canonical"].replace(" x ", " × ") or row["error_names"]) in page


def test_refusal_links_the_nearest_designations(client):
    assert "/datasheet/?d=DIN+5480+-+W+30+x+2+x+14" in client.get("/search/", {"q": "W30x2 DIN 5480"}).text


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("W 45", ["DIN 5480 - W 45 × 2 × 21"]),
        ("m2 z21", ["DIN 5480 - 45 × 2 × 21", "21z × 2m × 30R"]),
        ("W30x2", ["Major diameter", "29.60"]),
        ("24zx2.5m", ["24z × 2.5m × 37.5"]),
        ("21z 2m", ["DIN 5480 - 45 × 2 × 21"]),
        ("44,55", ["DIN 5480 - 45 × 2 × 21"]),
        ("what fits a 45 mm bore", ["DIN 5480 - 45 × 2 × 21", "17z × 2.5m × 30R"]),
    ],
)
def test_fragment_finds_sizes(client, query, expected):
    page = text_of(client.get("/search/", {"q": query}))
    assert all(size in page for size in expected)


def test_search_can_keep_to_approved_sizes(client, approve):
    approve("W45x3x13x9g")
    page = text_of(client.get("/search/", {"q": "45", "approved": "1"}))
    assert ("W 45 × 3 × 13 × 9g" in page, "45 × 2 × 21" in page) == (True, False)


def test_part_search_ignores_case_in_every_alphabet(add_part):
    parts = [add_part("ÄB-100", name="Große Welle"), add_part("XÄB-100", name="Вал 花键轴"), add_part("50%_off")]
    found = {
        query: search.find_parts(query, 10).parts for query in ("äb-100", "GROSSE welle", "вал", "花键", "%_", "\0")
    }
    assert list(found.values()) == [parts[:2], parts[:1], parts[1:2], parts[1:2], parts[2:], []]


def test_large_catalog_stops_at_numbers_that_start_with_the_text(add_part, monkeypatch):
    parts = [add_part("A-1"), add_part("XA-1")]
    monkeypatch.setattr(search, "SMALL_CATALOG", 0)
    assert search.find_parts("a-1", 10) == (parts[:1], True)
    assert search.find_parts("-1", 10) == (parts, False)


def test_pickers_lead_to_a_canonical_address_and_keep_options(client):
    response = client.get(
        "/datasheet/", {"d": "W120x3x38", "internal": "9H", "external": "8f", "shaft_method": "hobbing"}
    )
    assert response.url == "/datasheet/?d=DIN+5480+-+120+x+3+x+38+x+9H+8f&shaft_method=hobbing"
    page = text_of(client.get(response.url))
    assert all(value in page for value in ("109.169", "125.956", "113.100"))


def test_datasheet_marks_a_misprint_and_names_sources(client):
    page = text_of(client.get("/datasheet/", {"d": "W45x2x21x9g"}))
    assert "DIN 5480-2 table 19, misprint corrected" in page
    assert "Our copy prints k = 5" in page


def test_refused_option_is_shown_at_its_field(client):
    response = client.get("/datasheet/", {"d": "W45x2x21x9g", "external_pin": "9"})
    assert "misses the involute" in response.context["options_form"].errors["external_pin"][0]
    assert "for the defaults" in text_of(response)


def test_browse_filters_sorts_and_exports(client):
    query = {"standard": "din5480", "module": "1,25", "reference_min": 25, "reference_max": 25}
    header, *rows = downloaded_rows(client.get("/sizes/", query | {"export": "csv"}))
    assert [(row[header.index("teeth")], row[header.index("origin")]) for row in rows] == [
        ("18", "printed"),
        ("19", "calculated"),
    ]
    assert "× 19" not in text_of(client.get("/sizes/", query | {"origin": "printed"}))
    sheet = openpyxl.load_workbook(
        io.BytesIO(client.get("/sizes/", query | {"export": "xlsx", "sort": "-teeth"}).getvalue())
    ).active
    assert [row[header.index("teeth")].value for row in sheet.rows] == ["teeth", 19, 18]


def test_paging_shows_each_size_once(client):
    pages = [
        client.get("/sizes/", {"sort": "pressure_angle", "page": page}).context["table"].page for page in (1, 2, 3)
    ]
    assert len({row.record.pk for page in pages for row in page.object_list}) == 150


def test_series_links_every_tabulated_size_and_marks_the_conflict(client):
    page = client.get("/series/").text
    assert page.count('href="/datasheet/') == 722
    assert ">9*</a>" in page


@pytest.mark.parametrize(
    ("query", "marked"),
    [
        (
            {"standard": "din5480", "module": "2", "diameter": "45", "grade": "9", "letter": "g"},
            ["−11", "71", "45", "26"],
        ),
        ({"standard": "gbt3478", "module": "1", "teeth": "25", "grade": "6", "letter": "e"}, ["86", "33", "−40"]),
    ],
)
def test_tolerance_lookup_highlights_the_cells(client, query, marked):
    page = client.get("/tolerances/", query).text
    assert all(f"<mark>{value}</mark>" in page for value in marked)


@pytest.mark.parametrize("table", TABLES.values(), ids=lambda table: table.slug)
@pytest.mark.sweep
def test_every_table_can_be_read_on_a_page_and_in_the_admin(client_of, table):
    client, admin = client_of("viewer"), f"/admin/catalog/{table.slug.replace('_', '')}/"
    assert table.citation in text_of(client.get(f"/tables/{table.slug}/"))
    assert [client.get(url).status_code for url in (admin, f"{admin}2/change/")] == [200, 200]
    root = client_of("admin")
    assert {root.post(f"{admin}{action}/").status_code for action in ("add", "2/change", "2/delete")} == {403}


def test_discrepancy_leads_to_its_marked_cell(client):
    page = client.get("/tables/din5480_inspection_dimensions/", {"line": 383}, follow=True).text
    assert 'id="line-383"' in page
    assert ">5</del> <ins>4</ins>" in page


def test_discrepancies_of_one_cause_are_grouped(client):
    assert text_of(client.get("/discrepancies/")).count("46 cells of") == 2


@pytest.mark.parametrize(
    ("url", "query", "expected"),
    [
        ("/mate/", {"hub": "DIN 5480 - 120 x 3 x 38 x 9H 8f"}, ["Yes, they mate", "0.028", "0.181", "Clearance fit"]),
        ("/mate/", {"hub": "HUB-1", "shaft": "shaft-1"}, ["Yes, they mate", "0.011"]),
        ("/mate/", {"hub": "HUB-1", "shaft": "EXT 21z x 2m x 30R x 5f"}, ["No, they do not", "never mates"]),
        ("/fits/", {"d": "120x3x38", "least": "0,025", "greatest": "0,185"}, ["9H 8f", "Recommended"]),
        ("/inspect/", {"d": "W120x3x38x8f", "pins": "125,96; 125,9"}, ["Fail", "Below the minimum", "GO gauge"]),
        ("/inspect/", {"d": "SHAFT-1"}, ["Choose the spline", "W 50 × 2 × 24 × 8f"]),
        ("/inspect/", {"d": "EXT 25z x 1m x 30R x 6e", "span": "13.35", "inspection": "single"}, ["Above the maximum"]),
        ("/identify/", {"kind": "external", "teeth": 21, "tip_diameter": "44,5"}, ["W 45 × 2 × 21", "SHAFT-1"]),
        ("/identify/", {"kind": "external", "teeth": 14, "tip_diameter": "31,75", "root_diameter": 24}, ["12/24"]),
        ("/compare/", {"d": ["HUB-1", "EXT 21z x 2m x 30R x 5f"]}, ["HUB-1", "Draft", "Not approved", "≠"]),
        ("/gears/", {"module": "8", "unit": "diametral"}, ["3.1750"]),
        ("/gears/", {"module": "2", "teeth": 30, "helix_angle": "15"}, ["62.117"]),
        ("/batch/", {"text": "W 45x2x21x9g\nW30x2"}, ["48.818", "13 or 14"]),
    ],
)
def test_tool_answers_from_its_address(client_of, add_part, url, query, expected):
    add_part("HUB-1", "N45x2x21x9H")
    add_part("SHAFT-1", "W50x2x24x8f", "W45x2x21x9g")
    page = text_of(client_of("viewer").get(url, query))
    assert [text for text in expected if text not in page] == []


def test_comparison_as_csv(client):
    rows = downloaded_rows(client.get("/compare/", {"d": ["W120x3x38x8f", "W45x2x21x9g"], "export": "csv"}))
    assert ["Shaft", "Dimension over pins, min.", "mm", "125.956", "48.818", "True"] in rows


def test_more_than_six_are_not_compared(client):
    assert "2 to 6" in text_of(client.get("/compare/", {"d": [f"W45x2x21x{grade}g" for grade in range(5, 12)]}))


@pytest.mark.parametrize("content", ["W 25x1,25x18x8f\r\n=1+1\r\n", "Teil;Verzahnung\nA;W 25x1,25x18x8f\nB;=1+1"])
def test_batch_from_a_file_has_errors_beside_their_rows(client, content):
    file = io.BytesIO(content.encode("utf-16"))
    file.name = "list.csv"
    rows = list(
        openpyxl.load_workbook(
            io.BytesIO(client.post("/batch/", {"file": file, "export": "xlsx"}).getvalue())
        ).active.rows
    )
    assert rows[1][2].value == "DIN 5480 - W 25 x 1.25 x 18 x 8f"
    assert (rows[2][0].value, rows[2][0].data_type) == ("=1+1", "s")
    assert "not part of a designation" in rows[2][1].value


NUMERIC_FIELDS = [
    ("/fits/", {"d": "120x3x38", "least": 0, "greatest": 1}, ["least", "greatest"]),
    ("/inspect/", {"d": "W45x2x21x9g"}, ["pin", "pins", "k", "span"]),
    ("/identify/", {"kind": "external", "teeth": 21, "tip_diameter": 44.5}, ["teeth", "tip_diameter", "root_diameter"]),
    ("/gears/", {"module": 2, "teeth": 20}, ["module", "teeth", "mating_teeth", "helix_angle"]),
    ("/tolerances/", {}, ["diameter"]),
    ("/tolerances/", {"standard": "gbt3478"}, ["teeth", "length"]),
]


@pytest.mark.parametrize("value", ["abc", "inf", "nan", "-50", "1e400", "9" * 400, "\0", "1,2,3"])
def test_impossible_numbers_get_a_message_at_their_field(client, value):
    for url, valid, fields in NUMERIC_FIELDS:
        for field in fields:
            assert list(client.get(url, valid | {field: value}).context["form"].errors) == [field], (url, field)


@pytest.mark.parametrize("value", ["", "\0", "9" * 400, "-1", "١", "<script>alert(1)</script>"])
@pytest.mark.sweep
def test_no_query_breaks_a_page_or_gets_into_its_markup(client_of, value):
    client = client_of("curator")
    names = "q d page sort line standard teeth module export format hub spline action designation text number active"
    names += " all new other import_id kind state diameter"
    for url in [
        "/",
        "/search/",
        "/search/suggestions/",
        "/datasheet/",
        "/sizes/",
        "/series/",
        "/tolerances/",
        "/tables/gbt3478_tolerances/",
        "/splines/",
        "/parts/",
        "/reports/sizes/",
        "/reports/duplicates/",
        "/compare/",
        "/mate/",
        "/batch/",
        "/splines/propose/",
        "/splines/decide/",
        "/parts/new/",
        "/parts/merge/",
        "/parts/deactivate/",
        "/parts/replace/",
        "/equipment/",
        "/equipment/new/",
        "/inspect/",
    ]:
        for query in (dict.fromkeys(names.split(), value), {"page": value, "sort": value}):
            response = client.get(url, query, follow=True)
            assert response.status_code == 200, url
            assert "<script>alert" not in response.text


def test_users_text_stays_text(client_of, add_part):
    part = add_part("<b>1</b>", "<i>spline</i>", name="<script>x</script>")
    for url in (
        part.get_absolute_url(),
        "/parts/",
        "/reports/unresolved/",
        f"/reports/unresolved/settle/?link={part.links.get().pk}",
        "/search/?q=spline",
        "/search/?q=script",
        "/admin/catalog/part/",
    ):
        page = client_of("curator").get(url).text
        assert "&lt;b&gt;1" in page
        assert not any(markup in page for markup in ("<b>1", "<i>spline", "<script>x"))


@pytest.mark.parametrize(
    ("url", "queries"),
    [
        ("/search/?q=P-1", 8),
        ("/search/?q=shaft", 8),
        ("/datasheet/?d=W45x2x21x9g", 9),
        ("/parts/{pk}/", 12),
        ("/parts/", 5),
        ("/splines/", 4),
        ("/sizes/", 5),
        ("/reports/unapproved/", 6),
        ("/api/v1/links", 3),
    ],
)
@pytest.mark.parametrize("parts", [2, 12])
def test_query_count_does_not_grow_with_the_data(client_of, add_part, django_assert_num_queries, url, queries, parts):
    for number in range(parts):
        part = add_part(f"P-{number}", "W45x2x21x9g", f"N45x2x21x{5 + number % 8}H", name="Shaft")
    client = client_of("viewer")
    with django_assert_num_queries(queries):
        client.get(url.format(pk=part.pk))


def test_error_pages_say_what_to_do(client_of, monkeypatch):
    client = client_of("viewer")
    client.raise_request_exception = False
    monkeypatch.setattr("catalog.views.glossary.lookup", None)
    for url, status, advice in (
        ("/parts/new/", 403, "Ask an administrator"),
        ("/parts/0/", 404, "Check the address"),
        ("/glossary/", 500, "Try again"),
    ):
        response = client.get(url)
        assert (response.status_code, advice in response.text, 'role="search"' in response.text) == (status, True, True)


def test_own_pin_goes_along_from_the_datasheet_to_the_inspection(client):
    page = client.get("/datasheet/", {"d": "45x2x21x9H9g", "external_pin": "4,5", "k": 4}).text
    hub, shaft = (client.get(unescape(url)) for url in re.findall(r'href="(/inspect/\?[^"]*)"', page))
    assert [response.context["result"].member.pins.diameter for response in (hub, shaft)] == [3.5, 4.5]
