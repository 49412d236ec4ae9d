"""What tells two builds with one version number apart."""

cdef extern from *:
    const unsigned int SEPDER_DIGEST

DIGEST = f"{SEPDER_DIGEST:08x}"
