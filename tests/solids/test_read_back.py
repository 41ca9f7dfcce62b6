"""An independent CAD kernel reads each kind of solid: one valid body, of the constructed area times its length."""

import math
from importlib.util import find_spec

import pytest

from calculations import lookup, own
from calculations.profile import Material
from catalog.drawings import files
from catalog.drawings.choices import Choices
from tests.contours import EACH_KIND, buffered_ring, constructed_ring, shape_of
from tests.installation import need
from tests.reference import enclosed_area
from tests.solids.kernel import read_step


@pytest.fixture
def read_back(tmp_path):
    need(find_spec("OCP"), "needs the CAD kernel of requirements-ci.txt, which .ci/run installs")

    def read(subject, choices):
        (tmp_path / "a.step").write_bytes(files.draw(lookup(subject), "step", choices, None).data)
        solid = read_step(tmp_path / "a.step")
        assert (solid.solids, solid.is_valid, solid.complaints) == (1, True, [])
        assert solid.tolerance < 0.00001
        return solid

    return read


def outside_of(shape):
    """A thin wall, in which an error of the teeth weighs most."""
    return 1.1 * shape.nominal_major + 1 if shape.internal else None


def section(ring, outside):
    return math.pi * outside**2 / 4 - abs(enclosed_area(ring)) if outside else abs(enclosed_area(ring))


@EACH_KIND
@pytest.mark.parametrize("material", Material)
def test_volume_is_area_times_length(read_back, subject, material):
    shape = shape_of(subject)
    solid = read_back(subject, Choices(material, length=12.5, outside=outside_of(shape)))
    assert solid.volume == pytest.approx(12.5 * section(constructed_ring(shape, material), outside_of(shape)), rel=1e-4)


@EACH_KIND
@pytest.mark.parametrize("modules", [0.1, -0.15])
def test_volume_with_an_offset(read_back, subject, modules):
    shape = shape_of(subject)
    offset = round(modules * min(shape.flanks.module, 3), 3)
    solid = read_back(subject, Choices(offset=offset, length=40, outside=outside_of(shape)))
    assert solid.volume == pytest.approx(40 * section(buffered_ring(shape, offset), outside_of(shape)), rel=1e-4)


def test_volume_that_two_cad_libraries_gave_for_the_same_shaft(read_back):
    solid = read_back("W 45x2x21x9g", Choices(length=30))
    assert (solid.volume, solid.faces) == (pytest.approx(42580.656, abs=0.005), 21 * 6 + 2)


def test_name_survives(read_back):
    name = "O'Neil \\ Größe 泵轴 \"7\"; #1=X('"
    subject = own.define(name, "external", teeth=12, module=2, pressure_angle=30)
    assert read_back(subject, Choices(length=5)).name == name
