"""The manual's `console` and `pycon` examples run, and its links lead somewhere."""

import doctest
import re
import shlex

import pytest

from tests.reference import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pages_with("console")
@pytest.mark.slow
def test_commands_print_what_is_shown(site, tmp_path, page):
    for name in ("parts.csv", "equipment.csv"):
        (tmp_path / name).write_text("".join(blocks(page, "csv")), encoding="utf-8")
    for example in "".join(blocks(page, "console")).split("$ splinecat ")[1:]:
        command, *shown = example.splitlines()
        output = " ".join(site.run(*shlex.split(command), cwd=tmp_path, encoding="utf-8").stdout.split())
        assert shown
        assert [line for line in shown if " ".join(line.split()) not in output] == [], output


@pages_with("pycon")
def test_python_examples(page):
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (result.failed, result.attempted > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_setting_is_documented():
    code = "".join((ROOT / "catalog" / name).read_text(encoding="utf-8") for name in ("settings.py", "environment.py"))
    manual = (ROOT / "docs/deployment.md").read_text(encoding="utf-8")
    assert [name for name in re.findall(r'"(SPLINECAT_\w+)"', code) if f"`{name}`" not in manual] == []
