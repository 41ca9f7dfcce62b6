"""Revising, merging, deactivating and finding parts."""

import pytest
from django.core.exceptions import ValidationError
from django.db import connection

from catalog import search
from catalog.curation import history, revisions
from catalog.curation.duplicates import merge_parts
from catalog.curation.parts import save_link, save_part
from catalog.models import ImportRun, Link, Part, Spline, StaleError
from tests.catalog.lists import N45, W45, W50, state, stored

HEADER = "part_number,revision,name,material,designation,position,length\n"


def seen(number, revision=""):
    part = Part.objects.get(number=number, revision=revision)
    return part.pk, part.version


def ticket(number, revision=""):
    return "{}:{}".format(*seen(number, revision))


def test_a_new_revision_copies_the_part_and_retires_the_old(load, client_of):
    load(HEADER + f"S-1,A,Shaft,C45,{W45},left,30\nS-1,A,,,see drawing,,")
    client, url = client_of("engineer"), f"/parts/{seen('S-1', 'A')[0]}/revise/"
    assert client.get(url).context["form"]["revision"].value() == "B"
    form = {"part": ticket("S-1", "A"), "revision": "B", "retire": "on", "reason": "Longer"}
    client.post(url, form)
    assert "Somebody else changed" in client.post(url, form | {"revision": "C"}).text
    assert stored() == [
        f"S-1 | {revision} | Shaft | C45 | {active}{link}"
        for revision, active in (("A", "inactive | "), ("B", ""))
        for link in (f"{W45} | left | 30", "see drawing")
    ]
    assert {(event.who, event.why) for event in history.of_part(Part.objects.get(revision="B"))} == {
        ("engineer", "Longer")
    }


@pytest.mark.parametrize(
    ("revisions_", "expected"), [([""], "A"), (["9", "10"], "11"), (["01"], "02"), (["Z", "AA"], "AB"), (["甲"], "")]
)
def test_the_next_revision_follows_the_latest(add_part, revisions_, expected):
    parts = [add_part("S", revision=revision) for revision in revisions_]
    assert revisions.suggested_revisions(parts[:1]) == {parts[0].pk: expected}


@pytest.mark.parametrize(
    ("revision", "reason", "cause"), [("a", "r", "exists already"), (" ", "r", "Name the"), ("B", " ", "blank")]
)
def test_a_revision_that_cannot_be_made(add_part, users, revision, reason, cause):
    add_part("S", W45, revision="A")
    before = state()
    with pytest.raises(ValidationError, match=cause):
        revisions.revise(seen("S", "A"), revision, True, users["engineer"], reason)
    assert state() == before


def test_a_copy_stays_on_the_spline_that_is_in_doubt(add_part, users):
    add_part("S", W45, revision="A")
    Link.objects.update(text=W50, needs_review=True)
    copy = revisions.revise(seen("S", "A"), None, False, users["engineer"], "r").links.get()
    assert (copy.spline, copy.needs_review) == (Spline.objects.get(), True)


def test_the_page_shows_what_differs_between_revisions(load, client_of):
    load(
        HEADER
        + f"S,10,Shaft,C45,{W50},,\nS,10,,,{N45},bore,\nS,2,Shaft,C45,W 45 x 2 x 21 x 9g,,\nS,1,Shaft,S235,{W45},,"
    )
    listed = client_of("viewer").get(f"/api/v1/parts/{seen('S', '2')[0]}/revisions").json()
    assert [(item["part"]["revision"], item["changes"]) for item in listed] == [
        ("1", []),
        ("2", [["Material", "S235", "C45"]]),
        (
            "10",
            [
                ["Spline", "DIN 5480 - W 45 x 2 x 21 x 9g", "DIN 5480 - W 50 x 2 x 24 x 8f"],
                ["Spline (bore)", "", "DIN 5480 - N 45 x 2 x 21 x 9H"],
            ],
        ),
    ]
    assert "<del>S235</del> → C45" in client_of("viewer").get(f"/parts/{seen('S', '2')[0]}/").text


@pytest.fixture
def twins(load):
    load(HEADER + f"00123,,Shaft,,{W45},,\n123,,Welle,C45,W 45x2x21x9g,left,30\n123,,,,{W50},right,")


def test_merging_keeps_all_that_either_record_knew(twins, client_of):
    client, kept = client_of("engineer"), seen("00123")[0]
    url = f"/parts/merge/?d=part:{seen('123')[0]}&other=00123"
    client.post(url, {"part": [ticket("123"), ticket("00123")], "keep": kept, "reason": "Lost its zeros"})
    assert stored() == [
        f"00123 | Shaft | C45 | {W45} | left | 30",
        f"00123 | Shaft | C45 | {W50} | right",
        "123 | Welle | C45 | inactive",
    ]
    gone = Part.objects.get(number="123")
    assert (gone.merged_into.pk, gone.merged_into.former_numbers) == (kept, "123")
    assert ("Merged into", "", "00123") in [change for event in history.of_part(gone) for change in event.changes]
    assert "48.818" in client.get("/compare/", {"d": ["123", N45]}).text


@pytest.mark.parametrize("row", [f"00123,,,,{N45},left,", f"00123,,,,{W45},left,31"])
def test_records_that_disagree_are_not_merged(twins, load, users, row):
    load(HEADER + row)
    before = state()
    with pytest.raises(ValidationError, match="disagree"):
        merge_parts(seen("00123"), seen("123"), users["engineer"], "r")
    assert state() == before


def test_a_merged_record_takes_no_links_until_it_is_active_again(twins, load, users, add_part, command):
    merge_parts(seen("00123"), seen("123"), users["engineer"], "r")
    assert "123 was merged into 00123, so its rows are left out" in load(HEADER + f"123,,Other,,{N45},,")
    assert "Warning" not in load("part_number,name,active\n123,Welle,no")
    gone = Part.objects.get(number="123")
    with pytest.raises(ValidationError, match="was merged"):
        save_link(Link(part=gone, text=N45), users["engineer"], "")
    assert "Left: part 00123" in command("undo_import", ImportRun.objects.last().pk)
    add_part("X")
    merge_parts(seen("X"), seen("00123"), users["engineer"], "r")
    gone = Part.objects.get(number="123")
    assert (gone.merged_into.number, gone.merged_into.former_numbers) == ("X", "00123\n123")
    gone.active = True
    assert save_part(gone, users["engineer"], "another part after all").merged_into is None


def test_undo_leaves_a_part_into_which_another_was_merged(load, add_part, users, command):
    add_part("OLD")
    load("part_number\nNEW")
    merge_parts(seen("NEW"), seen("OLD"), users["engineer"], "r")
    assert "Left: part NEW. It is in use." in command("undo_import", "last")


def test_a_stale_merge_is_refused(twins, users):
    with pytest.raises(StaleError):
        merge_parts(seen("00123"), (seen("123")[0], 99), users["engineer"], "r")


def test_deactivating_what_the_filters_select(add_part, client_of, users):
    for number in ("OLD-1", "OLD-2", "NEW-1"):
        add_part(number)
    client = client_of("engineer")
    shown = client.get("/parts/deactivate/", {"all": 1, "number": "old"}).context["parts"]
    form = {"part": [f"{part.pk}:{part.version}" for part in shown], "reason": "Out of production"}
    save_part(shown[1], users["curator"], "")
    assert "Somebody else changed" in client.post("/parts/deactivate/", form).text
    assert Part.objects.filter(active=True).count() == 3
    client.post("/parts/deactivate/", form | {"part": [ticket("OLD-1"), ticket("OLD-2")]})
    assert stored() == ["NEW-1", "OLD-1 | inactive", "OLD-2 | inactive"]
    assert history.of_part(shown[0])[0].why == "Out of production"


def test_the_admin_takes_a_reason_for_deactivating(add_part, client_of):
    part = add_part("A")
    client_of("engineer").post(
        "/admin/catalog/part/", {"action": "deactivate", "_selected_action": part.pk, "reason": "Ended"}
    )
    assert (history.of_part(part)[0].why, stored()) == ("Ended", ["A | inactive"])


def test_the_admin_shows_how_a_link_was_read(add_part, client_of):
    page = client_of("engineer").get(f"/admin/catalog/part/{add_part('A', W45).pk}/change/")
    assert "DIN 5480 - W 45 x 2 x 21 x 9g <strong>⚠ Draft</strong>" in page.text


def test_numbers_and_revisions_sort_naturally_by_an_index(add_part, client_of):
    order = [("S-2", "2"), ("S-2", "10"), ("S-09", ""), ("s-10", ""), ("S-10a", ""), ("T-1", "")]
    for number, revision in order[::-1]:
        add_part(number, revision=revision)
    listed = client_of("viewer").get("/api/v1/parts").json()["items"]
    assert [(part["number"], part["revision"]) for part in listed] == order
    if connection.vendor == "postgresql":
        connection.cursor().execute("SET LOCAL enable_seqscan = off")
    assert "parts_in_order" in Part.objects.all()[:50].explain()


@pytest.mark.parametrize(
    ("query", "found"),
    [
        *((text, "4711.100-02") for text in ("471110002", "4711-100.02", "4711 100 02", "1.4301", "alt-77", "ALT77")),
        ("00123 / 01", "00123 / 01"),
        ("GEHÄRTET", "00123 / 02"),
        ("see drawing", "00123 / 01"),
    ],
)
def test_search(load, users, client_of, query, found):
    load(HEADER + f"Alt-77,,,1.4301,,,\n00123,01,,,see drawing,,\n00123,02,,,{W45} gehärtet,,")
    part = Part.objects.get(number="Alt-77")
    part.number = "4711.100-02"
    save_part(part, users["engineer"], "")
    load(HEADER + "4711.100-02,,Renamed,,,,")
    assert list(map(str, search.containing_anywhere(Part.objects.all(), query))) == [found]
    context = client_of("viewer").get("/search/", {"q": query}).context
    assert [*map(str, context["parts"].parts), *(str(link.part) for link in context["links"])] == [found]


def test_the_list_finds_a_piece_of_a_plain_designation(add_part, client_of):
    add_part("A", W45)
    add_part("B", W50)
    assert [part["number"] for part in client_of("viewer").get("/api/v1/parts", {"q": "x24x8F"}).json()["items"]] == [
        "B"
    ]


@pytest.mark.slow
def test_an_upgrade_finds_former_numbers_in_the_history(add_part, users, command):
    part = add_part("OLD-1", "see drawing")
    part.number = "NEW-1"
    save_part(part, users["engineer"], "")
    before = state()
    Part.objects.update(number_order="", former_numbers="", search_text="")
    Link.objects.update(words=None)
    command("setup")
    assert state() == before
