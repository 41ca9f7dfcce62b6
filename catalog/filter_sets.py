"""django-filter copies every filter of a set and makes a field for it, which takes longer than most queries."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, Self

from django.db.models import QuerySet
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django_filters import BooleanFilter, FilterSet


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
        fields = (_field(whole, model, name, self.data.get(name), language) for name in whole.base_filters)
        return SafeString("\n".join(fields))


@lru_cache(maxsize=512)
def _with_only(whole: Any, names: tuple[str, ...]) -> Any:
    narrowed: Any = type(whole.__name__, (whole,), {"whole": whole})
    narrowed.base_filters = {name: whole.base_filters[name] for name in names}
    return narrowed


@lru_cache(maxsize=1024)
def _field(whole: Any, model: Any, name: str, value: str | None, _language: str) -> str:
    data = {} if value is None else {name: value}
    return str(_with_only(whole, (name,))(data, QuerySet(model)).form)
