import json

import flint

import sepder
from sepder._modular import simd
from sepder._timing import benchmark


def test_version_help_and_info(command):
    assert command("--version") == (0, f"sepder {sepder.__version__}\n", "")
    assert "sepder count 100" in command("--help").out
    info = command("info").out
    assert flint.__version__ in info
    assert f"SIMD path:    {simd.chosen()}" in info


def test_bench(command):
    arguments = ["bench", "--sizes", "50,100", "--threads", 1, 2, "--repeats", 1]
    report = json.loads(command(*arguments, "--json").out)
    assert [(row["n"], row["engine"], row["paper_median"]) for row in report["timings"]] == [
        (50, "fmpz", None),
        (50, "modular", None),
        (100, "fmpz", 0.01),
        (100, "modular", 0.01),
    ]
    one, two = report["scaling"][:2]
    assert two["speedup"] == one["median"] / two["median"] == 2 * two["efficiency"]
    assert [row["simd"] for row in report["paths"]] == simd.supported()
    assert "0.01-0.04" in command(*arguments, "--engines", "fmpz").out
    assert benchmark.doubling(12) == [1, 2, 4, 8, 12]


def test_bench_says_when_threads_exceed_the_cores(command, monkeypatch):
    for cores in (1, 2):
        monkeypatch.setattr("sepder._timing.machine.physical_cores", lambda cores=cores: cores)
        out = command("bench", "--sizes", 9, "--threads", 2, "--engine", "fmpz", "--repeats", 1).out
        assert ("2 threads exceed" in out) == (cores == 1)


def test_bench_notices_runs_that_disagree(command, monkeypatch):
    monkeypatch.setattr(benchmark, "_RUN", benchmark._RUN.replace("hex(value)", "engine"))
    outcome = command("bench", "--sizes", 10, "--repeats", 1)
    assert outcome.status == 1
    assert "differs" in outcome.err
