from array import array
from enum import IntEnum
from mmap import mmap

class Count(IntEnum):
    ALL = 0
    NO_SUM = 1
    TWICE_NO_SKEW = 2
    ALL_PLUS_TWICE_NO_SUM = 3

def table_bytes(last: int, half_diamond: bool) -> int: ...
def fill(
    memory: mmap, last: int, half_diamond: bool, threads: int, control: array[int]
) -> None: ...
def entry(memory: mmap, count: Count, n: int, k: int) -> int: ...
