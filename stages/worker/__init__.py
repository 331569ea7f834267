"""Code that runs in worker processes, and the blocking handle on one.

A job is a module-level generator function: what it yields is sent back as it comes. `refining` and
`counting` need only their arguments. The others read the store, so they have to run beside it.
No job waits for a place among the store's readers, on its own clock: the pool runs it again later.
"""
