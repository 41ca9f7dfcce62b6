"""django-filter copies every filter of a set and makes a field for it, which takes longer than most queries."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, Self

from django.db.models import QuerySet
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django_filters import BooleanFilter, FilterSet

_LONGEST_KEPT = 200


class Filters(FilterSet):
    """The choices of its filters must be fixed, since their markup is kept."""

    whole: Any = None

    @classmethod
    def asked(cls, data: Mapping[str, Any], records: QuerySet[Any], request: Any = None) -> Self:
        """With only the filters that can have an effect. A checkbox that is left out still filters."""
        names = (name for name, item in cls.base_filters.items() if name in data or isinstance(item, BooleanFilter))
        whole: Any = cls
        return _with_only(whole, tuple(names))(data, records, request=request)

    def fields_html(self) -> SafeString:
        """The fields of all its filters, with their values and errors."""
        whole: Any = self.whole or type(self)
        model, language = self.queryset.model, get_language()
        values = {name: self.data.get(name) for name in whole.base_filters}
        write: Any = _kept_field if all(len(value or "") <= _LONGEST_KEPT for value in values.values()) else _field
        return SafeString("\n".join(write(whole, model, name, value, language) for name, value in values.items()))


@lru_cache(maxsize=512)
def _with_only(whole: Any, names: tuple[str, ...]) -> Any:
    narrowed: Any = type(whole.__name__, (whole,), {"whole": whole})
    narrowed.base_filters = {name: whole.base_filters[name] for name in names}
    return narrowed


def _field(whole: Any, model: Any, name: str, value: str | None, _language: str) -> str:
    data = {} if value is None else {name: value}
    return str(_with_only(whole, (name,))(data, QuerySet(model)).form)


_kept_field = lru_cache(maxsize=1024)(_field)
