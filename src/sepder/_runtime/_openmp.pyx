"""Whether the kernels were built with OpenMP. Importing this loads the OpenMP runtime."""

cdef extern from *:
    """
    #ifdef _OPENMP
    #include <omp.h>
    #define OPENMP_DATE (omp_get_num_procs() ? _OPENMP : 0) /* the call makes it link */
    #else
    #define OPENMP_DATE 0
    #endif
    """
    const int OPENMP_DATE

DATE = OPENMP_DATE  # of the specification, or 0
