"""The modular engine: one pass for each word-size prime, joined by the CRT."""
