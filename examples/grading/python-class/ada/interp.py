"""Right: the language's exceptions are Python's."""

from course import Exp, Value, main

OPERATORS = {
    "-": lambda a, b: a - b,
    "zero?": lambda n: n == 0,
    "car": lambda items: items[0],
    "cdr": lambda items: items[1:],
    "null?": lambda items: items == [],
}


class Raised(Exception):
    pass


def value_of(exp: Exp, env: dict[str, Value]) -> Value:
    match exp:
        case int():
            return exp
        case str():
            return env[exp]
        case ("list", numbers):
            return numbers
        case ("if", test, then, otherwise):
            return value_of(then if value_of(test, env) else otherwise, env)
        case ("let", name, right, body):
            return value_of(body, env | {name: value_of(right, env)})
        case ("proc", parameter, body):
            return lambda argument: value_of(body, env | {parameter: argument})
        case ("letrec", name, parameter, right, body):
            inner = dict(env)
            inner[name] = value_of(("proc", parameter, right), inner)
            return value_of(body, inner)
        case ("call", operator, operand):
            return value_of(operator, env)(value_of(operand, env))
        case ("raise", operand):
            raise Raised(value_of(operand, env))
        case ("try", body, name, handler):
            try:
                return value_of(body, env)
            except Raised as raised:
                return value_of(handler, env | {name: raised.args[0]})
        case (operator, *operands):
            return OPERATORS[operator](*[value_of(operand, env) for operand in operands])


main(lambda program: value_of(program, {}))
