from .accounts import ApiToken, FirstAdminLink, SsoIdentity
from .base import StaleError
from .equipment import Equipment, EquipmentKind
from .imports import ColumnChoice, ImportChunk, ImportJob, ImportRun
from .incomplete import IncompleteSpline
from .parts import Link, LinkState, Part
from .readings import Reading
from .splines import Action, Decision, Spline, Status
from .standards import ROW_MODELS, Discrepancy, Size, Standard, StandardData, StandardTable, TableRow
from .tallies import Counted, Tally

__all__ = [
    "ROW_MODELS",
    "Action",
    "ApiToken",
    "ColumnChoice",
    "Counted",
    "Decision",
    "Discrepancy",
    "Equipment",
    "EquipmentKind",
    "FirstAdminLink",
    "ImportChunk",
    "ImportJob",
    "ImportRun",
    "IncompleteSpline",
    "Link",
    "LinkState",
    "Part",
    "Reading",
    "Size",
    "Spline",
    "SsoIdentity",
    "StaleError",
    "Standard",
    "StandardData",
    "StandardTable",
    "Status",
    "TableRow",
    "Tally",
]
