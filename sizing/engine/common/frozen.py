"""Frozen values that are quick to make."""

from dataclasses import MISSING, fields
from inspect import signature
from typing import Any, TypeVar

T = TypeVar("T", bound=type)


def made_often(cls: T) -> T:
    """Give a frozen dataclass an `__init__` that fills its `__dict__`. The usual one makes a call for each field.

    >>> from dataclasses import dataclass
    >>> @made_often
    ... @dataclass(frozen=True)
    ... class Pipe:
    ...     bore: float
    ...     length: float = 1.0
    >>> Pipe(2.0), Pipe(length=3.0, bore=2.0)
    (Pipe(bore=2.0, length=1.0), Pipe(bore=2.0, length=3.0))
    """
    usual, declared = vars(cls)["__init__"], fields(cls)
    if hasattr(cls, "__post_init__") or not all(each.init for each in declared):
        raise TypeError(f"{cls.__name__} needs the usual __init__.")
    parameters = ["self", *(each.name for each in declared if not each.kw_only)]
    if keywords := [each.name for each in declared if each.kw_only]:
        parameters += ["*", *keywords]
    lines, scope = ["_own = self.__dict__"], dict[str, Any]()
    for each in declared:
        name = each.name
        if each.default_factory is not MISSING:
            scope |= {f"_new_{name}": each.default_factory, "_LEFT_OUT": signature(usual).parameters[name].default}
            lines.append(f"if {name} is _LEFT_OUT: {name} = _new_{name}()")
        lines.append(f"_own[{name!r}] = {name}")
    exec("\n    ".join([f"def __init__({', '.join(parameters)}):", *lines]), scope)
    quick = scope["__init__"]
    quick.__defaults__, quick.__kwdefaults__ = usual.__defaults__, usual.__kwdefaults__
    quick.__qualname__ = usual.__qualname__
    cls.__init__ = quick  # type: ignore[misc]
    return cls
