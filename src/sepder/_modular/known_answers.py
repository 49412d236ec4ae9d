"""A quick test that a path gives right residues on this CPU, before anything relies on it."""

from array import array
from functools import cache

from sepder._modular import _kernel
from sepder._runtime import memory
from sepder._runtime.background import Control

N = 260  # long enough for the direct sums, the kept transforms and the full ones
# The sum of b_0..b_N modulo the largest primes of the fast and the wide variant. The tests
# recompute these with the fmpz engine.
SUMS = {70368743669761: 35372585131447, 1125899906826241: 20391244077473}


@cache
def passes(path: int) -> bool:
    residues = array("Q", bytes(8 * (N + 1)))
    with memory.allocate(_kernel.workspace_bytes(N, 1)) as workspace:
        for prime, expected in SUMS.items():
            _kernel.run(path, prime, 1, workspace, residues, Control().words)
            if sum(residues) % prime != expected:
                return False
    return True
