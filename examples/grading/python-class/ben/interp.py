"""Subtly wrong: continuation-passing, but a handler runs among the variables of the `raise`."""

from typing import Callable

from course import Exp, Value, main

Env = dict[str, Value]
Cont = Callable[[Value], Value]
Handler = Callable[[Value, Env], Value]


def run(e: Exp, env: Env, k: Cont, h: Handler) -> Value:
    def first(part: Exp, then: Cont) -> Value:
        return run(part, env, then, h)

    if not isinstance(e, tuple):
        return k(env[e] if isinstance(e, str) else e)
    if e[0] == "letrec":
        scope = {**env, e[1]: lambda v, k, h: run(e[3], {**scope, e[2]: v}, k, h)}
        return run(e[4], scope, k, h)
    return {
        "list": lambda: k(e[1]),
        "-": lambda: first(e[1], lambda a: first(e[2], lambda b: k(a - b))),
        "zero?": lambda: first(e[1], lambda v: k(v == 0)),
        "car": lambda: first(e[1], lambda v: k(v[0])),
        "cdr": lambda: first(e[1], lambda v: k(v[1:])),
        "null?": lambda: first(e[1], lambda v: k(not v)),
        "if": lambda: first(e[1], lambda v: first(e[2] if v else e[3], k)),
        "let": lambda: first(e[2], lambda v: run(e[3], {**env, e[1]: v}, k, h)),
        "proc": lambda: k(lambda v, k, h: run(e[2], {**env, e[1]: v}, k, h)),
        "call": lambda: first(e[1], lambda f: first(e[2], lambda v: f(v, k, h))),
        "raise": lambda: first(e[1], lambda v: h(v, env)),
        "try": lambda: run(e[1], env, k, lambda v, there: run(e[3], {**there, e[2]: v}, k, h)),
    }[e[0]]()


def uncaught(value: Value, _: Env) -> Value:
    raise SystemExit(f"uncaught: {value}")


main(lambda program: run(program, {}, lambda value: value, uncaught))
