"""The exceptions and warnings that sepder adds to Python's own."""


class SelfCheckError(ArithmeticError):
    """A result failed its own check, so none is returned."""


class ConvergenceError(ArithmeticError):
    """A numerical solve did not converge, so no value is returned."""


class ClusterError(RuntimeError):
    """A scheduler cannot be reached, or a worker cannot do the work."""


class TermFileError(ValueError):
    """A file of terms is damaged, ambiguous or too large."""


class CheckpointWarning(UserWarning):
    """A stored pass cannot be used, and is computed again."""
