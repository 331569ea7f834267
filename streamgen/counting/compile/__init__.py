"""From a sentence to its form: a signed sum of sets of worlds, each simple enough to count."""
