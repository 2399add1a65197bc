"""Crashing: it dies by a signal, which must not pass for an error of the program."""

import os

os.abort()
