"""The symbols on datasheets, in plain words."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from calculations import STANDARDS, lookup, terms
from calculations.messages import Message

from ..drawings.figures import teeth_figure

_EXAMPLE = "W 45 x 2 x 21 x 9g"

# Name, symbol in DIN 5480, symbol in GB/T 3478.1, meaning.
TERMS = (
    (terms.MODULE, "m", "m", _("The size of the teeth: pitch diameter divided by number of teeth.")),
    (terms.PRESSURE_ANGLE, "α", "α", _("The slope of the flank on the pitch circle. inv α is tan α − α.")),
    (terms.REFERENCE_DIAMETER, "d_B", "", _("The bore, such as a bearing's, that just passes over the shaft.")),
    (terms.PITCH_DIAMETER, "d", "D", _("The circle on which thickness and width are given.")),
    (terms.BASE_DIAMETER, "d_b", "D_b", _("The circle from which the involute unwinds.")),
    (terms.PROFILE_SHIFT, "x_1·m", "", _("How far the teeth are moved outward to meet the reference diameter.")),
    (terms.TIP_DIAMETER, "d_a1, d_a2", "D_ee, D_ii", _("The outside of the shaft and the bore of the hub.")),
    (terms.ROOT_DIAMETER, "d_f1, d_f2", "D_ie, D_ei", _("The bottom of the spaces, in shaft and hub.")),
    (terms.FORM_DIAMETER, "d_Ff1, d_Ff2", "D_Fe, D_Fi", _("The flank must be a true involute at least this far.")),
    (terms.FORM_CLEARANCE, "c_Fmin", "c_F", _("The involute's reserve beyond the mating tip.")),
    (Message("Actual width"), "s, e", "S, E", _("The thickness of one tooth or the width of one space, as measured.")),
    (
        Message("Effective width"),
        "s_v, e_v",
        "S_v, E_v",
        _("The width that a perfect mate feels, all form errors included."),
    ),
    (
        terms.DEVIATION,
        "A_s, A_e",
        "es_v",
        _("The distance of the effective limit from the nominal width. The letter sets it."),
    ),
    (terms.TOTAL_TOLERANCE, "T_G", "T+λ", _("Machining tolerance and form allowance together. The class sets it.")),
    (
        Message("Deviation allowance"),
        "T_eff",
        "λ",
        _("The part of the tolerance kept for errors of pitch, profile and helix."),
    ),
    (terms.PIN_DIAMETER, "D_M", "D_Re, D_Ri", _("The pins or balls that are laid into the spaces.")),
    (
        Message("Pin dimension"),
        "M_1, M_2",
        "M_Re, M_Ri",
        _("Measured over two pins on a shaft, and between them in a hub."),
    ),
    (
        Message("Chord factor"),
        "c",
        "c",
        _("1 for an even number of spaces; cos(90°/z) for an odd one, where pins are not opposite."),
    ),
    (terms.SPAN, "W_k", "W_k", _("Measured with a disc micrometer across k teeth.")),
)


def glossary(request: HttpRequest) -> HttpResponse:
    # A phone has room for the symbols only.
    figures = [teeth_figure(lookup(_EXAMPLE).only_member(), named) for named in (True, False)]
    return render(
        request, "standards/glossary.html", {"terms": TERMS, "figures": figures, "standards": STANDARDS.values()}
    )
