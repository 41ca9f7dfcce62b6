"""Whole jobs, each from the home page."""

import re

import pytest
from playwright.sync_api import expect

from tests.installation import PASSWORD

PART_LIST = """Stückliste Getriebe;;
Sachnummer;Benennung;Verzahnung
00100;Antriebswelle Ø45;W45x2x30x21x9g
00200;Kupplungsnabe;N 45 x 2 x 21 x 9H
00300;Pumpenwelle;W45X2X21X8F
00400;Lenkwelle;W 25x1,25x18
"""


def link(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def search(page, text):
    page.get_by_role("searchbox").fill(text)
    page.keyboard.press("Enter")


def give_reason(page, action):
    page.get_by_label("Reason").fill("Standard size")
    press(page, action)


@pytest.mark.parametrize("javascript", [True, False])
def test_pasted_designation_gives_limits(site, visit, javascript):
    with site.serving() as url:
        page = visit(url, java_script_enabled=javascript)
        search(page, "W45x2x30x21x9g")
        expect(page.locator(".headline")).to_have_text(re.compile(r"Over 4 mm pins\s+48\.818 to 48\.884 mm"))
        page.get_by_label("Hub", exact=True).select_option("9H")
        if not javascript:
            press(page, "Apply")
        expect(page.locator("#internal .headline")).to_contain_text("37.651 to 37.733 mm")


@pytest.mark.slow
def test_suggestions_by_keyboard_and_a_switch_of_language(site, visit):
    with site.serving() as url:
        page = visit(url)
        page.keyboard.type("W 45 m2")
        expect(page.locator(".suggestions a").first).to_contain_text("W 45 × 2 × 21")
        page.keyboard.press("ArrowDown")
        page.keyboard.press("Enter")
        expect(page.locator(".headline")).to_contain_text("48.938 mm")
        address = page.url
        press(page, "Deutsch")
        expect(page.locator(".headline")).to_contain_text("48,938 mm")
        assert page.url == address


@pytest.mark.slow
def test_from_an_empty_install_to_the_parts_on_a_deprecated_spline(site, visit, tmp_path):
    with site.serving(pattern=r"administrator: (http://\S+)\n") as invitation:
        page = visit(invitation.split("/accounts/")[0])
        page.goto(invitation)
        for name, value in (("username", "boss"), ("password1", PASSWORD), ("password2", PASSWORD)):
            page.locator(f"[name={name}]").fill(value)
        press(page, "Create the account")

        # A curator imports a list and cleans it up.
        (tmp_path / "list.csv").write_text(PART_LIST, encoding="cp1252")
        link(page, "Import a part list")
        page.get_by_label("Part list").set_input_files(tmp_path / "list.csv")
        press(page, "Upload")
        expect(page.get_by_label("Encoding")).to_have_value("cp1252")
        expect(page.get_by_role("cell", name="Antriebswelle Ø45")).to_be_visible()
        press(page, "Preview")
        press(page, "Confirm the import")
        page.locator("#job").get_by_role("link", name="Workbench").click()
        expect(page.get_by_text("The tolerance is missing")).to_be_visible()
        link(page, "00400")
        link(page, "Edit")
        page.locator("[name=links-0-text]").fill("W 25x1,25x18x8f")
        press(page, "Save")
        link(page, "Workbench")
        expect(page.get_by_text("Every link of an active part is resolved")).to_be_visible()

        # Two splines are proposed, and approved together in the admin.
        for text in ("W45x2x21x9g", "W45x2x21x8f"):
            search(page, text)
            link(page, "Propose")
            give_reason(page, "Propose")
        page.goto("/admin/catalog/spline/?queue=waiting")
        page.locator("#action-toggle").check()
        page.locator("select[name=action]").select_option("approve")
        page.locator("button[name=index]").click()
        give_reason(page, "Approve")
        expect(page.locator(".messagelist")).to_contain_text("Approved")

        # A buyer sees which parts use one of them, which is then deprecated.
        page.goto("/")
        search(page, "pumpenwelle")
        link(page, "00300")
        link(page, "DIN 5480 - W 45 × 2 × 21 × 8f")
        expect(page.get_by_role("row", name="00300 Pumpenwelle")).to_contain_text("Approved")
        link(page, "Record")
        link(page, "Deprecate")
        page.get_by_label("Successor").select_option(label="DIN 5480 - W 45 x 2 x 21 x 9g")
        give_reason(page, "Deprecate")
        link(page, "Parts")
        link(page, "Not approved")
        expect(page.get_by_role("row", name="00300")).to_contain_text("Use instead: DIN 5480 - W 45 × 2 × 21 × 9g")


@pytest.mark.slow
def test_designer_inspector_buyer_and_repairer(site, visit):
    site.run("demo")
    site.add_users(buyer="viewer")
    with site.serving() as url:
        designer = visit(url)
        search(designer, "45 mm bearing seat")
        link(designer, "DIN 5480 - W 45 × 2 × 21 × 9g")
        expect(designer.locator("#external .badge")).to_have_text("Approved")
        designer.get_by_text("Files for CAD and the shop").click()
        with designer.expect_download() as download:
            press(designer, "DXF")
        assert download.value.suggested_filename == "DIN_5480_W_45x2x21x9g_mid.dxf"

        inspector = visit(url)
        link(inspector, "Inspect a part")
        for label, value in (("Designation", "W45x2x21x9g"), ("Your pin", "4,5"), ("Measured with pins", "50,18")):
            inspector.locator("main").get_by_label(label).fill(value)
        inspector.keyboard.press("Enter")
        expect(inspector.locator(".headline")).to_have_text("Pass")

        buyer = visit(url, "buyer")
        search(buyer, "demo-001")
        link(buyer, "DEMO-001 / A")
        expect(buyer.locator("h2:text('Parts with the same spline') + div")).to_contain_text("DEMO-007")

        repairer = visit(url)
        link(repairer, "Identify a spline")
        repairer.get_by_label("Number of teeth").fill("21")
        repairer.get_by_label("Tip diameter").fill("44,3")
        repairer.keyboard.press("Enter")
        expect(repairer.locator("tbody tr").first).to_contain_text("W 45 × 2 × 21")


@pytest.mark.slow
def test_an_inch_spline_gets_binding_limits_as_an_own_spline(site, visit):
    site.add_users(anna="curator")
    with site.serving() as url:
        page = visit(url, "anna")
        search(page, "SAE B")
        page.get_by_label("Root and fit").select_option(label="flat root, side fit")
        page.wait_for_url(re.compile("FLAT"))
        page.get_by_label("Shaft", exact=True).select_option(label="Class 5")
        expect(page.locator("#external .headline")).to_contain_text("unconfirmed")
        link(page, "Start an own spline")
        for label, value in (("Name", "Pump drive 7"), ("Drawing", "Z-4711"), ("Major diameter, min.", "0,858")):
            page.get_by_label(label, exact=True).fill(value)
        page.get_by_label("Major diameter, max.").fill("0.853")
        press(page, "Save")
        expect(page.locator(".errorlist")).to_contain_text("must lie above")
        page.get_by_label("Major diameter, max.").fill("0.863")
        press(page, "Save")
        expect(page.locator("[data-key='major_diameter.max']")).to_contain_text("0.8630 21.920")

        link(page, "Propose")
        page.get_by_label("Reason").fill("In series")
        press(page, "Propose")
        link(page, "Approve")
        page.get_by_label("Reason").fill("Checked")
        press(page, "Approve")

        inspector = visit(url)
        search(inspector, "pump drive 7")
        link(inspector, "Inspect")
        inspector.get_by_label("Measured with pins").fill("0.98")
        inspector.keyboard.press("Enter")
        expect(inspector.locator(".headline")).to_have_text("Fail")
