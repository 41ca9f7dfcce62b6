"""No output hides that an approved spline calculates otherwise, and all outputs name the same successor."""

import csv
import io
import sqlite3
from contextlib import closing
from xml.etree import ElementTree

import ezdxf
import pytest
from django.db.models import QuerySet
from pypdf import PdfReader

from catalog.models import Spline

SHAFT, PAIR = "W45x2x21x9g", "45x2x21x9H9g"
# 48.818 is from the standard's application note; 48.777 stands for what an earlier release made of it.
NAMED = "48.818 (approved 48.777)"
IDENTIFY = "kind=external&teeth=21&tip_diameter=44.55&pin=4&pin_dimension=48.85"
LOAD = "torque=50&length=40&yield_strength=835&tensile_strength=980"
OUTPUTS = [
    *(f"/api/v1/lookup?designation={text}" for text in (SHAFT, PAIR, f"{SHAFT}&external_pin=4.25")),
    *(f"/api/v1/drawing?designation={SHAFT}&format={kind}" for kind in ("txt", "table.dxf", "dxf", "svg", "pdf")),
    *(f"/datasheet/drawing/?d={PAIR}&format={kind}" for kind in ("txt", "table.dxf", "pdf")),
    *(f"/batch/?text=N45x2x21x9H%0Anonsense%0A{SHAFT}{export}" for export in ("", "&export=csv")),
    *(f"/compare/?d={SHAFT}&d=W45x2x21x8f{export}" for export in ("", "&export=csv")),
    f"/api/v1/compare?designation={SHAFT}&designation=W45x2x21x8f",
    f"/api/v1/pins?designation={SHAFT}",
    f"/datasheet/?d={SHAFT}",
    f"/inspect/?d={SHAFT}&pins=48.8",
    f"/api/v1/inspect?designation={SHAFT}&pins=48.8",
    f"/mate/?hub=N45x2x21x9H&shaft={SHAFT}",
    f"/api/v1/mate?hub={PAIR}",
    "/fits/?d=45x2x21&least=0&greatest=0.2",
    "/api/v1/fits?designation=45x2x21&least=0&greatest=0.2",
    f"/identify/?{IDENTIFY}",
    f"/api/v1/identify?{IDENTIFY}",
    f"/capacity/?d={PAIR}&{LOAD}",
    f"/api/v1/capacity?designation={SHAFT}&{LOAD}",
    f"/choose/?{LOAD}",
    f"/api/v1/choose?{LOAD}",
]


def alter(spline):
    spline.frozen["external"]["pins"]["min"] = 48.777
    QuerySet(Spline).filter(pk=spline.pk).update(frozen=spline.frozen)


def words_of(response):
    assert response.status_code == 200
    data = response.getvalue()
    if data.startswith(b"%PDF"):
        (page,) = PdfReader(io.BytesIO(data)).pages
        return " ".join(page.extract_text().split())
    if response["Content-Type"] == "image/svg+xml":
        return " ".join("".join(ElementTree.fromstring(data).itertext()).split())
    if response["Content-Type"] == "image/vnd.dxf":
        return " ".join(text.text for text in ezdxf.read(io.StringIO(data.decode())).modelspace().query("MTEXT"))
    return data.decode()


@pytest.mark.parametrize("url", OUTPUTS)
def test_output_names_the_approved_number(client, approve, url):
    spline = approve(SHAFT)
    assert "other numbers" not in words_of(client.get(url))
    alter(spline)
    assert NAMED in words_of(client.get(url))


@pytest.mark.slow
def test_batch_warns_in_the_right_row_until_the_new_numbers_are_confirmed(client, approve, decide, command):
    def warned():
        body = {"designations": ["N45x2x21x9H"] * 200 + ["x", SHAFT]}
        results = client.post("/api/v1/batch", body, content_type="application/json").json()
        return [index for index, result in enumerate(results) if NAMED in str(result.get("warnings"))]

    alter(spline := approve(SHAFT))
    command("setup")
    assert warned() == [201]
    decide(spline, "reconfirm")
    assert warned() == []


def test_commands_warn(approve, command, tmp_path):
    alter(approve(SHAFT))
    assert NAMED in command("lookup", "--json", SHAFT)
    assert NAMED in command("drawing", SHAFT, "--output", tmp_path / "a.txt")
    assert NAMED in (tmp_path / "a.txt").read_text(encoding="utf-8")


def test_warning_stays_off_the_layer_that_is_cut(client, approve):
    alter(approve(SHAFT))
    space = ezdxf.read(io.StringIO(client.get(f"/api/v1/drawing?designation={SHAFT}").text)).modelspace()
    assert [(item.dxftype(), item.dxf.layer) for item in space] == [("LWPOLYLINE", "PROFILE"), ("MTEXT", "WARNING")]


def test_deprecated_spline_warns_without_promising_a_review(client, approve, decide):
    alter(decide(approve(SHAFT), "deprecate", approve("W45x2x21x8f")))
    for url in (f"/api/v1/lookup?designation={SHAFT}", f"/datasheet/?d={SHAFT}"):
        assert (NAMED in client.get(url).text, "curator" in client.get(url).text) == (True, False)


def test_every_output_names_the_end_of_a_chain_of_successors(client_of, approve, decide, add_part, command, tmp_path):
    first, second, third, last = (approve(f"W45x2x21x{field}") for field in ("7h", "8f", "8g", "9g"))
    for spline, successor in ((first, second), (second, third), (third, last)):
        decide(spline, "deprecate", successor)
    add_part("A", "W45x2x21x7h")
    client = client_of("curator")
    for url in ("/splines/?status=deprecated&export=csv", "/reports/unapproved/?export=csv"):
        rows = csv.DictReader(client.get(url).getvalue().decode("utf-8-sig").splitlines())
        assert {row["successor"] for row in rows} == {last.designation}
    record = client.get(f"/api/v1/splines/{first.pk}").json()
    assert (record["successor_id"], record["named_successor_id"]) == (last.pk, second.pk)
    assert str(last) in client.get("/admin/catalog/spline/?q=W45x2x21x7h").text
    command("publish", f"sqlite:///{tmp_path}/other.sqlite3")
    with closing(sqlite3.connect(tmp_path / "other.sqlite3")) as other:
        assert set(other.execute("SELECT successor_id FROM splinecat_splines")) == {(last.pk,), (None,)}
