"""What each table holds, as plain functions of a transaction, so that any changes can share one."""
