"""Times whole processes. Commands take turns, so that a noisy machine treats them alike."""

import argparse
import json
import os
import shlex
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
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


def ours(*jobs: str) -> dict[str, str]:
    return {job: f"{SEPDER} {job}" for job in jobs}


def show_ratio(found: dict[str, Measure], above: str, below: str) -> None:
    print(f"{above} / {below}: {found[above].seconds / found[below].seconds:.3g}")


def agree(*measures: Measure) -> None:
    if len({measure.last_line for measure in measures}) > 1:
        raise SystemExit("the timed runs disagree")


def show_plans(found: dict[str, Measure]) -> None:
    for job, measure in found.items():
        if job.startswith("terms"):
            plan = json.loads(run_once(f"{SEPDER} {job.replace('terms', 'plan')} --json").last_line)
            print(
                f"{job}: plan gives {plan['seconds'] / measure.seconds:.2f} of the time, "
                f"and {plan['memory'] / measure.peak_bytes:.2f} of the peak memory"
            )


def run_groups(description: str | None, *groups: Callable[[int], None]) -> None:
    by_name = {group.__name__: group for group in groups}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("groups", nargs="*", help=f"of {', '.join(by_name)}; default: all")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    for name in options.groups or by_name:
        print(f"\n== {name}", flush=True)
        by_name[name](options.repeats)
