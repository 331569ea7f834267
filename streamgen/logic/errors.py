"""The error that every refusal of a user's input derives from."""


class InputError(ValueError):
    """Input that is malformed or past a stated limit; the message names the cause."""
