"""The datasheet on one screen, its pickers and its copy buttons."""

import re

import pytest
from playwright.sync_api import expect

from tests.installation import installation_in

SPLINES = [
    "W45x2x21x9g",
    "Antriebswelle W45x2x30x21x8f 42CrMo4",
    "120x3x38x9H8f",
    "120x3x38x9H8f&unit=in",
    "45x2x21",
    "A 17x1.25x6(12)",
    "INT/EXT 10z x 1m x 45ST x 4H/4k ISO 4156",
    "EXT 13T 16/32 FLAT ROOT SIDE FIT CLASS 5",
    "13T 16/32 FLAT ROOT SIDE FIT CLASS 5",
    "6x23H7/f7x26H10/a11x6H9/d10",
    "DEMO pump spline",
]
BELOW_THE_SCREEN = """() => [".size", ".member h2", ".part-count", ".figure:first-child", ".data .block"]
.filter((name) => {
    const boxes = [...document.querySelectorAll(name)].map((item) => item.getBoundingClientRect());
    return !boxes.length || boxes.some((box) => !box.height || box.bottom > innerHeight);
})"""


@pytest.fixture(scope="module")
def url(set_up_template, tmp_path_factory):
    with installation_in(tmp_path_factory.mktemp("datasheet"), set_up_template) as site:
        site.run("demo")
        site.add_users(boss="admin")
        with site.serving() as address:
            yield address


@pytest.mark.parametrize("locale", ["en", "de"])
@pytest.mark.sweep
def test_members_fit_one_screen_side_by_side(url, visit, locale):
    page = visit(url, "boss", viewport={"width": 1440, "height": 900}, locale=locale)
    for text in SPLINES:
        page.goto(f"/datasheet/?d={text}")
        assert page.evaluate(BELOW_THE_SCREEN) == [], text
        assert len({block.bounding_box()["y"] for block in page.locator(".data .block").all()}) == 1, text


@pytest.mark.slow
def test_formulas_open_without_javascript(url, visit):
    page = visit(url, java_script_enabled=False)
    page.goto("/datasheet/?d=W45x2x21x9g")
    source = page.get_by_text("DIN 5480-2 table 19, misprint corrected")
    expect(source).to_be_hidden()
    page.get_by_text("Formulas and sources").click()
    expect(source).to_be_visible()
    expect(page.get_by_role("button", name="Copy")).to_have_count(0)


@pytest.mark.slow
def test_pickers_apply_at_once_keep_the_focus_and_follow_the_back_button(url, visit):
    page = visit(url)
    page.goto("/datasheet/?d=W120x3x38x9g")
    shaft = page.get_by_label("Shaft", exact=True)
    shaft.focus()
    shaft.select_option("8f")
    expect(page.locator(".headline")).to_contain_text("125.956")
    expect(shaft).to_be_focused()
    page.go_back()
    expect(page.locator("h1")).to_contain_text("9g")
    expect(shaft).to_have_value("9g")

    page.get_by_text("Method, pins and other options").click()
    page.get_by_label("Pin diameter").fill("6,5")
    page.keyboard.press("Enter")
    expect(page.locator(".headline")).to_contain_text("Over 6.5 mm pins")
    expect(page.get_by_label("Pin diameter")).to_be_focused()


@pytest.mark.slow
def test_arrow_keys_step_through_a_picker_before_it_applies(url, visit):
    page = visit(url)
    page.clock.install()
    page.goto("/datasheet/?d=W120x3x38x8f")
    page.clock.pause_at("2100-01-01")
    shaft = page.get_by_label("Shaft", exact=True)
    offered = shaft.locator("option").all_inner_texts()
    for _ in range(2):
        shaft.press("ArrowDown")
        page.clock.run_for(300)
    assert page.url.endswith("x8f")
    page.clock.run_for(1000)
    expect(page.locator("h1")).to_contain_text(offered[offered.index("8f") + 2])


@pytest.mark.slow
def test_copy_needs_no_clipboard_api(url, visit):
    page = visit(url)
    page.add_init_script("delete Navigator.prototype.clipboard")
    page.goto("/datasheet/?d=W45x2x21x9g")
    box = page.get_by_role("searchbox")
    for button, expected in (("Copy", "^DIN 5480 - W 45 x 2 x 21 x 9g$"), ("Copy data", r"48\.818\s48\.884")):
        page.get_by_role("button", name=button, exact=True).click()
        expect(page.get_by_role("button", name="Copied").first).to_be_visible()
        box.evaluate("(box) => box.removeAttribute('maxlength')")
        box.fill("")
        box.press("ControlOrMeta+v")
        expect(box).to_have_value(re.compile(expected))


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.sweep
def test_admin_has_the_colours_of_the_site(url, visit, scheme):
    page, seen = visit(url, "boss", color_scheme=scheme), []
    for address, button in (
        ("/parts/1/edit/", "main form button:not(.quiet)"),
        ("/admin/catalog/part/1/change/", "[name=_save]"),
    ):
        page.goto(address)
        items = page.locator("body"), page.locator(button).first
        seen.append(
            [
                item.evaluate("(item) => ['color', 'backgroundColor'].map((name) => getComputedStyle(item)[name])")
                for item in items
            ]
        )
    assert seen[0] == seen[1]
