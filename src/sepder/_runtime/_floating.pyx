"""The floating-point state: rounding, traps and flush to zero."""

cdef extern from "default_state.h":
    ctypedef struct fenv_t:
        pass

    void enter_default_state(fenv_t *found)
    void restore_state(const fenv_t *found)


cdef class DefaultState:
    """A context in which this thread has the default state, whatever a library left behind."""

    cdef fenv_t found

    def __enter__(self):
        enter_default_state(&self.found)

    def __exit__(self, *exception):
        restore_state(&self.found)
