"""A register machine that is an object, with a driver. It reads its program from standard input."""

import re
import sys

from course import parse, show


class Machine:
    def __init__(self, exp):
        self.exp, self.env, self.frames, self.val, self.pc = exp, {}, [], None, self.evaluate

    def go(self, exp, env, *frame):
        self.frames += [frame] if frame else []
        self.exp, self.env, self.pc = exp, env, self.evaluate

    def give(self, value):
        self.val, self.pc = value, self.resume

    def evaluate(self):
        exp, env = self.exp, self.env
        if isinstance(exp, (int, str)):
            self.give(env.get(exp, exp))
        elif exp[0] == "proc":
            self.give((exp[1], exp[2], env))
        elif exp[0] == "letrec":
            inner = dict(env)
            inner[exp[1]] = (exp[2], exp[3], inner)
            self.go(exp[4], inner)
        elif exp[0] == "if":
            self.go(exp[1], env, "if", exp, env)
        else:
            self.go(exp[2 if exp[0] == "let" else 1], env, exp[0], exp, env)

    def resume(self):
        if not self.frames:
            self.pc = None
            return
        kind, exp, env = self.frames.pop()
        if kind in ("-", "call"):
            self.go(exp[2], env, kind + " 2", self.val, None)
        elif kind == "- 2":
            self.give(exp - self.val)
        elif kind == "call 2":
            self.exp, self.pc = exp, self.enter
        elif kind == "zero?":
            self.give(self.val == 0)
        elif kind == "if":
            self.go(exp[2 if self.val else 3], env)
        else:
            self.go(exp[3], {**env, exp[1]: self.val})

    def enter(self):
        name, body, env = self.exp
        self.go(body, {**env, name: self.val})


machine = Machine(parse(re.findall(r"-?\d+|\w[\w?-]*|\S", sys.stdin.read())))
while machine.pc:
    machine.pc()
print("=>", show(machine.val))
