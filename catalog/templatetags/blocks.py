"""The tables of a datasheet. Their rows are written here, where a template would take ten times as long."""

from collections.abc import Sequence
from functools import lru_cache
from html import escape

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext_noop as _

from calculations.blocks import PinLine, Row, rows_of
from calculations.datasheet import Entry, Member, Role
from calculations.messages import Message

from ..drawings.text import MAX, MIN, REFERENCE_NOTE, has_reference, shown_unit_of
from ..language import Language, active
from .splines import range_text, subscripted

_BY_ROLE = {Role.BINDING: "<strong>{}</strong>", Role.REFERENCE: '<span class="reference">({})</span>'}
_ROLE_NAMES = {Role.BINDING: _("binding"), Role.REFERENCE: _("reference"), Role.UNCONFIRMED: _("unconfirmed")}

register = template.Library()


@register.simple_tag
def size_strip(entries: Sequence[Entry]) -> SafeString:
    language = active()
    items = (
        f"<div><dt>{escape(language.say(entry.label))}</dt>"
        f'<dd><span class="muted">{subscripted(entry.source.symbol)}</span> {_shown(entry, language)}'
        f"{' ' * (entry.unit != '°')}{shown_unit_of(entry)}{_remark(entry.note, language)}</dd></div>\n"
        for entry in entries
    )
    return SafeString(f'<dl class="size">{"".join(items)}</dl>')


@register.simple_tag
def data_block(entries: Sequence[Entry]) -> SafeString:
    """As on a drawing, with minimum and maximum on one row, and the notes beneath."""
    language, rows = active(), rows_of(entries)
    notes = list(dict.fromkeys(entry.note for entry in entries if entry.note))
    head = (
        f"{_heading(language, _('Quantity'))}{_heading(language, _('Symbol'), 'symbol', spoken=True)}"
        f"{_limit_headings(language)}{_heading(language, _('Unit'), 'unit', spoken=True)}"
    )
    body = ""
    for row in rows:
        first = row.entries[0]
        marks = "".join(f" <sup>{notes.index(note) + 1})</sup>" for note in row.notes) if notes else ""
        metric = f' <span class="metric">/ {first.unit}</span>' if first.inch_text else ""
        body += (
            f'<tr><th scope="row">{escape(language.say(row.label))}{marks}{_unconfirmed(row, language)}</th>'
            f'<td class="symbol">{subscripted(row.symbol)}</td>{_limit_cells(row, language, "single", 2)}'
            f'<td class="unit">{shown_unit_of(first)}{metric}</td></tr>\n'
        )
    legend = "".join(
        f'<p class="legend footnote"><sup>{number})</sup> {escape(language.say(note))}</p>'
        for number, note in enumerate(notes, 1)
    )
    if has_reference(entries):
        bold = language.translate(_("Bold limits decide acceptance of the flanks."))
        legend += f'<p class="legend">{escape(bold)} {escape(language.say(REFERENCE_NOTE))}</p>'
    return SafeString(_table("block", entries, head, body) + legend)


@register.simple_tag
def other_pins(lines: Sequence[tuple[PinLine, str]]) -> SafeString:
    """Each with the address of its datasheet."""
    language, first = active(), lines[0][0]
    title = f"{escape(language.translate(_('Other pins')))} ({shown_unit_of(first.diameter)})"
    limits = _heading(language, _("Nominal"), "number") if first.row.single else _limit_headings(language)
    head = f'<th scope="col">{title}{_unconfirmed(first.row, language)}</th>{limits}'
    body = "".join(
        f'<tr><th scope="row"><a href="{escape(url)}">⌀ {_shown(line.diameter, language)}</a></th>'
        f"{_limit_cells(line.row, language, 'number', 1)}</tr>\n"
        for line, url in lines
    )
    return SafeString(_table("block other-pins", [first.diameter], head, body))


@register.simple_tag
def sourced(entries: Sequence[Entry], heading: object = "") -> SafeString:
    """Each entry on a row of its own, with its formula and source."""
    language = active()
    head = (
        f'<th scope="col">{escape(language.say(heading) or language.translate(_("Quantity")))}</th>'
        f"{_heading(language, _('Symbol'))}{_heading(language, _('Value'), 'number')}{_heading(language, _('Unit'))}"
        f"{_heading(language, _('Formula and source'), 'source')}"
    )
    body = ""
    for entry in entries:
        role = f' <span class="role">{escape(language.translate(_ROLE_NAMES[entry.role]))}</span>' if entry.role else ""
        metric = f' <span class="metric">{_figure(entry.text, language)} {entry.unit}</span>' if entry.inch_text else ""
        body += (
            f'<tr class="{entry.role or ""}"><th scope="row">{escape(language.say(entry.label))}{role}'
            f'{_remark(entry.note, language)}</th><td class="symbol">{subscripted(entry.source.symbol)}</td>'
            f'<td class="number">{_shown(entry, language)}</td><td class="unit">{shown_unit_of(entry)}{metric}</td>'
            f'<td class="source">{_source(entry.source.formula, entry.source.citation, language)}</td></tr>\n'
        )
    return SafeString(_table("entries", entries, head, body))


@register.simple_tag
def headline(member: Member) -> SafeString:
    """What is measured first: the dimension over pins, or the width of straight-sided teeth."""
    language, shape = active(), member.shape
    prefix = "actual_width." if shape.flanks.is_parallel else "pins."
    if not (member.pins or (shape.flanks.is_parallel and shape.actual_width.min)):
        return SafeString("")
    *pin, row = rows_of(entry for entry in member.entries if entry.key.startswith(prefix))
    inch = row.entries[0].inch_decimals is not None
    if not member.pins:
        title = language.translate(_("Space width") if shape.internal else _("Tooth thickness"))
    elif inch:
        title = language.translate(_("Between %(inches)s pins") if shape.internal else _("Over %(inches)s pins"))
        title %= {"inches": f"{_shown(pin[0].entries[0], language)} in"}
    else:
        title = language.translate(_("Between %(pin)s mm pins") if shape.internal else _("Over %(pin)s mm pins"))
        title %= {"pin": language.number(member.pins.diameter)}
    more = [*[_in_words(row, False, language)] * inch, *[language.translate(_("unconfirmed"))] * shape.unconfirmed]
    return SafeString(
        f'<p class="headline{" undecided" * shape.unconfirmed}"><span>{escape(title)}</span> '
        f"<strong>{escape(_in_words(row, inch, language))}</strong>"
        f"{''.join(f' <span>{escape(text)}</span>' for text in more)}</p>"
    )


def _in_words(row: Row, inch: bool, language: Language) -> str:
    ends = (row.min or row.single, row.max or row.single)
    texts = (language.figures(entry.inch_text if inch else entry.text) if entry else "" for entry in ends)
    return range_text(*texts, unit="in" if inch else "mm")


def _table(name: str, entries: Sequence[Entry], head: str, body: str) -> str:
    inch = " inch" * any(entry.inch_decimals for entry in entries)
    return f'<table class="{name}{inch}"><thead><tr>{head}</tr></thead>\n<tbody>{body}</tbody></table>'


@lru_cache(maxsize=256)
def _heading(language: Language, text: str, name: str = "", spoken: bool = False) -> str:
    text = escape(language.translate(text))
    return f'<th scope="col" class="{name}">' + (f'<span class="spoken">{text}</span>' if spoken else text) + "</th>"


def _limit_headings(language: Language) -> str:
    return _heading(language, MIN, "number") + _heading(language, MAX, "number")


def _limit_cells(row: Row, language: Language, single: str, columns: int) -> str:
    if row.single:
        return f'<td class="{single}" colspan="{columns}">{_limit(row.single, language)}</td>'
    return f'<td class="number">{_limit(row.min, language)}</td><td class="number">{_limit(row.max, language)}</td>'


def _limit(entry: Entry | None, language: Language) -> str:
    """After inches comes the metric value."""
    if entry is None:
        return ""
    value = ((entry.role and _BY_ROLE.get(entry.role)) or "{}").format(_shown(entry, language))
    metric = f' <span class="metric">{_figure(entry.text, language)}</span>' if entry.inch_text else ""
    return f'<span data-key="{entry.key}">{value}{metric}</span>'


def _shown(entry: Entry, language: Language) -> str:
    return _figure(entry.inch_text or entry.text, language)


def _figure(text: str, language: Language) -> str:
    return text.replace(".", language.decimal_mark).replace("-", "−") or "–"


def _unconfirmed(row: Row, language: Language) -> str:
    if not row.unconfirmed:
        return ""
    return f' <span class="role unconfirmed">{escape(language.translate(_("unconfirmed")))}</span>'


def _remark(note: Message | None, language: Language) -> str:
    return f'<span class="remark">{escape(language.say(note))}</span>' if note else ""


@lru_cache(maxsize=4096, typed=True)
def _source(formula: str, citation: str, language: Language) -> str:
    formula = f'<span class="formula">{subscripted(language.figures(formula))}</span> ' if formula else ""
    return f'{formula}<span class="citation">{escape(language.say(citation))}</span>'
