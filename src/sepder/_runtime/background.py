"""Runs kernels on fresh threads, while the caller's thread watches.

The watcher is free to see Ctrl-C and to call the progress callback. And libgomp ties its pool to
the thread that started it, so the pool ends with the errand and a later fork cannot hang on it.
"""

import signal
import sys
import threading
from array import array
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

POLL_SECONDS = 0.05


class StoppedError(Exception):
    """An errand was told to stop."""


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

    def go_on(self, fraction: float = 0) -> None:
        """A report that ends its errand once that is stopped."""
        if self.stopped:
            raise StoppedError

    @property
    def rows(self) -> int:
        return self.shared[1]

    def rewind(self) -> None:
        self.shared[1] = self.runs = 0


Errand = Callable[[Control], object]  # what one fresh thread does


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C inside Thread.start could leave a thread half started, which nobody would join."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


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
        with _interrupts_held():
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


def taken(waiting: deque[_Item]) -> Iterator[_Item]:
    """Several threads may each go through one queue like this."""
    with suppress(IndexError):
        while True:
            yield waiting.popleft()


def each(
    items: Iterable[_Item],
    work: Callable[[_Item, Control], _Result | None],
    lanes: int,
    poll: Callable[[dict[_Item, _Result]], object] = lambda done: None,
) -> dict[_Item, _Result]:
    """The results that are not None, from this many fresh threads. `poll` sees those so far."""
    waiting, done = deque(items), dict[_Item, _Result]()

    def errand(control: Control) -> None:
        for item in taken(waiting):
            control.go_on()
            if (result := work(item, control)) is not None:
                done[item] = result

    run([errand] * lanes, lambda _: poll(done))
    return done
