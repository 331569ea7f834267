"""The ways to count a `Problem`. `solve` lists them, and states what each must do."""
