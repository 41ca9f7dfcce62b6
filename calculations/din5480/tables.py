"""The printed tables of DIN 5480-1:2006-03 and DIN 5480-2:2006-05."""

from .. import terms
from ..messages import Message
from ..tables import Column, Table
from ..terms import MODULE_COLUMN, TABLE_COLUMN, TEETH_COLUMN, of_hub, of_shaft

PART_1 = "DIN 5480-1"
PART_2 = "DIN 5480-2"

ACTUAL_TOLERANCE = Message("Actual tolerance")
EFFECTIVE_TOLERANCE = Message("Effective tolerance")
SINGLE_PITCH = Message("Single pitch deviation")
DEVIATION_FACTOR = Message("Deviation factor")
_ROOT_DEVIATION = Message("Root deviation")

HELIX_LENGTHS = (50, 100, 200)
MODULE_GROUP_COLUMNS = ("m_0.5_to_1.5", "m_1.75_to_4", "m_5_to_10")

_SIZE_KEY = ("m", "d_B", "z")
_SIZE_COLUMNS = (
    TABLE_COLUMN,
    MODULE_COLUMN,
    Column("d_B", "reference_diameter", terms.REFERENCE_DIAMETER, "d_B", "mm", positive=True),
    TEETH_COLUMN,
)


def _length(name: str, field: str, label: Message, decimals: int | None, symbol: str = "") -> Column:
    return Column(name, field, label, symbol or name, "mm", decimals=decimals)


def helix_label(length: int) -> Message:
    return Message("%(quantity)s, up to %(length)s mm", quantity=terms.TOTAL_HELIX, length=length)


PREFERRED_SERIES = Table(
    "din5480/preferred_series.csv", Message("Preferred series"), PART_1, "1, 2", 721, _SIZE_KEY, _SIZE_COLUMNS, True
)

NOMINAL_DIMENSIONS = Table(
    "din5480/nominal_dimensions.csv",
    Message("Nominal dimensions"),
    PART_2,
    "2, 4 … 32",
    row_count=721,
    key=_SIZE_KEY,
    lists_sizes=True,
    columns=(
        *_SIZE_COLUMNS,
        _length("d", "pitch_diameter", terms.PITCH_DIAMETER, 2),
        _length("d_b", "base_diameter", terms.BASE_DIAMETER, 3),
        _length("x1m", "profile_shift", terms.PROFILE_SHIFT, 4, "x_1·m"),
        _length("e2_s1", "nominal_width", Message("Nominal width"), 3, "e_2 = s_1"),
        _length("d_f2", "hub_root", of_hub(terms.ROOT_DIAMETER), 2),
        _length("A_df2", "hub_root_deviation", of_hub(_ROOT_DEVIATION), 2),
        _length("d_Ff2", "hub_form", of_hub(terms.FORM_DIAMETER), 2),
        _length("d_a2", "hub_tip", of_hub(terms.TIP_DIAMETER), 2),
        _length("d_a1", "shaft_tip", of_shaft(terms.TIP_DIAMETER), 2),
        _length("d_Ff1", "shaft_form", of_shaft(terms.FORM_DIAMETER), 2),
        _length("d_f1", "shaft_root", of_shaft(terms.ROOT_DIAMETER), 2),
        _length("A_df1", "shaft_root_deviation", of_shaft(_ROOT_DEVIATION), 2),
        Column("special_tool", "special_tool", Message("Special tool"), type=bool, optional=True),
    ),
)

INSPECTION_DIMENSIONS = Table(
    "din5480/inspection_dimensions.csv",
    Message("Inspection dimensions"),
    PART_2,
    "3, 5 … 33",
    row_count=721,
    key=_SIZE_KEY,
    lists_sizes=True,
    columns=(
        *_SIZE_COLUMNS,
        Column("D_M2", "hub_pin", of_hub(terms.PIN_DIAMETER), "D_M", "mm", positive=True),
        _length("M2", "between_pins", terms.BETWEEN_PINS, 3, "M_2"),
        Column("A_M2", "hub_factor", of_hub(DEVIATION_FACTOR), "A*_M2", decimals=2),
        Column("D_M1", "shaft_pin", of_shaft(terms.PIN_DIAMETER), "D_M", "mm", positive=True),
        _length("M1", "over_pins", terms.OVER_PINS, 3, "M_1"),
        Column("A_M1", "shaft_factor", of_shaft(DEVIATION_FACTOR), "A*_M1", decimals=2),
        Column("k", "teeth_spanned", terms.TEETH_SPANNED, "k", type=int, positive=True),
        _length("W_k", "span", terms.SPAN, 3),
        Column("W_k_unreliable", "span_unreliable", Message("Span unreliable"), type=bool),
        Column("pin_not_din3977", "pin_not_din3977", Message("Pin not in DIN 3977"), type=bool, optional=True),
    ),
)

DEVIATIONS = Table(
    "din5480/deviations.csv",
    Message("Deviations of the width"),
    PART_1,
    "7",
    row_count=18,
    key=("shaft",),
    columns=(
        Column("shaft", "shaft_letter", Message("Shaft"), type=str),
        Column("hub", "hub_letter", Message("Hub"), type=str, optional=True),
        *(Column(f"step_{n}", f"step_{n}", Message("Step %(n)s", n=n), "", "µm", int) for n in range(9)),
    ),
)

TOLERANCES = Table(
    "din5480/tolerances.csv",
    Message("Tolerances and guide values"),
    PART_1,
    "7",
    row_count=30,
    key=("row",),
    columns=(
        Column("row", "row_index", Message("Row"), type=int),
        Column("T_G", "total_tolerance", terms.TOTAL_TOLERANCE, "T_G", "µm", int, positive=True),
        Column("T_act", "actual_tolerance", ACTUAL_TOLERANCE, "T_act", "µm", int, positive=True),
        Column("T_eff", "effective_tolerance", EFFECTIVE_TOLERANCE, "T_eff", "µm", int, positive=True),
        Column("f_p", "single_pitch", SINGLE_PITCH, "f_p", "µm"),
        Column("F_p", "total_pitch", terms.TOTAL_PITCH, "F_p", "µm"),
        Column("F_alpha", "total_profile", terms.TOTAL_PROFILE, "F_α", "µm"),
        *(Column(f"F_beta_{n}", f"helix_{n}", helix_label(n), "F_β", "µm") for n in HELIX_LENGTHS),
    ),
)

FORM_CLEARANCE = Table(
    "din5480/form_clearance.csv",
    terms.minimum(terms.FORM_CLEARANCE),
    PART_1,
    "4",
    row_count=7,
    key=("d_B_over",),
    columns=(
        *terms.band_columns("d_B_over", "d_B_to", "d_B", open_ended=True),
        *(
            Column(
                name, field, Message("Module %(low)s to %(high)s", low=low, high=high), "c_Fmin", "µm", int, None, True
            )
            for name, (field, low, high) in zip(
                MODULE_GROUP_COLUMNS,
                (("small_modules", 0.5, 1.5), ("medium_modules", 1.75, 4), ("large_modules", 5, 10)),
                strict=True,
            )
        ),
    ),
)

BASIC_RACK = Table(
    "din5480/basic_rack.csv",
    Message("Basic rack profile"),
    PART_1,
    "3",
    row_count=4,
    key=("method",),
    columns=(
        Column("method", "method", Message("Manufacturing method"), type=str),
        Column("h_aP", "addendum", Message("Addendum"), "h_aP", "× m", decimals=2),
        Column("h_fP", "dedendum", Message("Dedendum"), "h_fP", "× m", decimals=2),
        Column("c_FP", "form_clearance", terms.FORM_CLEARANCE, "c_FP", "× m", decimals=2),
        Column("rho_fP", "root_radius", terms.ROOT_RADIUS, "ρ_fP", "× m", decimals=2),
    ),
)

ROOT_FILLETS = Table(
    "din5480/root_fillets.csv",
    Message("Root radii"),
    PART_2,
    "1",
    row_count=16,
    key=("m",),
    columns=(
        MODULE_COLUMN,
        _length("rho_F_min_cut", "cut_radius", terms.minimum(terms.ROOT_RADIUS), 2, "ρ_Fmin"),
        Column("rho_F_cold_rolled", "rolled_radius", Message("Root radius, cold-rolled"), "ρ_F", "mm", float, 2, True),
        Column("A_Wk", "span_factor", DEVIATION_FACTOR, "A*_Wk", decimals=3),
    ),
)

RADIAL_RUNOUT = Table(
    "din5480/radial_runout.csv",
    terms.RUNOUT,
    PART_1,
    "8",
    row_count=6,
    key=("d_from",),
    columns=(
        Column("d_from", "diameter_from", terms.FROM, "d", "mm"),
        Column("d_below", "diameter_below", Message("Below"), "d", "mm"),
        Column("F_r", "runout", terms.RUNOUT, "F_r", "µm", int),
    ),
)

FIT_TYPES = Table(
    "din5480/fit_types.csv",
    Message("Types of fit"),
    PART_1,
    "9",
    row_count=6,
    key=("fit", "grade"),
    columns=(
        Column("fit", "fit", Message("Fit"), type=str),
        Column("grade", "grade", Message("Quality"), type=str),
        Column("hubs", "hubs", Message("Hub"), type=str),
        Column("shafts", "shafts", Message("Shaft"), type=str),
    ),
)

ALL = (
    PREFERRED_SERIES,
    NOMINAL_DIMENSIONS,
    INSPECTION_DIMENSIONS,
    DEVIATIONS,
    TOLERANCES,
    FORM_CLEARANCE,
    BASIC_RACK,
    ROOT_FILLETS,
    RADIAL_RUNOUT,
    FIT_TYPES,
)
