"""The pictures on pages. All are to scale; the style sheet gives them their colours."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from html import escape

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from calculations import Member, SplineError, terms
from calculations.profile import Contour, one_space
from calculations.shape import Shape

from ..language import number, say
from .svg import outer_radius, repeated_path
from .symbols import symbol_parts

_WIDTH = 400


@dataclass(frozen=True)
class Picture:
    """A member at mid tolerance, with the centres of its two pins in SVG coordinates. `outline` is of one space."""

    outline: Contour
    path: str
    pin_radius: float
    pin_centres: tuple[tuple[float, float], ...]


def picture(member: Member) -> Picture:
    return _picture(member.shape, member.pins.diameter if member.pins else 0.0)


@lru_cache(maxsize=64)
def _picture(shape: Shape, pin: float) -> Picture:
    outline, centres = one_space(shape, chord_error=shape.flanks.module / 250), []
    if pin:
        radius = float(shape.flanks.pin_centre_diameter(outline.width, pin)) / 2
        turns = (0.0, 2 * math.pi * (shape.spaces // 2) / shape.spaces)
        centres = [(-radius * math.sin(turn), -radius * math.cos(turn)) for turn in turns]
    return Picture(outline, repeated_path(outline), pin / 2, tuple(centres))


def circle_path(radius: float) -> str:
    half_turn = f"A{radius:.3f} {radius:.3f} 0 1 0"
    return f"M{radius:.3f} 0{half_turn} {-radius:.3f} 0{half_turn} {radius:.3f} 0Z"


def _svg(height: float, label: str, body: str, width: float = _WIDTH) -> SafeString:
    return mark_safe(
        f'<svg class="figure" viewBox="0 0 {width} {height:.0f}" role="img" aria-label="{escape(label)}">{body}</svg>'
    )


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    parts = (f'<tspan class="sub">{escape(part)}</tspan>' if low else escape(part) for part, low in symbol_parts(text))
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{"".join(parts)}</text>'


def _window(x: float, y: float, width: float, height: float, view: Sequence[float], body: str) -> str:
    box = " ".join(f"{value:.4f}" for value in view)
    return f'<svg x="{x}" y="{y}" width="{width}" height="{height:.1f}" viewBox="{box}">{body}</svg>'


def _scale_bar(x: float, y: float, pixels_per_mm: float) -> str:
    length = max(step for step in (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500) if step * pixels_per_mm < 90)
    end = x + length * pixels_per_mm
    return f'<path class="rule" d="M{x} {y - 4:.1f}v4H{end:.1f}v-4"/>' + _text(end + 5, y + 1, f"{number(length)} mm")


def _metal(shape: Shape, drawn: Picture, rim: float) -> str:
    pins = (f'<circle class="pin" cx="{x:.3f}" cy="{y:.3f}" r="{drawn.pin_radius}"/>' for x, y in drawn.pin_centres)
    return f'<path class="metal" d="{drawn.path}{circle_path(rim) if shape.internal else ""}"/>{"".join(pins)}'


def _pitch_symbol(member: Member) -> str:
    if member.shape.flanks.is_parallel:
        return ""
    return "D" if any(entry.source.symbol.startswith("D_F") for entry in member.entries) else "d"


def teeth_figure(member: Member, named: bool = False) -> SafeString:
    """A few teeth with the pin and the circles of the data table; `named` spells their names out."""
    shape, drawn = member.shape, picture(member)
    module, outer = shape.flanks.module, outer_radius(drawn.outline)
    symbols = {entry.key.split(".")[0]: entry.source.symbol for entry in reversed(member.entries)}
    tip_key, root_key = ("minor_diameter", "major_diameter") if shape.internal else ("major_diameter", "minor_diameter")
    every = (
        (tip_key, "end", drawn.outline.tip_diameter, symbols.get(tip_key, ""), terms.TIP_DIAMETER),
        (root_key, "end", drawn.outline.root_diameter, symbols.get(root_key, ""), terms.ROOT_DIAMETER),
        ("pitch", "start", shape.flanks.pitch_diameter, _pitch_symbol(member), terms.PITCH_DIAMETER),
        ("form_diameter", "start", shape.form_diameter, symbols.get("form_diameter", ""), terms.FORM_DIAMETER),
    )
    shown = {index: item[1:] for index, item in enumerate(every) if item[3] and shape.is_known(item[0])}
    inner = min(item[2] for item in every) / 2
    half = min((8 if shape.doubled else 4.8) * module, 0.8 * inner)
    top, bottom = (
        outer + (0.5 if shape.flanks.is_parallel else 1.5) * module,
        math.sqrt(inner**2 - half**2) - 0.9 * module,
    )
    margin = 220 if named else 40
    scale = (_WIDTH - 80) / (2 * half)
    height = (top - bottom) * scale

    rings = "".join(f'<circle class="circle-{index}" r="{item[1] / 2:.4f}"/>' for index, item in shown.items())
    body = _window(
        margin, 0, _WIDTH - 80, height, (-half, -top, 2 * half, top - bottom), _metal(shape, drawn, 4 * outer) + rings
    )
    previous: dict[str, float] = {}
    for side, diameter, symbol, name in sorted(shown.values(), key=lambda item: -item[1]):
        y = previous[side] = max((top - math.sqrt(diameter**2 / 4 - half**2)) * scale + 4, previous.get(side, -99) + 14)
        x = margin - 4 if side == "end" else margin + _WIDTH - 76
        body += _text(x, y, f"{say(name)} {symbol}" if named else symbol, side)
    if drawn.pin_centres:
        body += _text(
            margin + (_WIDTH - 80) / 2, (top + drawn.pin_centres[0][1]) * scale + 4, symbols["pins"], "middle"
        )
    label = _("Teeth of %(designation)s, to scale") % {"designation": member.designation}
    return _svg(height + 24, label, body + _scale_bar(margin, height + 17, scale), _WIDTH - 80 + 2 * margin)


def whole_figure(member: Member) -> SafeString:
    """The whole section, turned so that the pins lie one above the other, with the dimension across them."""
    shape, drawn = member.shape, picture(member)
    reach = outer_radius(drawn.outline) + 2 * shape.flanks.module
    size = 250
    scale = size / (2.04 * reach)
    turn = 90 / shape.spaces if shape.spaces % 2 else 0
    left = (_WIDTH - size) / 2 - 30
    body = f'<g transform="rotate({-turn:.4f})">{_metal(shape, drawn, reach)}</g>'
    body = _window(left, 0, size, size, (-1.02 * reach, -1.02 * reach, 2.04 * reach, 2.04 * reach), body)
    if drawn.pin_centres:
        half = (math.dist(*drawn.pin_centres) / 2 + shape.outward * drawn.pin_radius) * scale
        middle, x = size / 2, left + size + 14
        ends = "".join(f"M{left + middle - 16:.1f} {middle + side * half:.1f}H{x + 6}" for side in (-1, 1))
        symbol = next(entry.source.symbol for entry in member.entries if entry.key.startswith(("pins.m", "pins.n")))
        body += f'<path class="rule" d="{ends}M{x} {middle - half:.1f}V{middle + half:.1f}"/>'
        body += _text(x + 6, middle + 4, symbol.removesuffix("max").rstrip("_"))
    return _svg(size, _("Whole section of %(designation)s") % {"designation": member.designation}, body)


def overlay_figures(members: Mapping[str, tuple[int, Member]]) -> list[SafeString]:
    """Outlines on one axis, and one tooth space of each with the pitch circles touching. Numbers pick the colours."""
    drawn = []
    for index, member in members.values():
        with suppress(SplineError):
            drawn.append((index, member, picture(member)))
    if not drawn:
        return []
    reach = 1.04 * max(outer_radius(item.outline) for _index, _member, item in drawn)
    module = max(member.shape.flanks.module for _index, member, _item in drawn)
    whole = near = ""
    for index, member, item in drawn:
        outline = f'class="outline series-{index}" d="{item.path}"'
        # Half a pitch brings a hub's teeth into a shaft's spaces.
        turn = f"rotate({180 / member.shape.spaces * member.shape.internal:.4f})"
        whole += f'<path {outline} transform="{turn}"/>'
        near += f'<path {outline} transform="translate(0 {member.shape.flanks.pitch_diameter / 2:.4f}) {turn}"/>'
    near_view = (-3.2 * module, -1.8 * module, 6.4 * module, 4 * module)
    whole = _window(75, 0, 250, 250, (-reach, -reach, 2 * reach, 2 * reach), whole) + _scale_bar(4, 267, 125 / reach)
    near = _window(0, 0, _WIDTH, 250, near_view, near) + _scale_bar(4, 267, _WIDTH / near_view[2])
    return [_svg(274, _("Outlines on one axis"), whole), _svg(274, _("Teeth with their pitch circles touching"), near)]


def zone_figure(hub: Shape, shaft: Shape) -> SafeString:
    """The tolerance zones of space width and tooth thickness about the hub's nominal width, in µm."""
    zones = []
    for shape in (hub, shaft):
        limit = (shape.effective_width.min if shape.internal else shape.effective_width.max) or shape.width_range[1]
        zones.append([1000 * (width - hub.nominal_width) for width in (*shape.width_range, limit)])
    high, low = (pick(0, *zones[0], *zones[1]) for pick in (max, min))

    def y(microns: float) -> float:
        return 40 + (high - microns) / (high - low or 1) * 200

    body = f'<path class="rule" d="M20 {y(0):.1f}H{_WIDTH - 4}"/>' + _text(15, y(0) + 4, "0", "end")
    for x, shape, (least, most, effective) in zip((100, 220), (hub, shaft), zones, strict=True):
        for style, ends in (("zone-actual", (least, most)), ("zone-effective", (most, effective))):
            top, bottom = sorted(map(y, ends))
            body += f'<rect class="{style}" x="{x}" y="{top:.1f}" width="80" height="{bottom - top:.1f}"/>'
        body += _text(x + 40, 16, f"{say(shape.kind.label)} {shape.tolerance or ''}", "middle")
        label_x, anchor = (x - 6, "end") if shape.internal else (x + 86, "start")
        place = -99.0
        for value in sorted({least, most, effective}, reverse=True):
            place = max(y(value) + 4, place + 13)
            if round(value, 1):
                body += _text(label_x, place, f"{'+' if value > 0 else '−'}{number(round(abs(value), 1))} µm", anchor)
    return _svg(270, _("Tolerance zones of hub and shaft"), body)
