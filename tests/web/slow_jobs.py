"""A job for a worker, in a module that is quick to import."""

import time


def stall():
    yield "begun"
    time.sleep(600)
