"""Files of terms: one writer, and one reader for every command."""
