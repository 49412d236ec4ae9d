"""Generating functions and bounds that are theorems."""
