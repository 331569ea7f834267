"""Answers that the commands, the HTTP API and the Python API give alike.

The daemon imports some of these modules, so those import the counter only when they count.
"""
