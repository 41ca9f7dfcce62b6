"""Bring the translations up to date: python scripts/translations.py

New texts are added to each django.po, unused ones removed, and the compiled django.mo written. Needs no gettext.
"""

import ast
import io
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
LOCALES = {name: ROOT / "catalog/locale" / name / "LC_MESSAGES" for name in ("de", "zh_Hans")}
_KEYWORDS = {**DEFAULT_KEYWORDS, "gettext_lazy": None, "gettext_noop": None, "Message": None}


def source_texts() -> dict[str, str]:
    """Every translatable text, with the first file that has it."""
    texts: dict[str, str] = {}
    for path in sorted(path for package in ("calculations", "catalog") for path in (ROOT / package).rglob("*")):
        if path.suffix in (".py", ".html") and "migrations" not in path.parts:
            for text in _texts_in(path):
                texts.setdefault(text, path.relative_to(ROOT).as_posix())
    return texts


def _texts_in(path: Path) -> Iterator[str]:
    code = path.read_text(encoding="utf-8")
    if path.suffix == ".html":
        code = "\n".join(line.strip() for line in templatize(code).splitlines())
    else:
        # Before Python 3.12, Babel does not see the calls inside an f-string.
        fields = [node.value for node in ast.walk(ast.parse(code)) if isinstance(node, ast.FormattedValue)]
        code = "\n".join([code, *map(ast.unparse, fields)])
    for _line, text, *_rest in extract("python", io.BytesIO(code.encode()), _KEYWORDS):
        yield text


def read_catalog(folder: Path) -> Catalog:
    with (folder / "django.po").open("rb") as file:
        return read_po(file)


def compiled(catalog: Catalog) -> bytes:
    file = io.BytesIO()
    write_mo(file, catalog)
    return file.getvalue()


def main() -> int:
    texts, missing = source_texts(), 0
    for name, folder in LOCALES.items():
        catalog = read_catalog(folder)
        known = {message.id: message.string for message in catalog if message.id}
        for text in known:
            catalog.delete(text)
        for text, file in texts.items():
            catalog.add(text, known.get(text, ""), locations=[(file, 0)])
            if not known.get(text):
                missing += 1
                print(f"{name}: not translated: {text}")
        with (folder / "django.po").open("wb") as file:
            write_po(file, catalog, width=0, include_lineno=False)
        (folder / "django.mo").write_bytes(compiled(read_catalog(folder)))
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
