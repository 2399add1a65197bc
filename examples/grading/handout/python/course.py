"""The course's handout: parses a program, and prints its value as konform expects."""

import re
import sys
from typing import Any, Callable

# A number, a name, or a tuple of a form's name and its parts.
Exp = Any
Value = Any

# What follows each form's first token: an expression (E), a name (N), or that very token.
FORMS = {
    "-": "( E , E )", "zero?": "( E )", "car": "( E )", "cdr": "( E )", "null?": "( E )",
    "if": "E then E else E", "let": "N = E in E", "letrec": "N ( N ) = E in E",
    "proc": "( N ) E", "(": "E E )", "try": "E catch ( N ) E", "raise": "E",
}


def parse(tokens: list[str]) -> Exp:
    first = tokens.pop(0)
    if re.fullmatch(r"-?\d+", first):
        return int(first)
    if first == "list":
        items = [tokens.pop(0) for _ in range(tokens.index(")") + 1)]
        return ("list", [int(item) for item in items if item not in "(,)"])
    if first not in FORMS:
        return first
    parts = ["call" if first == "(" else first]
    for wanted in FORMS[first].split():
        if wanted in "EN":
            parts.append(parse(tokens) if wanted == "E" else tokens.pop(0))
        elif tokens.pop(0) != wanted:
            raise SyntaxError(f"expected {wanted}")
    return tuple(parts)


def show(value: Value) -> str:
    if isinstance(value, bool):
        return "#t" if value else "#f"
    return "<proc>" if callable(value) else str(value).replace(" ", "")


def main(evaluate: Callable[[Exp], Value]) -> None:
    """Any exception ends Python with a non-zero status, which konform reads as an error."""
    with open(sys.argv[1], encoding="utf-8") as file:
        tokens = re.findall(r"-?\d+|\w[\w?-]*|\S", file.read())
    print("=>", show(evaluate(parse(tokens))))
