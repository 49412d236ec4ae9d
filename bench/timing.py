"""Times whole processes. Commands take turns, so that a noisy machine treats them alike."""

import os
import shlex
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

SEPDER = shlex.quote(str(Path(sys.executable).with_name("sepder")))


class Measure(NamedTuple):
    seconds: float
    peak_bytes: int
    last_line: bytes


def run_once(command: str) -> Measure:
    """The command may start with NAME=value settings. It gets two threads unless it says."""
    started = time.perf_counter()
    words = ["env", "OMP_NUM_THREADS=2", *shlex.split(command)]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        last_line = b""
        for line in process.stdout:
            last_line = line
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {command}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Measure(time.perf_counter() - started, peak, last_line)


def medians(commands: dict[str, str], repeats: int) -> dict[str, Measure]:
    runs: dict[str, list[Measure]] = {name: [] for name in commands}
    for _ in range(repeats):
        for name, command in commands.items():
            runs[name].append(run_once(command))
    found = {}
    for name, measures in runs.items():
        seconds = [measure.seconds for measure in measures]
        peak = max(measure.peak_bytes for measure in measures)
        found[name] = Measure(statistics.median(seconds), peak, measures[0].last_line)
        spread = f"{min(seconds):.3f}-{max(seconds):.3f}"
        print(
            f"  {name:<50}{found[name].seconds:9.3f} s ({spread}) {peak / 1e6:7.0f} MB", flush=True
        )
    return found
