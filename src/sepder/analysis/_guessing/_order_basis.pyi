from array import array
from collections.abc import Sequence

def product(f: array[float], g: array[float], p: int) -> array[float]: ...
def weighted(f: array[float], first: int, shift: int, p: int) -> array[float]: ...
def least_degree(
    series: Sequence[array[float]],
    length: int,
    limit: int,
    skip_degree: bool,
    p: int,
    control: array[int],
) -> int | None: ...
