"""The files, the transactions and the packing of values. Only this package imports LMDB."""
