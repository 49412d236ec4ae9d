from array import array
from random import Random

def draw(source: Random, leaves: int, inner: int, derangement: bool) -> array[int] | None: ...
