"""What the benchmarks of the automaton share."""

import shlex
import statistics
from functools import partial
from pathlib import Path
from typing import Any

from timing import agree, medians, ours

from sepder._automaton import routes
from sepder._automaton.running import Cost, metered
from sepder._counting.request import ask
from sepder._runtime.settings import Settings

PLAIN = shlex.quote(str(Path(__file__).resolve().with_name("plain")))


def against_baseline(cases: dict[str, str], repeats: int) -> None:
    """Each of our commands, with the arguments of `plain` that count the same."""
    ratios = []
    for job, arguments in cases.items():
        slow, fast = medians({"baseline": f"{PLAIN} {arguments}"} | ours(job), repeats).values()
        agree(slow, fast)
        ratios.append(slow.seconds / fast.seconds)
        share = fast.peak_bytes / slow.peak_bytes
        print(f"{ratios[-1]:.1f} times as fast, in {share:.2f} of the memory")
    print(f"geometric mean: {statistics.geometric_mean(ratios):.1f}")


def kernel_cost(n: int, method: str | None = None, **asked: Any) -> tuple[routes.Route, Cost]:
    """Of `count` on two threads, by the route that it takes, or by that with another method."""
    direction = asked.pop("engine", None)
    question = ask(n, **asked)._replace(first=n)
    route = next(routes.race(question, Settings(2, direction=direction))).route
    route = route._replace(method=method or route.method)
    work = partial(routes.count, question, route)
    return route, metered(work, "the benchmark", 2, lambda _: None)[1]


def describe(route: routes.Route, cost: Cost) -> str:
    """The span is the time that would be left on any number of threads, were memory as fast."""
    serial = cost.seconds - cost.loop_seconds
    alone = serial + 2 * cost.loop_seconds
    return (
        f"{route.direction.words}, {route.method}: {cost.seconds:.2f} s, "
        f"{cost.peak_bytes / 1e6:.0f} MB, "
        f"{cost.states:,} states, {cost.nodes:,} nodes, {cost.pairs:,} pairs; of one thread's "
        f"time, {serial / alone:.1%} is serial, and the span is "
        f"{(serial + cost.span_seconds) / alone:.1%}"
    )
