"""Sentences: their `syntax`, how to `read` them, their `english`, and the miner's `clauses`."""
