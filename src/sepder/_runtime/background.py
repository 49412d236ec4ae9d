"""Runs kernels on fresh threads, while the caller's thread watches.

The watcher is free to see Ctrl-C and to call the progress callback. And libgomp ties its pool to
the thread that started it, so the pool ends with the errand and a later fork cannot hang on it.
"""

import threading
from array import array
from collections.abc import Callable, Sequence
from queue import Empty, SimpleQueue

POLL_SECONDS = 0.05


class Control:
    """Two C ints that a kernel shares with its watcher: a stop flag, and its finished rows."""

    def __init__(self) -> None:
        self.shared = array("i", [0, 0])
        self.runs = 0  # finished, in an errand that runs its kernel many times

    def stop(self) -> None:
        self.shared[0] = 1

    @property
    def stopped(self) -> bool:
        return bool(self.shared[0])

    @property
    def rows(self) -> int:
        return self.shared[1]

    def rewind(self) -> None:
        self.shared[1] = self.runs = 0


Errand = Callable[[Control], object]  # what one fresh thread does


def run(errands: Sequence[Errand], poll: Callable[[Sequence[Control]], object]) -> None:
    """Returns when all errands have. An exception, here or in an errand, first stops them all."""
    controls = [Control() for _ in errands]
    outcomes: SimpleQueue[BaseException | None] = SimpleQueue()

    def work(errand: Errand, control: Control) -> None:
        try:
            errand(control)
        except BaseException as error:
            outcomes.put(error)
        else:
            outcomes.put(None)

    threads = [
        threading.Thread(target=work, args=pair, name="sepder")
        for pair in zip(errands, controls, strict=True)
    ]
    try:
        for thread in threads:
            thread.start()
        running = len(threads)
        while running:
            try:
                error = outcomes.get(timeout=POLL_SECONDS)
            except Empty:
                poll(controls)
                continue
            if error is not None:
                raise error
            running -= 1
    finally:
        for control in controls:
            control.stop()
        for thread in threads:
            if thread.is_alive():
                thread.join()
