import os

# Tests run side by side, so an idle OpenMP thread must not spin. OpenMP reads this as it loads.
os.environ["OMP_WAIT_POLICY"] = "passive"

import signal
import warnings
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import sepder
from sepder._cli import main
from sepder._modular import known_answers, simd

# A shell's background job ignores SIGINT, and so would the children that the Ctrl-C tests start.
signal.signal(signal.SIGINT, signal.default_int_handler)

# Run these now, so that tests which watch the kernel see only their own passes.
for path in simd.supported():
    for of_system in (False, True):
        known_answers.hold(simd.number(path), of_system)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def b():
    """b_0..b_260 from the fmpz engine, which test_counting.py checks on its own."""
    return sepder.terms(260, engine="fmpz", threads=1)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def refusal(self):
        assert (self.status, self.out) == (2, "")
        (cause,) = (line for line in self.err.splitlines() if not line.startswith("sepder: this "))
        return cause + "\n"


@pytest.fixture
def command(capsys):
    def run(*arguments):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # as it is outside pytest
                status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
