"""Times fresh processes, as the paper does, and checks that they agree."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sepder._errors import SelfCheckError

PAPER_MACHINE = "AMD Ryzen AI 7 445, 6 cores, 12 threads"
# Median, least and greatest seconds, from the timing table of arXiv:2608.27583.
PAPER_SECONDS = {
    100: (0.01, 0.01, 0.04),
    200: (0.03, 0.03, 0.03),
    300: (0.08, 0.07, 0.08),
    400: (0.25, 0.22, 0.25),
    500: (0.70, 0.69, 0.72),
    600: (1.53, 1.51, 1.70),
    700: (2.85, 2.85, 2.89),
    800: (4.91, 4.85, 4.95),
    900: (7.92, 7.92, 7.99),
    1000: (12.33, 12.21, 12.89),
}

LARGEST_FOR_PATHS = 1500  # the portable path would make a longer comparison slow

# The clock starts after the engine has loaded, so that small sizes do not just time Python.
_RUN = """
import json, sys, time, sepder
n, engine, threads = int(sys.argv[1]), sys.argv[2], int(sys.argv[3])
try:
    sepder.count(2, engine="modular" if engine == "auto" else engine, threads=1)
    started = time.perf_counter()
    value = sepder.count(n, engine=engine, threads=threads)
    print(json.dumps([time.perf_counter() - started, hex(value)]))
except KeyboardInterrupt:
    pass
"""


@dataclass(frozen=True)
class Timing:
    n: int
    engine: str
    threads: int
    median: float
    least: float
    greatest: float
    process_median: float  # with Python's start-up


@dataclass
class Benchmark:
    repeats: int
    _values: dict[int, str] = field(default_factory=dict)
    _timings: dict[tuple[int, str, int, str], Timing] = field(default_factory=dict)

    def _run(self, n: int, engine: str, threads: int, path: str) -> tuple[float, float]:
        command = [sys.executable, "-c", _RUN, str(n), engine, str(threads)]
        environment = os.environ | ({"SEPDER_SIMD": path} if path else {})
        started = time.perf_counter()
        process = subprocess.run(command, capture_output=True, text=True, env=environment)
        whole = time.perf_counter() - started
        if process.returncode or not process.stdout:
            cause = process.stderr.strip().rpartition("\n")[2] or f"status {process.returncode}"
            raise RuntimeError(f"the run for n = {n} on {engine} failed: {cause}")
        seconds, value = json.loads(process.stdout)
        if self._values.setdefault(n, value) != value:
            raise SelfCheckError(
                f"b_{n} from {engine} on {threads} threads differs from another run"
            )
        return seconds, whole

    def time(self, n: int, engine: str, threads: int, path: str = "") -> Timing:
        key = (n, engine, threads, path)
        if key not in self._timings:
            inner, whole = zip(*(self._run(*key) for _ in range(self.repeats)), strict=True)
            self._timings[key] = Timing(
                *key[:3], statistics.median(inner), min(inner), max(inner), statistics.median(whole)
            )
        return self._timings[key]

    def scaling(
        self, n: int, engine: str, thread_counts: Sequence[int]
    ) -> Iterator[tuple[Timing, float, float]]:
        """Each timing, with its speed-up and efficiency against the fewest threads."""
        base = self.time(n, engine, thread_counts[0])
        for threads in thread_counts:
            timing = self.time(n, engine, threads)
            speedup = base.median / timing.median
            yield timing, speedup, speedup * base.threads / threads


def doubling(threads: int) -> list[int]:
    """1, 2, 4, ..., and all."""
    return sorted({1 << power for power in range(threads.bit_length())} | {threads})
