"""Prints the project's speed and memory figures beside their targets, on two threads.

Some targets are ratios to B(n), the time of a plain C program for the paper's method. Name one
with --baseline; it must take n and end by printing `n b_n`. Without one, those are left out.
"""

import argparse
import json

from timing import SEPDER, Measure, medians, run_once

from sepder._modular import simd

PRIME = 70368743669761


def judge(name: str, value: float, relation: str, target: float) -> None:
    met = value <= target if relation == "<=" else value >= target
    print(f"{name}: {value:.3g} (target {relation} {target:g}): {'met' if met else 'MISSED'}")


def with_baseline(baseline: str | None, n: int, commands: dict[str, str]) -> dict[str, str]:
    return commands | ({f"B({n})": f"{baseline} {n}"} if baseline else {})


def agree(*measures: Measure) -> None:
    if len({measure.last_line for measure in measures}) > 1:
        raise SystemExit("the timed runs disagree")


def start_up(baseline: str | None, repeats: int) -> None:
    found = medians({"count 10": f"{SEPDER} count 10"}, 7 * repeats)
    judge("count 10, seconds", found["count 10"].seconds, "<=", 0.2)


def thousand(baseline: str | None, repeats: int) -> None:
    commands = {"fmpz": f"{SEPDER} terms 1000 --engine fmpz", "modular": f"{SEPDER} terms 1000"}
    found = medians(with_baseline(baseline, 1000, commands), repeats)
    agree(*found.values())
    judge("fmpz, MB", found["fmpz"].peak_bytes / 1e6, "<=", 250)
    if baseline:
        for engine, target in (("fmpz", 3), ("modular", 100)):
            judge(
                f"B(1000) / {engine}",
                found["B(1000)"].seconds / found[engine].seconds,
                ">=",
                target,
            )


def paths(baseline: str | None, repeats: int) -> None:
    commands = {path: f"SEPDER_SIMD={path} {SEPDER} terms 3000" for path in simd.supported()}
    found = medians(with_baseline(baseline, 700, commands), repeats, once="portable")
    agree(*(found[path] for path in commands))
    for path, target in (("avx512", 1), ("avx2", 2.5), ("portable", 12)):
        if path not in found:
            print(f"{path}: this CPU lacks {simd.PATHS[path]}")
        elif baseline:
            judge(f"{path} / B(700)", found[path].seconds / found["B(700)"].seconds, "<=", target)


def threads(baseline: str | None, repeats: int) -> None:
    for job, target in (
        ("terms 700 --engine fmpz", 1.8),
        ("terms 2000", 1.8),
        (f"count 10000 --modulus {PRIME}", 1.6),
    ):
        commands = {f"--threads {count}": f"{SEPDER} {job} --threads {count}" for count in (1, 2)}
        one, two = medians(commands, repeats).values()
        agree(one, two)
        judge(f"{job}, speed-up", one.seconds / two.seconds, ">=", target)


def growth(baseline: str | None, repeats: int) -> None:
    jobs = {f"terms {n}": f"{SEPDER} terms {n}" for n in (2000, 3000, 6000)}
    found = medians(jobs, repeats)
    seconds = {int(job.split()[1]): measure.seconds for job, measure in found.items()}
    for n in seconds:
        planned = json.loads(run_once(f"{SEPDER} plan {n} --json").last_line)["seconds"]
        judge(f"plan {n} is off by", max(planned / seconds[n], seconds[n] / planned), "<=", 2)
    judge("terms 6000 / terms 3000", seconds[6000] / seconds[3000], "<=", 10.5)


def memory(baseline: str | None, repeats: int) -> None:
    (found,) = medians({"one pass": f"{SEPDER} count 30000 --modulus {PRIME}"}, 1).values()
    judge("bytes / n^2 at n = 30000", found.peak_bytes / 30_000**2, "<=", 8)


def analysis(baseline: str | None, repeats: int) -> None:
    jobs = ("ratio 1e9", "ratio 1e30", "sample 1e6 --seed 1", "guess 1000")
    found = medians(with_baseline(baseline, 700, {job: f"{SEPDER} {job}" for job in jobs}), repeats)
    judge("ratio 1e30, GB", found["ratio 1e30"].peak_bytes / 1e9, "<=", 4)
    for job in jobs[2:]:
        judge(f"{job}, seconds", found[job].seconds, "<=", 60)
    for job, target in zip(jobs, (1, 6) if baseline else (), strict=False):
        judge(f"{job} / B(700)", found[job].seconds / found["B(700)"].seconds, "<=", target)


GROUPS = {g.__name__: g for g in (start_up, thousand, paths, threads, growth, memory, analysis)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"of {', '.join(GROUPS)}; default: all")
    parser.add_argument("--baseline", metavar="COMMAND")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if options.baseline:
        run_once(f"{options.baseline} 10")  # it may compile itself first
    for group in options.groups or GROUPS:
        print(f"\n== {group}", flush=True)
        GROUPS[group](options.baseline, options.repeats)
