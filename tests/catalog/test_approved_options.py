"""A spline is approved with the options of its drawing, and every output starts from them."""

import io
import json
import re
from html import unescape

import pytest
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from pypdf import PdfReader

from catalog.curation import history, usage, workflow
from catalog.curation.parts import save_link
from catalog.models import Link, Spline
from tests.reference import across, seat_pin, unwound_flank

W45 = "DIN 5480 - W 45 x 2 x 21 x 9g"
DRAWN = {"shaft_method": "hobbing", "external_pin": "4,5"}
GBT = "EXT 24z x 2.5m x 30R x 5f"
# The least tooth thickness of W45 is 3.521.
OVER_PINS = across(seat_pin(unwound_flank(2, 21, 30, 3.521, False), 4.5, 21, 25)[0], 4.5, 21, False)


@pytest.fixture
def hobbed(users):
    return workflow.propose(W45, users["curator"], "drawing", DRAWN, "approve")


def send(client, spline, action, **values):
    spline.refresh_from_db()
    body = {"spline_id": spline.pk, "version": spline.version, "action": action, "reason": "r", **values}
    response = client.post("/api/v1/decisions", body, "application/json")
    spline.refresh_from_db()
    return response


def test_approval_freezes_the_numbers_of_the_options(hobbed):
    assert hobbed.options == {"shaft_method": "hobbing", "external_pin": 4.5}
    assert hobbed.frozen["external"]["pins"]["min"] == pytest.approx(OVER_PINS, abs=0.0015)
    # DIN 5480-1 table 5: a hobbed root lies 0.6 m below the reference line, so d_f1 = d_B − 2.3 m.
    assert hobbed.frozen["external"]["minor_diameter"]["max"] == pytest.approx(45 - 2.3 * 2)
    assert workflow.flag_changed_numbers() == 0


def test_every_output_starts_from_them(hobbed, client, command, tmp_path):
    least = f"{hobbed.frozen['external']['pins']['min']:.3f}"
    command("drawing", W45, "--output", tmp_path / "a.txt")
    outputs = [
        *(client.get(url, {"d": W45}).text for url in ("/datasheet/", "/inspect/")),
        client.get("/datasheet/", {"d": "45x2x21x9H 9g"}).text,
        client.get("/datasheet/drawing/", {"d": W45, "format": "txt"}).text,
        client.get("/compare/", {"d": [W45, GBT]}).text,
        client.get("/batch/", {"text": W45}).text,
        *(
            client.get(f"/api/v1/{route}", {"designation": W45, "format": "txt"}).text
            for route in ("lookup", "inspect", "drawing")
        ),
        client.post("/api/v1/batch", {"designations": [W45]}, "application/json").text,
        command("lookup", W45),
        (tmp_path / "a.txt").read_text(encoding="utf-8"),
    ]
    # A datasheet lists the usual pin among the other ones.
    outputs = [re.sub(r'(?s)<table class="block other-pins.*?</table>', "", text) for text in outputs]
    assert [(least in text, "48.818" in text, "not for the approved" in text) for text in outputs] == [
        (True, False, False)
    ] * 12
    assert "approved options" in json.loads(command("lookup", "--json", W45))["warnings"][0]


@pytest.mark.parametrize("pin", ["", "default", "4"])
def test_a_reader_who_departs_from_them_is_told(hobbed, client, pin):
    query = {"d": W45, "designation": W45, "external_pin": pin, "format": "txt"}
    for url in ("/datasheet/", "/datasheet/drawing/", "/api/v1/lookup"):
        text = client.get(url, query).text
        assert all(words in text for words in ("48.818", "not for the approved options", "4.5 mm")), url
    pdf = PdfReader(io.BytesIO(client.get("/datasheet/drawing/", query | {"format": "pdf"}).content))
    assert "Approved with other options" in pdf.pages[0].extract_text()
    inspect = re.search(r'href="(/inspect/\?[^"]*)"', client.get("/datasheet/", query).text)[1]
    page = client.get(unescape(inspect))
    assert (page.context["result"].member.pins.min, "not for the approved options" in page.text) == (48.818, True)


def test_to_name_the_usual_pin_is_no_departure(approve, client):
    approve(W45)
    warnings = [
        client.get("/api/v1/lookup", {"designation": W45, "external_pin": pin}).json()["warnings"] for pin in (4, 4.5)
    ]
    assert [len(found) for found in warnings] == [0, 1]


def test_another_tolerance_leaves_the_approved_options_behind(hobbed, client):
    sent = {"d": W45, "external": "8f", "shaft_method": "hobbing", "external_pin": "4.5", "k": "4"}
    assert client.get("/datasheet/", sent).url == "/datasheet/?d=DIN+5480+-+W+45+x+2+x+21+x+8f&k=4"


def test_hub_and_shaft_that_disagree_cannot_both_be_met(users, client):
    for text, method in ((GBT, "A"), ("INT 24z x 2.5m x 30R x 5H", "B")):
        workflow.propose(text, users["curator"], "drawing", {"inspection": method}, "approve")
    warnings = client.get("/api/v1/lookup", {"designation": "INT/EXT 24z x 2.5m x 30R x 5H/5f"}).json()["warnings"]
    assert sorted("not for the approved" in warning for warning in warnings if "approved" in warning) == [False, True]


def test_an_approved_pin_that_a_later_release_refuses_is_flagged(hobbed, client):
    QuerySet(Spline).update(options={"external_pin": 0.5})
    assert workflow.flag_changed_numbers() == 1
    assert "not for the approved options" in client.get("/datasheet/", {"d": W45}).text


def test_an_option_that_a_later_release_dropped_is_not_named_as_approved(hobbed, client):
    def remarks(options):
        QuerySet(Spline).update(options=options)
        warnings = client.get("/api/v1/lookup", {"designation": W45}).json()["warnings"]
        return [warning for warning in warnings if "approved options" in warning]

    (remark,) = remarks({"dropped": 1, "external_pin": 4.5})
    assert ("4.5 mm" in remark, "dropped" in remark, remarks({"dropped": 1})) == (True, False, [])


@pytest.mark.parametrize(
    ("role", "action", "pin"), [("curator", "approve", 4), ("curator", "reject", 4.5), ("engineer", "withdraw", 4.5)]
)
def test_other_options_go_through_review(hobbed, client_of, client, role, action, pin):
    assert send(client_of("engineer"), hobbed, "propose", options={}).status_code == 201
    assert (hobbed.status, list(usage.review_queue())) == ("approved", [hobbed])
    assert client.get("/api/v1/lookup", {"designation": W45}).json()["external"]["pins"]["diameter"] == 4.5
    assert [
        user.get(f"/api/v1/splines/{hobbed.pk}").json()["proposed_options"] for user in (client, client_of("viewer"))
    ] == [None, {}]
    assert "external_pin=default" in client_of("curator").get("/splines/queue/").text
    assert send(client_of("curator"), hobbed, "propose", options={"k": 4}).status_code == 422
    send(client_of(role), hobbed, action)
    assert (hobbed.status, hobbed.frozen["external"]["pins"]["diameter"], list(usage.review_queue())) == (
        "approved",
        pin,
        [],
    )
    assert history.of_spline(hobbed)[1].changes == [("Proposed options", "", "The defaults of the standard")]


def test_four_eyes_hold_for_options(hobbed, client_of, settings):
    settings.FOUR_EYES, client = True, client_of("curator")
    assert send(client, hobbed, "approve", options={}).status_code == 422
    send(client, hobbed, "propose", options={})
    assert send(client, hobbed, "approve").status_code == 422
    assert (send(client_of("admin"), hobbed, "approve").status_code, hobbed.options) == (201, {})


@pytest.mark.parametrize(
    "options", [{"external_pin": 0.5}, {"hub_method": "shaping"}, {"shaft_method": "filing"}, DRAWN, None]
)
def test_options_that_are_wrong_or_nothing_new_are_refused(hobbed, client_of, options):
    assert send(client_of("engineer"), hobbed, "propose", options=options).status_code == 422
    assert (hobbed.proposed_options, hobbed.decisions.count()) == (None, 2)


def test_a_curator_approves_just_what_was_proposed(users, client_of):
    spline = workflow.propose(W45, users["engineer"], "drawing", DRAWN)
    assert send(client_of("curator"), spline, "approve", options={"k": 4}).status_code == 422
    with pytest.raises(ValidationError, match="only through a decision"):
        Spline.objects.update(options={})


def test_proposing_on_the_page_is_refused_after_a_colleagues_decision(hobbed, client_of):
    client = client_of("engineer")
    assert client.get("/splines/propose/", {"d": W45}).context["options_form"].data["external_pin"] == 4.5
    form = {"designation": W45, "seen": W45, "reason": "r", "external_pin": ""}
    assert "Somebody else changed" in client.post("/splines/propose/", form | {"spline": f"{hobbed.pk}:1"}).text
    client.post("/splines/propose/", form | {"spline": f"{hobbed.pk}:{hobbed.version}"})
    assert Spline.objects.get().proposed_options == {"shaft_method": "hobbing"}


@pytest.fixture
def long_shaft(add_part, users):
    add_part("HUB", "INT 24z x 2.5m x 30R x 5H")
    return save_link(Link(part=add_part("LONG"), text=GBT, length=100), users["engineer"], "")


def test_the_length_of_a_link_reaches_its_tolerances(long_shaft, client_of):
    client = client_of("viewer")
    url = re.search(r'href="(/datasheet/[^"]*)"', client.get(long_shaft.part.get_absolute_url()).text)[1]
    members = [
        client.get(unescape(url)).context["sheet"].external.as_dict(),
        client.get("/inspect/", {"d": "LONG"}).context["result"].member.as_dict(),
        client.get("/inspect/", {"d": "LONG", "options_of": "HUB", "length": 5}).context["result"].member.as_dict(),
        client.get("/api/v1/inspect", {"designation": "LONG"}).json()["member"],
        client.get("/compare/", {"d": ["LONG", "HUB"]}).context["comparison"].sheets[0].external.as_dict(),
    ]
    # GB/T 3478.1, class 5: F_β = 1.0·√g + 5.
    assert [member["details"]["total_helix"] for member in members] == [15] * 5
    long, usual = (client.get("/api/v1/mate", {"hub": "HUB", "shaft": shaft}).json() for shaft in ("LONG", GBT))
    gain = (
        client.get("/api/v1/lookup", {"designation": GBT}).json()["external"]["actual_width"]["max"]
        - members[0]["actual_width"]["max"]
    )
    assert long["backlash"]["actual"]["min"] - usual["backlash"]["actual"]["min"] == pytest.approx(gain, abs=0.0011)
    assert (gain > 0, "length of 100 mm" in long["reasons"][-1]) == (True, True)


@pytest.mark.parametrize(
    ("url", "form"), [("/inspect/", "form"), ("/datasheet/", "options_form"), ("/splines/propose/", "options_form")]
)
def test_a_length_of_nought_is_refused_not_taken_for_none(client_of, url, form):
    assert list(client_of("engineer").get(url, {"d": GBT, "length": 0}).context[form].errors) == ["length"]


def test_a_length_is_not_passed_to_a_standard_without_one(add_part, users, client_of):
    link = save_link(Link(part=add_part("A"), text=W45, length=30), users["engineer"], "")
    assert link.options == {}
    assert client_of("viewer").get("/api/v1/inspect", {"designation": "A"}).status_code == 200
