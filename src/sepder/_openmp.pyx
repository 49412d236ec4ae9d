"""Whether the kernels were built with OpenMP."""

cdef extern from *:
    """
    #ifdef _OPENMP
    #include <omp.h>
    #define OPENMP_DATE _OPENMP
    #else
    #define OPENMP_DATE 0
    #define omp_get_thread_limit() 1
    #endif
    #if OPENMP_DATE && OPENMP_DATE < 200805
    #define omp_get_thread_limit() (omp_get_max_threads(), INT_MAX)
    #endif
    """
    const int OPENMP_DATE
    int omp_get_thread_limit()

DATE = OPENMP_DATE  # of the specification, or 0


def thread_limit():
    """The most threads that one parallel region can have."""
    return omp_get_thread_limit()
