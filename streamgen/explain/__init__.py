"""Answers that the commands, the HTTP API and the Python API give alike."""
