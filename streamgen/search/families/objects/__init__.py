"""The families themselves, each a function that gives its variants."""
