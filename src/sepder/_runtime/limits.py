"""What the engines and the reader of files agree on."""

MAX_N = 200_000  # of any engine. Memory usually runs out sooner.
MAX_ENTRIES = 5_000_000  # of a triangle, or of the diagonals, in a file
