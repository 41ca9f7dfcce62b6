"""Fields and behaviour that the company's models share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, models, transaction
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from ..text import UNSTORABLE, tidy

CONTROL_CHARACTER = _("The text holds a control character.")


class StaleError(ValidationError):
    def __init__(self) -> None:
        super().__init__(_("Somebody else changed this record in the meantime, so nothing was saved."), code="stale")


class _Whole(transaction.Atomic):
    """A transaction that no error inside is meant to survive."""


def one_step() -> transaction.Atomic:
    """`atomic`, but directly inside `all_or_nothing` or another such step it spares the round trips of a savepoint."""
    blocks = transaction.get_connection().atomic_blocks
    is_inside = bool(blocks) and isinstance(blocks[-1], _Whole)
    return _Whole(None, False, False) if is_inside else transaction.atomic()


@contextmanager
def all_or_nothing() -> Iterator[None]:
    try:
        with _Whole(None, True, False):
            yield
    except IntegrityError as error:
        # Validation had passed, so somebody else took the number, position, name or text just now.
        raise StaleError from error


class LineField(models.CharField):
    """One line of users' text, tidied in the same way by forms, API and import."""

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        if isinstance(value, str) and UNSTORABLE.search(value := tidy(value)):
            raise ValidationError(CONTROL_CHARACTER, code="invalid")
        return super().clean(value, model_instance)

    def clean_as(self, name: str, value: str) -> str:
        """Outside a form: an error is laid at the input of that name."""
        try:
            return self.clean(value, None)
        except ValidationError as error:
            raise ValidationError({name: error.messages}) from error


class KeyField(models.TextField):
    """Folded text, ordered by code point in every database, so that one index serves equality, prefix and order."""

    def db_parameters(self, connection: Any) -> Any:
        return {**super().db_parameters(connection), "collation": "C" if connection.vendor == "postgresql" else None}


class History(HistoricalRecords):
    """django-simple-history would make the manager's class anew for every record that is saved."""

    def finalize(self, sender: Any, **signal: Any) -> None:
        super().finalize(sender, **signal)
        if sender is self.cls:
            setattr(sender, self.manager_name, _HistoryOf(getattr(sender, self.manager_name)))


class _HistoryOf:
    def __init__(self, manager: Any) -> None:
        self.manager_class, self.model = type(manager), manager.model

    def __get__(self, instance: Any, owner: Any) -> Any:
        return self.manager_class(self.model, instance)


class Versioned(models.Model):
    """Saving an object that was read before somebody else's change raises `StaleError`."""

    version = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with one_step():
            if not self._state.adding:
                current = type(self)._base_manager.filter(pk=self.pk, version=self.version)
                if not current.update(version=self.version + 1):
                    raise StaleError
                self.version += 1
            super().save(*args, **kwargs)

    def explain(self, user: Any, reason: str) -> None:
        """Say who makes the next change and why, for the history."""
        self._history_user, self._change_reason = user, reason
