"""Solids, machine files and offsets through command, API and page."""

import re
from html.parser import HTMLParser

import pytest
from django.core.management import CommandError

from catalog.curation import workflow
from tests.catalog.test_cad_files import step_records
from tests.catalog.test_changed_numbers import NAMED, alter

SHAFT, HUB, GBT = "W45x2x21x9g", "N45x2x21x9H", "EXT 24z x 2.5m x 30R x 5f"
INCH = "ANSI B92.1 EXT 13T 8/16 30° FLAT ROOT SIDE FIT CLASS 5"
NEW_FORMATS = pytest.mark.parametrize(
    ("kind", "name", "flags", "query"),
    [
        ("step", "a.stp", ["--length", "9"], {"length": "9"}),
        ("r12.dxf", "a.dxf", ["--r12"], {}),
        ("csv", "a.csv", [], {}),
    ],
)


@pytest.fixture
def api(client):
    return lambda text, kind, **query: client.get("/api/v1/drawing", {"designation": text, "format": kind, **query})


def file_name(response):
    return re.search('filename="(.*)"', response["Content-Disposition"])[1]


def points(data):
    """Of a STEP file."""
    found = (values[4:-1] for entity, values in step_records(data).values() if entity == "CARTESIAN_POINT")
    return {tuple(map(float, values.split(","))) for values in found}


def floor(data):
    return {point for point in points(data) if point[2] == 0}


def height(data):
    return max(z for _, _, z in points(data))


class Forms(HTMLParser):
    """The fields of each form for drawings, as a browser would send them, and all ids."""

    def __init__(self, page):
        super().__init__()
        self.forms, self.ids, self.fields, self.invalid = [], [], {}, []
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.ids += [attrs["id"]] if "id" in attrs else []
        self.invalid += [attrs["name"]] if "aria-invalid" in attrs else []
        if tag == "form":
            self.fields = {}
            self.forms += [self.fields] if attrs.get("action") == "/datasheet/drawing/" else []
        elif tag == "input":
            self.fields[attrs.get("name")] = attrs.get("value", "")
        elif tag == "option" and "selected" in attrs:
            self.fields["material"] = attrs.get("value")


def contour_forms(page):
    return [form for form in Forms(page).forms if "offset" in form]


def test_command_api_and_page_give_the_same_solid(command, api, client, tmp_path):
    flags = "--length", "30", "--outside", "62,5", "--offset=-0,15", "--material", "max"
    assert "offset of -0.15 mm, into the material" in command("drawing", HUB, "--output", tmp_path / "a.STEP", *flags)
    query = {"length": "30", "outside": "62,5", "offset": "−0.15", "material": "max"}
    answers = api(HUB, "step", **query), client.get("/datasheet/drawing/", {"d": HUB, "format": "step", **query})
    written = (tmp_path / "a.STEP").read_bytes()
    assert (height(written), (31.25, 0, 30) in points(written)) == (30, True)
    for answer in answers:
        assert points(answer.content) == points(written)
        assert file_name(answer) == "DIN_5480_N_45x2x21x9H_max_L30_D62.5_offset-0.15.step"


@pytest.mark.parametrize("kind", ["dxf", "svg", "r12.dxf", "csv", "step"])
def test_offset_is_in_the_name_and_in_the_file(api, kind):
    solid = {"length": "5"} if kind == "step" else {}
    moved, plain = api(SHAFT, kind, offset="0.125", **solid), api(SHAFT, kind, offset="0", **solid)
    assert file_name(moved).endswith(f"_offset+0.125.{kind}")
    assert re.search(r"(?s)offset.{,40}\+0\.125 mm", moved.text)
    assert "offset" not in file_name(plain) + plain.text


def test_a_negative_fraction_of_an_inch_keeps_its_sign(api):
    assert "_offset-0.396875." in file_name(api(SHAFT, "csv", offset="-1/64 in"))


def test_length_of_a_solid_changes_no_tolerance(api, command, tmp_path):
    short, long = (api(GBT, "step", length=length).content for length in (5, 200))
    both = api(GBT, "step", solid_length=5, length=200).content
    assert (floor(short) == floor(long), floor(short) == floor(both), height(both)) == (True, False, 5)
    command("drawing", GBT, "--output", tmp_path / "a.step", "--length", "5", "--option", "length=200")
    assert points((tmp_path / "a.step").read_bytes()) == points(both)
    # For the other formats it is the option, as ever.
    for solid, options in ((short, {}), (both, {"length": 200})):
        start = tuple(map(float, api(GBT, "csv", **options).text.splitlines()[1].split(",")))
        assert start in {(round(x, 6), round(y, 6)) for x, y, _ in floor(solid)}


def test_solid_starts_from_the_approved_length(api, users):
    expected = floor(api(GBT, "step", solid_length=5, length=200).content)
    workflow.propose(GBT, users["curator"], "drawing", {"length": 200}, "approve")
    answer = api(GBT, "step", length=5)
    assert (floor(answer.content), "Warning" in answer.text) == (expected, False)


REFUSALS = [
    (SHAFT, "step", {}, "length", "needs a length"),
    *((SHAFT, "step", {"length": value}, "length", "needs a length") for value in ("0", "-5", "1e9", "1e999")),
    *((SHAFT, "step", {"length": value}, "length", "not a number") for value in ("nan", "inf", "--5", "9" * 5000)),
    (HUB, "step", {"length": "5"}, "outside", "needs an outside diameter"),
    *((HUB, "step", {"length": "5", "outside": value}, "outside", "above its root") for value in ("45", "-60", "1e5")),
    (HUB, "step", {"length": "5", "outside": "46.5", "offset": "-0.8"}, "outside", "above its root"),
    (SHAFT, "step", {"length": "5", "outside": "60"}, "outside", "Only a hub"),
    (SHAFT, "svg", {"outside": "60"}, "outside", "Only a STEP solid"),
    (SHAFT, "pdf", {"offset": "0.1"}, "offset", "Only a contour"),
    (SHAFT, "csv", {"offset": "nan"}, "offset", "not a number"),
    (SHAFT, "csv", {"offset": "1e6"}, "offset", "must be 0, or"),
    *((SHAFT, kind, {"offset": "0.5"}, "offset", "largest that works is 0.32") for kind in ("dxf", "svg", "csv")),
]


@pytest.mark.parametrize(("text", "kind", "values", "field", "cause"), REFUSALS, ids=range(len(REFUSALS)))
def test_refusal_names_its_cause_and_keeps_the_old_file(api, command, tmp_path, text, kind, values, field, cause):
    answer = api(text, kind, **values)
    assert (answer.status_code, answer.json()["field"], cause in answer.json()["error"]) == (422, field, True)
    (path := tmp_path / f"a.{kind}").write_text("old")
    with pytest.raises(CommandError, match=f"^{field}: .*{cause}"):
        command("drawing", text, "--output", path, *(f"--{name}={value}" for name, value in values.items()))
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("text", "name", "flags", "cause"),
    [
        ("45x2x21x9H9g", "a.step", ["--length", "5"], "name one of them"),
        (GBT, "a.dxf", ["--length", "5"], "Only a STEP solid"),
        (SHAFT, "a.svg", ["--r12"], "extension"),
        (SHAFT, "a.step", ["--table"], "extension"),
        (SHAFT, "a.dxf", ["--r12", "--table"], "does not go with"),
    ],
)
def test_flags_that_do_not_go_together(command, tmp_path, text, name, flags, cause):
    with pytest.raises(CommandError, match=cause):
        command("drawing", text, "--output", tmp_path / name, *flags)


@NEW_FORMATS
@pytest.mark.parametrize("case", ["changed", "departing", "unconfirmed"])
def test_warning_reaches_file_name_and_terminal(api, command, users, tmp_path, kind, name, flags, query, case):
    text, expected = {
        "changed": (SHAFT, NAMED),
        "departing": (SHAFT, "not for the approved options"),
        "unconfirmed": (INCH, "unconfirmed limits"),
    }[case]
    assert "WARNING" not in file_name(api(SHAFT, kind, **query))
    spline = workflow.propose(SHAFT, users["curator"], "drawing", {}, "approve")
    if case == "changed":
        alter(spline)
    if case == "departing":
        flags, query = [*flags, "--option", "shaft_method=cold_rolling"], query | {"shaft_method": "cold_rolling"}
    answer = api(text, kind, **query)
    assert file_name(answer).endswith(f"_WARNING.{kind}")
    assert expected in answer.text.replace("\r\n999\r\n#", "")
    assert expected in command("drawing", text, "--output", tmp_path / name, *flags)


def test_one_form_serves_every_format_and_keeps_the_options(client, api):
    page = client.get("/datasheet/", {"d": "INT/EXT 24z x 2.5m x 30R x 5H/5f", "length": "200"}).text
    hub, shaft = contour_forms(page)
    ids = Forms(page).ids
    assert ("outside" in hub, "outside" in shaft, len(set(ids))) == (True, False, len(ids))
    typed = hub | {"solid_length": "12,5", "outside": "80", "offset": "0,1"}
    answers = {
        kind: client.get("/datasheet/drawing/", typed | {"format": kind})
        for kind in ("dxf", "r12.dxf", "svg", "csv", "step")
    }
    assert {answer.status_code for answer in answers.values()} == {200}
    assert answers["csv"].content == api(hub["d"], "csv", length=200, offset=0.1).content
    same = api(hub["d"], "step", length=200, solid_length=12.5, outside=80, offset=0.1)
    assert points(answers["step"].content) == points(same.content)
    # The option does not stand in for a length that was left empty.
    assert client.get("/datasheet/drawing/", shaft | {"format": "step"}).status_code == 422


def test_refused_form_comes_back_as_typed(client):
    (form,) = contour_forms(client.get("/datasheet/", {"d": HUB, "hub_method": "shaping"}).text)
    typed = form | {"material": "max", "offset": "0,1", "solid_length": "30", "outside": '"><b>44'}
    answer = client.get("/datasheet/drawing/", typed | {"format": "step"})
    assert (answer.status_code, "is not a number" in answer.text, "<b>44" in answer.text) == (422, True, False)
    assert (contour_forms(answer.text), Forms(answer.text).invalid) == ([typed], ["outside"])
    assert typed["hub_method"] == "shaping"
    assert client.get("/datasheet/drawing/", typed | {"format": "step", "outside": "60"}).status_code == 200
