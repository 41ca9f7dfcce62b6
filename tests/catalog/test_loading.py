import shutil

import pytest
from django.core.management import call_command
from django.db import IntegrityError, transaction

from calculations import FixtureError
from calculations.registry import TABLES
from catalog.loading.setup import is_current
from catalog.loading.tables import load_tables
from catalog.models import ROW_MODELS, Discrepancy, Link, Size, Spline, Standard
from tests.reference import ROOT, read_csv

NOMINAL = ROW_MODELS["din5480/nominal_dimensions.csv"]


def everything():
    return [
        list(model.objects.order_by("pk").values_list())
        for model in (*ROW_MODELS.values(), Size, Discrepancy, Spline, Link)
    ]


def test_every_fixture_is_loaded_cell_for_cell():
    assert {path.relative_to(ROOT / "fixtures").as_posix() for path in (ROOT / "fixtures").rglob("*.csv")} == set(
        TABLES
    )
    for file, table in TABLES.items():
        stored = (
            ROW_MODELS[file].objects.filter(origin="printed").values_list(*(column.field for column in table.columns))
        )
        for row, values in zip(read_csv(f"fixtures/{file}"), stored, strict=True):
            for text, value in zip(row.values(), values, strict=True):
                assert text == value if isinstance(value, str) else (float(text) if text else None) == value


def test_a_row_knows_its_standard_table_origin_and_size():
    row = NOMINAL.objects.get(module=3, reference_diameter=120, teeth=38)
    assert (row.source.standard.name, row.table_number, row.origin) == ("DIN 5480", 22, "printed")
    assert row.size.designation == "DIN 5480 - 120 x 3 x 38"


def test_extension_adds_marked_rows():
    row = NOMINAL.objects.get(module=1.25, reference_diameter=25, teeth=19)
    assert (row.origin, row.size.origin, row.line, row.profile_shift) == ("calculated", "calculated", None, -0.0625)
    assert ROW_MODELS["gbt3478/helix_tolerance.csv"].objects.get(origin="calculated").total_helix == 12
    assert ROW_MODELS["gbt3478/straight_flank_angle.csv"].objects.get(origin="calculated").teeth == 47


def test_the_database_refuses_a_repeated_row():
    row = NOMINAL.objects.first()
    row.pk = 999_999
    with pytest.raises(IntegrityError), transaction.atomic():
        row.save()


def test_setup_again_changes_nothing(add_part, approve, command):
    add_part("A", "W45x2x21x9g")
    approve("W45x2x21x9g")
    before = everything()
    command("setup")
    assert everything() == before


def test_setup_is_due_when_the_calculations_change():
    assert is_current()
    Standard.objects.update(fingerprint="of an earlier release")
    assert not is_current()


@pytest.mark.parametrize(
    ("file", "old", "new", "place"),
    [
        ("iso286/standard_tolerances.csv", "3,6,5,8", "3,6,S,8", "line 3, column IT5"),
        ("gbt3478/major_diameters.csv", "4,30,0.5,10,", "4,30,0.55,10,", "line 2, column z"),
    ],
)
def test_damaged_fixture_is_refused_and_leaves_the_tables_as_they_were(tmp_path, file, old, new, place):
    shutil.copytree(ROOT / "fixtures", tmp_path, dirs_exist_ok=True)
    for name, (before, after) in {file: (old, new), "din5480/nominal_dimensions.csv": ("5.196", "5.197")}.items():
        (tmp_path / name).write_text((tmp_path / name).read_text().replace(before, after, 1))
    with pytest.raises(FixtureError, match=f"{file}, {place}"):
        load_tables(tmp_path)
    assert NOMINAL.objects.get(line=3).base_diameter == 5.196


def test_migrations_match_the_models(capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert "No changes" in capsys.readouterr().out
