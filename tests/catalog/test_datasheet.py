"""What the datasheet shows, and what goes from it to the clipboard and the PDF."""

import io
import re
from html import unescape

import pytest
from django.db.models import QuerySet
from pypdf import PdfReader

from calculations import lookup, own
from catalog.curation.own import save_own
from catalog.models import Spline
from catalog.views import datasheet
from tests.catalog.test_pages import text_of

W45 = "W45x2x21x9g"


def pasted(response):
    """The lines and cells behind the last copy button."""
    return [line.split("\t") for line in unescape(re.findall(r'data-copy="([^"]*)"', response.text)[-1]).splitlines()]


def pdf_text(client, **query):
    (page,) = PdfReader(io.BytesIO(client.get("/datasheet/drawing/", query | {"format": "pdf"}).content)).pages
    return " ".join(page.extract_text().split())


def test_size_comes_first_and_both_limits_share_a_row(client):
    page = text_of(client.get("/datasheet/", {"d": "W120x3x38x8f"}))
    assert page.index("m 3 mm") < page.index("Dimension over pins M1 125.956 (126.017) mm")
    assert page.index("Dimension over pins M1") < page.index("Total tolerance") < page.index("Where used")


def test_parts_are_counted_once_for_each_member(client_of, add_part, monkeypatch):
    add_part("A", W45, W45)
    add_part("B", W45, "N45x2x21x9H")
    add_part("C", "W45x2x21x8f")
    add_part("D", "W45x2x21")
    add_part("E", "DIN 5480 45x2x21")

    def counts(text, role="viewer"):
        return re.findall(r"Parts: ((?:more than )?\d+)", client_of(role).get("/datasheet/", {"d": text}).text)

    assert [counts(text) for text in (W45, "45x2x21x9H9g", "45x2x21")] == [["2"], ["1", "2"], ["2", "5"]]
    assert counts(W45, "anonymous") == []
    monkeypatch.setattr(datasheet, "_MOST_PARTS_COUNTED", 2)
    assert counts("45x2x21") == ["2", "more than 2"]


def test_another_pin_is_a_link_that_keeps_options_and_unit(client):
    page = client.get("/datasheet/", {"d": W45, "shaft_method": "hobbing", "unit": "in"}).text
    address = unescape(re.search(r'href="([^"]*external_pin=4.5[^"]*)"', page)[1])
    response = client.get(address)
    assert response.context["options"] == {"shaft_method": "hobbing", "external_pin": "4.5"}
    assert f"Over {4.5 / 25.4:.5f} in pins" in text_of(response)


def test_inches_go_along_to_pickers_and_inspection(client):
    response = client.get("/datasheet/", {"d": W45, "unit": "in"})
    assert "1.92197 to 1.92456 in 48.818 to 48.884 mm" in text_of(response)
    assert client.get("/datasheet/", {"d": W45, "unit": "in", "external": "8f"}).url.endswith("&unit=in")
    address = unescape(re.search(r'href="(/inspect/\?[^"]*)"', response.text)[1])
    verdicts = [client.get(f"{address}&pins={value}").context["result"].verdict for value in (1.92197, 1.92196)]
    assert verdicts == ["pass", "fail"]


def test_clipboard_has_a_table_without_brackets_or_notes_on_reading(client):
    lines = pasted(client.get("/datasheet/", {"d": "Antriebswelle W120x3x38x8f 42CrMo4", "shaft_method": "hobbing"}))
    assert lines[0] == ["Shaft DIN 5480 - W 120 x 3 x 38 x 8f"]
    assert ["Number of teeth", "z", "38", "", "", "", ""] in lines
    assert ["Dimension over pins", "M_1", "", "125.956", "126.017", "mm", "max. for reference"] in lines
    remarks = [line[0].partition(":")[0] for line in lines[1:] if len(line) == 1]
    assert remarks == ["Manufacturing method, shaft", "Teeth spanned"]


def test_clipboard_says_what_is_unconfirmed(client):
    lines = pasted(client.get("/datasheet/", {"d": "EXT 13T 16/32 FLAT ROOT SIDE FIT CLASS 5"}))
    assert next(line for line in lines if line[0] == "Dimension over pins")[-2:] == ["in", "unconfirmed"]


def test_an_own_name_is_no_formula_in_the_clipboard(client, users, approve):
    save_own(
        Spline(),
        own.checked(own.start_from(lookup(W45)) | {"name": "=SUM(A1)", "drawing": "Z-1"}),
        users["engineer"],
        "",
    )
    spline = approve("=SUM(A1)")
    spline.frozen["external"]["pins"]["min"] = 1
    QuerySet(Spline).filter(pk=spline.pk).update(frozen=spline.frozen)
    named = [line[0] for line in pasted(client.get("/datasheet/", {"d": "=SUM(A1)"})) if "=SUM" in line[0]]
    assert [text[:10] for text in named] == ["Shaft =SUM", "'=SUM(A1) "]


def test_pdf_has_both_limits_on_a_row_and_other_pins(client):
    text = pdf_text(client, d="120x3x38x9H8f")
    assert re.search(r"Dimension over pins M ?1 125\.956 \(126\.017\) mm", text)
    assert text.count("Other pins") == 2


@pytest.mark.parametrize(
    ("text", "reading", "stays"),
    [
        ("Antriebswelle W45x2x30x21x9g 42CrMo4", "Left aside", "Our copy prints k = 5"),
        ("EXT 13T 16/32 FLAT ROOT SIDE FIT CLASS 5", "was assumed", "unconfirmed and bind nothing"),
    ],
)
def test_pdf_leaves_out_how_the_text_was_read_and_nothing_else(client, text, reading, stays):
    assert reading in text_of(client.get("/datasheet/", {"d": text}))
    printed = pdf_text(client, d=text)
    assert (reading in printed, stays in printed) == (False, True)


def test_files_follow_the_unit_but_contours_stay_in_mm(client, command, tmp_path):
    command("drawing", W45, "--output", tmp_path / "a.txt", "--unit", "in")
    texts = [
        (tmp_path / "a.txt").read_text(encoding="utf-8"),
        client.get("/api/v1/drawing", {"designation": W45, "format": "txt", "unit": "in"}).text,
        pdf_text(client, d=W45, unit="in"),
    ]
    assert all(part in text for text in texts for part in ("1.92197", "48.818", "rounded inward"))
    refused = client.get("/api/v1/drawing", {"designation": W45, "unit": "in"})
    assert (refused.status_code, refused.json()["field"]) == (422, "unit")


def test_api_gives_the_neighbours_among_the_pins_of_the_standard(client):
    found = client.get("/api/v1/pins", {"designation": W45, "external_pin": 4.5}).json()
    assert (found["internal"], [pins["diameter"] for pins in found["external"]]) == (None, [4, 4.25, 5, 5.25])
    assert (found["external"][0]["min"], found["external"][0]["max"]) == (48.818, 48.884)
