"""The fmpz engine: direct sums on FLINT's integers."""
