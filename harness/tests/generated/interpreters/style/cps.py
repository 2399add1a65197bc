"""In continuation-passing style, with exceptions. Tests edit it into other styles."""

from course import main


def look_up(env, name):
    first, value, rest = env
    found = value if first == name else look_up(rest, name)
    return found if found is not None else None


def value_of(exp, env, k, fail):
    if isinstance(exp, int):
        return k(exp)
    if isinstance(exp, str):
        return k(look_up(env, exp))
    form, *parts = exp
    if form == "-":
        return value_of(parts[0], env, lambda a: subtract(a, parts[1], env, k, fail), fail)
    if form == "zero?":
        return value_of(parts[0], env, lambda a: k(a == 0), fail)
    if form == "if":
        return value_of(parts[0], env, lambda a: choose(a, parts, env, k, fail), fail)
    if form == "let":
        return value_of(parts[1], env, lambda a: bind(a, parts, env, k, fail), fail)
    if form == "letrec":
        inner = [parts[0], None, env]
        inner[1] = (parts[1], parts[2], inner)
        return value_of(parts[3], inner, k, fail)
    if form == "proc":
        return k((parts[0], parts[1], env))
    if form == "call":
        return value_of(parts[0], env, lambda f: operand(f, parts[1], env, k, fail), fail)
    if form == "try":
        return value_of(parts[0], env, k, lambda a: value_of(parts[2], (parts[1], a, env), k, fail))
    if form == "raise":
        return value_of(parts[0], env, fail, fail)
    raise ValueError(f"no such form: {form}")


def subtract(a, exp, env, k, fail):
    return value_of(exp, env, lambda b: k(a - b), fail)


def choose(test, parts, env, k, fail):
    if test:
        result = value_of(parts[1], env, k, fail)
    else:
        result = value_of(parts[2], env, k, fail)
    return result


def bind(a, parts, env, k, fail):
    return value_of(parts[2], (parts[0], a, env), k, fail)


def operand(f, exp, env, k, fail):
    return value_of(exp, env, lambda a: apply(f, a, k, fail), fail)


def apply(f, a, k, fail):
    return value_of(f[1], (f[0], a, f[2]), k, fail)


def same(value):
    return value


def drive(bounce):
    while callable(bounce):
        bounce = bounce()
    return bounce


main(lambda program: drive(value_of(program, None, same, same)))
