"""The patterns that someone meant, or a refusal. docs/bases.md states the grammar."""
