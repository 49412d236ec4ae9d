"""The patterns that someone meant, or a refusal. docs/reference/bases.md states the grammar."""
