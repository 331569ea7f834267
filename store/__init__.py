"""Everything on disk. Only this package imports LMDB; docs/store.md describes the format.

`folder` and `database` open a store and its transactions, and `records` serialises. Each other
module owns a few tables, as plain functions of a transaction, so that a stage can commit any
mixture of changes at once.
"""
