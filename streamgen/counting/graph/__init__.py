"""The cell graph of a summand, and what can be told from it without counting."""
