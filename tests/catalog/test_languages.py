import ast
import re

import pytest
from fontTools.ttLib import TTFont

from catalog.drawings.pdf import FONT
from scripts import translations
from tests.reference import ROOT

LOCALES = pytest.mark.parametrize("folder", translations.LOCALES.values(), ids=translations.LOCALES)
PLACEHOLDER = re.compile(r"%\(\w+\)s|%%|%")


@LOCALES
def test_every_text_is_translated_with_its_placeholders(folder):
    catalog = {message.id: message for message in translations.read_catalog(folder) if message.id}
    assert catalog.keys() == translations.source_texts().keys(), "run scripts/translations.py"
    for text, message in catalog.items():
        assert message.string, text
        assert not message.fuzzy, text
        assert sorted(PLACEHOLDER.findall(message.string)) == sorted(PLACEHOLDER.findall(text)), text


def test_texts_inside_f_strings_are_found(tmp_path, monkeypatch):
    (tmp_path / "catalog").mkdir()
    (tmp_path / "catalog/page.py").write_text("""text = _("Plain") + f"{cause} {bold(_('Inside'))}" """)
    monkeypatch.setattr(translations, "ROOT", tmp_path)
    assert list(translations.source_texts()) == ["Plain", "Inside"]


@LOCALES
def test_compiled_catalog_is_up_to_date(folder):
    assert (folder / "django.mo").read_bytes() == translations.compiled(translations.read_catalog(folder))


@LOCALES
def test_pdf_font_has_every_character(folder):
    used = {
        character
        for message in translations.read_catalog(folder)
        if message.id
        for character in message.id + message.string
    }
    assert used - set(map(chr, TTFont(FONT).getBestCmap())) == set(), "run scripts/subset_font.py"


def test_templates_have_no_words_outside_translation_tags():
    names = {"splinecat", "API", "CSV", "XLSX", "PDF", "DXF", "SVG", "Authorization", "Bearer"}
    for path in (ROOT / "catalog/templates").rglob("*.html"):
        text = re.sub(
            r"(?s)\{% blocktranslate.*?endblocktranslate %\}|\{%.*?%\}|\{\{.*?\}\}|\{#.*?#\}",
            " ",
            path.read_text(encoding="utf-8"),
        )
        shown = re.sub(r"(?s)<.*?>", " ", text) + " ".join(
            re.findall(r'(?:aria-label|placeholder|title|alt)="([^"]*)"', text)
        )
        assert set(re.findall(r"[A-Za-z]{3,}", shown)) <= names, path


def test_errors_of_the_calculations_are_translatable():
    for path in (ROOT / "calculations").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("DesignationError", "InputError"):
                assert not isinstance(node.args[0], ast.Constant | ast.JoinedStr), f"{path}:{node.lineno}"


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        (
            "de",
            [
                "Bezugsdurchmesser",
                "Zahndicke",
                "Lückenweite",
                "25 × 1.25 × 18",
                "1,25",
                "d=DIN+5480+-+25+x+1.25",
                "8F wurde als 8f",
            ],
        ),
        ("zh-hans", ["基准直径", "作用齿厚", "跨棒距", "已按 8f 处理"]),
    ],
)
def test_switcher_changes_words_and_figures_but_not_designations(client, language, expected):
    client.post("/language/", {"language": language})
    page = client.get("/datasheet/", {"d": "25X1.25X18X9H8F"}).text
    assert [text for text in expected if text not in page] == []


def test_errors_admin_and_drawing_tables_are_translated(client_of):
    client = client_of("curator")
    client.post("/language/", {"language": "de"})
    assert "die Moduln sind 0,5; 0,6;" in client.get("/search/", {"q": "W45x2.2x21"}).text
    assert "DIN 5480-2: Prüfmaße" in client.get("/admin/").text
    assert re.search(
        r"Maß über Rollen, min\. +M_1min +48,818", client.get("/datasheet/drawing/?d=W45x2x21x9g&format=txt").text
    )


def test_german_forms_and_links_keep_large_ids_and_decimals_intact(client_of, add_part):
    part = add_part("A", "W45x2x21x9g", id=12345)
    part.links.update(length=12.5)
    client = client_of("engineer")
    client.post("/language/", {"language": "de"})
    assert "part:12345" in client.get(part.get_absolute_url()).text
    assert 'value="12,5"' in client.get("/parts/12345/edit/").text
