"""The counts behind the home page and the reports, after every kind of write."""

import random
from collections import Counter
from contextlib import suppress
from itertools import product

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import F

from calculations import parse
from calculations.own import define
from catalog import backup
from catalog.curation import readings, revisions, unapproved, usage, workflow
from catalog.curation.duplicates import merge_parts
from catalog.curation.own import save_own
from catalog.curation.parts import remove_link, save_link, save_part, set_active
from catalog.filters import UnapprovedLinkFilter
from catalog.importing import undoing
from catalog.models import ImportRun, Link, Part, Reading, Spline, Tally, tallying
from catalog.models.tally_triggers import drop_triggers, has_triggers, repair_tallies
from tests.catalog.counting import counted, tallied

SHAFT, HUB, BARE = "W45x2x21x9g", "N45x2x21x9H", "W45x2x21"
ODD = ["Zahnwelle 45er", "siehe Zeichnung", f"Welle {BARE}"]
TEXTS = [SHAFT, SHAFT, "W45x2x21x8f", HUB, "W30x2x14x9g", BARE, "N30x2x14", "Pump 7", *ODD]


class Writes:
    """Each public method is one kind of write. One with nothing to work on raises `IndexError`."""

    def __init__(self, seed, user, load):
        self._chance, self._user, self._load = random.Random(seed), user, load
        self._pick = lambda items: self._chance.choice(list(items))
        self._some = lambda model: model.objects.filter(pk__in=[self._pick(model.objects.all()).pk for _ in range(5)])

    def _seen(self, model):
        return self._pick(model.objects.values_list("pk", "version"))

    def _place(self):
        return f"end {self._chance.randrange(4)}"

    def import_list(self):
        rows = (
            f"P{number},{active},{self._pick(TEXTS)},{number}.{place}\n"
            for number in self._chance.sample(range(60), 10)
            for active in [self._pick(["yes", "yes", "no"])]
            for place in range(self._chance.randint(1, 3))
        )
        self._load("part_number,active,designation,position\n" + "".join(rows), *self._pick([[], ["--complete"]]))

    def undo(self):
        undoing.undo(self._pick(ImportRun.objects.filter(undone_at=None)), self._user)

    def add_link(self):
        part = self._pick(Part.objects.all())
        save_link(Link(part=part, text=self._pick(TEXTS), position=self._place()), self._user, "")

    def change_link(self):
        link = self._pick(Link.objects.all())
        link.text = self._pick(TEXTS)
        save_link(link, self._user, "")

    def remove_link(self):
        remove_link(self._pick(Link.objects.all()), self._user, "")

    def switch_part(self):
        part = self._pick(Part.objects.all())
        part.active = not part.active
        save_part(part, self._user, "")

    def deactivate(self):
        set_active([self._seen(Part), self._seen(Part)], False, self._user, "old")

    def revise(self):
        revisions.revise(self._seen(Part), None, True, self._user, "new")

    def merge(self):
        merge_parts(self._seen(Part), self._seen(Part), self._user, "twins")

    def settle(self):
        meant = self._pick([None, parse(SHAFT).designation, parse(BARE).designation])
        readings.settle({self._pick([*ODD, BARE]): meant}, self._user, "known")

    def take_back(self):
        readings.take_back([self._pick(Reading.objects.in_force()).pk], self._user, "wrong")

    def decide(self):
        workflow.decide([self._seen(Spline)], self._pick(["propose", "approve"]), self._user, "needed")

    def name_own_spline(self):
        spline = Spline.objects.filter(standard="own").first() or Spline()
        name = "PUMP 7" if spline.designation == "Pump 7" else "Pump 7"
        save_own(spline, define(name, "external", drawing="Z", teeth=21, module=2, pressure_angle=30), self._user, "")

    def switch_by_query(self):
        self._some(Part).filter(merged_into=None).update(active=~F("active"))

    def mark_by_query(self):
        self._some(Link).filter(spline__isnull=False).update(needs_review=True)

    def relink_by_query(self):
        self._some(Link).update(spline=self._pick(Spline.objects.all()), incomplete=None)

    def move_by_query(self):
        self._some(Link).update(part=self._pick(Part.objects.all()), key=F("id"))

    def delete_by_query(self):
        self._some(Link).delete()

    def create_by_query(self):
        part, spline = self._pick(Part.objects.all()), self._pick(Spline.objects.all())
        twins = (Link(part=part, text=SHAFT, spline=spline, key=key, position=key) for key in "aab")
        Link.objects.bulk_create(twins, ignore_conflicts=True)


@pytest.mark.slow
def test_figures_equal_a_count_after_random_writes(users, load, tmp_path, monkeypatch):
    monkeypatch.setattr(tallying, "_MOST_SAMPLES", 6)
    writes, done = Writes(5480, users["admin"], load), Counter()
    kinds = [name for name in vars(Writes) if not name.startswith("_")]
    order = [*kinds, "import_list", "settle", "merge"] * 3
    random.Random(14).shuffle(order)
    for kind in ["import_list", *order]:
        with suppress(IndexError, ValidationError, IntegrityError), transaction.atomic():
            getattr(writes, kind)()
            done[kind] += 1
        assert tallied() == counted(), kind
    assert set(done) == set(kinds)
    rows = sorted(Tally.objects.values_list(*tallying.KEY, "links", "parts"))
    # The writes have left one row for each key, and none that is 0.
    tallying.recount()
    assert sorted(Tally.objects.values_list(*tallying.KEY, "links", "parts")) == rows
    backup.write_backup(tmp_path / "all.zip")
    writes.import_list()
    backup.restore_backup(tmp_path / "all.zip", overwrite=True)
    assert tallied() == counted()


def test_parts_that_are_alike_all_count(load):
    rows = (f"P{n},{n % 3 > 0},{text},{place}\n" for n in range(9) for place, text in enumerate([SHAFT, SHAFT, HUB]))
    load("part_number,active,designation,position\n" + "".join(rows))
    figures = tallied()
    assert (list(figures["splines"].values()), list(figures["sizes"].values())) == ([9, 9], [[6, 2, 0, 0]])
    assert figures["progress"][0]["resolved"] == 18


def test_the_home_page_follows_a_write_and_a_decision_at_once(client_of, add_part, approve):
    client = client_of("viewer")

    def shown():
        figures = {item.label: item.number for _, part in client.get("/").context["progress"] for item in part}
        return figures["Draft"], figures["Approved"]

    assert shown() == (0, 0)
    add_part("A", SHAFT, HUB)
    assert shown() == (2, 0)
    approve(SHAFT)
    assert shown() == (1, 1)


def test_lost_triggers_and_wrong_counts_are_repaired(add_part):
    add_part("A", SHAFT, BARE)
    drop_triggers()
    add_part("B", SHAFT, *ODD)
    assert (has_triggers(), tallied() == counted()) == (False, False)
    repair_tallies()
    add_part("C", HUB)
    assert (has_triggers(), tallied()) == (True, counted())


@pytest.mark.parametrize("margins", [(1, 2), (25, 400)])
def test_pages_of_unapproved_links_are_stretches_of_the_whole_list(load, approve, users, monkeypatch, margins):
    monkeypatch.setattr(unapproved, "_FEW", margins[0])
    monkeypatch.setattr(unapproved, "_MANY", margins[1])
    chance = random.Random(5480)
    for numbers, texts in ((range(1, 30, 2), [SHAFT] * 9 + [HUB]), (range(0, 30, 2), TEXTS)):
        rows = (f"P{n},{n % 4},{n % 5 > 0},{chance.choice(texts)},{end}\n" for n in numbers for end in "ab")
        load("part_number,name,active,designation,position\n" + "".join(rows))
    approve(SHAFT)
    workflow.propose(HUB, users["engineer"], "needed")
    orders = [[], ["part__number_order", "part__revision_order"], ["spline__designation"], ["spline__status"]]
    orders += [["part__name"], ["position"]]
    orders += [[f"-{field}" for field in order] for order in orders[1:]]
    for order, status, inactive in product(orders, ["", "draft", "rejected"], ["", "on"]):
        links = UnapprovedLinkFilter({"status": status, "inactive": inactive}, unapproved.all_links()).qs
        links = links.order_by(*order, "pk") if order else links
        expected = [
            link
            for link in Link.objects.select_related("part", "spline").order_by(*order, "pk")
            if link.spline and link.spline.status != "approved" and status in ("", link.spline.status)
            if inactive or link.part.active
        ]
        assert links.known_length == len(expected)
        assert [links[:2], links[3:6], links[6:99]] == [expected[:2], expected[3:6], expected[6:]]


def test_near_splines_of_several_at_once(approve):
    near, nearer, same_teeth, hub = map(approve, ["W50x2x24x9g", "W47x2x22x9g", "W45x2x21x8f", HUB])
    approve("W30x2x14x9g")
    shaft, small = (workflow.spline_for(text) for text in (SHAFT, "W20x1x18x9g"))
    assert usage.approved_near_each([shaft, small, hub, near], 3) == [
        [same_teeth, nearer, near],
        [],
        [],
        [nearer, same_teeth],
    ]
