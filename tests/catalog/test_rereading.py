"""Stored links after the reader has changed. Writing past the model stands for what an earlier reader did."""

import pytest
from django.contrib.admin.models import DELETION, LogEntry
from django.contrib.auth.models import Group
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.db import connection

from catalog.curation import history, workflow
from catalog.curation.parts import save_link
from catalog.loading.setup import update_company_data
from catalog.models import Link, Part, Spline
from catalog.text import fold

W45, W50 = "DIN 5480 - W 45 x 2 x 21 x 9g", "DIN 5480 - W 50 x 2 x 24 x 8f"
HEADER = "part_number,designation,position,length\n"


def once_read(part, text, spline=None, position="", length=None):
    """A link whose text an earlier reader took for `spline`, or could not read."""
    link = Link.objects.create(part=part, text=spline or "unreadable", position=position, length=length)
    key = link.key if position or spline else f"={fold(text)}"
    Link.objects.filter(pk=link.pk).update(text=text, key=key)
    Link.history.filter(id=link.pk).update(text=text)
    return Link.objects.get(pk=link.pk)


def state():
    return [list(records.values()) for model in (Part, Link, Spline) for records in (model.objects, model.history)]


@pytest.fixture
def load(tmp_path, command):
    def run(rows):
        (tmp_path / "list.csv").write_text(HEADER + rows, encoding="utf-8")
        return command("import_parts", tmp_path / "list.csv")

    return run


def test_setup_makes_stored_sizes_incomplete_and_finds_designations_in_stored_descriptions(add_part):
    part = add_part("A")
    for text in ("W30x2x14", "W 30 x 2 x 14", "Antriebswelle W45x2x21x9g C45"):
        once_read(part, text)
    assert update_company_data() == ["3 links that could not be read before are now resolved or incomplete."]
    size = "DIN 5480 - W 30 x 2 x 14"
    assert [str(link.meaning) for link in part.links.all()] == [size, size, W45]
    assert history.of_part(part)[1].changes == [("Incomplete", "", size)]
    upgraded = state()
    assert (update_company_data(), state()) == ([], upgraded)


@pytest.mark.slow
def test_setup_resolves_what_can_now_be_read_once_and_with_history(add_part, command, client_of):
    part = add_part("A", "DIN 5482")
    once_read(part, "W45x2x21x9g")
    seen = Part.objects.get().version
    assert "1 links that could not be read before are now resolved" in command("setup")
    assert list(part.links.values_list("text", "spline__designation")) == [("DIN 5482", None), ("W45x2x21x9g", W45)]
    event = history.of_part(part)[0]
    assert (event.who, event.why, event.changes) == ("", history.READ_AGAIN, [("Spline", "", W45)])
    assert (Part.objects.get().version > seen, Spline.objects.get().history.count()) == (True, 1)
    assert "erneut gelesen" in client_of("viewer").get(part.get_absolute_url(), headers={"Accept-Language": "de"}).text
    before = state()
    assert (update_company_data(), state()) == ([], before)


def test_import_resolves_a_stored_link_that_setup_has_not(add_part, load):
    once_read(add_part("A"), "W45x2x21x9g")
    assert "Links: 0 created, 1 changed" in load("A,W45x2x21x9g")
    assert Link.objects.get().spline.designation == W45


@pytest.mark.parametrize("position", ["", "left"])
@pytest.mark.parametrize(("text", "said"), [("W50x2x24x8f", f"now read as {W50}"), ("W45x2x21x9q", "now refused")])
def test_resolved_link_keeps_its_spline_until_its_text_is_changed(
    add_part, client_of, users, load, text, said, position
):
    link = once_read(part := add_part("A"), text, W45, position)
    assert "1 links now read otherwise" in update_company_data()[0]
    assert history.of_part(part)[0].changes == [("Needs review", "", "yes")]
    client = client_of("engineer")
    for url in (part.get_absolute_url(), "/reports/unresolved/", "/api/v1/links?needs_review=true"):
        assert said in client.get(url).text
    assert client.get("/api/v1/mate?hub=N45x2x21x9H&shaft=A").json()["mates"]

    assert "1 unchanged" in load(f"A,{text},{position}")
    load(f"A,{text},{position},12")
    assert client.patch(f"/api/v1/links/{link.pk}", {"version": 3, "length": 9}, "application/json").status_code == 200
    link = Link.objects.get()
    assert (link.spline.designation, link.needs_review, link.length) == (W45, True, 9)

    link.text = W50
    save_link(link, users["engineer"], "as on the drawing")
    assert (link.spline.designation, link.needs_review, update_company_data()) == (W50, False, [])


def test_a_list_settles_a_marked_link_by_another_spelling(add_part, load):
    once_read(add_part("A"), "W50x2x24x8f", W45)
    update_company_data()
    load(f"A,{W50}")
    assert list(Link.objects.values_list("spline__designation", "needs_review")) == [(W50, False)]


def test_mark_goes_when_the_text_reads_as_before(add_part):
    add_part("A", "W45x2x21x9g").links.update(needs_review=True)
    assert (update_company_data(), Link.objects.get().needs_review) == ([], False)


@pytest.fixture
def twins(add_part):
    part = add_part("A")
    once_read(part, "w45x2x21x9g", length=10)
    once_read(part, "W 45x2x21x9g", W45, length=20)
    once_read(part, "Welle W45x2x21x9g", length=30)
    update_company_data()
    return Part.objects.get()


def lengths():
    return list(Link.objects.filter(spline__designation=W45, position="").values_list("length", flat=True))


def test_texts_that_now_mean_the_same_all_stay_and_import_as_before(twins, command, load, tmp_path):
    assert lengths() == [10, 20, 30]
    before = state()
    command("export_parts", tmp_path / "out.csv")
    command("import_parts", tmp_path / "out.csv")
    assert (update_company_data(), state()) == ([], before)
    load("A,Welle W45x2x21x9g,,31\nA,w45x2x21x9g,,11")
    assert lengths() == [11, 20, 31]


def test_a_part_with_such_links_can_still_be_edited_but_gets_no_more_of_them(twins, client_of, users):
    form = {"number": "A", "name": "Axle", "seen_version": twins.version}
    form |= {"links-TOTAL_FORMS": 3, "links-INITIAL_FORMS": 3}
    for index, link in enumerate(twins.links.all()):
        values = {"id": link.pk, "text": link.text, "length": link.length + 1}
        form |= {f"links-{index}-{name}": value for name, value in values.items()}
    assert client_of("engineer").post(f"/parts/{twins.pk}/edit/", form).status_code == 302
    save_link(Link(part=twins, text=W50), users["engineer"], "")
    assert lengths() == [11, 21, 31]
    with pytest.raises(ValidationError, match="own position"):
        save_link(Link(part=twins, text=W45), users["engineer"], "")


def test_ids_that_only_the_history_or_the_admins_log_remembers_are_not_given_out(users):
    spline = workflow.spline_for(W45)
    Spline.history.update(id=spline.pk + 500)
    group = Group.objects.create(name="a").pk + 500
    kind = ContentType.objects.get_for_model(Group)
    LogEntry.objects.create(user=users["admin"], content_type=kind, object_id=group, action_flag=DELETION)
    update_company_data()
    assert (workflow.spline_for(W50).pk, Group.objects.create(name="b").pk) == (spline.pk + 501, group + 1)


def test_spline_that_already_has_a_deleted_ones_id_shows_only_its_own_history(users):
    shaft = workflow.spline_for(W45)
    shaft.note = "of the shaft"
    shaft.save()
    pk, hub = shaft.pk, workflow.spline_for("N45x2x21x9H")
    shaft.delete()
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM catalog_spline")
    hub.pk, hub._state.adding = pk, True
    hub.save()
    assert [event.what for event in history.of_spline(hub)] == ["Spline created"]
