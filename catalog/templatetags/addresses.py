"""Links to the same page with other parameters."""

from typing import Any
from urllib.parse import quote_plus

from django import template
from django.http import QueryDict

register = template.Library()


def changed_query(query: QueryDict, changes: dict[str, Any]) -> str:
    """None removes a parameter."""
    values = dict(query.lists()) | {name: [] if value is None else [str(value)] for name, value in changes.items()}
    text = "&".join(f"{quote_plus(name)}={quote_plus(value)}" for name, group in values.items() for value in group)
    return f"?{text}" if text or query else ""


@register.simple_tag(takes_context=True)
def querystring(context: template.RequestContext, **changes: Any) -> str:
    """Django's tag for single values, without its deep copy of the query."""
    return changed_query(context.request.GET, changes)
