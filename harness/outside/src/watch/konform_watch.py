"""Watches a Python interpreter while it runs programs, and speaks konform's batch protocol.

A request has the `arguments` that follow `python3` in the interpreter's command, and its `input`.
"""

from __future__ import annotations

import ast
import contextlib
import io
import json
import os
import runpy
import sys
import sysconfig
import threading
import tokenize
from importlib.machinery import SourceFileLoader
from types import CodeType, ModuleType
from typing import Any

from konform_record import Recorder
from konform_rewrite import Rewriter

# Room for the longest run that konform asks for, and well within the C stack of older Pythons.
MOST_FRAMES = 8000
HOME = os.getcwd()
LIBRARIES = tuple(
    os.path.realpath(sysconfig.get_path(it)) + os.sep for it in ("stdlib", "platstdlib")
)

compiled: dict[str, CodeType] = {}
descriptions: list[dict[str, Any]] = []
library_code = SourceFileLoader.get_code


def is_submitted(path: str) -> bool:
    installed = {"site-packages", "dist-packages"} & set(path.split(os.sep))
    return not installed and not os.path.realpath(path).startswith(LIBRARIES)


def rewritten(path: str) -> CodeType:
    path = os.path.abspath(path)
    if path not in compiled:
        with tokenize.open(path) as file:
            text = file.read()
        name = os.path.relpath(path, HOME)
        tree = ast.parse(text, path)
        rewriter = Rewriter(name, tree)
        tree = ast.fix_missing_locations(rewriter.visit(tree))
        compiled[path] = compile(tree, path, "exec", dont_inherit=True)
        descriptions.extend([{"source": {"file": name, "text": text}}, *rewriter.code])
    return compiled[path]


def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
    return rewritten(loader.path) if is_submitted(loader.path) else library_code(loader, name)


def run(arguments: list[str]) -> None:
    """Does what Python would do with these arguments."""
    if arguments[0] == "-m":
        sys.argv, sys.path[0] = arguments[1:], HOME
        runpy.run_module(arguments[1], run_name="__main__", alter_sys=True)
    else:
        sys.argv, sys.path[0] = arguments, os.path.dirname(os.path.realpath(arguments[0]))
        main = sys.modules["__main__"] = ModuleType("__main__")
        main.__file__ = os.path.abspath(arguments[0])
        exec(rewritten(arguments[0]), vars(main))


def watch(request: dict[str, Any]) -> dict[str, Any]:
    watched, drivers = ({int(it) for it in request[key].split()} for key in ("watched", "drivers"))
    recorder = Recorder(watched, drivers, request["most_calls"], request["most_reported"])
    if "arguments" in request:
        path = sys.path[:]
        sys.setrecursionlimit(MOST_FRAMES)
        sys.stdin = io.TextIOWrapper(io.BytesIO(request["input"].encode()), "utf-8")
        sys.stdout = io.TextIOWrapper(io.BytesIO(), "utf-8")
        recorder.install()
        # How it ends does not matter here: its answers are judged by the cases.
        with contextlib.suppress(BaseException):
            run(request["arguments"])
        for thread in threading.enumerate():
            if thread is not threading.current_thread() and not thread.daemon:
                thread.join()
        os.chdir(HOME)
        sys.path[:] = path
        for name, module in list(sys.modules.items()):
            if os.path.abspath(getattr(module, "__file__", None) or "") in compiled:
                del sys.modules[name]
    report = {"code": descriptions[:], **recorder.report()}
    descriptions.clear()
    return report


def serve() -> None:
    with os.fdopen(os.dup(0), encoding="utf-8") as requests, os.fdopen(os.dup(1), "w") as replies:
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        sys.dont_write_bytecode = True
        SourceFileLoader.get_code = get_code  # type: ignore[assignment, method-assign]
        print("#konform ready", file=replies, flush=True)
        for request in requests:
            report = json.dumps(watch(json.loads(request)), separators=(",", ":"))
            print(f"#konform saw {report}\n#konform done", file=replies, flush=True)


if __name__ == "__main__":
    serve()
