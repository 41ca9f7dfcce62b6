"""Every kind of spline goes through every page, route and file."""

import io
import math
import sqlite3
from contextlib import closing

import ezdxf
import numpy as np
import pytest
from pypdf import PdfReader
from shapely import LineString, Polygon

from calculations import lookup, own
from catalog.curation.own import save_own
from catalog.models import Link, Part, Spline
from tests.catalog.test_drawings import measure_over_pins

INCH = "ANSI B92.1 {} 13T 8/16 30° FLAT ROOT SIDE FIT CLASS 5"
STRAIGHT = "ISO 14 - EXT 8 x 46f7 x 50a11 x 9d10", "ISO 14 - INT 8 x 46H7 x 50H10 x 9H9"
# The shaft, its hub, and what a caliper reads on the shaft.
KINDS = {
    "straight": (*STRAIGHT, "teeth=8&tip_diameter=49.6"),
    "inch": (INCH.format("EXT"), INCH.format("INT"), "teeth=13&tip_diameter=1.75&unit=in"),
    "own": ("Works 45", "DIN 5480 - N 45 x 2 x 21 x 9H", "teeth=21&tip_diameter=44.5"),
    "own straight": ("Works 50", STRAIGHT[1], "teeth=8&tip_diameter=49.6"),
    "own inch": ("Works 1.75", INCH.format("INT"), "teeth=13&tip_diameter=44.45"),
}
SOURCES = {"Works 45": "W45x2x21x9g", "Works 50": STRAIGHT[0], "Works 1.75": INCH.format("EXT")}
EACH_KIND = pytest.mark.parametrize(("shaft", "hub", "measured"), KINDS.values(), ids=KINDS)


@pytest.fixture(autouse=True)
def own_splines(users):
    for name, source in SOURCES.items():
        definition = own.start_from(lookup(source)) | {"name": name, "drawing": "Z-1"}
        save_own(Spline(), own.checked(definition), users["engineer"], "")


@EACH_KIND
@pytest.mark.slow
def test_from_link_to_warehouse_and_backup(shaft, hub, measured, add_part, approve, client_of, command, tmp_path):
    part, _mate = add_part("SHAFT-1", shaft.lower() if shaft in SOURCES else shaft), add_part("HUB-1", hub)
    spline, client = approve(shaft), client_of("viewer")
    assert part.links.get().spline == spline
    for url, query, expected in (
        ("/datasheet/", {"d": shaft}, ["SHAFT-1", 'class="figure"', "Approved"]),
        ("/search/", {"q": shaft}, ["SHAFT-1"]),
        ("/parts/", {"designation": shaft}, ["SHAFT-1"]),
        (part.get_absolute_url(), {}, ["HUB-1"]),
        (spline.get_absolute_url(), {}, ["SHAFT-1"]),
        ("/splines/", {"q": shaft, "standard": spline.standard}, [spline.get_absolute_url()]),
        ("/compare/", {"d": ["SHAFT-1", hub, "W50x2x24x8f"]}, ["Approved", "series-2"]),
        ("/mate/", {"hub": "HUB-1", "shaft": shaft}, ["Yes, they mate", "Actual (theoretical), max."]),
        ("/inspect/", {"d": shaft}, ["Limits"]),
        (f"/identify/?kind=external&{measured}", None, ["SHAFT-1"]),
        (f"/api/v1/identify?kind=external&{measured}", None, ["SHAFT-1"]),
        ("/batch/", {"text": shaft}, ["/datasheet/?d="]),
        ("/reports/sizes/", {}, ["/datasheet/?d="]),
        (f"/admin/catalog/spline/{spline.pk}/change/", {}, ["Datasheet"]),
    ):
        page = client.get(url, query, follow=True).text
        assert [text for text in expected if text not in page] == [], url

    sheet = client.get("/api/v1/lookup", {"designation": shaft}).json()
    width = sheet["external"]["actual_width"]["min"]
    assert client.get(f"/api/v1/splines/{spline.pk}").json()["frozen"]["external"] == sheet["external"]
    for kind in ("dxf", "svg", "pdf", "txt", "table.dxf"):
        assert client.get("/api/v1/drawing", {"designation": shaft, "format": kind}).status_code == 200
    command("publish", f"sqlite:///{tmp_path}/other.sqlite3")
    with closing(sqlite3.connect(tmp_path / "other.sqlite3")) as other:
        published = other.execute(
            "SELECT actual_width_min, unconfirmed, drawing FROM splinecat_splines WHERE id = ?", [spline.pk]
        )
        assert published.fetchall() == [(width, "ANSI" in shaft, "Z-1" if shaft in SOURCES else None)]

    before = [list(model.objects.values()) for model in (Spline, Link, Part)]
    command("backup", tmp_path / "a.zip")
    assert command("restore", tmp_path / "a.zip", "--overwrite").strip().endswith("records.")
    assert [list(model.objects.values()) for model in (Spline, Link, Part)] == before


def outline_of(client, text, material):
    data = client.get("/api/v1/drawing", {"designation": text, "material": material}).text
    document = ezdxf.read(io.StringIO(data))
    (outline,) = document.modelspace().query("LWPOLYLINE[layer=='PROFILE']")
    assert (outline.closed, document.audit().errors) == (True, [])
    pieces = (
        piece.flattening(0.0002) if piece.dxftype() == "ARC" else (piece.dxf.start, piece.dxf.end)
        for piece in outline.virtual_entities()
    )
    ring = Polygon([point.round(7).vec2 for point in ezdxf.path.make_path(outline).flattening(0.0002)])
    assert ring.is_valid
    return [np.array([(point.x, point.y) for point in piece]) for piece in pieces], ring


@pytest.mark.parametrize(
    ("text", "material", "expected"),
    [
        (STRAIGHT[0], "max", (45.975, 49.68, 8.96)),
        (STRAIGHT[0], "min", (45.95, 49.52, 8.902)),
        (STRAIGHT[1], "max", (46, 50, 9)),
        ("Works 50", "max", (45.975, 49.68, 8.96)),
    ],
)
def test_straight_contour_read_back_has_its_diameters_and_parallel_sides(client_of, text, material, expected):
    pieces, ring = outline_of(client_of("viewer"), text, material)
    radii = np.hypot(*np.concatenate(pieces).T)
    # A hub has a groove on the y axis, and a shaft a key half a pitch beside it.
    turn = np.exp(1j * (math.pi / 2 + (0 if "INT" in text else math.pi / 8)))
    for height in (23.2, 24.2):
        ends = [complex(height, side) * turn for side in (-6, 6)]
        width = ring.intersection(LineString([(end.real, end.imag) for end in ends])).length
        assert (2 * radii.min(), 2 * radii.max(), width) == pytest.approx(expected, abs=0.0005)


@pytest.mark.parametrize(
    "text", [INCH.format("EXT"), "Works 45", "INT 24T 16/32 FILLET ROOT CLASS 6", "EXT 30T 24/48 45° CLASS 5"]
)
def test_involute_contour_read_back_measures_as_its_datasheet(client_of, text):
    client = client_of("viewer")
    sheet = client.get("/api/v1/lookup", {"designation": text}).json()
    pins, internal = (sheet["internal"] or sheet["external"])["pins"], sheet["internal"] is not None
    pieces, _ring = outline_of(client, text, "min")
    measured = measure_over_pins(pieces, pins["diameter"], sheet["z"], internal)
    assert measured == pytest.approx(pins["max" if internal else "min"], abs=0.002)


@pytest.mark.parametrize(
    "url",
    [
        *(f"/datasheet/drawing/?d={{}}&format={kind}" for kind in ("txt", "table.dxf", "dxf", "svg", "pdf")),
        *("/datasheet/?d={}", "/inspect/?d={}&pins=50", "/batch/?text={}&export=csv", "/api/v1/lookup?designation={}"),
        *("/compare/?d={}&d=W45x2x21x9g", "/compare/?d={}&d=W45x2x21x9g&export=csv"),
        *("/api/v1/compare?designation={}&designation=W45x2x21", "/api/v1/inspect?designation={}"),
        *(f"{route}?shaft={{}}&hub={INCH.format('INT')}" for route in ("/mate/", "/api/v1/mate")),
        *("/fits/?d={}&least=0&greatest=1", "/api/v1/fits?designation={}&least=0&greatest=1"),
    ],
)
def test_every_output_of_inch_limits_says_unconfirmed(client, url):
    data = client.get(url.format(INCH.format("EXT"))).getvalue()
    text = PdfReader(io.BytesIO(data)).pages[0].extract_text() if data.startswith(b"%PDF") else data.decode()
    assert "unconfirmed" in text


def test_inch_datasheet_shows_inches_first_with_mm_beside_them(client):
    text = client.get("/datasheet/drawing/", {"d": "EXT 13T 8/16", "format": "txt"}).text
    assert "Major diameter (tip), basic D_o 1.7500 in 44.450 mm" in " ".join(text.split())
    page = client.get("/datasheet/", {"d": "EXT 13T 8/16"}).text
    assert page.index(">1.7500<") < page.index(">44.450 mm<")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"d": "8x46x50", "external": "f7 a11 d10"}, STRAIGHT[0]),
        ({"d": "13T 8/16", "internal": "CL 5", "form": "flat_side_30"}, INCH.format("INT")),
        ({"d": "10x16f7x20a11x2.5d10", "external": "f7 a11 d10"}, "DIN 5464 - EXT 10 x 16f7 x 20a11 x 2.5d10"),
    ],
)
def test_pickers_complete_a_size(client, query, expected):
    assert client.get("/datasheet/", query, follow=True).context["sheet"].designation == expected


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("/sizes/?standard=iso14&teeth=20", "DIN 5464 - 20 × 112 × 125"),
        ("/sizes/?pitch=12&teeth=14", "14T 12/24 30°"),
        ("/series/?standard=iso14", "ISO+14+-+6+x+23+x+26"),
        ("/series/?standard=ansi_b92_1&page=3", "100T+128%2F256"),
        ("/search/?q=16/32", "16/32 30°"),
        ("/search/?q=13T", "13T "),
        ("/search/?q=46", "ISO 14 - 8 × 42 × 46"),
        ("/tolerances/?standard=iso286&size=45&letter=p&grade=6", "45.042"),
        ("/tolerances/?standard=iso286&size=20&letter=t&grade=6", "no field t6"),
        ("/identify/?kind=external&teeth=13&tip_diameter=44.45", "13T 8/16"),
        ("/identify/?kind=external&teeth=13&tip_diameter=1+3/4%22", "13T 8/16"),
        (f"/inspect/?d={STRAIGHT[0]}&width=8.961", "Above the maximum"),
        (f"/inspect/?d={STRAIGHT[0]}&width=8.961", "<h2>Measured width</h2>"),
        (f"/api/v1/inspect?designation={STRAIGHT[0]}&width=0.352&unit=in", '"verdict": "pass"'),
        ("/fits/?d=13T+8/16&least=0&greatest=1", "Root, fit or class is missing"),
    ],
)
def test_browsing_and_tools(client, url, expected):
    assert expected in client.get(url).text
