"""info and bench."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from sepder._arguments import integer
from sepder._cli import output
from sepder._cli.options import add_command, whole_number
from sepder._counting.engines import FMPZ, MODULAR, choose
from sepder._counting.request import ask
from sepder._runtime.threads import resolve_threads

if TYPE_CHECKING:
    from sepder._cli.options import Commands


def _print_machine(machine: dict[str, Any]) -> None:
    from sepder._runtime.memory import describe
    from sepder._runtime.simd import PATHS

    output.print_fields(
        {
            "sepder": f"{machine['sepder']} (build {machine['build']})",
            "Python": f"{machine['python']} on {machine['system']}",
            "FLINT": machine["flint"],
            "CPU": machine["cpu"],
            "threads": f"{machine['threads']} (usable CPUs: {machine['usable_cpus']})",
            "OpenMP": f"yes ({machine['openmp']})"
            if machine["openmp"]
            else "no: this build has no OpenMP, and each kernel runs on one thread",
            "SIMD path": f"{machine['simd']} ({PATHS[machine['simd']]})",
            "CPU supports": ", ".join(machine["simd_supported"]),
            "memory": f"{describe(machine['available_memory'])} available",
        }
    )


def info(options: Namespace) -> None:
    """print versions, threads and CPU features"""
    from sepder._timing import machine as _machine

    (output.print_json if options.json else _print_machine)(_machine.describe(options.threads))


def _spread(median: float, least: float, greatest: float, digits: int) -> str:
    return f"{median:9.{digits}f}  {f'{least:.{digits}f}-{greatest:.{digits}f}':<15}"


def bench(options: Namespace) -> None:
    """time the paper's table on this machine, then 1, 2, 4, ... threads, then each SIMD path"""
    from sepder._timing import benchmark as _benchmark
    from sepder._timing import machine as _machine

    sizes = [n for group in options.sizes for n in group] or list(_benchmark.PAPER_SECONDS)
    engines = [engine for group in options.engines for engine in group] or [FMPZ.name, MODULAR.name]
    for engine in engines:
        for n in sizes:
            choose(engine, ask(n)).length(n)
    counts = sorted({resolve_threads(count) for group in options.threads for count in group})
    if len(counts) < 2:
        counts = _benchmark.doubling(counts[0] if counts else resolve_threads(None))
    benchmark = _benchmark.Benchmark(integer("repeats", options.repeats, 1))
    machine = _machine.describe(counts[-1])

    def say(line: str) -> None:
        if not options.json:
            print(line.rstrip(), flush=True)

    if not options.json:
        _print_machine(machine)
    say(f"\nSeconds for b_n on {counts[-1]} threads: median and range of {options.repeats} runs.")
    say(f"The paper's machine: {_benchmark.PAPER_MACHINE}.")
    say(f"{'n':>6}" + "".join(f"{name:>9}  {'range':<15}" for name in ["paper", *engines]))
    table = []
    for n in sizes:
        paper = _benchmark.PAPER_SECONDS.get(n)
        timings = [benchmark.time(n, engine, counts[-1]) for engine in engines]
        table += [vars(timing) | {"paper_median": paper and paper[0]} for timing in timings]
        spreads = [_spread(t.median, t.least, t.greatest, 3) for t in timings]
        say(f"{n:>6}{_spread(*paper, 2) if paper else '':<26}{''.join(spreads)}")

    say(f"\n{'engine':<8}{'n':>6}{'threads':>9}{'seconds':>10}{'speed-up':>10}{'efficiency':>12}")
    scaling = []
    for engine in engines:
        for timing, speedup, efficiency in benchmark.scaling(max(sizes), engine, counts):
            scaling.append(vars(timing) | {"speedup": speedup, "efficiency": efficiency})
            say(
                f"{engine:<8}{timing.n:>6}{timing.threads:>9}{timing.median:>10.3f}"
                f"{speedup:>10.2f}{efficiency:>12.0%}"
            )
    cores = machine["physical_cores"]
    if cores and counts[-1] > cores:
        say(f"{counts[-1]} threads exceed the {cores} physical cores, so they share some.")

    paths = []
    if {"auto", MODULAR.name} & {*engines}:
        n = min(max(sizes), _benchmark.LARGEST_FOR_PATHS)
        say(f"\n{'path':<9}{'n':>5}{'threads':>9}{'seconds':>9}  range")
        for path in machine["simd_supported"]:
            timing = benchmark.time(n, MODULAR.name, counts[-1], path)
            paths.append(vars(timing) | {"simd": path})
            spread = _spread(timing.median, timing.least, timing.greatest, 3)
            say(f"{path:<9}{n:>5}{timing.threads:>9}{spread}")
    say("\nAll runs of each n gave the same b_n.")
    if options.json:
        output.print_json(
            {"machine": machine, "timings": table, "scaling": scaling, "paths": paths}
        )


def _comma_list(convert: Callable[[str], object]) -> Callable[[str], list[object]]:
    import re

    # 1,000 is one number, since a list would not write 000.
    return lambda text: [convert(word) for word in re.split(r",(?!0)", text)]


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "bench", bench, threads=False, engines=(), json=True)
    for flags, convert, name, meaning in (
        (["--sizes"], whole_number, "N", "default: 100, 200, ..., 1000"),
        (["--threads"], whole_number, "T", "the counts to compare; one T means 1, 2, 4, ..., T"),
        (["--engines", "--engine"], str, "E", "default: fmpz and modular"),
    ):
        parser.add_argument(
            *flags, type=_comma_list(convert), nargs="+", default=[], metavar=name, help=meaning
        )
    parser.add_argument("--repeats", type=whole_number, default=3, metavar="R", help="default: 3")
    add_command(commands, "info", info, engines=(), json=True)
