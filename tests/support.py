"""Runs sepder in fresh processes, as its users do."""

import os
import subprocess
import sys
import textwrap
import time
from functools import partial

import pytest

from sepder._automaton import routes
from sepder._automaton.directions import LEFT_TO_RIGHT
from sepder._automaton.running import metered
from sepder._automaton.sides import Side
from sepder._classes.pattern_class import PatternClass
from sepder._classes.question import Question
from sepder._classes.spelling.objects import read_patterns

SEPDER = [sys.executable, "-m", "sepder"]
ENGINES = ["fmpz", "modular"]
# Each takes many seconds, so a test can be sure to catch it at work.
LONG_N = {"fmpz": 1200, "modular": 4000}
PATIENCE = 60
OF_A393394 = "sepder: this counts the derangements of Av(2413, 3142)\n"

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork or signals")


def start(*arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*SEPDER, *map(str, arguments)], **pipes | options)


def python(code, **environment):
    """The output of a script, which must succeed."""
    process = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        env=os.environ | environment,
    )
    assert process.returncode == 0, process.stderr
    return process.stdout


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def bfile(values, start=0):
    return "".join(f"{n} {value}\n" for n, value in enumerate(values, start))


def separable_with(patterns):
    """The basis of the separable permutations that avoid these too."""
    return ["2413", "3142", *read_patterns([] if patterns is None else patterns)]


def by_route(question, direction, method, threads=1, budget=None):
    """The rows and their cost, on the class itself."""
    route = routes.Route(direction, Side(question.pattern_class.basis), method)
    return metered(partial(routes.count, question, route), "", threads, lambda _: None, budget)


def by_cells(basis, n, orders, threads=1):
    """The members with 0..orders-1 fixed points, and their cost."""
    question = Question(n, PatternClass(basis), 0, range(orders - 1, orders), n)
    rows, cost = by_route(question, LEFT_TO_RIGHT, routes.CELLS, threads)
    return rows[n], cost
