import zipfile
from contextlib import nullcontext

import pytest
import requests

from tests.installation import PASSWORD, Installation, installation_in, scratch_database
from tests.reference import ROOT

FORMAT_1 = ROOT / "tests/data/backup-format-1.zip"


@pytest.fixture
def moved(set_up_template, tmp_path):
    """A second installation, to restore into."""
    with installation_in(tmp_path / "moved", set_up_template) as installation:
        yield installation


def tables_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name != "manifest.json"}


def test_committed_backup_of_format_1_restores(site):
    site.run("restore", FORMAT_1)
    checks = f"""
from django.contrib.auth.models import User
user = User.objects.get(username="curator")
print(user.check_password({PASSWORD!r}), user.has_perm("catalog.decide_spline"), Part.objects.count())
old = Spline.objects.get(status="deprecated")
print(old.successor, old.successor.frozen["external"]["pins"]["min"], old.decisions.count())
print(Part.objects.get(number="Größe-花键").history.get().history_user, Part.objects.create(number="next").pk)
"""
    assert site.python(checks).splitlines() == ["True True 10", "DIN 5480 - W 45 x 2 x 21 x 9g 48.818 3", "curator 11"]


@pytest.mark.slow
def test_restore_overwrites_only_when_told(site):
    site.add_users(anna="viewer")
    assert "--overwrite" in site.run("restore", FORMAT_1, check=False).stderr
    assert site.count("catalog_part") == 0
    site.run("restore", FORMAT_1, "--overwrite")
    assert (site.count("catalog_part"), site.count("auth_user WHERE username = 'anna'")) == (10, 0)


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("catalog.link.jsonl", lambda data: data[: data.rindex(b"[")], "damaged"),
        ("catalog.part.jsonl", lambda data: data.replace(b"[1,", b"[99,"), "damaged"),
        ("manifest.json", lambda data: data.replace(b'"format": 1', b'"format": 2'), "upgrade"),
        ("manifest.json", lambda data: b"[]", "not a splinecat backup"),
    ],
)
@pytest.mark.slow
def test_bad_backup_changes_nothing(site, tmp_path, name, change, cause):
    site.add_users(anna="viewer")
    with zipfile.ZipFile(FORMAT_1) as good, zipfile.ZipFile(tmp_path / "bad.zip", "w") as bad:
        for item in good.namelist():
            bad.writestr(item, change(good.read(item)) if item == name else good.read(item))
    assert cause in site.run("restore", tmp_path / "bad.zip", "--overwrite", check=False).stderr
    assert (site.count("auth_user"), site.count("catalog_part")) == (1, 0)


@pytest.mark.slow
def test_backup_while_serving_moves_everything_to_postgresql(site, tmp_path):
    site.run("restore", FORMAT_1)
    headers = {"Authorization": f"Bearer {site.add_users(anna='engineer')['anna']}"}
    with site.serving():
        site.run("backup", tmp_path / "before.zip")
    with scratch_database("TEST_POSTGRES_URL") as database:
        moved = Installation(tmp_path / "moved", database)
        moved.run("restore", tmp_path / "before.zip")
        moved.run("backup", tmp_path / "after.zip")
        with moved.serving() as url:
            assert requests.post(f"{url}/api/v1/parts", json={"number": "new"}, headers=headers).status_code == 201
    assert tables_of(tmp_path / "before.zip") == tables_of(tmp_path / "after.zip")


@pytest.mark.slow
def test_restore_never_gives_out_an_id_again(site, tmp_path):
    new = "from catalog.curation.workflow import spline_for; spline = spline_for({!r}); print(spline.pk)"
    assert site.python(new.format("W45x2x21x9g") + "; spline.delete()") == "1"
    site.run("backup", tmp_path / "a.zip")
    assert site.python(new.format("W45x2x21x8f")) == "2"
    site.run("restore", tmp_path / "a.zip", "--overwrite")
    assert site.python(new.format("N45x2x21x9H")) == "3"


@pytest.mark.slow
def test_tools_options_and_merges_come_back(site, moved, tmp_path):
    site.add_users(anna="curator")
    (tmp_path / "list.csv").write_text("number,kind,designation,calibration_due\nG,gauge,W45x2x21x9g,2027-05-01")
    site.run("import_equipment", tmp_path / "list.csv")
    site.python("""
from catalog.curation import duplicates, workflow
anna = Decision.user.field.related_model.objects.get()
workflow.propose("W45x2x21x9g", anna, "drawing", {"external_pin": 4.5}, "approve")
old, new = (Part.objects.create(number=number) for number in ("OLD", "NEW"))
duplicates.merge_parts((new.pk, 1), (old.pk, 1), anna, "twins")
""")
    site.run("backup", tmp_path / "before.zip")
    moved.run("restore", tmp_path / "before.zip")
    moved.run("backup", tmp_path / "after.zip")
    assert tables_of(tmp_path / "before.zip") == tables_of(tmp_path / "after.zip")
    shown = "print(Equipment.history.get().calibration_due, Part.objects.get(number='OLD').merged_into.former_numbers)"
    assert moved.python(shown) == "2027-05-01 OLD"
    assert '"diameter": 4.5' in moved.run("lookup", "--json", "W45x2x21x9g").stdout


@pytest.mark.slow
def test_readings_and_incomplete_links_come_back_and_the_lookup_command_knows_them(site, moved, tmp_path):
    site.add_users(anna="curator")
    (tmp_path / "list.csv").write_text("part_number,designation\nA,Profil 45\nB,W30x2x14\nC,none given\n")
    site.run("import_parts", tmp_path / "list.csv")
    site.python("""
from calculations import parse
from catalog.curation import readings
anna = Reading.user.field.related_model.objects.get()
readings.take_back([readings.settle({"Profil 45": None}, anna, "guess").readings[0].pk], anna, "wrong")
readings.settle({"Profil 45": parse("W45x2x21x9g").designation, "none given": None}, anna, "drawing")
""")
    site.run("backup", tmp_path / "before.zip")
    moved.run("restore", tmp_path / "before.zip")
    moved.run("backup", tmp_path / "after.zip")
    assert tables_of(tmp_path / "before.zip") == tables_of(tmp_path / "after.zip")
    shown = "print(*(link.state for link in Link.objects.order_by('part__number')), Reading.objects.count())"
    assert moved.python(shown) == "resolved incomplete no_spline 3"
    for catalog in (site, moved):
        assert "48.818" in catalog.run("lookup", "Profil 45").stdout


@pytest.mark.parametrize("database", ["same", "other"])
@pytest.mark.slow
def test_an_import_can_be_undone_after_a_restore(site, moved, tmp_path, database):
    for text in ("A,Axle,W45x2x21x9g", "A,Other,W50x2x24x8f\nB,Hub,N45x2x21x9H"):
        (tmp_path / "list.csv").write_text(f"part_number,name,designation\n{text}")
        site.run("export_parts", tmp_path / "before.csv")
        site.run("import_parts", tmp_path / "list.csv", "--complete")
    site.run("backup", tmp_path / "a.zip")
    to_postgresql = database == "other" and not site.database_url
    with scratch_database("TEST_POSTGRES_URL") if to_postgresql else nullcontext("") as url:
        if database == "other":
            moved = Installation(tmp_path / "other", url)
        moved.run("restore", tmp_path / "a.zip")
        assert "Drafts: 2 removed. Left: 0." in moved.run("undo_import", "last").stdout
        moved.run("export_parts", tmp_path / "after.csv")
    assert (tmp_path / "after.csv").read_bytes() == (tmp_path / "before.csv").read_bytes()
