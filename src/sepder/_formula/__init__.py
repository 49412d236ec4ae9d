"""The formula engine: Av(123), in polynomial time."""
