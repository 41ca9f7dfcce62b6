"""The way from the dimensions to the stresses, as lines of a table."""

from collections.abc import Collection, Iterator

from .. import terms
from ..connection import Dimensions
from ..datasheet import Datasheet, Entry, Origin, Source
from ..messages import Message
from .checks import Working
from .duty import Duty
from .geometry import ENTERABLE, unconfirmed
from .tables import EDITION

_TYPED = Message("entered for this calculation")
_K = "K_1·K_2·K_3·K_4"
CHECK_FORMULAS = {
    "flank_pressure": f"σ_H = W/h_w ≤ σ₀.₂/(S_H·{_K})",
    "root_bending": f"σ_F = 6·h·W·cos α/S_Fn² ≤ σ_b/(S_F·{_K})",
    "root_shear": f"τ_Fmax = α_tn·τ_tn ≤ σ_b/(2·S_F·{_K})",
    "combined_stress": f"σ_v = √(σ_Fn² + 3·τ_tn²) ≤ σ₀.₂/(S_F·{_K})",
    "wear": "σ_H ≤ [σ_H1]",
    "long_term_wear": "σ_H ≤ [σ_H2]",
}
_NOTCH = "D_ie/d_h·{1 + 0.17·q·[1 + 3.94/(0.1 + q)] + 6.38·(1 + 0.1·q)/[2.38 + D_ie/(2·h)·∛(q + 0.04)]²}, q = h/ρ"


def dimension_entries(sheet: Datasheet, dimensions: Dimensions, entered: Collection[str]) -> Iterator[Entry]:
    origin = sheet.entries[0].source.citation if sheet.origin is Origin.ENTERED else sheet.standard
    doubtful = dict.fromkeys(unconfirmed(sheet.parsed), Message("basic dimension, unconfirmed: one source"))
    citations = doubtful | dict.fromkeys(entered, _TYPED)

    def entry(key: str, symbol: str, label: Message, unit: str = "mm", decimals: int | None = 3) -> Entry:
        source = Source(symbol, "", citations.get(key, origin))
        return Entry(key, label, getattr(dimensions, key), source, unit, decimals)

    yield entry("module", "m", terms.MODULE, decimals=None)
    yield entry("teeth", "z", terms.TEETH, "", 0)
    yield entry("pressure_angle", "α", terms.PRESSURE_ANGLE, "°", None)
    yield entry("pitch_diameter", "D", terms.PITCH_DIAMETER)
    for key, (symbol, label) in ENTERABLE.items():
        yield entry(key, symbol, label)
    if dimensions.chamfer:
        yield entry("chamfer", "h_K", Message("Tip chamfer"))


def step_entries(working: Working, duty: Duty, dimensions: Dimensions) -> Iterator[Entry]:
    torque = Source("T", "", _TYPED) if duty.torque else Source("T", "9549·P/n", EDITION)
    yield Entry("torque", Message("Torque"), duty.acting_torque, torque, "N·m", None if duty.torque else 3)
    working_height = "(D_ee − D_ii)/2" + " − h_K" * bool(dimensions.chamfer)
    chord = "D_Fe·sin(S/D + inv α − inv arccos(D·cos α/D_Fe))"
    for key, label, symbol, formula, unit, decimals in (
        ("force", Message("Tangential force"), "F_t", "2000·T/D", "N", 0),
        ("load", Message("Load per length"), "W", "F_t/(z·l·cos α)", "N/mm", 2),
        ("working_height", Message("Working height"), "h_w", working_height, "mm", 3),
        ("tooth_height", Message("Tooth height"), "h", "(D_ee − D_ie)/2", "mm", 3),
        ("root_chord", Message("Root chord"), "S_Fn", chord, "mm", 3),
        ("effective_diameter", Message("Effective diameter"), "d_h", "D_ie + K·D_ie·(D_ee − D_ie)/D_ee", "mm", 3),
        ("nominal_shear", Message("Nominal shear stress"), "τ_tn", "16000·T/(π·d_h³)", "MPa", 1),
        ("notch_factor", Message("Notch factor"), "α_tn", _NOTCH, "", 3),
        ("shaft_bending", Message("Bending stress of the shaft"), "σ_Fn", "32000·M_b/(π·D_ie³)", "MPa", 1),
        ("load_factor", Message("Product of the load factors"), "", _K, "", 3),
    ):
        yield Entry(key, label, float(getattr(working, key)), Source(symbol, formula, EDITION), unit, decimals)
