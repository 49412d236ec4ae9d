"""Has each Dask worker offer its free memory as a resource, named after its own sepder."""

from typing import Any

from distributed import Status, WorkerPlugin

from sepder._runs.worker import RESOURCE, identity, room_of
from sepder._runtime import memory


class Offer(WorkerPlugin):
    async def setup(self, worker: Any) -> None:
        memory.give_back()
        offers = {name: 0 for name in worker.state.total_resources if name.startswith(RESOURCE)}
        name = RESOURCE + identity()
        # Tasks that are running now will give their memory back.
        earlier = worker.state.total_resources.get(name, 0) * bool(worker.state.executing)
        offers[name] = max(room_of(worker), earlier, 1)
        try:
            await worker.set_resources(**offers)
        except KeyError:  # it gave its host name, but the scheduler knows it by a number
            known = (await worker.scheduler.identity())["workers"]
            (address,) = (a for a, one in known.items() if one["name"] == worker.name)
            await worker.scheduler.set_resources(resources=offers, worker=address)
        if worker.status == Status.running:
            # The scheduler looks again at the tasks that had no worker only when one resumes.
            worker.status = Status.paused
            worker.status = Status.running
