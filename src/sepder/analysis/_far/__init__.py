"""Values at any n, from the generating functions at points."""
