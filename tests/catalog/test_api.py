import json

import pytest

from catalog.models import Link, Part


@pytest.fixture
def call(client_of):
    client = client_of("curator")

    def send(method, path, status=200, **body):
        options = {"data": body, "content_type": "application/json"} if body else {}
        response = getattr(client, method)(f"/api/v1/{path}", **options)
        assert response.status_code == status, response.text
        return response.json() if response.content else None

    return send


def test_lookup_is_what_the_command_prints_in_every_language(client, command):
    response = client.get("/api/v1/lookup", {"designation": "W45X2X21X9G"}, headers={"Accept-Language": "de"})
    assert response.text == command("lookup", "--json", "W45X2X21X9G").strip()
    assert response.json()["warnings"] == ["Shaft tolerance 9G was read as 9g."]


def test_bad_designation(call):
    assert call("get", "lookup?designation=W30x2", 422) == {
        "input": "W30x2",
        "error": "The number of teeth is missing and could be 13 or 14.",
        "suggestions": ["DIN 5480 - W 30 x 2 x 13", "DIN 5480 - W 30 x 2 x 14"],
    }


def test_sizes_are_filtered_and_paged(call):
    page = call("get", "sizes?standard=din5480&origin=printed&limit=10&offset=715")
    assert (page["count"], len(page["items"])) == (721, 6)
    assert call("get", "sizes?standard=other", 422)["field"] == "standard"


def test_curation(call):
    spline = call("post", "splines", designation="W45X2X21X9G")
    assert (spline["status"], len(spline["warnings"])) == ("draft", 1)
    for version, action in enumerate(["propose", "approve"], 1):
        call("post", "decisions", 201, spline_id=spline["id"], version=version, action=action, reason="r")
    conflict = call("post", "decisions", 409, spline_id=spline["id"], version=2, action="reject", reason="mine")
    assert (conflict["submitted"]["reason"], conflict["current"]["status"]) == ("mine", "approved")
    assert [item["after"] for item in call("get", f"decisions?spline_id={spline['id']}")["items"]] == [
        "approved",
        "proposed",
    ]
    assert (
        call("get", "splines?status=approved&q=w45x2x21")["count"] == call("get", "sizes?approved=true")["count"] == 1
    )


def test_parts_and_links_with_history(call):
    part = call("post", "parts", 201, number="007", name="Axle")
    call("post", "parts", 422, number="007")
    changed = call("patch", f"parts/{part['id']}", version=1, active=False, reason="sold out")
    assert (changed["name"], changed["version"]) == ("Axle", 2)
    assert call("patch", f"parts/{part['id']}", 409, version=1, name="Late")["submitted"]["name"] == "Late"

    link = call("post", "links", 201, part_id=part["id"], text="DIN 5482", position="left")
    assert (link["spline_id"], call("get", "links?unresolved=true")["count"]) == (None, 1)
    assert (
        call("patch", f"links/{link['id']}", version=1, text="w45x2x21x9g")["designation"]
        == "DIN 5480 - W 45 x 2 x 21 x 9g"
    )
    assert [call("get", f"parts?designation=45x2x21&active={active}")["count"] for active in ("true", "false")] == [
        0,
        1,
    ]
    call("delete", f"links/{link['id']}?version=1", 409)
    call("delete", f"links/{link['id']}?version=2&reason=gone", 204)

    events = call("get", f"parts/{part['id']}/history")
    assert not Link.objects.exists()
    assert (events[0]["who"], events[0]["why"], events[0]["what"]) == ("curator", "gone", "Link removed")
    assert events[-2]["changes"] == [["Active", "yes", "no"]]


@pytest.mark.parametrize(
    "body",
    [{"number": ""}, {"number": "a\0"}, {"number": "\ud800"}, {"number": "x" * 101}, {"number": "1", "nmae": "x"}],
)
def test_bad_part_is_refused(client_of, body):
    assert (
        client_of("engineer").post("/api/v1/parts", json.dumps(body), content_type="application/json").status_code
        == 422
    )
    assert not Part.objects.exists()


def test_tools(call, add_part):
    add_part("SHAFT", "W120x3x38x8f")
    backlash = call("get", "mate?hub=N120x3x38x9H&shaft=SHAFT")["backlash"]
    assert (backlash["effective"]["min"], backlash["actual"]["max"]) == (0.028, 0.181)
    assert call("get", "fits?designation=120x3x38&least=0.025&greatest=0.185")["fits"][0]["recommended"]
    assert call("get", "inspect?designation=W120x3x38x8f&pins=126&pins=125.9")["verdict"] == "fail"
    assert call("get", "inspect?designation=W120x3x38x8f&external_pin=1", 422)["field"] == "external_pin"
    assert (
        call("get", "identify?kind=external&teeth=38&tip_diameter=119.3")["candidates"][0]["parts"][0]["number"]
        == "SHAFT"
    )
    assert call("get", "compare?designation=SHAFT&designation=W45x2x21")["rows"][0]["values"] == [120, 45]
    assert ["error" in item for item in call("post", "batch", designations=["W45x2x21", "?"])] == [False, True]
    assert call("get", "gears?module=2.5&teeth=15&mating_teeth=30")["centre_distance"] == 56.25
