"""Searches for equations that a sequence satisfies."""
