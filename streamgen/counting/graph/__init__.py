"""The cell graph of a summand, and what can be told of it without counting."""
