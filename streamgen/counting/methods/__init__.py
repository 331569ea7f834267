"""The ways to solve a `Problem`. `solve.py` lists them, and states what each must do."""
