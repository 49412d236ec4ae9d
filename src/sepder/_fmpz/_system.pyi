from array import array
from collections.abc import Iterable

class Tables:
    def __init__(
        self,
        sets: int,
        reach: array[int],
        offsets: array[int],
        products: array[int],
        starts: array[int],
        uses: array[int],
        bits: int,
    ) -> None: ...
    def place_points(self, points: Iterable[int], k: int, weight: int) -> None: ...
    def fill(self, threads: int, control: array[int]) -> None: ...
    def entry(self, n: int, k: int, number: int = 0) -> int: ...
    def close(self, threads: int) -> None: ...
