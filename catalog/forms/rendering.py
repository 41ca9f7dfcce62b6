"""Writes the common fields directly. Django renders five templates for each, which takes longer than most pages."""

from collections.abc import Callable, Iterator, Mapping
from html import escape
from typing import Any

from django.forms.renderers import TemplatesSetting
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString

_INPUTS = ("text", "number", "hidden", "checkbox", "password", "search", "email")


def _attributes(attributes: Mapping[str, Any]) -> str:
    shown = ((name, value) for name, value in attributes.items() if value is not False)
    return "".join(f" {name}" if value is True else f' {name}="{escape(str(value))}"' for name, value in shown)


def _input(context: Mapping[str, Any]) -> str:
    widget = context["widget"]
    value = {} if widget["value"] is None else {"value": str(widget["value"])}
    return f"<input{_attributes({'type': widget['type'], 'name': widget['name'], **value, **widget['attrs']})}>"


def _select(context: Mapping[str, Any]) -> str:
    widget = context["widget"]
    return f"<select{_attributes({'name': widget['name'], **widget['attrs']})}>{''.join(_options(widget))}</select>"


def _options(widget: Mapping[str, Any]) -> Iterator[str]:
    for group, options, _index in widget["optgroups"]:
        yield f'<optgroup label="{conditional_escape(group)}">' if group else ""
        for option in options:
            attributes = _attributes({"value": str(option["value"]), **option["attrs"]})
            yield f"<option{attributes}>{conditional_escape(option['label'])}</option>"
        yield "</optgroup>" if group else ""


def _field(context: Mapping[str, Any]) -> str:
    field = context["field"]
    kind = "field checkbox" if field.widget_type == "checkbox" else "field"
    label = f'<label for="{escape(field.id_for_label)}">{conditional_escape(field.label)}</label>'
    hint = f'<div class="help" id="{escape(field.auto_id)}_helptext">{field.help_text}</div>' if field.help_text else ""
    return f'<div class="{kind}">{label} {field.as_widget()} {hint}{field.errors or ""}</div>'


def _form(context: Mapping[str, Any]) -> str:
    errors = (f'<p class="notice error" role="alert">{conditional_escape(error)}</p>' for error in context["errors"])
    fields = (_field({"field": field}) for field, _errors in context["fields"])
    return "\n".join((*errors, *fields, *map(str, context["hidden_fields"])))


class Renderer(TemplatesSetting):
    form_template_name, field_template_name = "form", "field"
    _writers: Mapping[str, Callable[[Mapping[str, Any]], str]] = {
        form_template_name: _form,
        field_template_name: _field,
        "django/forms/widgets/select.html": _select,
        **{f"django/forms/widgets/{kind}.html": _input for kind in _INPUTS},
    }

    def render(self, template_name: str, context: dict[str, Any], request: Any = None) -> str:
        if write := self._writers.get(template_name):
            return SafeString(write(context))
        return super().render(template_name, context, request)
