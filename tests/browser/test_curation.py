"""A spline from its approval to its replacement, with a mistake on the way."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_stories import link, press, search

PARTS = (
    "part_number,revision,designation\n"
    + "".join(f"S-{n},A,W45x2x21x9g\n" for n in (1, 2, 10, 11))
    + "HUB,,N45x2x21x9H"
)


def decide(page, step, reason):
    link(page, step)
    page.get_by_label("Reason").fill(reason)
    press(page, step)


@pytest.mark.slow
def test_approve_gauge_deprecate_reinstate_and_replace(site, visit, tmp_path):
    site.add_users(anna="curator")
    (tmp_path / "parts.csv").write_text(PARTS)
    site.run("import_parts", tmp_path / "parts.csv")
    with site.serving() as url:
        page = visit(url, "anna")
        for text, is_hobbed in (("W50x2x24x8f", False), ("W45x2x21x9g", True)):
            search(page, text)
            link(page, "Propose")
            if is_hobbed:
                page.get_by_label("Manufacturing method").select_option("hobbing")
                page.get_by_label("Pin diameter").fill("4,5")
                press(page, "Recalculate")
                expect(page.locator(".headline")).to_contain_text("Over 4.5 mm pins")
            page.get_by_label("Reason").fill("As on the drawing")
            press(page, "Approve at once")
        expect(page.get_by_text("Hob (DIN 5480 · m 2 · 30°)")).to_be_visible()

        link(page, "Add it")
        page.get_by_label("Number", exact=True).fill("G-45")
        press(page, "Save")
        search(page, "W45x2x21x9g")
        expect(page.locator(".headline")).to_contain_text("Over 4.5 mm pins")
        expect(page.get_by_role("link", name="G-45")).to_be_visible()

        link(page, "Record")
        decide(page, "Deprecate", "Wrong row")
        expect(page.locator(".heading .badge")).to_have_text("Deprecated")
        decide(page, "Reinstate", "It was a mistake")
        expect(page.locator(".heading .badge")).to_have_text("Approved")

        link(page, "Replace on parts")
        page.get_by_label("Replace by").select_option(label="DIN 5480 - W 50 × 2 × 24 × 8f (Approved)")
        press(page, "Preview")
        expect(page.locator(".notice.error")).to_contain_text("HUB")
        page.get_by_role("checkbox", name="S-11 / A").uncheck()
        page.get_by_label("Reason").fill("More torque")
        press(page, "Replace")
        expect(page.locator("tbody tr td:nth-child(2)")).to_have_text(["S-1", "S-2", "S-10"])

        link(page, "S-10")
        expect(page.locator("h1")).to_contain_text("S-10 / B")
        expect(page.get_by_role("row").filter(has_text="S-10 / A")).to_contain_text("Inactive")
        expect(page.get_by_role("row").filter(has_text="S-10 / B")).to_contain_text("9g → DIN 5480 - W 50")
