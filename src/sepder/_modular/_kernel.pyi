from array import array
from mmap import mmap

MAX_N: int
FAST_PRIME_BITS: int
PRIME_BITS: int

class Program:
    outputs: int
    sheets: int
    def __init__(self, **records: array[int]) -> None: ...

def path_supported(path: int) -> bool: ...
def root_order(n: int) -> int: ...
def workspace_bytes(n: int, threads: int, program: Program | None = None) -> int: ...
def run(
    path: int,
    prime: int,
    threads: int,
    workspace: mmap,
    residues: array[int],
    control: array[int],
    weight: int = 0,
    program: Program | None = None,
) -> None: ...
