"""A job for a worker, in a module that is quick to import."""

import os
import time


def die():
    yield "begun"
    os._exit(1)


def stall():
    yield "begun"
    time.sleep(600)


def own_process():
    yield os.getpid()
