import json

from support import bfile

import sepder
from sepder._runtime import memory


def test_plan_matches_a_real_run(tmp_path):
    plan = sepder.plan(400, threads=2)
    values = sepder.terms(400, checkpoint=tmp_path)
    assert plan.passes == len(list(tmp_path.iterdir()))
    assert plan.checkpoint_size == sum(path.stat().st_size for path in tmp_path.iterdir())
    assert 0.9 < plan.bfile_size / len(bfile(values)) < 1.1
    assert plan.passes_in_flight == 2


def test_a_run_that_does_not_fit_is_still_sized(command, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda threads=0: 10**9)
    plan = json.loads(command("plan", "3e4", "--threads", 12, "--json").out)
    assert plan["passes_in_flight"] == 0
    assert 4 * 30_000**2 < plan["pass_memory"] < 8 * 30_000**2
    assert plan["pass_memory"] < plan["memory"]
