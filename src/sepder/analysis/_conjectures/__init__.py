"""The paper's open questions: the fixed points, the decay's law, the singularities."""
