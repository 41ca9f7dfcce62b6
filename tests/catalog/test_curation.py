import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.db import IntegrityError, connection, transaction
from django.db.models import ProtectedError, QuerySet

from calculations.registry import SYSTEMS
from catalog.curation import history, usage, workflow
from catalog.models import Decision, Link, LinkState, Part, Spline, StaleError

W45 = "DIN 5480 - W 45 x 2 x 21 x 9g"


def test_every_spelling_gives_one_record(add_part):
    add_part("A", "W45x2x30x21x9g", "W45X2X21X9G", "Welle DIN 5480 – 45 × 2,0 × 21 × g9")
    assert list(Spline.objects.values_list("designation", "status")) == [(W45, "draft")]


@pytest.mark.parametrize("text", ["B 35x31 DIN 5482", "W 45x2x21", "45x2x21x9H 9g", "W 45x2x12x9g"])
def test_text_that_does_not_resolve_is_kept_and_listed(add_part, client_of, text):
    link = add_part("A", text).links.get()
    assert (link.text, link.spline) == (text, None)
    assert text in client_of("curator").get("/reports/unresolved/").text


def test_approval_freezes_the_numbers_and_leaves_a_trail(approve):
    spline = approve("W45x2x21x9g")
    assert spline.frozen["external"]["pins"] == {"diameter": 4, "min": 48.818, "max": 48.884}
    assert [(event.who, event.why, event.changes) for event in history.of_spline(spline)[:2]] == [
        ("curator", "because", [("Status", "Proposed", "Approved")]),
        ("engineer", "needed", [("Status", "Draft", "Proposed")]),
    ]


@pytest.mark.parametrize("action", ["reject", "reconfirm", "withdraw", "deprecate", "reinstate"])
def test_decisions_that_a_draft_is_not_ready_for(decide, action):
    with pytest.raises(ValidationError, match="not possible"):
        decide(workflow.spline_for(W45), action)


def test_a_rejected_spline_can_be_proposed_again(users, decide):
    spline = decide(workflow.propose(W45, users["engineer"], "first"), "reject")
    assert decide(spline, "propose").status == "proposed"


def test_a_decision_needs_a_reason(users):
    with pytest.raises(ValidationError, match="reason"):
        workflow.propose(W45, users["engineer"], "  ")
    assert not Spline.objects.exists()


def test_four_eyes(users, decide, settings):
    spline = workflow.propose(W45, users["curator"], "mine")
    settings.FOUR_EYES = True
    with pytest.raises(ValidationError, match="another curator"):
        decide(spline, "approve")
    assert decide(spline, "approve", role="admin").status == "approved"


def test_successors_form_a_chain_never_a_cycle(approve, decide):
    first, second, third, hub = map(approve, ("W45x2x21x9g", "W45x2x21x8f", "W45x2x21x7h", "N45x2x21x9H"))
    decide(first, "deprecate", second)
    for successor in (first, second, hub):
        with pytest.raises(ValidationError, match="successor"):
            decide(second, "deprecate", successor)
    decide(second, "deprecate", third)
    assert Spline.objects.get(pk=first.pk).current_successor == third


def test_bulk_decision_is_all_or_nothing(users, settings):
    settings.FOUR_EYES = True
    splines = [workflow.propose(W45, users["engineer"], "r"), workflow.spline_for("W45x2x21x8f")]
    with pytest.raises(ValidationError):
        workflow.decide([(spline.pk, spline.version) for spline in splines], "approve", users["curator"], "r")
    assert not Spline.objects.approved().exists()


def test_second_curator_is_told_that_the_first_has_decided(users, decide, client_of):
    spline = workflow.propose(W45, users["engineer"], "r")
    seen = f"{spline.pk}:{spline.version}"
    decide(spline, "approve")
    page = client_of("admin").post("/splines/decide/", {"action": "reject", "spline": seen, "reason": "my words"}).text
    assert "Somebody else changed" in page
    assert 'value="my words"' in page
    assert Decision.objects.filter(action="reject").count() == 0


def test_status_cannot_be_set_around_the_workflow(client_of):
    spline = workflow.spline_for(W45)
    client_of("admin").post(
        f"/admin/catalog/spline/{spline.pk}/change/",
        {
            "status": "approved",
            "note": "n",
            "seen_version": 1,
            "decisions-TOTAL_FORMS": 0,
            "decisions-INITIAL_FORMS": 0,
        },
    )
    spline.refresh_from_db()
    assert (spline.note, spline.status) == ("n", "draft")
    spline.status = "proposed"
    for attempt in (
        spline.save,
        lambda: Spline.objects.update(status="proposed"),
        lambda: Spline.objects.create(status="approved"),
    ):
        with pytest.raises(ValidationError, match="only through a decision"):
            attempt()
    with pytest.raises(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("UPDATE catalog_spline SET status = 'approved'")


def test_numbers_that_a_later_release_changes_are_flagged_not_replaced(approve, decide, client):
    spline = approve(W45)
    spline.frozen["external"]["pins"]["min"] = 48.8
    QuerySet(Spline).update(frozen=spline.frozen)
    assert workflow.flag_changed_numbers() == 1
    assert client.get(f"/api/v1/splines/{spline.pk}").json()["frozen"]["external"]["pins"]["min"] == 48.8
    assert "other numbers than the approved" in client.get("/datasheet/", {"d": W45}).text
    assert list(usage.review_queue()) == [spline]
    decide(spline, "reconfirm")
    assert (spline.needs_review, spline.frozen["external"]["pins"]["min"]) == (False, 48.818)


def test_a_quantity_that_a_later_release_adds_is_no_change(approve):
    spline = approve(W45)
    del spline.frozen["external"]["details"]["runout"]
    QuerySet(Spline).update(frozen=spline.frozen)
    assert workflow.flag_changed_numbers() == 0


def test_proposal_shows_the_reading_and_approved_neighbours_first(approve, client_of):
    for text in ("W47x2x22x9g", "W45x2x21x8f", "W120x3x38x8f", "N45x2x21x9H"):
        approve(text)
    client, form = client_of("engineer"), {"designation": "W45X2X21X9G", "reason": "new pump"}
    near = client.post("/splines/propose/", form).context["near"]
    assert [str(spline) for spline in near] == ["DIN 5480 - W 45 x 2 x 21 x 8f", "DIN 5480 - W 47 x 2 x 22 x 9g"]
    client.post("/splines/propose/", form | {"seen": W45})
    assert Spline.objects.get(designation=W45).status == "proposed"


def test_admin_adds_a_spline_in_any_spelling_once(client_of):
    client = client_of("engineer")
    statuses = [
        client.post("/admin/catalog/spline/add/", {"designation": text}).status_code
        for text in ("W45X2X21X9G", W45, "W45")
    ]
    assert (statuses, str(Spline.objects.get())) == ([302, 200, 200], W45)


def test_nothing_in_use_can_be_deleted(add_part, approve, client_of, users):
    part, unused = add_part("A", "W45x2x21x8f"), workflow.spline_for("W45x2x21x7h")
    used = part.links.get().spline
    for record in (part, used, approve(W45), users["curator"]):
        url = f"/admin/{record._meta.app_label}/{record._meta.model_name}/{record.pk}/delete/"
        assert client_of("admin").post(url, {"post": "yes"}).status_code == 403
        with pytest.raises(ProtectedError):
            record.delete()
    client_of("curator").post(f"/admin/catalog/spline/{unused.pk}/delete/", {"post": "yes"})
    assert Spline.objects.count() == 2


def test_number_and_revision_are_unique_ignoring_case(add_part):
    add_part("Größe-Ж", revision="a")
    add_part("Größe-Ж", revision="b")
    with pytest.raises(ValidationError, match="exists already"):
        add_part(" GRÖSSE-ж ", revision="A")
    with pytest.raises(IntegrityError), transaction.atomic():
        Part.objects.create(number="GRÖSSE-ж", revision="A")


def part_form(part, *links, **fields):
    stored = list(part.links.all())
    data = {"number": part.number, "active": "on", "seen_version": part.version, **fields}
    data |= {"links-TOTAL_FORMS": len(links), "links-INITIAL_FORMS": len(stored)}
    for index, link in enumerate(links):
        values = {"id": stored[index].pk if index < len(stored) else "", "part": part.pk, **link}
        data |= {f"links-{index}-{name}": value for name, value in values.items()}
    return data


FORMS = pytest.mark.parametrize("url", ["/parts/{}/edit/", "/admin/catalog/part/{}/change/"])


@FORMS
def test_form_changes_adds_and_removes_links_with_history(add_part, client_of, url):
    part = add_part("A", "W45x2x21x9g", "W45x2x21x8f", "typo")
    links = (
        {"text": "W45x2x21x9g", "position": "end 2"},
        {"text": "W45x2x21x8f", "position": "end 1"},
        {"text": "typo", "position": "end 3", "DELETE": "on"},
        {"text": "N45x2x21x9H", "position": "end 3", "length": "12,5"},
    )
    response = client_of("engineer").post(url.format(part.pk), part_form(part, *links, name="Axle", reason="ECN 7"))
    assert response.status_code == 302
    assert list(part.links.values_list("position", "length")) == [("end 2", None), ("end 1", None), ("end 3", 12.5)]
    events = [event for event in history.of_part(part) if event.why == "ECN 7"]
    assert sorted(event.what for event in events) == ["Link changed"] * 2 + [
        "Link created",
        "Link removed",
        "Part changed",
    ]
    assert {event.who for event in events} == {"engineer"}


@FORMS
def test_two_splines_cannot_share_a_position(add_part, client_of, url):
    part = add_part("A")
    form = part_form(part, {"text": "W45x2x21x9g", "position": "Left"}, {"text": "W45x2x21x8f", "position": "left"})
    assert "its own position" in client_of("engineer").post(url.format(part.pk), form).text


@FORMS
@pytest.mark.parametrize("meanwhile", [lambda part: part.save(), lambda part: part.links.get().delete()])
def test_stale_form_is_refused_keeps_what_was_typed_and_can_be_sent_again(add_part, client_of, url, meanwhile):
    part, client = add_part("A", "W45x2x21x9g"), client_of("engineer")
    form = part_form(part, {"text": "W45x2x21x7h", "position": "end 1"}, name="Typed name")
    meanwhile(part)
    page = client.post(url.format(part.pk), form).text
    assert all(text in page for text in ("Somebody else changed", 'value="Typed name"', 'value="W45x2x21x7h"'))
    part.refresh_from_db()
    assert part.name == ""
    assert f'name="seen_version" value="{part.version}"' in page
    assert client.post(url.format(part.pk), form | {"seen_version": part.version}).status_code == 302
    assert part.links.get().text == "W45x2x21x7h"


@pytest.mark.parametrize("url", ["/parts/new/", "/admin/catalog/part/add/"])
def test_new_part_with_a_link(client_of, url):
    form = {"number": "00123", "links-TOTAL_FORMS": 2, "links-INITIAL_FORMS": 0, "links-0-text": "w45x2x21x9g"}
    client_of("engineer").post(url, form)
    assert (Link.objects.get().part.number, str(Link.objects.get().spline)) == ("00123", W45)


def test_stale_object_cannot_be_saved(add_part):
    part = add_part("A")
    Part.objects.get().save()
    with pytest.raises(StaleError):
        part.save()


def test_part_page_shows_mates_sharers_and_a_warning(add_part, client_of):
    shaft = add_part("SHAFT", "EXT 24z x 2m x 30R x 5f")
    for number, text in (
        ("HUB", "INT 24z x 2m x 30P x 6H ISO 4156"),
        ("TWIN", "EXT24zx2mx30Rx5f"),
        ("OTHER", "INT 24z x 2m x 45 x 6H"),
    ):
        add_part(number, text)
    response = client_of("viewer").get(shaft.get_absolute_url())
    assert [[str(link.part) for link in response.context[name].links] for name in ("mates", "sharing")] == [
        ["HUB"],
        ["TWIN"],
    ]
    assert "This spline is not approved" in response.text


def test_reports(add_part, approve, decide, client_of):
    decide(approve("W45x2x21x8f"), "deprecate", approve(W45))
    for number, text in (("OLD", "W45x2x21x8f"), ("GOOD", W45), ("DRAFT", "W45x2x21x7h"), ("ALONE", "W50x2x24x8f")):
        add_part(number, text)
    add_part("RETIRED", "W45x2x21x8f", active=False)

    def report(name, **query):
        return (
            client_of("viewer")
            .get(f"/reports/{name}/", {"export": "csv", **query})
            .getvalue()
            .decode()
            .splitlines()[1:]
        )

    assert report("unapproved", status="deprecated") == [f"OLD,,,W45x2x21x8f,end 1,deprecated,{W45}"]
    assert [line.split(",")[0] for line in report("unapproved", inactive="on")] == ["OLD", "DRAFT", "ALONE", "RETIRED"]
    assert sorted(line.split(",")[1][-2:] for line in report("duplicates")) == ["7h", "9g"]
    assert report("sizes") == ["DIN 5480 - 45 x 2 x 21,3,3,1,0", "DIN 5480 - 50 x 2 x 24,1,1,0,0"]


def test_demo_fills_only_an_empty_catalog(command):
    command("demo")
    assert all(part.number.startswith("DEMO-") and "sample" in part.name for part in Part.objects.all())
    assert set(Spline.objects.values_list("status", flat=True)) == {"draft", "proposed", "approved", "deprecated"}
    assert {link.state for link in Link.objects.all()} == set(LinkState)
    assert set(Spline.objects.values_list("standard", flat=True)) == set(SYSTEMS)
    with pytest.raises(CommandError, match="not empty"):
        command("demo")


def test_history_button_of_the_admin_shows_the_whole_history(add_part, client_of):
    part = add_part("A", W45)
    assert "Link created" in client_of("viewer").get(f"/admin/catalog/part/{part.pk}/history/", follow=True).text
