"""The largest n that each engine takes. Memory usually runs out sooner."""

from sepder import _arguments

MAX_N = {"fmpz": 20_000, "modular": 200_000}


def length(n: object, engine: str) -> int:
    last = _arguments.integer("n", n)
    if last > MAX_N[engine]:
        from sepder._memory import describe

        # The tables grow like 0.12 n^3 and 4 n^2 bytes.
        size = min(last, 10**30) ** 3 / 8 if engine == "fmpz" else 4 * min(last, 10**30) ** 2
        raise ValueError(
            f"n = {_arguments.brief(last)} is past the {engine} engine's maximum of "
            f"{MAX_N[engine]}, and would need over {describe(0.9 * size)} of memory"
        )
    return last
