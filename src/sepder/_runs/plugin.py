"""Has each Dask worker offer its free memory as a resource, named after its own sepder."""

from typing import Any

from distributed import WorkerPlugin

from sepder._runs.worker import RESOURCE, identity, room_of
from sepder._runtime import memory


class Offer(WorkerPlugin):
    async def setup(self, worker: Any) -> None:
        memory.give_back()
        offers = {name: 0 for name in worker.state.total_resources if name.startswith(RESOURCE)}
        name = RESOURCE + identity()
        # Tasks that are running now will give their memory back.
        earlier = worker.state.total_resources.get(name, 0) * bool(worker.state.executing)
        await worker.set_resources(**offers | {name: max(room_of(worker), earlier, 1)})
