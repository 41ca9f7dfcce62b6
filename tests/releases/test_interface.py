"""Programs written against a release keep working."""

import pytest

from tests.releases.interface import facts
from tests.releases.record import RELEASES

RECORDED = pytest.mark.parametrize("path", sorted(RELEASES.glob("*/interface.txt")), ids=lambda path: path.parent.name)


def breaks(released, current):
    """What a release offered and today lacks, and what today demands of a call that the release had."""
    lost = {fact for fact in released - current if not fact.endswith(" required")}
    demanded = {fact for fact in current - released if fact.endswith(" required")}
    return sorted(lost | {fact for fact in demanded if fact.partition(" has ")[0] in released})


@RECORDED
def test_nothing_released_is_removed_or_newly_required(path):
    assert breaks(set(path.read_text(encoding="utf-8").splitlines()), facts()) == []


def remove_library_name(monkeypatch):
    monkeypatch.delattr("calculations.fits.find_fits")


def demand_an_argument(monkeypatch):
    monkeypatch.setattr("calculations.iso286.limits.__defaults__", None)


def remove_flag(monkeypatch):
    monkeypatch.setattr("catalog.management.commands.serve.Command.add_arguments", lambda self, parser: None)


def remove_route_and_field(monkeypatch):
    from catalog.api import api

    description = api.get_openapi_schema()
    del description["paths"]["/api/v1/gears"], description["components"]["schemas"]["PartOut"]["properties"]["name"]
    monkeypatch.setattr(api, "get_openapi_schema", lambda: description)


@pytest.mark.parametrize(
    ("damage", "expected"),
    [
        (remove_library_name, "library calculations.fits.find_fits"),
        (demand_an_argument, "library calculations.iso286.limits has shift required"),
        (remove_flag, "command serve takes --port"),
        (remove_route_and_field, "api GET /api/v1/gears"),
        (remove_route_and_field, "api GET /api/v1/parts/{pk} answers 200.name can be string"),
    ],
)
@pytest.mark.sweep
def test_each_kind_of_break_is_noticed(monkeypatch, damage, expected):
    before = facts()
    damage(monkeypatch)
    assert expected in breaks(before, facts())
