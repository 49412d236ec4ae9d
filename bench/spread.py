"""Times one length in one process, and then on four local Dask workers of half its peak memory.

Prints the figures of docs/guide/clusters.md. Arguments replace COUNTS, as in
python bench/spread.py "34 --basis 1324 --only involutions"
"""

import logging
import sys
import threading
from collections import Counter
from typing import Any

import psutil
from distributed import Client, LocalCluster
from timing import SEPDER, agree, run_once

COUNTS = ("38 --basis 1324 --only involutions", "29 --basis 25314")
WORKERS = 4


def metrics(dask_worker: Any) -> dict[str, float]:
    """Seconds on the clock by what a worker did, and the bytes that it received and spilled."""
    found = Counter[str]()
    for key, value in dask_worker.digests_total.items():
        if isinstance(key, tuple) and key[0] == "execute" and key[-2].startswith("thread-"):
            found[f"{key[-3]} s"] += value
        elif isinstance(key, tuple) and key[-2:] == ("disk-write", "bytes"):
            found["spilled GB"] += value / 1e9
    found["all CPU s"] = sum(psutil.Process().cpu_times()[:2])
    found["sent GB"] = dask_worker.transfer_outgoing_bytes_total / 1e9
    return dict(found)


def spread(count: str) -> None:
    alone = run_once(f"{SEPDER} count {count}")
    print(f"count {count}: {alone.seconds:.0f} s and {alone.peak_bytes / 1e6:.0f} MB alone")
    with (
        LocalCluster(
            n_workers=WORKERS,
            threads_per_worker=1,
            memory_limit=alone.peak_bytes // 2,
            dashboard_address="127.0.0.1:0",
            silence_logs=logging.ERROR,
        ) as cluster,
        Client(cluster) as client,
    ):
        before, done, peak = set(client.nthreads()), threading.Event(), 0
        workers = [psutil.Process(nanny.pid) for nanny in cluster.workers.values()]

        def watch() -> None:
            nonlocal peak
            while not done.wait(0.1):
                peak = max(peak, *(worker.memory_info().rss for worker in workers))

        threading.Thread(target=watch, daemon=True).start()
        shared = run_once(f"{SEPDER} count {count} --scheduler {cluster.scheduler_address}")
        done.set()
        agree(alone, shared)
        totals = sum(map(Counter, client.run(metrics).values()), Counter())
        print(
            f"  spread: {shared.seconds:.0f} s, {shared.seconds / alone.seconds:.2f} times as long;"
            f" {len(before - set(client.nthreads()))} workers lost;"
            f" the client took {shared.peak_bytes / 1e6:.0f} MB, and a worker {peak / 1e6:.0f} MB"
        )
        print("  workers:", ", ".join(f"{value:.1f} {name}" for name, value in totals.items()))
        print(f"  scheduler: {sum(psutil.Process().cpu_times()[:2]):.0f} CPU s so far", flush=True)


if __name__ == "__main__":
    for one in sys.argv[1:] or COUNTS:
        spread(one)
