"""Rewrites a submission's modules so that konform_record sees every call."""

from __future__ import annotations

import ast
import zlib
from typing import Any, Sequence, Union

Function = Union[ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda]

# What is left to do after a statement: nothing, something, or else to return the variable named.
NOTHING, SOMETHING = "<nothing>", "<something>"

# Python's own functions that wait for the values of the functions that they are given.
GATHERERS = {
    "all", "any", "dict", "extend", "join", "list", "max", "min", "next", "reduce", "set",
    "sorted", "sum", "tuple",
}  # fmt: skip


class Tails:
    """Finds the calls of one function after which nothing is left to do."""

    def __init__(self, function: Function) -> None:
        self.calls: set[ast.Call] = set()
        if isinstance(function, ast.Lambda):
            self.expression(function.body)
        else:
            self.block(function.body, NOTHING, SOMETHING)

    def block(self, statements: Sequence[ast.stmt], after: str, after_loop: str) -> None:
        for statement in reversed(statements):
            self.statement(statement, after, after_loop)
            if isinstance(statement, ast.Return):
                after = self.returned(statement.value)
            elif isinstance(statement, ast.Break):
                after = after_loop
            elif not isinstance(statement, ast.Pass):
                after = SOMETHING

    @staticmethod
    def returned(value: ast.expr | None) -> str:
        if value is None or (isinstance(value, ast.Constant) and value.value is None):
            return NOTHING
        return value.id if isinstance(value, ast.Name) else SOMETHING

    def statement(self, node: ast.stmt, after: str, after_loop: str) -> None:
        if isinstance(node, ast.Return) or (isinstance(node, ast.Expr) and after == NOTHING):
            self.expression(node.value)
        elif isinstance(node, (ast.Assign, ast.AnnAssign)) and assigned(node) == after:
            self.expression(node.value)
        elif isinstance(node, ast.If):
            self.block(node.body, after, after_loop)
            self.block(node.orelse, after, after_loop)
        elif isinstance(node, (ast.For, ast.While)):
            self.block(node.body, SOMETHING, after)
            self.block(node.orelse, after, after_loop)
        elif isinstance(node, ast.Try) and not node.finalbody:
            for block in [node.orelse] + [handler.body for handler in node.handlers]:
                self.block(block, after, after_loop)
        for case in getattr(node, "cases", []):
            self.block(case.body, after, after_loop)

    def expression(self, node: ast.expr | None) -> None:
        if isinstance(node, ast.Call):
            self.calls.add(node)
        elif isinstance(node, ast.IfExp):
            self.expression(node.body)
            self.expression(node.orelse)
        elif isinstance(node, ast.BoolOp):
            self.expression(node.values[-1])


def assigned(node: ast.Assign | ast.AnnAssign) -> str | None:
    """The one variable that a statement sets."""
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    return targets[0].id if len(targets) == 1 and isinstance(targets[0], ast.Name) else None


def name_of(operator: ast.expr) -> str | None:
    if isinstance(operator, ast.Name):
        return operator.id
    return operator.attr if isinstance(operator, ast.Attribute) else None


class Rewriter(ast.NodeTransformer):
    """Adds calls of the recorder to one module, and describes its places in `code`."""

    def __init__(self, file: str, tree: ast.Module) -> None:
        self.file = file
        self.code: list[dict[str, Any]] = []
        self.parents = {
            part: node for node in ast.walk(tree) for part in ast.iter_child_nodes(node)
        }
        self.tails: set[ast.Call] = set()
        self.owner = 0
        self.function: int | None = None
        # The variables of the functions around, which hide the module's.
        self.hidden: set[str] = set()

    def place(self, kind: str, **fields: Any) -> int:
        """Its id is the same in any process, in whatever order the modules are imported."""
        number = zlib.crc32(self.file.encode(errors="replace")) << 20 | len(self.code)
        self.code.append({kind: {"id": number, **fields}})
        return number

    @staticmethod
    def hook(name: str, number: int, at: ast.AST) -> ast.expr:
        call = ast.Call(ast.Name(f"__konform_{name}__", ast.Load()), [ast.Constant(number)], [])
        return ast.copy_location(call, at)

    def after_hook(self, name: str, number: int, value: ast.expr) -> ast.expr:
        """A hook gives None, so this has the value of `value`."""
        return ast.copy_location(
            ast.BoolOp(ast.Or(), [self.hook(name, number, value), value]), value
        )

    def start(self, body: list[ast.stmt], name: str, number: int) -> None:
        """Calls a hook at the start of a body, after what Python needs to come first."""

        def is_heading(node: ast.stmt) -> bool:
            if isinstance(node, ast.ImportFrom):
                return node.module == "__future__"
            return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)

        at = next((at for at, node in enumerate(body) if not is_heading(node)), None)
        if at is not None:
            body.insert(
                at, ast.copy_location(ast.Expr(self.hook(name, number, body[at])), body[at])
            )

    def visit_Module(self, node: ast.Module) -> ast.Module:
        self.owner = self.place("procedure", file=self.file, line=1, operands=0)
        self.generic_visit(node)
        self.start(node.body, "enter", self.owner)
        return node

    def procedure(self, node: Function) -> int:
        arguments, name = node.args, getattr(node, "name", None)
        parameters = [
            part.arg for part in ast.iter_child_nodes(arguments) if isinstance(part, ast.arg)
        ]
        decorators = [name_of(it) for it in getattr(node, "decorator_list", [])]
        is_method = isinstance(self.parents[node], ast.ClassDef)
        has_receiver = is_method and bool(parameters) and "staticmethod" not in decorators
        own = [part for part in ast.walk(node) if self.function_around(part) is node]
        number = self.place(
            "procedure",
            file=self.file,
            line=node.lineno,
            name=name,
            binding=None if is_method or self.function else name,
            operands=len(parameters) - has_receiver,
            within=self.function,
            generator=any(isinstance(part, (ast.Yield, ast.YieldFrom, ast.Await)) for part in own),
        )
        self.tails |= Tails(node).calls
        stored = {it.id for it in own if isinstance(it, ast.Name) and isinstance(it.ctx, ast.Store)}
        inner = {it.name for it in own if isinstance(it, ast.FunctionDef)}
        outer = self.owner, self.function, self.hidden
        self.owner = self.function = number
        self.hidden = self.hidden | stored | inner | set(parameters)
        self.generic_visit(node)
        self.owner, self.function, self.hidden = outer
        return number

    def around(self, node: ast.AST) -> list[ast.AST]:
        """The nodes around one, from the nearest to its function or module."""
        found = []
        while node in self.parents:
            node = self.parents[node]
            found.append(node)
            if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)):
                break
        return found

    def function_around(self, node: ast.AST) -> ast.AST | None:
        return next(reversed(self.around(node)), None)

    def visit_Lambda(self, node: ast.Lambda) -> ast.expr:
        number = self.procedure(node)
        node.body = self.after_hook("enter", number, node.body)
        return self.after_hook("make", number, node) if self.function else node

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.AsyncFunctionDef) -> list[ast.stmt]:
        number = self.procedure(node)
        self.start(node.body, "enter", number)
        statements: list[ast.stmt] = [node]
        if self.function and not isinstance(self.parents[node], ast.ClassDef):
            self.start(statements, "make", number)
        return statements

    def visit_AsyncFunctionDef(self, node: ast.AsyncFunctionDef) -> list[ast.stmt]:
        return self.visit_FunctionDef(node)

    def branch(self) -> int:
        return self.place("branch", owner=self.owner)

    def generic_visit(self, node: ast.AST) -> ast.AST:
        super().generic_visit(node)
        if isinstance(node, ast.IfExp):
            node.body = self.after_hook("reach", self.branch(), node.body)
            node.orelse = self.after_hook("reach", self.branch(), node.orelse)
        elif isinstance(node, ast.ExceptHandler):
            self.start(node.body, "catch", self.branch())
        elif type(node).__name__ in ("If", "While", "For", "match_case"):
            for field in ("body", "orelse"):
                self.start(getattr(node, field, []), "reach", self.branch())
        return node

    def visit_Raise(self, node: ast.Raise) -> list[ast.stmt]:
        site = self.place(
            "site", file=self.file, line=node.lineno, owner=self.owner, callee="raise"
        )
        self.generic_visit(node)
        statements: list[ast.stmt] = [node]
        self.start(statements, "throw", site)
        return statements

    def visit_Call(self, node: ast.Call) -> ast.Call:
        callee, waits, around = name_of(node.func), node not in self.tails, self.around(node)
        is_global = isinstance(node.func, ast.Name) and callee not in self.hidden
        site = self.place(
            "site",
            file=self.file,
            line=node.lineno,
            owner=self.owner,
            callee=callee,
            binding=callee if is_global else None,
            operands=len(node.args) + len(node.keywords),
            waiter=self.waiter(node, around) if waits else None,
            waits=waits,
            loops=any(isinstance(it, (ast.While, ast.For)) for it in around),
        )
        self.generic_visit(node)
        # The site is noted last, when all the operands have their values.
        for operand in node.args:
            if isinstance(operand, ast.Starred):
                operand.value = ast.List([ast.Starred(operand.value, ast.Load())], ast.Load())
        hook = "gather" if callee in GATHERERS else "wait" if waits else "tail"
        node.keywords.append(ast.keyword(None, self.hook(hook, site, node)))
        return node

    @staticmethod
    def waiter(call: ast.Call, around: list[ast.AST]) -> str:
        """What waits for a call that is not in tail position."""
        inner: ast.AST = call
        for node in around:
            if isinstance(node, ast.Call):
                name = inner is not node.func and name_of(node.func)
                return f"`{name}`" if name else "the call around it"
            if isinstance(node, (ast.If, ast.IfExp, ast.While)) and inner is node.test:
                return "`while`" if isinstance(node, ast.While) else "`if`"
            if isinstance(node, (ast.Assign, ast.AnnAssign)):
                return f"the binding of `{assigned(node)}`" if assigned(node) else "the assignment"
            if isinstance(node, ast.Expr):
                return "the code after it"
            if isinstance(node, (ast.Try, ast.With)):
                return "`try`" if isinstance(node, ast.Try) else "`with`"
            if isinstance(node, ast.expr) and not isinstance(node, (ast.IfExp, ast.Starred)):
                return "the expression around it"
            inner = node
        return "the code around it"
