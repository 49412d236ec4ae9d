"""Finite automata by slots, and what they prove. docs/guide/proving.md has the argument."""
