"""A quick test that a path gives right residues on this CPU, before anything relies on it."""

from array import array
from functools import cache

from sepder._modular import _kernel
from sepder._runtime import memory
from sepder._runtime.background import Control

N = 260  # long enough for the lattices, and for kept, wrapped and full transforms
BASIS = ((2, 3, 1),)
PRIMES = (70368743669761, 1125899906826241)  # the largest of the fast and of the wide variant
# The sum of terms 0..N modulo each: of A393394, and of the derangements that avoid BASIS. The tests
# recompute these with the fmpz engine.
SUMS = {False: (35372585131447, 20391244077473), True: (29999807705111, 751943363797573)}


@cache
def hold(path: int, of_system: bool) -> bool:
    program = None
    if of_system:
        from sepder._modular.program import program_for

        program = program_for(BASIS, range(1))
    residues = array("Q", bytes(8 * (N + 1)))
    with memory.allocate(_kernel.workspace_bytes(N, 1, program)) as workspace:
        for prime, expected in zip(PRIMES, SUMS[of_system], strict=True):
            _kernel.run(path, prime, 1, workspace, residues, Control().shared, 0, program)
            if sum(residues) % prime != expected:
                return False
    return True
