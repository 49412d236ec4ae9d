"""An engine: the sums and skew sums of a separable class, by statistics or as involutions."""
