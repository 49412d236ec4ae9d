"""The largest n that each engine takes. Memory usually runs out sooner."""

from sepder._arguments import brief, integer

MAX_N = {"fmpz": 20_000, "modular": 200_000}


def length(n: object, engine: str) -> int:
    last = integer("n", n)
    if last > MAX_N[engine]:
        from sepder._runtime.memory import describe

        capped = min(last, 10**30)
        size = 0.15 * capped**3 if engine == "fmpz" else 4 * capped**2  # just under the tables
        raise ValueError(
            f"n = {brief(last)} is past the {engine} engine's maximum of "
            f"{MAX_N[engine]}, and would need over {describe(size)} of memory"
        )
    return last
