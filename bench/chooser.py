"""Puts seeded random questions to every route, and judges the chooser and its forecasts.

It runs on one thread, and takes CPU time. Each question is as long as gives a count of 0.1 to 1 s.
"""

import argparse
import random
import statistics
import time
from collections.abc import Iterator
from functools import partial

from sepder._automaton import routes
from sepder._automaton._kernel import TooMuchWorkError
from sepder._automaton.directions import DIRECTIONS
from sepder._automaton.running import NO_LIMIT, Cost, metered
from sepder._automaton.sides import sides_for
from sepder._classes.question import Question
from sepder._classes.statistics import STATISTICS
from sepder._counting.answering import last_length
from sepder._counting.request import ask, ask_rows
from sepder._errors import TooLargeError
from sepder._runtime import progress
from sepder._runtime.settings import Settings

CONDITIONS = ("derangements", "involutions", "cyclic", "alternating", "descents=3", "peaks=2")
LEAST_WORK, LONGEST = 100_000_000, 60


def random_questions(chance: random.Random) -> Iterator[tuple[str, Question, routes.Contender]]:
    while True:
        lengths = chance.choice([[4], [5], [4, 4], [4, 5], [5, 5], [6], [4, 4, 5]])
        basis = ",".join("".join(chance.sample("123456"[:k], k)) for k in lengths)
        only = chance.choice([None, chance.choice(CONDITIONS)])
        by, is_single = (
            chance.choice([None, chance.choice(list(STATISTICS))]),
            chance.random() < 0.5,
        )
        for n in range(10, LONGEST):
            options = {"basis": basis, "only": only}
            question = ask_rows(n, by, **options) if by else ask(n, **options)
            question = question._replace(first=n * is_single)
            if last_length(question.pattern_class, n) < n:
                break
            if (chosen := next(routes.race(question, Settings(1)))).effort > LEAST_WORK:
                yield f"n={question.first}..{n} Av({basis}) only={only} by={by}", question, chosen
                break


def timed(question: Question, route: routes.Route, most_work: int) -> tuple[float, list[Cost]]:
    started, costs = time.process_time(), []
    for n in range(question.n if route.gives_every_length else question.first, question.n + 1):
        count = partial(routes.count, question._replace(n=n), route)
        costs.append(metered(count, "a route", 1, progress.silent, most_work=most_work)[1])
        most_work -= min(costs[-1].work, most_work)
    return time.process_time() - started, costs


def other_seconds(question: Question, chosen: routes.Route, most_work: int) -> Iterator[float]:
    """A route is dropped once it has done the chosen one's work."""
    for direction in DIRECTIONS.values():
        for side in sides_for(question, direction):
            for methods in routes.methods_for(question, direction):
                for route in {routes.Route(direction, side, way) for way in methods} - {chosen}:
                    try:
                        yield timed(question, route, most_work)[0]
                    except (TooMuchWorkError, TooLargeError, MemoryError):
                        continue


def show(name: str, ratios: list[float], low: float, high: float) -> None:
    print(
        f"{name}: {sum(low <= ratio <= high for ratio in ratios)} of {len(ratios)} within "
        f"{low} to {high}; least {min(ratios):.2f}, median {statistics.median(ratios):.2f}, "
        f"most {max(ratios):.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--questions", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    losses, early, planned = [], ([], []), ([], [])
    questions = random_questions(random.Random(options.seed))
    for _ in range(options.questions):
        name, question, chosen = next(questions)
        seconds, costs = timed(question, chosen.route, NO_LIMIT)
        work, peak = sum(cost.work for cost in costs), max(cost.peak_bytes for cost in costs)
        losses.append(seconds / min([seconds, *other_seconds(question, chosen.route, work)]))
        for forecasts in (early, planned):
            forecasts[0].append(sum(map(chosen.survey.seconds, chosen.tasks)) / seconds)
            forecasts[1].append(chosen.survey.bytes(question.n) / peak)
            chosen.survey.refine(is_thorough=True)
        print(
            f"{name}: {chosen.route.name(question)} ({chosen.method}), {seconds:.2f} s, "
            f"{peak / 1e6:.1f} MB; "
            f"{losses[-1]:.2f} of the best",
            flush=True,
        )
    show("chosen / best", losses, 1, 2)
    for name, (times, sizes) in {"plan": planned, "the race alone": early}.items():
        show(f"time foreseen by {name} / true time", times, 0.5, 2)
        show(f"memory foreseen by {name} / true memory", sizes, 1, 1.5)


if __name__ == "__main__":
    main()
