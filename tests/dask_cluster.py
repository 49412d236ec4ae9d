"""A real `dask scheduler` and real `dask worker` processes, on loopback."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack

from distributed import Client
from support import wait_until


class Cluster(ExitStack):
    def __init__(self, folder, limits=("1GB", "1GB"), **settings):
        super().__init__()
        self.folder, self.workers, self.settings = folder, [], settings
        self.file = folder / "scheduler.json"
        self.scheduler = self.launch("scheduler", "--port=0")
        for limit in limits:
            self.add_worker(limit)
        wait_until(lambda: self.file.exists() and self.file.read_text().endswith("}"))
        self.address = json.loads(self.file.read_text())["address"]
        self.client = self.enter_context(Client(self.address, set_as_default=False))
        wait_until(lambda: len(self.client.nthreads()) == len(limits))

    def launch(self, role, *options):
        local = ["--no-dashboard", "--dashboard-address=127.0.0.1:0"]
        local += ["--host=127.0.0.1"] * all("--listen" not in option for option in options)
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", role, f"--scheduler-file={self.file}", *local, *options],
            stderr=subprocess.DEVNULL,
            env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder)} | self.settings,
        )
        self.callback(process.wait)
        self.callback(process.terminate if "--lifetime-restart" in options else process.kill)
        return process

    def add_worker(self, limit="1GB", *options):
        self.workers.append(
            self.launch("worker", "--nthreads=1", "--no-nanny", f"--memory-limit={limit}", *options)
        )

    def tasks(self):
        return self.client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))
