"""Looping: the driver takes a step, and forgets to keep its result."""

from course import Exp, Value, main


def step(state: Exp) -> Exp:
    return state[-1]


def drive(state: Exp) -> Value:
    print("starting the machine")
    while not isinstance(state, int):
        step(state)
    return state


main(drive)
