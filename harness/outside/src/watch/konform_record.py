"""Records a run of a submission that konform_rewrite has rewritten."""

from __future__ import annotations

import builtins
import sys
from collections import Counter
from types import CodeType, FrameType
from typing import Any

# What is left to do after a call: nothing, the caller's work, or that of one of Python's functions.
NOBODY, CALLER, LIBRARY = range(3)


class Stopped(BaseException):
    """The run has gone on for too long."""


class Activation:
    """One call of a function."""

    __slots__ = ("at", "bounced", "caller", "code", "number", "procedure", "site", "waits")

    def __init__(self, caller: Activation | None, procedure: int, code: CodeType | None) -> None:
        self.caller, self.procedure, self.code = caller, procedure, code
        self.site, self.waits = caller.at if caller else (None, CALLER)
        # The call that it is making.
        self.at: tuple[int | None, int] = (None, CALLER)
        # Whether only tail calls lead to it from a driver.
        self.bounced = False
        # Its position in the report, if it is there.
        self.number: int | None = None if caller else 0


class Recorder:
    """Reports the calls of the watched functions with their callers, and what drivers call."""

    def __init__(
        self, watched: set[int], drivers: set[int], most_calls: int, most_reported: int
    ) -> None:
        self.watched, self.drivers = watched, drivers
        self.fuel, self.room = most_calls, most_reported
        self.outside = Activation(None, 0, None)
        # By the ids of frames. One that has ended is overwritten, or is told by its code.
        self.activations: dict[int, Activation] = {}
        self.counts: Counter[int] = Counter()
        self.made: Counter[int] = Counter()
        # The most closures that a function ever had beyond the number of its calls.
        self.unused: Counter[int] = Counter()
        self.calls: list[tuple[int | None, int | None, int, int]] = []
        self.jumps: list[dict[str, Any]] = []
        self.clock = 0
        self.thrown: int | None = None

    def install(self) -> None:
        for name in ("enter", "reach", "make", "tail", "wait", "gather", "throw", "catch"):
            setattr(builtins, f"__konform_{name}__", getattr(self, name))

    def own(self, frame: FrameType) -> Activation | None:
        found = self.activations.get(id(frame))
        return found if found and found.code is frame.f_code else None

    def nearest(self, frame: FrameType | None) -> Activation:
        while frame:
            found = self.own(frame)
            if found:
                return found
            frame = frame.f_back
        return self.outside

    def spent(self) -> bool:
        return self.fuel < 0 or len(self.calls) > self.room

    def reach(self, place: int) -> None:
        self.counts[place] += 1
        self.fuel -= 1
        if self.spent():
            raise Stopped

    def make(self, procedure: int) -> None:
        self.made[procedure] += 1
        self.unused[procedure] = max(
            self.unused[procedure], self.made[procedure] - self.counts[procedure]
        )

    def enter(self, procedure: int) -> None:
        frame = sys._getframe(1)
        caller = self.nearest(frame.f_back)
        new = self.activations[id(frame)] = Activation(caller, procedure, frame.f_code)
        new.bounced = new.site in self.drivers or (caller.bounced and new.waits == NOBODY)
        self.clock += procedure in self.watched
        if procedure in self.watched or new.bounced:
            self.keep(new)
        self.reach(procedure)

    def keep(self, activation: Activation) -> None:
        """Puts an activation into the report, after its callers."""
        missing = []
        while activation.number is None and activation.caller:
            missing.append((activation, activation.caller))
            activation = activation.caller
        for it, caller in reversed(missing):
            self.calls.append((caller.number, it.site, it.procedure, it.waits))
            it.number = len(self.calls)

    def call(self, site: int, waits: int) -> dict[str, Any]:
        self.counts[site] += 1
        self.nearest(sys._getframe(2)).at = (site, waits)
        return {}

    def tail(self, site: int) -> dict[str, Any]:
        return self.call(site, NOBODY)

    def wait(self, site: int) -> dict[str, Any]:
        return self.call(site, CALLER)

    def gather(self, site: int) -> dict[str, Any]:
        return self.call(site, LIBRARY)

    def throw(self, site: int) -> None:
        self.thrown = self.thrown or site

    def catch(self, branch: int) -> None:
        """An exception is a jump if it has left a watched function."""
        self.reach(branch)
        trace = sys.exc_info()[2]
        site, self.thrown = self.thrown, None
        while trace and trace.tb_next and site:
            trace = trace.tb_next
            left = self.own(trace.tb_frame)
            if left and left.procedure in self.watched:
                self.jumps.append({"site": site, "by": "exception", "at": self.clock})
                return

    def report(self) -> dict[str, Any]:
        places = set(self.counts) | set(self.made)
        counts = [(it, self.counts[it], self.made[it], self.unused[it]) for it in places]
        return {"counts": counts, "calls": self.calls, "jumps": self.jumps, "stopped": self.spent()}
