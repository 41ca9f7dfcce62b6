"""The kinds of column, and the table that writes them as HTML or as a file."""

import inspect
from collections.abc import Sequence
from functools import cache
from html import escape
from operator import attrgetter, itemgetter
from typing import Any

import django_tables2 as tables
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from .curation import usage
from .language import Language, active
from .spreadsheets.writing import Rows
from .templatetags.addresses import changed_query

NUMERIC = {"th": {"class": "number"}, "td": {"class": "number"}}
_MOST_KEPT_CELLS = 1000
_PLAIN = (str, int, float, type(None))


class NumberColumn(tables.Column):
    def __init__(self, name: Any, unit: str = "", decimals: int | None = None, **options: Any) -> None:
        super().__init__(name, attrs=NUMERIC, **options)
        self.unit, self.decimals = unit, decimals

    @property
    def header(self) -> Any:
        return format_html('{} <span class="unit">{}</span>', self.verbose_name, self.unit)

    def render(self, value: float, language: Language) -> str:
        return language.number(value, self.decimals)


class ModuleColumn(NumberColumn):
    def render(self, value: float, language: Language) -> str:
        """That of an inch spline may have no end."""
        return language.number(round(value, 4))


class PickColumn(tables.Column):
    """A checkbox that puts a row into the list's form: by default, into a comparison."""

    def __init__(self, accessor: str, name: str = "d", prefix: str = "") -> None:
        super().__init__(_("Pick"), accessor=accessor, orderable=False)
        self.input_name, self.prefix = name, prefix

    def render(self, value: Any, record: Any) -> str:
        label = record["size_designation"] if isinstance(record, dict) else record
        value, label = escape(f"{self.prefix}{value}"), escape(str(label))
        return SafeString(f'<input type="checkbox" name="{self.input_name}" value="{value}" aria-label="{label}">')


class RecordColumn(tables.Column):
    """Leads to the page of the row's record, or of the record that is its value."""

    def render(self, value: Any, record: Any) -> str:
        url = (record if isinstance(value, str) else value).get_absolute_url()
        return SafeString(f'<a href="{url}">{escape(str(value))}</a>')


class ChoiceColumn(tables.Column):
    def __init__(self, name: Any, choices: Any) -> None:
        super().__init__(name)
        self.choices = choices

    def render(self, value: str) -> str:
        return str(self.choices(value).label)


class ListTable(tables.Table):
    export_fields: dict[str, str] = {}
    query = QueryDict()

    def head(self) -> SafeString:
        """Each heading leads to the list in the next order of its column."""
        table: Any = type(self)
        language, cells = active(), []
        for column in self.columns:
            attributes, label, _start = _fixed_markup(table, column.name, language)
            if column.is_ordered:
                attributes += f' aria-sort="{"descending" if column.order_by_alias.is_descending else "ascending"}"'
            if column.orderable:
                url = changed_query(self.query, {"sort": column.order_by_alias.next, "page": None})
                label = f'<a href="{escape(url)}">{label}</a>'
            cells.append(f'<th scope="col" {attributes}>{label}</th>')
        return SafeString("\n".join(cells))

    def body(self) -> SafeString:
        """The rows of the page. django-tables2 would work out attributes and arguments anew for every cell."""
        language, records = active(), [row.record for row in self.page]
        columns = [_cells(type(self), column, records, language) for column in self.columns]
        return SafeString("".join(f"<tr>{''.join(cells)}</tr>\n" for cells in zip(*columns, strict=True)))

    def export(self, records: QuerySet[Any]) -> tuple[Sequence[str], Rows]:
        header, rows = list(self.export_fields), records.values_list(*self.export_fields.values()).iterator(5000)
        if header[-1] != "successor":
            return header, rows
        # The named successor may have been deprecated in its turn.
        later = usage.current_successors()
        return header, ((*row[:-1], later.get(row[-1], row[-1])) for row in rows)


@cache
def _fixed_markup(table: Any, name: str, _language: Language) -> tuple[str, str, str]:
    """Of a column: the attributes of its heading, its label, and the start of each cell."""
    column = table([]).columns[name]
    return column.attrs["th"].as_html(), conditional_escape(column.header), f"<td {column.attrs['td'].as_html()}>"


@cache
def _kept_cells(_table: Any, _name: str, _language: Language) -> dict[Any, str]:
    """By value, for a column whose cells depend on nothing else."""
    return {}


@cache
def _parameters(function: Any) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)[1:]


def _cells(table: Any, column: Any, records: list[Any], language: Language) -> list[str]:
    """A method `render` or `render_NAME` may take the value, the record and the language.

    What it makes of a plain value without the record is kept, so it must not ask the database or the clock.
    """
    render, empty, start = column.render, column.column.empty_values, _fixed_markup(table, column.name, language)[2]
    wanted, path = _parameters(render.__func__), column.accessor.replace("__", ".")
    values = list(map(itemgetter(path) if records and isinstance(records[0], dict) else attrgetter(path), records))

    def cell(value: Any, record: Any = None) -> str:
        given = {"value": value, "record": record, "language": language}
        text = "—" if value in empty else render(*map(given.get, wanted))
        return f"{start}{text if isinstance(text, SafeString) else escape(str(text))}</td>"

    if "record" in wanted or not all(isinstance(value, _PLAIN) for value in values):
        return list(map(cell, values, records))
    known = _kept_cells(table, column.name, language)
    cells = [known.get(value) or known.setdefault(value, cell(value)) for value in values]
    if len(known) > _MOST_KEPT_CELLS:
        known.clear()
    return cells
