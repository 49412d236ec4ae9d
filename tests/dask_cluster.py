"""A real `dask scheduler` and real `dask worker` processes, on loopback."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack

from distributed import Client
from support import PATIENCE, wait_until


class Cluster(ExitStack):
    def __init__(self, folder, limits=("1GB", "1GB")):
        super().__init__()
        self.folder, self.workers = folder, []
        self.file = folder / "scheduler.json"
        self.scheduler = self.launch("scheduler", "--port=0")
        for limit in limits:
            self.add_worker(limit)
        wait_until(lambda: self.file.exists() and self.file.read_text().endswith("}"))
        self.address = json.loads(self.file.read_text())["address"]
        self.client = self.enter_context(Client(self.address, set_as_default=False))
        self.client.wait_for_workers(len(limits), timeout=PATIENCE)

    def launch(self, role, *options):
        local = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", role, f"--scheduler-file={self.file}", *local, *options],
            stderr=subprocess.DEVNULL,
            env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder)},
        )
        self.callback(process.wait)
        self.callback(process.kill)
        return process

    def add_worker(self, limit="1GB"):
        self.workers.append(
            self.launch("worker", "--nthreads=1", "--no-nanny", f"--memory-limit={limit}")
        )

    def tasks(self):
        return self.client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))
