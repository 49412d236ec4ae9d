"""The exceptions and warnings that sepder adds to Python's own."""


class SelfCheckError(ArithmeticError):
    """A result failed its own check, so none is returned."""

    __module__ = "sepder"


class ConvergenceError(ArithmeticError):
    """A numerical solve did not converge, so no value is returned."""

    __module__ = "sepder"


class ClusterError(RuntimeError):
    """A scheduler cannot be reached, or a worker cannot do the work."""

    __module__ = "sepder"


class TermFileError(ValueError):
    """A file of terms is damaged, ambiguous or too large."""

    __module__ = "sepder"


class CheckpointWarning(UserWarning):
    """A stored pass is unusable or wrong, and is computed again."""

    __module__ = "sepder"


class TooLargeError(ValueError):
    """The work is past a limit of one method, and another may still do it. It is not public."""


class NoProofError(ValueError):
    """No method of `prove` applies to this class."""

    __module__ = "sepder"
