"""Settling texts in groups, remembered readings, and the progress on the home page."""

import html
import json
import re

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculations import parse
from catalog.curation import history, readings, workflow
from catalog.curation.rereading import reread_links
from catalog.forms.workbench import field_key
from catalog.models import Link, Reading, Spline

W45, W30 = "DIN 5480 - W 45 x 2 x 21 x 9g", "DIN 5480 - W 30 x 2 x 14 x 9g"
ODD, BARE, NONE, FOREIGN = "Zahnwelle 45er", "W30x2x14", "siehe Zeichnung", "B 40x36 DIN 5482"
SETTLE = "/reports/unresolved/settle/"


@pytest.fixture
def nightly(command, tmp_path):
    """Imports the same list at every call, and further rows."""
    texts = [ODD] * 4 + [BARE] * 3 + [NONE] * 2 + [FOREIGN, "W45x2x21x9g"]

    def run(*more):
        rows = "".join(f"P{number},{text}\n" for number, text in enumerate([*texts, *more]))
        (tmp_path / "list.csv").write_text("part_number,designation\n" + rows)
        return command("import_parts", tmp_path / "list.csv")

    run()
    return run


@pytest.fixture
def curator(client_of):
    return client_of("curator")


@pytest.fixture
def settle(users):
    def run(text, meaning):
        return readings.settle({text: meaning and parse(meaning).designation}, users["curator"], "drawing").readings[0]

    return run


def first(text):
    return Link.objects.filter(text=text).first()


def meanings(text):
    return {(link.state, str(link.meaning or "")) for link in Link.objects.filter(text=text)}


def everything():
    return list(Link.objects.values_list("id", "text", "key", "spline", "incomplete", "reading", "needs_review"))


def listed(client, **query):
    return [(group.text, group.link_count) for group in client.get("/reports/unresolved/", query).context["groups"]]


def send(client, choices, **more):
    data = {"text": list(choices), "reason": "drawing checked"} | more
    for text, choice in choices.items():
        data |= {f"{name}-{field_key(text)}": value for name, value in choice.items()}
    return client.post(SETTLE, data, follow=True)


def test_groups_come_most_used_first_with_reason_and_suggestions(nightly, curator, approve, add_part):
    approve(W30)
    add_part("TYPO", "W45x2x22x9g")
    add_part("OLD", ODD, active=False)
    assert listed(curator) == [(ODD, 4), (BARE, 3), (NONE, 2), (FOREIGN, 1), ("W45x2x22x9g", 1)]
    assert listed(curator, state="incomplete") == [(BARE, 3)]
    assert listed(curator, inactive="on", text="45ER") == [(ODD, 5)]
    groups = {item["text"]: item for item in curator.get("/api/v1/link-groups").json()["items"]}
    assert (groups[BARE]["completion"], groups[BARE]["suggestions"]) == (W30, [W30])
    assert "22 teeth do not fit" in groups["W45x2x22x9g"]["problem"]
    assert W45 in groups["W45x2x22x9g"]["suggestions"]
    assert len(curator.get("/reports/unresolved/?export=csv").getvalue().splitlines()) == 1 + 11


def test_the_preview_changes_nothing_and_chooses_nothing(nightly, curator, approve):
    approve(W30)
    before = everything()
    page = curator.get(SETTLE, {"link": first(BARE).pk})
    assert all(f">P{number}</a>" in page.text for number in (4, 5, 6))
    assert re.findall(r'value="([^"]*)"[^>]* checked', page.text) == [""]
    assert "Choose what the text means" in send(curator, {BARE: {}}).text
    assert "required" in send(curator, {BARE: {"choice": f"={W30}"}}, reason=" ").text
    assert everything() == before


def test_one_action_settles_a_group_keeps_its_text_and_writes_history(nightly, curator):
    page = send(curator, {ODD: {"typed": "W45x2x21x9g"}})
    assert "Links changed: 4" in page.text
    assert meanings(ODD) == {("resolved", W45)}
    event = history.of_part(first(ODD).part)[0]
    assert (event.who, event.why) == ("curator", "drawing checked")
    assert ("Spline", "", W45) in event.changes
    assert ODD not in dict(listed(curator))


def test_what_was_inferred_from_a_typed_designation_is_shown_first(nightly, curator):
    page = send(curator, {ODD: {"typed": "W45x2x9g"}})
    assert ("21 was inferred" in page.text, f'value="{W45}"' in page.text, Reading.objects.count()) == (True, True, 0)


def test_several_groups_at_once(nightly, curator, approve):
    approve(W30)
    choices = {ODD: {"typed": "W45x2x21"}, BARE: {}, NONE: {"choice": "none"}, FOREIGN: {}}
    send(curator, choices, **{"choice-rest": "approved"})
    assert [meanings(text) for text in choices] == [
        {("incomplete", "DIN 5480 - W 45 x 2 x 21")},
        {("resolved", W30)},
        {("no_spline", "")},
        {("unresolved", "")},
    ]
    assert listed(curator) == [(FOREIGN, 1)]


def test_one_bad_choice_settles_none(nightly, curator):
    page = send(curator, {NONE: {"choice": "none"}, ODD: {"typed": "W45x2x99x9g"}})
    assert ("99 teeth do not fit" in page.text, Reading.objects.count()) == (True, 0)


def test_a_text_that_a_colleague_settled_meanwhile_is_not_overwritten(nightly, curator, settle):
    data = {"text": [ODD, NONE], "reason": "r", "choice-rest": "none"}
    settle(ODD, W45)
    assert "Somebody else changed" in curator.post(SETTLE, data).text
    assert (meanings(ODD), meanings(NONE)) == ({("resolved", W45)}, {("unresolved", "")})


@pytest.mark.parametrize(("text", "meaning"), [(ODD, W45), (BARE, W30), (NONE, None), (BARE, BARE), (ODD, "6x23x26")])
def test_imports_and_upgrades_follow_a_reading_until_it_is_taken_back(nightly, settle, users, add_part, text, meaning):
    before, unsettled = everything(), meanings(text)
    reading = settle(text, meaning)
    settled = meanings(text)
    assert (len(settled), first(text).reading) == (1, reading)
    assert "0 changed, 11 unchanged" in nightly()
    assert reread_links() == 0
    nightly(text)
    add_part("TYPED", text)
    assert (meanings(text), Link.objects.open().filter(text=text).count()) == (settled, 0)

    readings.take_back([reading.pk], users["curator"], "wrong drawing")
    assert (meanings(text), everything()[:11]) == (unsettled, before)
    assert "0 changed, 12 unchanged" in nightly(text)
    assert history.of_part(first(text).part)[0].why == "wrong drawing"


def test_a_corrected_list_replaces_a_settled_text(nightly, settle, command, tmp_path):
    settle(ODD, W45)
    (tmp_path / "better.csv").write_text("part_number,designation\nP0,W45x2x21x9g\n")
    command("import_parts", tmp_path / "better.csv")
    assert list(Link.objects.filter(part__number="P0").values_list("text", "reading")) == [("W45x2x21x9g", None)]


def test_a_reading_is_for_exactly_its_text(add_part, settle):
    add_part("A", "Profil 9h", "Profil 9H")
    settle("Profil 9h", W45)
    assert meanings("Profil 9H") == {("unresolved", "")}


def test_lookups_know_readings_but_a_plain_size_stays_a_size(nightly, settle, client_of, command):
    settle(ODD, W45)
    settle(BARE, W30)
    visitor = client_of("anonymous")
    sheet = visitor.get("/api/v1/lookup", {"designation": ODD}).json()
    assert (sheet["designation"], sheet["warnings"]) == (W45, [f"A curator has settled that this text means {W45}."])
    assert json.loads(command("lookup", "--json", ODD)) == sheet
    assert visitor.get("/search/", {"q": ODD}, follow=True).context["sheet"].designation == W45
    rows = visitor.get("/batch/", {"text": f"{ODD}\n{BARE}"}).context["rows"]
    assert [row["designation"] for row in rows] == [W45, "DIN 5480 - W 30 x 2 x 14"]


def test_a_found_designation_can_be_overruled_but_not_a_plain_one(add_part, settle):
    add_part("GAUGE", "Lehrring W45x2x21x9g", "W45x2x21x9g")
    settle("Lehrring W45x2x21x9g", None)
    assert meanings("Lehrring W45x2x21x9g") == {("no_spline", "")}
    with pytest.raises(ValidationError, match="names a spline by itself"):
        settle("W45x2x21x9g", W30)


def test_a_link_marked_for_review_gets_its_spline_and_mark_back(add_part, settle, users):
    link = add_part("A", "W45x2x21x9g").links.get()
    Link.objects.update(text="W45x2x21x9g mod.")
    reread_links()
    before = everything()
    reading = settle("W45x2x21x9g mod.", W30)
    assert (meanings(reading.text), Link.objects.open().count()) == ({("resolved", W30)}, 0)
    readings.take_back([reading.pk], users["curator"], "no")
    assert (everything(), Link.objects.get().spline_id, Link.objects.get().needs_review) == (
        before,
        link.spline_id,
        True,
    )


@pytest.mark.parametrize("name", [FOREIGN, "Works 7"])
def test_a_group_is_settled_as_a_new_own_spline_and_taken_back(nightly, curator, client_of, name):
    before = everything()
    assert ">P9</a>" in curator.get("/splines/own/new/", {"link": first(FOREIGN).pk}).text
    data = {"name": name, "member": "external", "flanks": "involute", "text": FOREIGN}
    assert curator.post("/splines/own/new/", data).context["form"].errors.keys() == {"reason"}
    page = curator.post("/splines/own/new/", data | {"reason": "drawing"}, follow=True)
    assert meanings(FOREIGN) == {("resolved", name)}
    assert curator.get("/api/v1/lookup", {"designation": FOREIGN}).json()["designation"] == name
    assert client_of("anonymous").get("/api/v1/lookup", {"designation": FOREIGN}).status_code == 422

    undo = html.unescape(re.search(r'href="(/readings/take-back/[^"]+)"', page.text)[1])
    assert ("is deleted with the reading" in curator.get(undo).text) is (name == FOREIGN)
    curator.post(undo, {"reason": "mistake"})
    assert (everything(), Spline.objects.filter(designation=name).exists()) == (before, name != FOREIGN)


def test_an_own_spline_that_was_proposed_outlives_its_reading(nightly, curator, users):
    data = {"name": FOREIGN, "member": "external", "flanks": "involute", "text": FOREIGN, "reason": "r"}
    curator.post("/splines/own/new/", data)
    workflow.propose(FOREIGN, users["engineer"], "needed")
    page = curator.post(f"/readings/take-back/?reading={Reading.objects.get().pk}", {"reason": "r"}, follow=True)
    assert ("stays in use" in page.text, meanings(FOREIGN)) == (True, {("resolved", FOREIGN)})


def test_an_own_spline_cannot_take_a_settled_text_as_its_name(nightly, settle, curator):
    settle(ODD, W45)
    answer = curator.post("/api/v1/splines/own", {"name": ODD.upper(), "member": "external"}, "application/json")
    assert "settled already" in answer.json()["error"]


def test_api_settles_lists_and_takes_back(nightly, curator):
    def post(*items, reason="r"):
        body = {"readings": [{"text": text, "designation": meant} for text, meant in items], "reason": reason}
        return curator.post("/api/v1/readings", body, "application/json")

    refused = [
        post((ODD, "W45x2x99")),
        post((ODD, W45), reason=" "),
        post((ODD, W45), (ODD, None)),
        post(("\x00", None)),
    ]
    assert [answer.status_code for answer in refused] == [422] * 4
    made = post((ODD, W45), (NONE, None)).json()
    assert (made["links_changed"], [item["designation"] for item in made["readings"]]) == (6, [W45, None])
    assert "settled already" in post((NONE, W45)).json()["error"]
    address = f"/api/v1/readings/{made['readings'][0]['id']}?reason=wrong"
    assert (curator.delete(address).json()["links_changed"], curator.delete(address).status_code) == (4, 404)
    assert [item["text"] for item in curator.get("/api/v1/readings").json()["items"]] == [NONE]
    removed = curator.get("/api/v1/readings?removed=true").json()["items"][1]
    assert (removed["designation"], removed["removed_by"], removed["removal_reason"]) == (W45, "curator", "wrong")
    assert (NONE in curator.get("/readings/").text, ODD in curator.get("/readings/").text) == (True, False)


def test_texts_stay_text(add_part, curator):
    add_part("A", marked := '<b onclick="x">45</b>')
    pages = [curator.get("/reports/unresolved/"), curator.get(SETTLE, {"link": first(marked).pk})]
    pages += [send(curator, {marked: {"choice": "none"}}), curator.get("/readings/")]
    assert all("&lt;b onclick" in page.text and "<b onclick" not in page.text for page in pages)


def test_the_queries_do_not_grow_with_the_groups(nightly, curator, approve):
    def queries():
        counts = []
        for address in ("/", "/reports/unresolved/", "/api/v1/link-groups", "/api/v1/links"):
            with CaptureQueriesContext(connection) as captured:
                curator.get(address)
            counts.append(len(captured))
        return counts

    approve(W30)
    few = queries()
    nightly(*(f"Profil {number}" for number in range(20)), *(f"Welle {number}/A {BARE}" for number in range(20)))
    assert queries() == few


def figures(client):
    return {figure.label: figure for _, section in client.get("/").context["progress"] for figure in section}


def test_every_number_on_the_home_page_leads_to_as_many_rows(nightly, curator, settle, approve, add_part, users):
    settle(NONE, None)
    approve(W45)
    add_part("NEW", "W50x2x24x8f", "N50x2x24x9H")
    add_part("OLD", ODD, active=False)
    workflow.propose("N50x2x24x9H", users["engineer"], "needed")
    shown = figures(curator)
    assert {label: figure.number for label, figure in shown.items()} == {
        **{"Splines to review": 1, "Texts to settle": 3, "Drafts to propose": 1},
        **{"Resolved": 3, "Incomplete": 3, "Unresolved": 5, "No spline": 2},
        **{"Draft": 1, "Proposed": 1, "Approved": 1, "Rejected": 0, "Deprecated": 0},
    }
    for label in ("Drafts to propose", "Incomplete", "No spline", "Draft", "Proposed", "Approved", "Rejected"):
        assert len(curator.get(shown[label].url).context["table"].page.object_list) == shown[label].number, label
    assert sum(group.link_count for group in curator.get(shown["Unresolved"].url).context["groups"]) == 5
    assert curator.get("/api/v1/progress").json()["by_state"]["no_spline"] == 2


def test_an_empty_catalog_shows_the_first_step_instead_of_noughts(client_of, add_part):
    engineer = client_of("engineer")
    shown = [engineer.get("/").text, engineer.get("/reports/duplicates/").text]
    add_part("P-1")
    shown.append(engineer.get("/").text)
    found = [[text for text in ("no parts yet", "Links of active parts", "0 to 0") if text in page] for page in shown]
    assert found == [["no parts yet"], [], ["Links of active parts"]]


def test_what_waits_depends_on_the_user(nightly, client_of, users, decide):
    decide(workflow.propose(W45, users["engineer"], "needed"), "reject")
    engineer = client_of("engineer")
    mine = figures(engineer)["Your rejected proposals"]
    assert [str(row.record) for row in engineer.get(mine.url).context["table"].page.object_list] == [W45]
    assert "Texts to settle" not in figures(engineer)
    assert "Your rejected proposals" not in figures(client_of("curator"))
    assert "Nothing waits for you" in client_of("viewer").get("/").text
    assert "progress" not in client_of("nobody").get("/").context


@pytest.mark.parametrize("address", ["/", "/sizes/", "/parts/"])
def test_the_navigation_shows_the_length_of_the_queue(client_of, users, address):
    for text in (W45, W30):
        workflow.propose(text, users["engineer"], "needed")
    shown = 'Review queue <span class="badge proposed">2</span>'
    assert client_of("curator").get(address).text.count(shown) == 1
    assert shown not in client_of("anonymous").get(address, follow=True).text
