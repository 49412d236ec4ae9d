"""Where the modular engine overtakes fmpz, in a process that has loaded both."""

import statistics
import timeit

import sepder


def milliseconds(n: int, engine: str) -> float:
    runs = timeit.repeat(lambda: sepder.terms(n, engine=engine), number=1, repeat=41)
    return 1000 * statistics.median(runs)


print("   n     fmpz  modular  (ms)")
for n in range(10, 121, 10):
    print(f"{n:4} {milliseconds(n, 'fmpz'):8.2f} {milliseconds(n, 'modular'):8.2f}")
