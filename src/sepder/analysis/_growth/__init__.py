"""How fast any sequence grows: as a theorem, from a guessed equation, or from its ratios."""
