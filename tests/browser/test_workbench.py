"""A curator cleans up a real company's list."""

import csv
import random

import pytest
from playwright.sync_api import expect

from tests.descriptions import described

W45, W30 = "DIN 5480 - W 45 x 2 x 21 x 9g", "DIN 5480 - W 30 x 2 x 14 x 9g"
GOOD = {"W45x2x21x9g": W45, "N 50x2x30x24x9H": "DIN 5480 - N 50 x 2 x 24 x 9H"}
# Each with what it should come to mean.
SUGGESTED = {"W30x2x14": W30, "W45x2x22x9g": W45, "45X2X21X9G": W45, "W45x2x21x9g modified": W45}
TYPED = {"Zahnwelle 45er": W45, "花键 30": W30}
OWN = {"B 40x36 DIN 5482": "B 40x36 DIN 5482"}
NO_SPLINE = dict.fromkeys(["siehe Zeichnung", "Hex bolt M12x1.5x40", "O-ring 30x2", "glatt", "Key A 8x7x40"], "")
BAD = SUGGESTED | TYPED | OWN | NO_SPLINE
APPROVE = """
from catalog.curation import workflow
engineer, curator = (User.objects.get(username=name) for name in ("eng", "cur"))
spline = workflow.propose("W30x2x14x9g", engineer, "usual")
workflow.decide([(spline.pk, spline.version)], "approve", curator, "usual")
"""


@pytest.mark.slow
def test_300_mixed_rows_with_12_bad_texts_are_settled_in_at_most_12_actions(site, visit, tmp_path):
    chance, path = random.Random(12), tmp_path / "list.csv"
    rows = [(described(text, chance), GOOD[text]) for text in chance.choices(list(GOOD), k=180)]
    rows += list(BAD.items()) * 10
    chance.shuffle(rows)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [("Sachnummer", "Verzahnung"), *((f"P{n:03}", row[0]) for n, row in enumerate(rows))]
        )
    site.add_users(cur="curator", eng="engineer")
    site.python(APPROVE)

    with site.serving() as url:
        page, actions = visit(url, "cur"), []
        page.on("request", lambda request: request.method == "POST" and actions.append(request.url))

        def press(name, role="button", inside=page):
            inside.get_by_role(role, name=name, exact=True).first.click()

        def settle(button="Settle"):
            page.get_by_label("Reason").fill("Checked against the drawings")
            press(button)
            expect(page.get_by_role("status")).to_contain_text("Settled")

        def group(text):
            return page.get_by_role("row").filter(has=page.get_by_label(text, exact=True))

        press("Import a part list", "link")
        page.get_by_label("Part list").set_input_files(path)
        for button in ("Upload", "Preview", "Confirm the import"):
            press(button)
        press("Workbench", "link", page.locator("#job"))
        expect(page.locator("tbody tr")).to_have_count(len(BAD))
        actions.clear()

        for text, meaning in SUGGESTED.items():
            press(meaning.replace(" x ", " × "), "link", group(text))
            expect(page.get_by_role("link", name="Links: 10")).to_be_visible()
            settle()
        for text in OWN:
            press("Enter an own spline", "link", group(text))
            page.get_by_label("Member").select_option("external")
            settle("Save")
        press("Settle all on this page", "link")
        for text, meaning in TYPED.items():
            page.get_by_role("group", name=text).get_by_role("textbox").fill(meaning)
        page.get_by_role("group", name="All texts without a choice above").get_by_label("No spline").check()
        settle()
        expect(page.get_by_text("Every link of an active part is resolved or settled")).to_be_visible()
        assert len(BAD) == 12 >= len(actions) > 0

    assert "0 changed, 300 unchanged" in site.run("import_parts", path).stdout
    site.run("export_parts", tmp_path / "after.csv")
    exported = csv.DictReader((tmp_path / "after.csv").read_text("utf-8-sig").splitlines())
    assert [(row["designation"], row["canonical"]) for row in exported] == rows
