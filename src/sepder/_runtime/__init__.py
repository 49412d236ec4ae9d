"""Running work on this machine: threads, memory, progress, floating point, and FLINT."""
