"""The largest n that each engine takes. Memory usually runs out sooner."""

from sepder import _arguments

MAX_N = {"fmpz": 20_000, "modular": 200_000}


def length(n: object, engine: str) -> int:
    last = _arguments.integer("n", n)
    if last > MAX_N[engine]:
        from sepder._memory import describe

        capped = min(last, 10**30)
        size = 0.15 * capped**3 if engine == "fmpz" else 4 * capped**2  # just under the tables
        raise ValueError(
            f"n = {_arguments.brief(last)} is past the {engine} engine's maximum of "
            f"{MAX_N[engine]}, and would need over {describe(size)} of memory"
        )
    return last
