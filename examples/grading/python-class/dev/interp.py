"""Flooding: a trace that never stops."""

while True:
    print("applying the continuation\n" * 100, end="")
