"""The thin wrapper over the C kernel. kernel/kernel.h states what each call needs."""

from libc.stdint cimport int32_t, uint64_t

cdef extern from "kernel.h" nogil:
    const int SEPDER_MAX_N, SEPDER_FAST_PRIME_BITS, SEPDER_PRIME_BITS

    ctypedef struct sepder_sum:
        pass
    ctypedef struct sepder_product:
        pass
    ctypedef struct sepder_sheet:
        pass
    ctypedef struct sepder_tap:
        pass
    ctypedef struct sepder_summand:
        pass
    ctypedef struct sepder_output:
        pass

    ctypedef struct sepder_system:
        int set_count, product_count, table_count, sheet_count, tap_count
        int summand_count, output_count
        const void *sets
        const void *products
        const void *tables
        const void *sheets
        const void *taps
        const void *summands
        const void *outputs

    ctypedef struct sepder_job:
        int n
        int threads
        uint64_t prime
        void *workspace
        uint64_t *residues
        volatile int *stop
        volatile int *row
        uint64_t weight
        const sepder_system *system

    bint sepder_path_supported(int path)
    int sepder_root_order(int n)
    size_t sepder_workspace_bytes(const sepder_system *system, int n, int threads)
    void sepder_run(int path, const sepder_job *job)

MAX_N = SEPDER_MAX_N
FAST_PRIME_BITS = SEPDER_FAST_PRIME_BITS
PRIME_BITS = SEPDER_PRIME_BITS


cdef class Program:
    """A system's records, each kind packed as records.py does."""

    cdef sepder_system system
    cdef list arrays

    cdef const void *hold(self, const int32_t[::1] fields, size_t record, int *count) except *:
        self.arrays.append(fields)
        if fields.shape[0] * sizeof(int32_t) % record:
            raise ValueError("these records do not have the fields of kernel.h")
        count[0] = <int> (fields.shape[0] * sizeof(int32_t) // record)
        return &fields[0] if count[0] else NULL

    def __init__(self, *, sets, products, tables, sheets, taps, summands, outputs):
        cdef sepder_system *system = &self.system
        self.arrays = []
        system.sets = self.hold(sets, sizeof(sepder_sum), &system.set_count)
        system.products = self.hold(products, sizeof(sepder_product), &system.product_count)
        system.tables = self.hold(tables, sizeof(sepder_sum), &system.table_count)
        system.sheets = self.hold(sheets, sizeof(sepder_sheet), &system.sheet_count)
        system.taps = self.hold(taps, sizeof(sepder_tap), &system.tap_count)
        system.summands = self.hold(summands, sizeof(sepder_summand), &system.summand_count)
        system.outputs = self.hold(outputs, sizeof(sepder_output), &system.output_count)

    @property
    def outputs(self):
        return self.system.output_count

    @property
    def sheets(self):
        return self.system.sheet_count


cdef const sepder_system *system_of(Program program):
    return NULL if program is None else &program.system


def path_supported(int path):
    return sepder_path_supported(path)


def root_order(int n):
    return sepder_root_order(n)


def workspace_bytes(int n, int threads, Program program=None):
    return sepder_workspace_bytes(system_of(program), n, threads)


def run(
    int path, uint64_t prime, int threads, unsigned char[::1] workspace, uint64_t[::1] residues,
    int[::1] control, uint64_t weight=0, Program program=None
):
    """Fills `residues` with rows 0, 1, ... modulo the prime. See Control for `control`."""
    cdef sepder_job job
    job.system, job.weight = system_of(program), weight
    job.n = <int> (residues.shape[0] // (job.system.output_count if job.system else 1) - 1)
    if not (
        1 <= job.n <= SEPDER_MAX_N
        and <uint64_t> job.n < prime < <uint64_t> 1 << SEPDER_PRIME_BITS
        and prime % sepder_root_order(job.n) == 1
        and sepder_path_supported(path)
        and threads >= 1
        and weight < prime
        and <size_t> workspace.shape[0] >= sepder_workspace_bytes(job.system, job.n, threads)
    ):
        raise ValueError(f"the kernel cannot run n = {job.n} modulo {prime} with these arguments")
    job.threads, job.prime = threads, prime
    job.workspace, job.residues = &workspace[0], &residues[0]
    job.stop, job.row = &control[0], &control[1]
    with nogil:
        sepder_run(path, &job)
