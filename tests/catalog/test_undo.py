"""The log of imports, and taking one back."""

import io
import random
import sqlite3
import sys
from contextlib import closing, suppress

import pytest
from django.core.management import CommandError

from calculations import parse
from catalog.curation import readings
from catalog.curation.parts import remove_link, save_link, save_part
from catalog.importing import undoing
from catalog.models import ImportRun, Link, Part, Spline
from tests.catalog.lists import N45, W45, W50, confirm, preview, state, stored

HEADER = "part_number,revision,name,designation,position,material,active,length\n"
BEFORE = HEADER + f"A-1,,Axle,{W45},left,C45,,30\nB-1,,Hub,{N45},,,,\n"
AFTER = HEADER + f"A-1,,Rear axle,{W50},left,,no,35\nA-1,,,W30x2x14x9g,right,,,\nC-1,,New,W60x2x28x9g,,,,\n"


@pytest.fixture
def exported(command, tmp_path):
    def export():
        command("export_parts", tmp_path / "out.csv")
        return (tmp_path / "out.csv").read_bytes(), set(Spline.objects.values_list("id", "designation", "status"))

    return export


@pytest.fixture
def run(load, users):
    load(BEFORE)
    load(AFTER, "--user", "engineer")
    return ImportRun.objects.first()


def edit(record, user, **values):
    for name, value in values.items():
        setattr(record, name, value)
    (save_part if isinstance(record, Part) else save_link)(record, user, "by hand")


TEXTS = [
    W45,
    "W 45 x 2 x 21 x 9g",
    N45,
    W50,
    "W30x2x14",
    "Profil 45",
    "plain bore",
    "odd",
    f"{W45} / {N45}",
    "",
    "",
    "-",
]


def random_list(pick):
    def part():
        return [
            pick(["A-1", "a-1", "A-01", "B-2", "C 3", "轴-4"]),
            pick(["", "", "a", "01"]),
            pick(["", "Axle", "Hub"]),
        ]

    parts = {
        (number.lower(), revision): (number, revision, name) for number, revision, name in (part() for _ in range(4))
    }
    rows = [
        [*part, pick(TEXTS), position, *details, pick(["", "", "20", "35.5"])]
        for part in parts.values()
        for details in [(pick(["", "C45", "42CrMo4"]), pick(["", "yes", "no"]))]
        for position in dict.fromkeys(pick(["", "", "left", "right", "bore"]) for _ in range(pick([1, 2, 3])))
    ]
    return HEADER + "\n".join(map(",".join, rows)), *pick([[], ["--complete"]])


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.sweep
def test_any_imports_and_their_undos_leave_the_export_as_it_was(load, command, exported, users, add_part, seed):
    pick = random.Random(seed).choice
    add_part("B-2", "Profil 45", "plain bore", W45)
    readings.settle({"Profil 45": parse("W60x2x28x9g").designation, "plain bore": None}, users["curator"], "drawing")
    exports = []
    for _ in range(4):
        before = exported()
        with suppress(CommandError):
            load(*random_list(pick))
            exports.append(before)
    assert exported() != exports[0]
    while exports:
        assert "Left: 0." in command("undo_import", "last")
        assert exported() == exports.pop()


def test_undo_restores_values_and_removes_parts_links_and_drafts(users, run, command):
    said = command("undo_import", run.pk, "--user", "curator", "--reason", "Wrong file")
    assert "Parts: 1 removed, 1 restored. Links: 2 removed, 1 restored. Drafts: 3 removed. Left: 0." in said
    assert stored() == [f"A-1 | Axle | C45 | {W45} | left | 30", f"B-1 | Hub | {N45}"]
    assert Spline.objects.count() == 2
    run.refresh_from_db()
    assert (run.user, run.undone_by, run.undo_reason) == (users["engineer"], users["curator"], "Wrong file")
    assert run.made_at < run.undone_at
    with pytest.raises(CommandError, match="undone already"):
        command("undo_import", run.pk)


def test_the_part_shows_both_events(users, run, command, client_of):
    command("undo_import", "last")
    page = client_of("viewer").get(Part.objects.get(number="A-1").get_absolute_url())
    assert all(reason in page.text for reason in ("Import of list.csv", f"Undo of import {run.pk}: list.csv", W50))


def test_dry_run_tells_the_same_and_changes_nothing(run, command):
    before = state()
    told = command("undo_import", "last", "--dry-run")
    assert state() == before
    assert told.replace("Dry run, nothing saved.", "Undone.") == command("undo_import", "last")


def test_what_somebody_touched_since_is_left_and_listed(users, run, command, decide):
    edit(Part.objects.get(number="C-1"), users["curator"], name="Checked")
    edit(Link.objects.get(position="right"), users["curator"], length=12)
    decide(Spline.objects.get(designation__contains="W 50"), "propose", role="engineer")
    said = command("undo_import", "last")
    assert stored() == [
        f"A-1 | Axle | C45 | {W45} | left | 30",
        "A-1 | Axle | C45 | W30x2x14x9g | right | 12",
        f"B-1 | Hub | {N45}",
        "C-1 | Checked | W60x2x28x9g",
    ]
    assert "Left: part C-1. It was changed since. (curator: by hand)" in said
    assert "Left: link A-1: W30x2x14x9g. It was changed since." in said
    assert "W 50 x 2 x 24 x 8f. It was changed since." in said
    assert Spline.objects.count() == 5


def test_a_new_part_to_which_somebody_added_a_link_stays_whole(users, run, command):
    save_link(Link(part=Part.objects.get(number="C-1"), text=N45), users["curator"], "")
    assert "Left: part C-1. Its links were changed since." in command("undo_import", "last")
    assert stored()[-2:] == ["C-1 | New | W60x2x28x9g", f"C-1 | New | {N45}"]


def test_a_removed_link_does_not_come_back_and_a_taken_place_is_kept(users, load, command):
    load(BEFORE)
    load(HEADER + f"A-1,,,{W50},right,,,\nB-1,,,{N45},,,,20\n", "--complete")
    remove_link(Link.objects.get(part__number="B-1"), users["curator"], "")
    save_link(Link(part=Part.objects.get(number="A-1"), text=N45, position="left"), users["curator"], "")
    said = command("undo_import", "last")
    assert stored() == [f"A-1 | Axle | C45 | {N45} | left", "B-1 | Hub"]
    assert ("Another link has taken its place" in said, "It was removed since" in said) == (True, True)


def test_an_earlier_import_is_undone_around_a_later_one(run, command):
    command("undo_import", ImportRun.objects.last().pk)
    assert [line.split(" | ")[0] for line in stored()] == ["A-1", "A-1", "C-1"]


def test_a_failure_half_way_undoes_nothing(run, command, monkeypatch):
    before = state()
    monkeypatch.setattr(undoing._Undo, "_remove_drafts", lambda self, ids: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        command("undo_import", "last")
    assert (state(), ImportRun.objects.first().undone_at) == (before, None)


@pytest.mark.parametrize(("answer", "parts"), [("y\n", 2), ("\n", 3)])
def test_the_command_asks_at_a_terminal(run, command, monkeypatch, answer, parts):
    monkeypatch.setattr(sys, "stdin", type("Terminal", (io.StringIO,), {"isatty": lambda self: True})(answer))
    with suppress(CommandError):
        command("undo_import", "last")
    assert Part.objects.count() == parts


@pytest.mark.parametrize("wanted", ["last", "7", "x", "9" * 30])
def test_no_such_import(command, wanted):
    with pytest.raises(CommandError, match="There is no import"):
        command("undo_import", wanted)


def test_every_way_is_logged_but_no_dry_run_or_failure(load, command, client_of, tmp_path):
    load(BEFORE, "--dry-run")
    with pytest.raises(CommandError):
        load(HEADER + ",,Nameless")
    load(BEFORE)
    with closing(sqlite3.connect(tmp_path / "erp.sqlite3")) as erp:
        erp.executescript("CREATE TABLE items (nr TEXT); INSERT INTO items VALUES ('E-1')")
    command(
        "pull_parts",
        f"sqlite:///{tmp_path}/erp.sqlite3",
        "--query",
        "SELECT nr FROM items",
        "--column",
        "part_number=nr",
    )
    client = client_of("engineer")
    confirm(client, preview(client, AFTER, "new.csv"))
    logged = client_of("viewer").get("/api/v1/imports").json()["items"]
    assert [(run["way"], run["user"], run["counts"]["parts_created"]) for run in logged] == [
        ("browser", "engineer", 1),
        ("erp", None, 1),
        ("command", None, 2),
    ]
    assert all(
        name in text
        for name in ("new.csv", "erp.sqlite3", "list.csv")
        for text in (client.get("/imports/").text, command("undo_import"))
    )


def test_the_log_says_what_changed_also_after_the_undo(users, run, client_of, command):
    client = client_of("viewer")

    def changes(**query):
        found = client.get(f"/api/v1/imports/{run.pk}/changes", query).json()["items"]
        return [(c["kind"], c["action"], c["name"], [tuple(field.values()) for field in c["fields"]]) for c in found]

    before = changes()
    assert ("part", "changed", "A-1", [("name", "Axle", "Rear axle"), ("active", True, False)]) in before
    assert ("link", "changed", "A-1", [("text", W45, W50), ("length", 30, 35)]) in before
    assert (len(before), changes(offset=1, limit=5)) == (8, before[1:6])
    command("undo_import", "last")
    assert changes() == before
    assert "<del>Axle</del> → Rear axle" in client.get(run.get_absolute_url()).text
    assert b"part,changed,A-1,name,Axle,Rear axle" in client.get(run.get_absolute_url(), {"export": "csv"}).getvalue()


def test_undo_in_the_browser_previews_and_keeps_to_its_preview(users, run, client_of):
    client, before = client_of("engineer"), state()
    first = client.post(run.get_absolute_url(), follow=True)
    assert (first.context["report"]["parts_removed"], state()) == (1, before)
    edit(Part.objects.get(number="C-1"), users["curator"], name="Checked")
    second = confirm(client, first, reason="Wrong file")
    assert ("This is the new preview" in second.text, "It was changed since." in second.text) == (True, True)
    assert Part.objects.get(number="A-1").name == "Rear axle"
    assert "The import is undone" in confirm(client, second, reason="Wrong file").text
    assert Part.objects.get(number="A-1").name == "Axle"
    page = client.get(run.get_absolute_url())
    assert all(text in page.text for text in ("Wrong file", "Import of list.csv", "by hand"))
    assert (
        b"part,C-1,It was changed since." in client.get(run.get_absolute_url(), {"export": "csv", "left": 1}).getvalue()
    )


def test_undo_through_the_api_keeps_to_its_preview(users, run, client_of):
    client, url = client_of("curator"), f"/api/v1/imports/{run.pk}/undo"
    digest = client.get(url).json()["digest"]
    edit(Part.objects.get(number="C-1"), users["curator"], name="Checked")
    refused = client.post(url, {"digest": digest}, "application/json")
    assert (refused.status_code, Part.objects.get(number="A-1").name) == (409, "Rear axle")
    done = client.post(url, {"digest": refused.json()["current"]["digest"]}, "application/json").json()
    assert (done["parts_restored"], done["left"][0]["name"]) == (1, "C-1")
    assert client.get(f"/api/v1/imports/{run.pk}").json()["undo_report"] == done
    assert client.post(url, {}, "application/json").status_code == 409


def test_engineers_undo_only_their_own_imports(users, run, client_of):
    client, others = client_of("engineer"), ImportRun.objects.last()
    assert client.post(others.get_absolute_url()).status_code == 403
    assert client.post(f"/api/v1/imports/{others.pk}/undo", {}, "application/json").status_code == 403
    assert client_of("viewer").post(run.get_absolute_url()).status_code == 403
    assert client_of("curator").post(others.get_absolute_url()).status_code == 302
