"""The floating-point state: rounding, traps and flush to zero."""

cdef extern from "<fenv.h>":
    ctypedef struct fenv_t:
        pass

    const fenv_t *FE_DFL_ENV
    int fegetenv(fenv_t *state)
    int fesetenv(const fenv_t *state)


cdef class DefaultState:
    """A context in which this thread has the default state, whatever a library left behind."""

    cdef fenv_t found

    def __enter__(self):
        fegetenv(&self.found)
        fesetenv(FE_DFL_ENV)

    def __exit__(self, *exception):
        fesetenv(&self.found)
