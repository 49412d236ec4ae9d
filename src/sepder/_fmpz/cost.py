"""What the direct sums cost."""


def row_cost(n: int, width: int, bits: int) -> float:
    """A product costs its limbs squared, over 6 on average, and a fixed 45 such units."""
    return width * n * (45 + (bits / 64) ** 2 / 6)
