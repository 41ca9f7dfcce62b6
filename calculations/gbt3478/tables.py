"""The printed tables of GB/T 3478.1-2008."""

from .. import terms
from ..messages import Message
from ..tables import Column, Table
from ..terms import MODULE_COLUMN, TABLE_COLUMN, TEETH_COLUMN, band_columns

DOCUMENT = "GB/T 3478.1"

ALLOWANCE = Message("Deviation allowance")
SPACE_ANGLE = Message("Space angle")
DEPARTURE = Message("Departure from the involute")

TABULATED_LETTERS = ("d", "e", "f")
ANGLE_SUFFIXES = {30.0: "30", 37.5: "37_5", 45.0: "45"}
RUNOUT_SERIES = ("A", "B", "C", "D")
RADIUS_COLUMNS = {"30P": "flat_30", "30R": "fillet_30", "37.5": "fillet_37_5", "45": "fillet_45"}

_CLASS = Column("class", "tolerance_class", terms.TOLERANCE_CLASS, type=int, positive=True)
_ALPHA = Column("alpha", "pressure_angle", terms.PRESSURE_ANGLE, "α", "°", positive=True)
_MODULE_RANGE = (
    Column("m_from", "module_from", terms.FROM, "m", "mm"),
    Column("m_to", "module_to", terms.UP_TO, "m", "mm"),
)


def _microns(name: str, field: str, label: str, symbol: str) -> Column:
    return Column(name, field, label, symbol, "µm", int)


BASIC_PROFILES = Table(
    "gbt3478/basic_profiles.csv",
    Message("Basic profiles"),
    DOCUMENT,
    "3",
    row_count=4,
    key=("profile",),
    columns=(
        Column("profile", "profile", terms.PROFILE, type=str),
        _ALPHA,
        Column("root", "root", Message("Root"), type=str),
        *_MODULE_RANGE,
        Column("internal_major", "internal_major", terms.of_hub(terms.ROOT_DIAMETER), "D_ei − D", "× m"),
        Column("external_major", "external_major", terms.of_shaft(terms.TIP_DIAMETER), "D_ee − D", "× m"),
        Column("external_minor", "external_minor", terms.of_shaft(terms.ROOT_DIAMETER), "D − D_ie", "× m"),
        Column("h_s", "form_depth", Message("Form depth"), "h_s", "× m"),
        Column("root_radius", "root_radius", terms.ROOT_RADIUS, "R", "× m"),
    ),
)

MAJOR_DIAMETERS = Table(
    "gbt3478/major_diameters.csv",
    Message("Major diameters of shafts"),
    DOCUMENT,
    "4–6",
    row_count=3367,
    key=("alpha", "m", "z"),
    lists_sizes=True,
    columns=(
        TABLE_COLUMN,
        _ALPHA,
        MODULE_COLUMN,
        TEETH_COLUMN,
        Column("D_ee", "major_diameter", terms.of_shaft(terms.TIP_DIAMETER), "D_ee", "mm", decimals=2),
    ),
)

TOLERANCES = Table(
    "gbt3478/tolerances.csv",
    Message("Tolerances"),
    DOCUMENT,
    "7–21",
    row_count=5460,
    key=("m", "z", "class"),
    columns=(
        TABLE_COLUMN,
        MODULE_COLUMN,
        TEETH_COLUMN,
        _CLASS,
        _microns("T_plus_lambda", "total_tolerance", terms.TOTAL_TOLERANCE, "T+λ"),
        _microns("lambda", "allowance", ALLOWANCE, "λ"),
        _microns("F_p", "total_pitch", terms.TOTAL_PITCH, "F_p"),
        _microns("F_alpha", "total_profile", terms.TOTAL_PROFILE, "F_α"),
    ),
)

HELIX_TOLERANCE = Table(
    "gbt3478/helix_tolerance.csv",
    terms.TOTAL_HELIX,
    DOCUMENT,
    "22",
    row_count=63,
    key=("class", "g_over"),
    columns=(
        _CLASS,
        *band_columns("g_over", "g_to", "g", "length"),
        _microns("F_beta", "total_helix", terms.TOTAL_HELIX, "F_β"),
    ),
)

FUNDAMENTAL_DEVIATIONS = Table(
    "gbt3478/fundamental_deviations.csv",
    Message("Deviations of the width"),
    DOCUMENT,
    "23",
    row_count=15,
    key=("D_over",),
    columns=(
        *band_columns("D_over", "D_to", "D"),
        *(_microns(letter, f"deviation_{letter}", letter, "es_v") for letter in TABULATED_LETTERS),
    ),
)

DIAMETER_DEVIATIONS = Table(
    "gbt3478/diameter_deviations.csv",
    Message("Deviations of shaft diameters"),
    DOCUMENT,
    "24",
    row_count=15,
    key=("D_over",),
    columns=(
        *band_columns("D_over", "D_to", "D"),
        *(
            _microns(f"{letter}_{suffix}", f"deviation_{letter}_{suffix}", letter, f"es_v/tan {alpha:g}°")
            for letter in TABULATED_LETTERS
            for alpha, suffix in ANGLE_SUFFIXES.items()
        ),
    ),
)

ROOT_RADII = Table(
    "gbt3478/root_radii.csv",
    Message("Root radii"),
    DOCUMENT,
    "26",
    row_count=15,
    key=("m",),
    columns=(
        MODULE_COLUMN,
        *(Column(name, name, code, "R_min", "mm", decimals=2, optional=True) for code, name in RADIUS_COLUMNS.items()),
    ),
)

STRAIGHT_FLANK_ANGLE = Table(
    "gbt3478/straight_flank_angle.csv",
    Message("Space angle of straight flanks"),
    DOCUMENT,
    "A.1",
    row_count=91,
    key=("z", "beta_deg"),  # Our copy prints z = 28 twice, and 47 not at all.
    columns=(TEETH_COLUMN, Column("beta_deg", "space_angle", SPACE_ANGLE, "β", "°", decimals=2)),
)

STRAIGHT_FLANK_DEPARTURE = Table(
    "gbt3478/straight_flank_departure.csv",
    Message("Departure of straight flanks"),
    DOCUMENT,
    "A.2",
    row_count=819,
    key=("m", "z"),
    columns=(MODULE_COLUMN, TEETH_COLUMN, _microns("delta_1_um", "departure", DEPARTURE, "Δ_1")),
)

RADIAL_RUNOUT = Table(
    "gbt3478/radial_runout.csv",
    terms.RUNOUT,
    DOCUMENT,
    "B.1",
    row_count=48,
    key=("class", "m_from", "D_over"),
    columns=(
        _CLASS,
        *_MODULE_RANGE,
        *band_columns("D_over", "D_to", "D", open_ended=True),
        *(_microns(series, f"series_{series.lower()}", series, "F_r") for series in RUNOUT_SERIES),
    ),
)

ALL = (
    BASIC_PROFILES,
    MAJOR_DIAMETERS,
    TOLERANCES,
    HELIX_TOLERANCE,
    FUNDAMENTAL_DEVIATIONS,
    DIAMETER_DEVIATIONS,
    ROOT_RADII,
    STRAIGHT_FLANK_ANGLE,
    STRAIGHT_FLANK_DEPARTURE,
    RADIAL_RUNOUT,
)
