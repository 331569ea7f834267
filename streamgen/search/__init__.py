"""The space of sentences: its language, refinement and pruning rules."""
