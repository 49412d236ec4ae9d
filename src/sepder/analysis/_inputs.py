"""What the analyses start from: terms, computed or given, and the optional libraries."""

from importlib.util import find_spec
from typing import Any, SupportsIndex

from sepder._arguments import brief, integer
from sepder._counting import terms as _counting
from sepder._counting.engines import EngineName
from sepder._files import sources
from sepder._files.reader import TermFile
from sepder._files.sources import Terms
from sepder._runtime.progress import Progress

_SPOT_CHECKED = 50


def require_extra(purpose: str, *modules: str) -> None:
    missing = [module for module in modules if find_spec(module) is None]
    if missing:
        raise ImportError(
            f"{purpose} needs {', '.join(missing)}: install sepder with its extra, "
            f"sepder[analysis], or pip install {' '.join(missing)}"
        )


def _up_to(n: SupportsIndex | None, start: int, values: list[int]) -> list[int]:
    if n is None:
        return values
    last, known = integer("n", n, minimum=start), start + len(values) - 1
    if last > known:
        raise ValueError(f"the terms end at n = {known}, before n = {brief(last)}")
    return values[: last - start + 1]


def any_sequence(
    n: SupportsIndex | None,
    terms: Terms | None,
    threads: SupportsIndex | None,
    engine: EngineName,
    progress: Progress,
    **subject: Any,
) -> TermFile:
    """The given terms, as far as n if that is given too; or else the subject's, from 0 to n."""
    if terms is not None:
        for name, value in subject.items():
            if value is not None:
                raise ValueError(f"{name} says which terms to compute, so it cannot go with terms")
        loaded = sources.load(terms)
        return TermFile(values=_up_to(n, loaded.start or 0, loaded.values), start=loaded.start)
    if n is None:
        raise ValueError("give a length N, or terms from a file")
    values = _counting.terms(n, **subject, threads=threads, engine=engine, progress=progress)
    return TermFile(values=values, start=0)


def derangement_terms(
    n: SupportsIndex | None,
    terms: Terms | None,
    threads: SupportsIndex | None,
    engine: EngineName,
    progress: Progress,
) -> list[int]:
    """b_0, b_1, ... Given terms are trusted, once the first few show them to be this sequence."""
    if terms is None:
        return any_sequence(n, None, threads, engine, progress).values
    loaded = sources.load(terms)
    start = sources.start_as_derangements(loaded)
    if start > 1:
        raise ValueError(f"the terms must start at n = 0 or n = 1, not at n = {start}")
    values = [1] * start + loaded.values
    known = _counting.terms(_SPOT_CHECKED, threads=threads, engine=engine)
    for index, value in enumerate(values):
        if value != known[index] if index <= _SPOT_CHECKED else value <= 0:
            raise ValueError(
                f"the term at n = {index} is not b_{index} of A393394; sepder verify says more"
            )
    return _up_to(n, 0, values)
