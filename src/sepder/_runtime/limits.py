"""What the engines and the reader of files agree on."""

MAX_N = 200_000  # of any engine. Memory usually runs out sooner.
MAX_AUTOMATON_N = 10_000
