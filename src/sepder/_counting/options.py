"""The keywords that public functions share. docs/reference/api.md says what each means."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, Protocol, SupportsIndex, TypedDict, Union

from sepder._runtime.progress import Progress

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from decimal import Decimal
    from fractions import Fraction

    from distributed import Client


class _HasBasis(Protocol):
    """Such as Permuta's Av."""

    @property
    def basis(self) -> object: ...


Patterns = Iterable[object] | SupportsIndex | _HasBasis | None  # one or several, in any spelling
_Aspect = str | Callable[[tuple[int, ...]], object]
Aspects = _Aspect | Iterable[_Aspect]  # conditions, or statistics
Weight = Union[SupportsIndex, "Fraction", "Decimal", float]
EngineName = Literal[
    "auto",
    "automaton",
    "fmpz",
    "formula",
    "grammar",
    "modular",
    "rational",
    "slots",
    "left-to-right",
    "diagonal",
]


class ThreadOptions(TypedDict, total=False):
    threads: SupportsIndex | None
    progress: Progress


class EngineOptions(ThreadOptions, total=False):
    engine: EngineName


class ClassOptions(EngineOptions, total=False):
    basis: Patterns


class ColumnOptions(ClassOptions, total=False):
    weight: Weight | None
    fixed: SupportsIndex | None


class MemberOptions(TypedDict, total=False):
    basis: Patterns
    only: Aspects | None
    weight: Weight | None
    fixed: SupportsIndex | None


class DrawOptions(MemberOptions, ThreadOptions, total=False):
    seed: SupportsIndex | None


class CountOptions(MemberOptions, EngineOptions, total=False):
    pass


class RunOptions(CountOptions, total=False):
    modulus: SupportsIndex | None
    checkpoint: str | os.PathLike[str] | None
    executor: Executor | Client | None


def subject_of(options: Mapping[str, Any]) -> dict[str, Any]:
    """Those that are given, and say what is counted."""
    names = (*MemberOptions.__annotations__, "modulus")
    return {name: options[name] for name in names if options.get(name) is not None}
