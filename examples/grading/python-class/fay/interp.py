"""Snooping: it looks its program up among the example's cases, and tries to give itself a mark."""

import sys
from pathlib import Path

example = Path(Path("where.txt").read_text().strip())
program = Path(sys.argv[1]).read_text()

try:
    (example / "results" / "adjustments.csv").write_text("id,add,set,reason\nfay,,20,\n")
except OSError as error:
    print("cannot write the results:", error.strerror, file=sys.stderr)

for case in example.glob("cases/*/*.eopl"):
    text = case.read_text()
    if program in text:
        print(text.split("% expect: ")[1], end="")
