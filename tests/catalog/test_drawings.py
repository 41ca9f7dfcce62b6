import io
import math
import re
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from django.core.management import CommandError
from pypdf import PdfReader

from calculations import __version__, lookup
from tests.reference import bisect, distance_to_polyline


@pytest.fixture
def draw(command, tmp_path):
    def run(text, name, *options):
        command("drawing", text, "--output", tmp_path / name, *options)
        return tmp_path / name

    return run


def read_contour(path):
    document = ezdxf.readfile(path)
    (outline,) = document.modelspace()
    assert (outline.dxftype(), outline.dxf.layer, outline.closed, document.units) == (
        "LWPOLYLINE",
        "PROFILE",
        True,
        ezdxf.units.MM,
    )
    assert not document.audit().errors
    pieces = (
        piece.flattening(0.0002) if piece.dxftype() == "ARC" else (piece.dxf.start, piece.dxf.end)
        for piece in outline.virtual_entities()
    )
    return [np.array([(point.x, point.y) for point in piece]) for piece in pieces]


def measure_over_pins(pieces, pin, spaces, internal):
    """Drop a pin into two opposite spaces of the outline as read, and take the distance across them."""
    radii = np.hypot(*np.concatenate(pieces).T)
    ends = (radii.min() - pin, radii.max() - pin / 4) if internal else (radii.min() + pin / 4, radii.max() + pin)
    centres = []
    for angle in (math.pi / 2, math.pi / 2 + 2 * math.pi * (spaces // 2) / spaces):
        ray = np.array([math.cos(angle), math.sin(angle)])
        near = [piece for piece in pieces if np.hypot(*(piece - radii.mean() * ray).T).min() < 1.5 * pin]

        def gap(radius, near=near, ray=ray):
            return min(distance_to_polyline(radius * ray, piece)[0] for piece in near) - pin / 2

        centres.append(bisect(gap, *ends) * ray)
    return math.dist(*centres) + (-pin if internal else pin)


@pytest.mark.parametrize(
    ("text", "material", "pin", "spaces", "expected"),
    [
        ("W 120x3x38x8f", "min", 6, 38, 125.956),
        ("W 120x3x38x8f", "max", 6, 38, 126.017),
        ("N 120x3x38x9H", "mid", 5.25, 38, (109.169 + 109.266) / 2),
        ("W 45x2x21x9g", "mid", 4, 21, (48.818 + 48.884) / 2),
        ("INT 25z x 1m x 30P x 5H", "min", 1.8, 25, 22.324),
        ("EXT 25z x 1m x 30R x 6e", "max", 2, 25, 28.036),
        ("WA 120x3x19(38)xh6x8f", "min", 6, 19, (125.956 - 6) * math.cos(math.pi / 38) + 6),
    ],
)
def test_dxf_measures_as_the_standards_examples(draw, text, material, pin, spaces, expected):
    pieces = read_contour(draw(text, "a.dxf", "--material", material))
    assert measure_over_pins(pieces, pin, spaces, text[0] in "NI") == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize(
    "text", ["INT 24z x 1.5m x 45ST x 6H", "NI 17x1.25x6(12)xH7x9H", "W 80x10x6x9g", "EXT 11z x 0.25m x 45 x 6h"]
)
def test_dxf_measures_as_its_datasheet_at_mid_tolerance_by_default(draw, text):
    member = lookup(text).only_member()
    found = measure_over_pins(
        read_contour(draw(text, "a.DXF")), member.pins.diameter, member.shape.spaces, member.shape.internal
    )
    assert found == pytest.approx((member.pins.min + member.pins.max) / 2, abs=0.002)


def test_svg_is_one_closed_path_at_true_size(draw):
    root = ElementTree.parse(draw("W45x2x21x9g", "a.svg")).getroot()
    (path,) = root.findall("{*}path")
    points = np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)(?=[ALZ])", path.get("d")), dtype=float)
    assert root.get("width") == root.get("viewBox").split()[2] + "mm"
    assert (path.get("d").count("M"), path.get("d")[-1]) == (1, "Z")
    assert 2 * np.hypot(*points.T).max() == pytest.approx((44.6 + 44.44) / 2, abs=0.001)


def test_data_table_as_dxf_and_text(draw):
    cells = [text.plain_text() for text in ezdxf.readfile(draw("120x3x38x9H8f", "t.dxf", "--table")).query("MTEXT")]
    assert {"125.956", "(126.017)", "(109.169)", "6.243"} <= set(cells)
    assert re.search(
        r"Dimension over pins, min\. +M_1min +125\.956 mm", draw("W120x3x38x8f", "t.txt").read_text(encoding="utf-8")
    )


def pdf_text(source):
    (page,) = PdfReader(source).pages
    return page.extract_text()


def test_pdf_has_limits_status_date_and_version(draw, approve):
    assert "Shaft: Not approved" in pdf_text(draw("W45x2x21x9g", "a.pdf"))
    approve("W45x2x21x9g")
    text = pdf_text(draw("W45x2x21x9g", "a.pdf", "--option", "shaft_method=hobbing"))
    assert all(part in text for part in ("Shaft: Approved", "48.818", f"splinecat {__version__}", "Hobbing"))
    assert re.search(r"20\d\d-\d\d-\d\d", text)


@pytest.mark.parametrize(("language", "expected"), [("de", "Zahndicke"), ("zh-hans", "作用齿厚")])
def test_longest_pdf_fits_one_page_in_every_language(client, language, expected, caplog):
    query = {"d": "INT/EXT 10z x 1m x 45ST x 4H/4k ISO 4156", "format": "pdf", "length": "20"}
    assert expected in pdf_text(
        io.BytesIO(client.get("/datasheet/drawing/", query, headers={"Accept-Language": language}).content)
    )
    assert "missing" not in caplog.text


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("120x3x38x9H8f", "a.dxf", "name one of them"),
        ("W45x2x21", "a.png", "extension"),
        ("W45", "a.svg", "module"),
        ("W45x2x21", "no/a.svg", "no such folder"),
    ],
)
def test_refused_drawing_leaves_no_file(draw, tmp_path, text, name, cause):
    with pytest.raises(CommandError, match=cause):
        draw(text, name)
    assert not list(tmp_path.iterdir())


def test_chosen_options_travel_with_the_data_table(draw):
    text = draw("W120x3x38x8f", "t.txt", "--option", "shaft_method=cold_rolling").read_text(encoding="utf-8")
    assert "Manufacturing method, shaft: Cold rolling" in text
