import math
import shutil
import subprocess
import sys
from collections import Counter

import pytest

from calculations import FixtureError, verify_tables
from calculations.din5480.tables import NOMINAL_DIMENSIONS
from tests.reference import ROOT, bisect, read_csv


@pytest.fixture(scope="module")
def found():
    return verify_tables()


def recalculated_din_cells():
    """The table's own rules in plain arithmetic, with each column's unit."""
    alpha = math.pi / 6
    tolerances = [int(row["T_G"]) / 1000 for row in read_csv("fixtures/din5480/tolerances.csv")]
    series_a = read_csv("fixtures/din5480/deviations.csv")[-1]
    clearances = [list(row.values())[2:] for row in read_csv("fixtures/din5480/form_clearance.csv")]
    tables = (read_csv(f"fixtures/din5480/{name}_dimensions.csv") for name in ("nominal", "inspection"))
    for line, (nominal, inspection) in enumerate(zip(*tables, strict=True), 2):
        row = {name: float(text) for name, text in (nominal | inspection).items()}
        m, d_B, z = row["m"], row["d_B"], row["z"]
        band, group = sum(d_B > top for top in (12, 25, 50, 100, 200, 400)), (m > 1.5) + (m > 4)
        step, c_F = band + group, int(clearances[band][group]) / 1000
        shift, d_b, c = (d_B - m * z - 1.1 * m) / 2, m * z * math.cos(alpha), math.cos(z % 2 * math.pi / 2 / z)
        s = math.pi * m / 2 + 2 * shift * math.tan(alpha)
        half = s / m / z + math.tan(alpha) - alpha
        over, between = (
            bisect(lambda angle, value=value: math.tan(angle) - angle - value, 0, 1.5)
            for value in (half + row["D_M1"] / d_b - math.pi / z, half - row["D_M2"] / d_b)
        )
        thousandths = {
            "d_b": d_b,
            "x1m": shift,
            "e2_s1": s,
            "M1": c * d_b / math.cos(over) + row["D_M1"],
            "M2": c * d_b / math.cos(between) - row["D_M2"],
            "W_k": d_b * (half + (row["k"] - 1) * math.pi / z),
        }
        hundredths = {
            "d": m * z,
            "d_f2": d_B,
            "d_a2": d_B - 2 * m,
            "d_a1": d_B - 0.2 * m,
            "d_f1": d_B - 2.2 * m,
            "d_Ff2": d_B - 0.2 * m + 2 * c_F,
            "d_Ff1": d_B - 2 * m - 2 * c_F,
            "A_df2": 0.2 * m + 1.73 * tolerances[step + 12],
            "A_df1": -0.2 * m - 1.73 * (tolerances[step + 18] - int(series_a[f"step_{step}"]) / 1000),
            "A_M1": c * math.cos(alpha) / math.sin(over),
            "A_M2": c * math.cos(alpha) / math.sin(between),
        }
        for unit, cells in ((0.001, thousandths), (0.01, hundredths)):
            yield from ((line, name) for name, value in cells.items() if abs(row[name] - value) > unit + 1e-9)


def test_the_63_bad_din_cells_or_their_inputs_and_no_others(found):
    bad = set(recalculated_din_cells())
    assert len(bad) == 63
    follows = {"k": ["W_k"], "D_M1": ["M1", "A_M1"]}
    cells = [cell for cell in found if cell.file.endswith("_dimensions.csv")]
    assert {(cell.row, name) for cell in cells for name in follows.get(cell.column, [cell.column])} == bad


def test_misprinted_inputs_and_the_series_conflict(found):
    assert {
        (cell.label, cell.column, cell.printed, cell.calculated)
        for cell in found
        if cell.cause in ("input", "conflict")
    } == {
        ("m = 2, d_B = 40, z = 18", "k", "5", "4"),
        ("m = 2, d_B = 42, z = 20", "k", "5", "4"),
        ("m = 2, d_B = 45, z = 21", "k", "5", "4"),
        ("m = 10, d_B = 85, z = 7", "D_M1", "20", "25"),
        ("m = 5, d_B = 50, z = 9", "z", "9", "8"),
        ("D_over = 315", "f", "-60", "-62"),
    }


def test_bad_gbt_cells(found):
    causes = Counter(cell.cause for cell in found if cell.file.startswith("gbt"))
    # Of the 181 cells that are off, three in table 24 follow from the one misprint in table 23.
    assert causes["misprint"] + causes["swapped"] + 3 * causes["input"] == 181
    assert causes["swapped"] == 2 * len(range(10, 56))


def test_runout_that_falls_with_diameter_is_flagged(found):
    flagged = [(cell.column, cell.printed) for cell in found if cell.cause == "order"]
    assert flagged == [("A", value) for value in ("16", "15", "18", "16", "20", "18")]


def run_with_changed_fixture(folder, file, old, new, code):
    shutil.copytree(ROOT / "calculations", folder / "calculations")
    shutil.copytree(ROOT / "fixtures", folder / "fixtures")
    path = folder / "fixtures" / file
    path.write_text(path.read_text().replace(old, new, 1))
    command = [sys.executable, "-c", f"from calculations import *; {code}"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_a_new_misprint_is_found_by_calculation(tmp_path):
    code = "print([(cell.column, cell.calculated) for cell in verify_tables() if cell.printed == '126.905'])"
    result = run_with_changed_fixture(tmp_path, "din5480/inspection_dimensions.csv", "126.095", "126.905", code)
    assert result.stdout.strip() == "[('M1', '126.095')]"


def test_a_tolerance_row_that_does_not_add_up_gives_no_limits(tmp_path):
    result = run_with_changed_fixture(tmp_path, "din5480/tolerances.csv", "15,71,", "15,17,", "lookup('W45x2x21x9g')")
    assert "tolerances.csv, line 17, column T_G" in result.stderr


def read_changed(folder, change):
    path = folder / NOMINAL_DIMENSIONS.file
    path.parent.mkdir()
    path.write_bytes(change((ROOT / "fixtures" / NOMINAL_DIMENSIONS.file).read_bytes()))
    return NOMINAL_DIMENSIONS.read(folder)


@pytest.mark.parametrize(
    ("change", "place"),
    [
        (lambda data: data.replace(b"5.196", b"5.l96", 1), "line 3, column d_b"),
        (lambda data: data.replace(b"5.196", b"nan", 1), "line 3, column d_b"),
        (lambda data: data.replace(b"5.196", b"", 1), "line 3, column d_b"),
        (lambda data: data.replace(b"5.196", b"5\xe4", 1), "line 3, column d_b"),
        (lambda data: data.replace(b"5.196,", b"", 1), "line 3, column special_tool"),
        (lambda data: data.replace(b"2,0.5,7,12,", b"2,0,7,12,", 1), "line 3, column m"),
        (lambda data: data.replace(b"2,0.5,7,12,", b"2,0.5,6,10,", 1), "line 3, column m: .* repeats line 2"),
        (lambda data: data.replace(b"x1m", b"shift"), "line 1, column x1m"),
        (lambda data: b"\n".join(data.splitlines()[:100]), "line 100, .* expected 721 rows"),
        (lambda data: b"", "line 1"),
    ],
)
def test_damaged_fixture_is_refused_by_file_line_and_column(tmp_path, change, place):
    with pytest.raises(FixtureError, match=f"din5480/nominal_dimensions.csv, {place}"):
        read_changed(tmp_path, change)


def test_fixture_saved_on_windows_reads_the_same(tmp_path):
    rows = read_changed(tmp_path, lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b",\r\n") + b"\r\n")
    assert (len(rows), rows[1]["d_b"]) == (721, 5.196)
