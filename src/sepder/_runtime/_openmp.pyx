"""What sepder asks of the OpenMP runtime. Import this through openmp.py."""

cdef extern from * nogil:
    """
    #ifdef _OPENMP
    #include <omp.h>
    #define OPENMP_DATE _OPENMP
    #else
    #define OPENMP_DATE 0
    #endif

    #if defined(_OPENMP) && defined(__linux__)
    #include <sched.h>
    static void spread_team(int threads) {
        cpu_set_t allowed;
        const int first = sched_getcpu();
        if (first < 0 || sched_getaffinity(0, sizeof allowed, &allowed)) return;
    #pragma omp parallel num_threads(threads)
        {
            cpu_set_t others = allowed;
            CPU_CLR(first, &others);
            if (omp_get_thread_num()) sched_setaffinity(0, sizeof others, &others);
    #pragma omp barrier
            sched_setaffinity(0, sizeof allowed, &allowed);
        }
    }
    #else
    #define spread_team(threads) ((void)(threads))
    #endif

    /* A pool's threads end just after their job, and the first to do so loads glibc's unwinder.
       A child that is forked during that load aborts. So load it now, as a backtrace does. */
    #ifdef __GLIBC__
    #include <execinfo.h>
    static void load_unwinder(void) {
        void *frame;
        backtrace(&frame, 1);
    }
    #else
    #define load_unwinder() ((void)0)
    #endif
    """
    void load_unwinder()
    const int OPENMP_DATE
    void spread_team(int threads)

DATE = OPENMP_DATE  # of the specification, or 0


def start_team(int threads):
    """Starts this thread's pool, free to run wherever the thread may.

    Under OMP_PROC_BIND the runtime would bind every pool to the first CPUs. It binds a thread only
    as it starts, so later regions of this size stay free.

    Linux may start a thread on its maker's CPU, and leave both to spin there for 20 ms. So each
    new thread first steps off that CPU.
    """
    with nogil:
        load_unwinder()
        spread_team(threads)
