"""Times a peer, and prints one row of the comparison."""

import os
import subprocess
import time
import timeit
from collections.abc import Callable

import numpy as np


def seconds(work: Callable[[], object]) -> float:
    """The best of 40 timings of about 0.1 s each, as on our side. Other load only ever adds time."""
    timer = timeit.Timer(work)
    count, taken = timer.autorange()
    count = max(1, round(count * 0.1 / taken))
    return min(timer.repeat(40, count)) / count


def measure(*command: object, stdin: object = subprocess.DEVNULL) -> tuple[float, float]:
    """The seconds that a process takes, and its peak memory in MB."""
    start = time.perf_counter()
    child = subprocess.Popen(list(map(str, command)), stdin=stdin, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def duration(taken: float) -> str:
    unit, name = next((unit, name) for unit, name in [(1, "s"), (1e-3, "ms"), (0, "us")] if taken >= unit)
    return f"{taken / (unit or 1e-6):.3g} {name}"


def row(work: str, measured: str, target: str, is_met: bool) -> None:
    print(f"{work:<40}{measured:<52}{target:<22}{'met' if is_met else 'MISSED'}", flush=True)


def ratio(work: str, ours: float, theirs: float, target: float) -> None:
    measured = f"{duration(ours)} against {duration(theirs)}: {theirs / ours:.3g} times"
    row(work, measured, f"{target:g} times", theirs / ours >= target)


def agree(what: str, ours: object, theirs: object, tolerance: float) -> None:
    """A faster wrong answer is no result, so a difference ends the run."""
    error = np.max(np.abs(np.subtract(ours, theirs))) / np.max(np.abs(theirs))
    if not error <= tolerance:
        raise SystemExit(f"{what}: the two sides differ by {error:.2g}")
