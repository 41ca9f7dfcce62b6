"""Reads STEP with Open CASCADE. That is 390 MB, so only `.ci/run` installs it."""

from typing import Any, NamedTuple


class Reading(NamedTuple):
    solids: int
    faces: int
    is_valid: bool
    volume: float
    # What the reader had to allow, in mm, to close the solid.
    tolerance: float
    complaints: list[str]
    name: str
    shape: Any


def read_step(path):
    from OCP.BRepCheck import BRepCheck_Analyzer
    from OCP.BRepGProp import BRepGProp
    from OCP.GProp import GProp_GProps
    from OCP.IFSelect import IFSelect_RetDone
    from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
    from OCP.StepBasic import StepBasic_Product
    from OCP.STEPControl import STEPControl_Reader
    from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID

    reader = STEPControl_Reader()
    assert reader.ReadFile(str(path)) == IFSelect_RetDone
    assert reader.TransferRoots() == 1
    shape, properties, model = reader.OneShape(), GProp_GProps(), reader.StepModel()
    BRepGProp.VolumeProperties_s(shape, properties, 1e-7)
    entities = map(model.Value, range(model.NbEntities(), 0, -1))
    product = next(entity for entity in entities if isinstance(entity, StepBasic_Product))
    checks = reader.WS().ModelCheckList(), reader.WS().TransferReader().TransientProcess().CheckList(False)
    return Reading(
        _count(shape, TopAbs_SOLID),
        _count(shape, TopAbs_FACE),
        BRepCheck_Analyzer(shape).IsValid(),
        properties.Mass(),
        ShapeAnalysis_ShapeTolerance().Tolerance(shape, 1),
        [text for found in checks for text in _complaints(found)],
        product.Name().ToCString(),
        shape,
    )


def _count(shape, kind):
    from OCP.TopExp import TopExp_Explorer

    explorer, count = TopExp_Explorer(shape, kind), 0
    while explorer.More():
        count += 1
        explorer.Next()
    return count


def _complaints(checks):
    checks.Start()
    while checks.More():
        check = checks.Value()
        yield from map(check.CFail, range(1, check.NbFails() + 1))
        yield from map(check.CWarning, range(1, check.NbWarnings() + 1))
        checks.Next()
