"""Attributes of frozen dataclasses that are worked out only if somebody reads them."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any, Generic, TypeVar, cast, overload

Value = TypeVar("Value")


class kept(Generic[Value]):
    """`functools.cached_property` without the lock, which in Python 3.11 costs more than most of our properties."""

    def __init__(self, work: Callable[[Any], Value]) -> None:
        self.work, self.name, self.__doc__ = work, work.__name__, work.__doc__

    @overload
    def __get__(self, instance: None, owner: type | None = None) -> "kept[Value]": ...
    @overload
    def __get__(self, instance: object, owner: type | None = None) -> Value: ...
    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        if instance is None:
            return self
        value = instance.__dict__[self.name] = self.work(instance)
        return value


def later(work: Callable[[], Value]) -> Value:
    """In place of the value of a field that is `deferring`."""
    return cast(Value, work)


def deferring(*names: str) -> Callable[[type[Value]], type[Value]]:
    """Lets these fields of a dataclass be given `later`, to be worked out at the first reading."""

    def decorate(owner: Any) -> Any:
        for name in names:
            setattr(owner, name, _Deferred(name))
        # Functions cannot be pickled.
        owner.__getstate__ = lambda self: {item.name: getattr(self, item.name) for item in fields(self)}
        return owner

    return decorate


class _Deferred:
    def __init__(self, name: str) -> None:
        self.name = name

    def __set__(self, instance: object, value: Any) -> None:
        instance.__dict__[self.name] = value

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return self
        if callable(value := instance.__dict__[self.name]):
            value = instance.__dict__[self.name] = value()
        return value


def changed(instance: Value, **values: Any) -> Value:
    """`dataclasses.replace`, but quick, and leaving deferred fields unread. Not for classes with `kept` values."""
    copy = object.__new__(type(instance))
    copy.__dict__.update(instance.__dict__, **values)
    return copy
