"""What each table holds, as plain functions of a transaction, so that any changes can share one.

A definition goes through `search` and `backlog` until it is counted. Then `joining` finds its
record, `merging` combines the two, and `editor` writes the result. That keeps the indexes in step:
`terms`, `ranking` and `shifts`. `catalogue` reads records, and `records` is their shape.
"""
