"""The paper's open questions: the fixed points' law, the decay's constant, the singularities."""
