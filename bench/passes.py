"""The cost of one table entry in a modular pass, beside this x86 machine's limit. Needs gcc."""

import os
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from sepder._classes.question import Question
from sepder._modular import local, primes, simd
from sepder._modular.recipe import Recipe
from sepder._runtime.progress import silent

HERE = Path(__file__).parent
KERNEL = HERE.parent / "src/sepder/_modular/kernel"
HERTZ = 1e6 * float(re.findall(r"cpu MHz\s*: (.*)", Path("/proc/cpuinfo").read_text())[0])


def cycles_per_entry(n: int, passes: int) -> float:
    """One workspace serves every pass, as in a real run."""
    ends = [time.perf_counter()]
    moduli = primes.exact_primes(1)[:1] * passes
    local.run_passes(
        Recipe(Question(n)), moduli, 1, lambda *_: ends.append(time.perf_counter()), silent
    )
    return statistics.median(map(float.__sub__, ends[1:], ends)) * HERTZ / (n * n / 4)


with tempfile.TemporaryDirectory() as folder:
    limit = f"{folder}/limit"
    flags = ["-O3", "-march=native", "-ffp-contract=fast", "-w", f"-I{KERNEL}"]
    subprocess.run(["gcc", *flags, str(HERE / "limit.c"), "-o", limit, "-lm"], check=True)
    print(f"cycles for each entry, at {HERTZ / 1e9:.1f} GHz")
    for n, passes in ((1000, 21), (3000, 5), (10_000, 1)):
        operations, rate = map(float, subprocess.check_output([limit, str(n)]).split())
        line = f"n = {n}: {operations:.0f} operations, limit {operations / rate * HERTZ:.0f}"
        for path in simd.supported():
            os.environ["SEPDER_SIMD"] = path
            line += f", {path} {cycles_per_entry(n, passes):.0f}"
        print(line, flush=True)
