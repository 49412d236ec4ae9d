"""How long each command takes to end after Ctrl-C, at several moments of its run."""

import shlex
import signal
import subprocess
import time

from timing import SEPDER

JOBS = (
    "terms 2500 --engine fmpz",
    "terms 10000",
    "count 30000 --modulus 998244353",
    "diagonals 1000",
    "ratio 1e100",
    "guess 3000",
    "law",
    "terms 3000 --basis 2413,3142,1342 --fixed 0",
    "fixed-points 1000",
    "sample 1e6 --count 1000",
    "terms 25 --basis 1324 --fixed 0",
    "count 32 --basis 1234 --fixed 0",
    "count 9000 --basis 123 --fixed 0",
    "sample 25 --basis 2413 --fixed 0",
    "sample 700 --basis 231 --weight 2",
    "list 100 --basis 1324 --fixed 0",
)

for job in JOBS:
    delays = []
    for moment in (1.5, 4):
        with subprocess.Popen(
            shlex.split(f"{SEPDER} {job}"),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            # A background shell makes its children ignore the signal.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            time.sleep(moment)
            sent = time.perf_counter()
            process.send_signal(signal.SIGINT)
            if process.wait() != 130:
                raise SystemExit(f"{job} was not interrupted")
            delays.append(time.perf_counter() - sent)
    print(f"{job:<34}{max(delays):.2f} s")
