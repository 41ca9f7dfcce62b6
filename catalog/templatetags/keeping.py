"""Parts of pages that are rendered once."""

import re
from typing import Any

from django import template
from django.template import defaulttags
from django.template.base import FilterExpression, NodeList, Parser, Token
from django.templatetags import i18n
from django.utils.translation import get_language

register = template.Library()
_MOST_KEPT = 500
_PLAIN_TEXT = re.compile(r"""\w+ ("[^"]*"|'[^']*')""")


class KeptNode(template.Node):
    child_nodelists = ()  # Every page that extends a template searches these for blocks.

    def __init__(self, nodes: NodeList, keys: list[FilterExpression]) -> None:
        self.nodelist, self.keys = nodes, keys
        self.kept: dict[tuple[Any, ...], str] = {}

    def render(self, context: template.Context) -> str:
        values = {key.token: key.resolve(context) for key in self.keys} if self.keys else {}
        key = (_language_of(context), *values.values())
        if (text := self.kept.get(key)) is None:
            if len(self.kept) >= _MOST_KEPT:
                self.kept.clear()
            text = self.kept[key] = self.nodelist.render(context.new(values))
        return text


def _language_of(context: template.Context) -> str:
    """Asked once for a whole page, which has one language."""
    of_page: Any = context.render_context.dicts[0]
    if (language := of_page.get("language")) is None:
        language = of_page["language"] = get_language()
    return language


@register.tag
def translate(parser: Parser, token: Token) -> template.Node:
    """Django's tag. A plain text, which nearly all are, is translated once for each language."""
    node = i18n.do_translate(parser, token)
    return KeptNode(NodeList([node]), []) if _PLAIN_TEXT.fullmatch(token.contents) else node


@register.tag
def url(parser: Parser, token: Token) -> template.Node:
    """Django's tag, which for a route without arguments is worked out once."""
    node = defaulttags.url(parser, token)
    return KeptNode(NodeList([node]), []) if _PLAIN_TEXT.fullmatch(token.contents) else node


@register.tag
def kept(parser: Parser, token: Token) -> KeptNode:
    """`{% kept a b %}…{% endkept %}` is rendered once for each language and each value of the variables a and b.

    It sees no other variable, so nothing of one user or one moment can get into it unnamed.
    """
    keys = [parser.compile_filter(name) for name in token.split_contents()[1:]]
    nodes = parser.parse(("endkept",))
    parser.delete_first_token()
    return KeptNode(nodes, keys)
