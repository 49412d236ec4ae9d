"""The thin wrapper over the C kernel. kernel/kernel.h states what each call needs."""

from libc.stdint cimport uint32_t, uint64_t

cdef extern from "kernel.h" nogil:
    const int SEPDER_MAX_N, SEPDER_FAST_PRIME_BITS, SEPDER_PRIME_BITS
    const uint32_t SEPDER_DIGEST

    ctypedef struct sepder_job:
        int n
        int threads
        uint64_t prime
        void *workspace
        uint64_t *residues
        volatile int *stop
        volatile int *row

    bint sepder_path_supported(int path)
    int sepder_root_order(int n)
    size_t sepder_workspace_bytes(int n, int threads)
    void sepder_run(int path, const sepder_job *job)

MAX_N = SEPDER_MAX_N
FAST_PRIME_BITS = SEPDER_FAST_PRIME_BITS
PRIME_BITS = SEPDER_PRIME_BITS
DIGEST = f"{SEPDER_DIGEST:08x}"


def path_supported(int path):
    return sepder_path_supported(path)


def root_order(int n):
    return sepder_root_order(n)


def workspace_bytes(int n, int threads):
    return sepder_workspace_bytes(n, threads)


def run(
    int path, uint64_t prime, int threads, unsigned char[::1] workspace, uint64_t[::1] residues,
    int[::1] control
):
    """Fills `residues` with b_0, b_1, ... modulo the prime. See Control for the last argument."""
    cdef sepder_job job
    job.n = <int> (residues.shape[0] - 1)
    if not (
        1 <= job.n <= SEPDER_MAX_N
        and <uint64_t> job.n < prime < <uint64_t> 1 << SEPDER_PRIME_BITS
        and prime % sepder_root_order(job.n) == 1
        and sepder_path_supported(path)
        and threads >= 1
        and <size_t> workspace.shape[0] >= sepder_workspace_bytes(job.n, threads)
    ):
        raise ValueError(f"the kernel cannot run n = {job.n} modulo {prime} with these arguments")
    job.threads, job.prime = threads, prime
    job.workspace, job.residues = &workspace[0], &residues[0]
    job.stop, job.row = &control[0], &control[1]
    with nogil:
        sepder_run(path, &job)
