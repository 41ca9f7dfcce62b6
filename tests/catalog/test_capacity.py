"""Load capacity and Choose a spline, on their pages and in the API."""

import html
import random
import re
from typing import get_args

import pytest
from django.contrib.auth.models import Permission

from calculations import STANDARDS
from calculations.capacity.choosing import CHOOSABLE
from calculations.capacity.duty import CHOICES
from calculations.capacity.geometry import ENTERABLE
from calculations.own import define
from catalog.api.capacity import DrawingQuery, DutyQuery, ScopeQuery
from catalog.curation import workflow
from catalog.curation.equipment import save_equipment
from catalog.curation.own import save_own
from catalog.forms.capacity import DUTY_FIELDS
from catalog.models import Equipment, Spline
from tests.catalog.lists import N45, W45, W50

PAIR, INCH = "INT/EXT 44z x 2m x 30R x 5H/5h", "EXT 21T 16/32 FLAT ROOT SIDE FIT CLASS 5"
LOAD = {"torque": 50, "length": 40, "yield_strength": 835, "tensile_strength": 980}
EXAMPLE = LOAD | {"torque": 11458.8, "length": 32, "k1": 1.25, "k2": 1.1, "k3": 1.1, "k4": 1.5, "s_h": 1.25, "s_f": 1}
SAID = ("design estimate by GB/T 17855-1999", "wall and root are not checked", "our extension", "rest on one source: K")
SIZE_45, SIZE_50 = "DIN 5480 - 45 x 2 x 21", "DIN 5480 - 50 x 2 x 24"


def words(response):
    assert response.status_code == 200
    return " ".join(html.unescape(re.sub(r"<.*?>", " ", response.text)).split())


def capacity(client, text, **query):
    return client.get("/api/v1/capacity", LOAD | {"designation": text} | query).json()


def choose(client, **query):
    return client.get("/api/v1/choose", LOAD | query).json()


@pytest.fixture
def add_tool(users):
    return lambda number, kind, text, **values: save_equipment(
        Equipment(), {"number": number, "kind": kind, "designation": text, **values}, users["engineer"], "bought"
    )


@pytest.fixture
def approve_rolled(users, decide):
    rolled = {"shaft_method": "cold_rolling"}
    return lambda text: decide(workflow.propose(text, users["engineer"], "needed", options=rolled), "approve")


def test_api_answers_the_standards_example(client):
    answer = capacity(client, PAIR, **EXAMPLE)
    assert {
        name: (round(check["stress"], 1), round(check["allowed"], 1)) for name, check in answer["checks"].items()
    } == {
        "flank_pressure": (109.6, 294.4),
        "root_bending": (168.3, 432.0),
        "root_shear": (211.3, 216.0),
        "combined_stress": (163.5, 368.0),
    }
    # 215.978/211.337, and as many times the torque.
    assert [answer[key] for key in ("passes", "governing", "margin", "largest_torque")] == [
        True,
        "root_shear",
        1.021,
        11710,
    ]
    assert list(answer["not_checked"]) == ["wear", "long_term_wear"]


def test_api_has_every_input_of_the_calculations():
    def choices(schema, name):
        return list(get_args(get_args(schema.model_fields[name].annotation)[0]))

    assert (tuple(DutyQuery.model_fields), list(DrawingQuery.model_fields)) == (DUTY_FIELDS, list(ENTERABLE))
    assert {name: choices(DutyQuery, name) for name in CHOICES} == {name: list(CHOICES[name]) for name in CHOICES}
    assert choices(ScopeQuery, "standard") == list(CHOOSABLE)


def test_every_result_says_what_it_is(client):
    texts = [words(client.get(url, LOAD | {"d": W45})) for url in ("/capacity/", "/choose/")]
    texts += [" ".join(answer["notes"]) for answer in (capacity(client, W45), choose(client))]
    assert [phrase for text in texts for phrase in SAID if phrase not in text] == []
    assert [text.count("Not checked") for text in texts[:2]] == [2, 2]
    assert choose(client)["not_checked"] == capacity(client, W45)["not_checked"] != {}


def test_page_gives_the_verdict_in_words_and_takes_decimal_commas(client):
    wear = {"treatment": "quenched_and_tempered", "hardness_hb": 293, "torque": "", "power": 1500, "speed": 1250}
    text = words(client.get("/capacity/", EXAMPLE | wear | {"d": PAIR, "k1": "1,25"}))
    for phrase in (
        "Carries 11458.8 N·m Governing: Root shear, margin 1.02 Largest torque 11710 N·m",
        "Root shear 211.3 216.0 1.02 Passes governs",
        "Long-term wear 109.6 9.4 0.08 Will wear does not count",
        "Needs the hardness in HRC Not checked",
    ):
        assert phrase in text
    text = words(client.get("/capacity/", EXAMPLE | {"d": PAIR, "torque": 11715}))
    assert ("Does not carry" in text, "0.99 Fails governs" in text, "None suffices" in text) == (True, True, True)


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ({"torque": "nan"}, "torque"),
        ({"length": 85, "k4": 2}, "length"),
        ({"power": 3, "speed": 100}, "power"),
        ({"k1": 0.5}, "k1"),
        ({"yield_strength": 1000}, "yield_strength"),
        ({"driver": "rough"}, "driver"),
        ({"shaft_method": "filing"}, "shaft_method"),
        ({"root_radius": 1}, "root_radius"),
        ({"designation": INCH}, "root_radius"),
        ({"designation": "6x23f7x26a11x6d10"}, "designation"),
        ({"designation": "EXT 20T 2.5/5 FILLET ROOT SIDE FIT CLASS 5", "root_radius": 3}, "designation"),
    ],
)
def test_refusal_names_its_field(client, query, field):
    query = LOAD | {"designation": W45} | query
    response = client.get("/api/v1/capacity", query)
    assert (response.status_code, response.json()["field"]) == (422, field)
    page = client.get("/capacity/", query | {"d": query["designation"]})
    assert (list(page.context["form"].errors), "result" in page.context) == ([field.replace("designation", "d")], False)
    assert 'class="errorlist"' in page.text


@pytest.mark.parametrize(
    ("typed", "is_refused"), [("1,500", True), ("11.458", True), ("1,5000", False), ("0.125", False)]
)
def test_a_load_that_could_mean_thousands_is_refused(client, typed, is_refused):
    assert ("could mean thousands" in client.get("/capacity/", LOAD | {"d": W45, "torque": typed}).text) == is_refused


@pytest.mark.parametrize(("text", "extra"), [(W45, {"shaft_method"}), (PAIR, set()), (INCH, {"root_radius"})])
def test_link_from_a_datasheet_asks_for_what_the_spline_needs_without_complaint(client, text, extra):
    form = client.get("/capacity/", {"d": text}).context["form"]
    assert (form.errors, form.fields.keys() - {"d", *DUTY_FIELDS}) == ({}, extra)


def test_approved_method_is_used_unless_another_is_asked_for(client, approve_rolled):
    def root(**query):
        answer = capacity(client, W45, **query)
        page = client.get("/capacity/", LOAD | {"d": W45} | query).context["result"].as_dict()
        assert page["checks"] == answer["checks"]
        return answer["dimensions"]["shaft_minor_diameter"]["value"], " ".join(answer["warnings"])

    approve_rolled(W45)
    assert root(shaft_method="")[0] == root()[0] == 45 - 2 * 2.78
    diameter, warnings = root(shaft_method="hobbing")
    assert (diameter, "not for the approved options" in warnings) == (45 - 2 * 2.3, True)


def test_parts_and_unreleased_own_splines_need_a_role(client_of, users, add_part):
    numbers = {"teeth": 44, "module": 2, "pressure_angle": 30, "width_nominal": 3.142, "major_nominal": 90}
    numbers |= {"minor_nominal": 84.4, "form_diameter": 85.7, "root_radius": 0.8}
    save_own(Spline(), define("Works 7", "external", "D-7", **numbers), users["engineer"], "")
    add_part("ONE", W45)
    add_part("TWO", W45, W50)
    viewer, visitor = client_of("viewer"), client_of("anonymous")
    own = capacity(viewer, "Works 7", hub_minor_diameter=86, **EXAMPLE)
    assert own["checks"]["flank_pressure"]["stress"] == 106.788
    assert capacity(viewer, "ONE")["checks"] == capacity(viewer, W45)["checks"]
    assert len(capacity(viewer, "TWO")["suggestions"]) == 2
    _, url = viewer.get("/capacity/", LOAD | {"d": "TWO"}).context["choices"][1]
    assert "50 × 2 × 24" in words(viewer.get(url))
    assert "checks" not in capacity(visitor, "Works 7", hub_minor_diameter=86) | capacity(visitor, "ONE")


def test_choose_lists_exactly_the_sizes_that_pass_on_their_own(client):
    query = {"torque": 60, "length": 58, "bending_moment": 15, "treatment": "hardened", "hardness_hrc": 45, "k2": 1.2}
    answer = choose(client, least_diameter=29.6, greatest_diameter=33, limit=1000, **query)
    in_range = [
        size for item in STANDARDS.values() for size in item.printed_sizes() if 29.6 <= size.major_diameter <= 33
    ]
    alone = {str(size.designation): capacity(client, str(size.designation), **query) for size in in_range}
    passing = {text: result["checks"] for text, result in alone.items() if result.get("passes")}
    assert {item["designation"]: item["checks"] for item in answer["items"]} == passing
    assert answer["outside_tables"] == sum(size.designation.module * size.designation.teeth < 29 for size in in_range)
    assert 0 < answer["outside_tables"] < answer["outside_tables"] + answer["count"] < len(in_range)
    diameters = [item["major_diameter"] for item in answer["items"]]
    assert diameters == sorted(diameters)


@pytest.mark.sweep
def test_margins_are_those_of_capacity_over_the_whole_range(client):
    query = {"torque": 3, "length": 9, "driver": "uniform", "run_in": True}
    items = [
        item for offset in range(0, 6000, 1000) for item in choose(client, limit=1000, offset=offset, **query)["items"]
    ]
    assert len({item["size"] for item in items}) == len(items) > 4000
    for item in random.Random(17855).sample(items, 150):
        alone = capacity(client, item["designation"], **query)
        assert [item[key] for key in ("checks", "governing")] == [alone[key] for key in ("checks", "governing")]
        assert item["k4"] == alone["factors"]["k4"]


def test_approved_sizes_come_first_then_those_with_tools(client_of, approve, decide, add_tool):
    for text in (W50, "N50x2x24x9H", "W47.5x2x22x8f", INCH, "WA48x2x11(22)xh6x9e", "W60x2x28x8f"):
        approve(text)
    decide(approve("W48x3x14x8f"), "deprecate")
    add_tool("HOB", "hob", "W45x4x10")
    add_tool("OLD", "hob", "W45x3x13", in_service=False)
    add_tool("BROACH", "broach", "N49x2x23x9H")
    add_tool("CENTRED", "broach", "NA45x2x21xH7x9H")
    add_tool("GAUGE", "gauge", N45)
    scope = {"least_diameter": 44, "greatest_diameter": 50}
    items = choose(client_of("viewer"), **scope)["items"]
    known = [(item["size"].removeprefix("DIN 5480 - "), len(item["approved"]), item["tools"]) for item in items]
    assert known[:7] == [
        ("47.5 x 2 x 22", 1, []),
        ("50 x 2 x 24", 2, []),
        ("45 x 4 x 10", 0, ["HOB"]),
        ("47 x 4 x 10", 0, ["HOB"]),
        ("48 x 4 x 10", 0, ["HOB"]),
        ("49 x 2 x 23", 0, ["BROACH"]),
        ("50 x 4 x 11", 0, ["HOB"]),
    ]
    assert not any(approved or tools for _, approved, tools in known[7:])
    assert choose(client_of("viewer"), **scope)["not_calculated"] == ["DIN 5480 - WA 48 x 2 x 11 (22) x h6 x 9e"]
    assert len(choose(client_of("viewer"))["not_calculated"]) == 2
    assert not any("DIN" in item["size"] for item in choose(client_of("viewer"), standard="gbt3478", **scope)["items"])


def test_tools_leave_no_trace_without_the_right_to_see_them(client_of, users, add_tool):
    query = {"least_diameter": 44, "greatest_diameter": 50}
    before = choose(client_of("anonymous"), **query)
    add_tool("SECRET-1", "hob", "W45x4x10")
    add_tool("SECRET-2", "broach", "N49x2x23x9H")
    assert choose(client_of("anonymous"), **query) == choose(client_of("nobody"), **query) == before
    assert {item["tools"] for item in before["items"]} == {None}
    assert "SECRET" not in client_of("nobody").get("/choose/", LOAD | query).text
    users["nobody"].user_permissions.add(Permission.objects.get(codename="view_equipment"))
    page = client_of("nobody").get("/choose/", LOAD | query).text
    assert ("SECRET-1" in page, "SECRET-2" in page) == (True, False)


def test_an_approved_spline_is_judged_as_it_was_approved(client, approve, approve_rolled):
    def listed(torque):
        return next(item for item in choose(client, torque=torque, **scope)["items"] if item["size"] == SIZE_45)

    scope = {"least_diameter": 44.6, "greatest_diameter": 44.6}
    shafts = [approve_rolled(W45).designation, approve("W45x2x21x8f").designation]
    (low, weak), (_, strong) = sorted((capacity(client, text)["largest_torque"], text) for text in shafts)
    assert (listed(low)["designation"], listed(low)["approved"]) == (weak, sorted(shafts))
    assert listed(low)["checks"] == capacity(client, weak, torque=low)["checks"]
    assert (listed(low * 1.01)["designation"], listed(low * 1.01)["approved"]) == (strong, [strong])


def test_each_size_leads_to_its_capacity_with_the_same_inputs(client, approve):
    approve(W50)
    page = client.get("/choose/", LOAD | {"torque": "50,5", "run_in": "on", "k2": "1,2", "least_diameter": 40})
    links = re.findall(r'<a class="designation" href="(.*?)"', page.text)
    assert str(page.context["shown"][0].size) == SIZE_50
    for url, choice in zip(links, page.context["shown"], strict=True):
        result = client.get(html.unescape(url)).context["result"]
        assert [check.as_dict() for check in result.checks] == [check.as_dict() for check in choice.checks]


def test_choose_says_when_nothing_carries_and_refuses_a_reversed_range(client):
    text = words(client.get("/choose/", LOAD | {"greatest_diameter": 10}))
    assert ("No size in this range" in text, "outside the tables" in text) == (True, True)
    reversed_range = {"least_diameter": 50, "greatest_diameter": 40}
    assert choose(client, **reversed_range)["field"] == "greatest_diameter"
    assert choose(client, least_diameter="nan")["field"] == "least_diameter"
    assert list(client.get("/choose/", LOAD | reversed_range).context["form"].errors) == ["greatest_diameter"]


@pytest.mark.parametrize(
    ("url", "queries"), [("/capacity/", 7), ("/api/v1/capacity", 6), ("/choose/", 6), ("/api/v1/choose", 5)]
)
@pytest.mark.parametrize("count", [1, 5])
def test_query_count(client_of, approve, add_tool, django_assert_num_queries, url, queries, count):
    for grade in range(5, 5 + count):
        add_tool(f"B{grade}", "broach", approve(f"N45x2x21x{grade}H").designation)
        add_tool(f"H{grade}", "hob", approve(f"W50x2x24x{grade}f").designation)
    client = client_of("viewer")
    with django_assert_num_queries(queries):
        assert client.get(url, LOAD | {"d": W50, "designation": W50}).status_code == 200


def test_the_method_has_the_label_of_the_datasheet(client):
    page = client.get("/capacity/", {"d": "W45x2x21x9g"}).text
    assert '<label for="id_shaft_method">Manufacturing method, shaft</label>' in page
