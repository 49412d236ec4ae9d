"""What long runs share: checkpoint folders, workers and clusters."""
