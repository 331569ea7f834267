"""Questions that span tables. They only read."""
