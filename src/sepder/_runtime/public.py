"""What stands between a caller and each public function or class."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from sepder._runtime._floating import DefaultState

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Class = TypeVar("_Class", bound=type)

_LONGEST_DECIMAL_BITS = 2000  # Python's limit on digits is never below 640


def in_default_state(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Makes a function independent of the caller's floating-point state, which it restores."""

    @wraps(function)
    def shielded(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with DefaultState():
            return function(*arguments, **keywords)

    return shielded


def taking(
    options: type,
) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """As `in_default_state`, for a function whose further keywords are those of a TypedDict."""

    def publish(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        names = {*function.__annotations__, *options.__annotations__} - {"options", "return"}

        @wraps(function)
        def checked(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
            for name in keywords.keys() - names:
                raise TypeError(
                    f"{function.__name__}() got an unexpected keyword argument {name!r}"
                )
            return function(*arguments, **keywords)

        return in_default_state(checked)

    return publish


def _shown(value: object) -> str:
    if isinstance(value, int) and value.bit_length() > _LONGEST_DECIMAL_BITS:
        return hex(value)
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]"
    return repr(value)


def _repr_of_record(record: Any) -> str:
    names = (name for name, field in record.__dataclass_fields__.items() if field.repr)
    fields = ", ".join(f"{name}={_shown(getattr(record, name))}" for name in names)
    return f"{type(record).__qualname__}({fields})"


def exported_by(module: str) -> Callable[[_Class], _Class]:
    """Gives a class its public module, and a dataclass a repr that takes integers of any size."""

    def publish(kind: _Class) -> _Class:
        kind.__module__ = module
        if getattr(getattr(kind, "__dataclass_params__", None), "repr", False):
            kind.__repr__ = _repr_of_record  # type: ignore[method-assign, assignment]
        return kind

    return publish
