"""The counting functions: check a request, and pick an engine."""
