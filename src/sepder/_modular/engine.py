"""Decides which passes a request needs, gets each from a checkpoint or a runner, and joins them."""

from __future__ import annotations

import os
from array import array
from functools import partial

from sepder._classes.schroder import bit_bound
from sepder._modular import crt, local, primes
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report

# About the share of the time that the CRT takes, for the progress bar.
_CRT_SHARE = 0.01


def kept_bytes(n: int) -> int:
    """Bounds the residues of an exact run, and the terms and the sums that the CRT makes."""
    passes = bit_bound(n) // 45 + 2
    return 8 * (n + 1) * passes + (n + 4 * crt.BATCH) * (bit_bound(n) // 12 + 32)


def terms(
    wanted: range,
    modulus: int | None,
    threads: int,
    report: Report,
    checkpoint: str | os.PathLike[str] | None,
    executor: object,
) -> list[int]:
    """b_n for each wanted n: exact, or reduced if the modulus takes a single pass."""
    n = max(wanted[-1], 1)
    single = modulus is not None and primes.takes_one_pass(modulus, n)
    kept = 0 if single else kept_bytes(n)
    if executor is None:
        local.require_memory(n, threads, kept)
        run_passes = partial(local.run_passes, kept=kept)
    else:
        from sepder._modular import cluster

        memory.require(kept, f"joining the passes for n = {n}")
        cluster.check(executor)
        run_passes = partial(cluster.run_passes, executor)
    moduli = [modulus] if modulus and single else primes.exact_primes(n)

    passes: dict[int, array[int]] = {}
    folder = None
    if checkpoint is not None:
        from sepder._modular.checkpoint import Folder

        folder = Folder(checkpoint, n)
        passes = folder.resume(moduli)

    def finished(prime: int, residues: array[int]) -> None:
        if folder is not None:
            folder.store(prime, residues)
        passes[prime] = residues

    missing = [prime for prime in moduli if prime not in passes]
    if missing:
        start = (1 - len(missing) / len(moduli)) * (1 - _CRT_SHARE)
        run_passes(n, missing, threads, finished, progress.part(report, start, 1 - _CRT_SHARE))
    if single:
        return [passes[moduli[0]][index] for index in wanted]
    return crt.reconstruct(wanted, moduli, passes, progress.part(report, 1 - _CRT_SHARE, 1))
